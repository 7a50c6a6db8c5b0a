package main

import (
	"fmt"
	"slices"
	"strings"
)

// A solver names a column of the results: a peer, or a configuration of ws1s.
type solver string

const (
	mona   solver = "mona"
	gaston solver = "gaston"

	auto     solver = "default"
	oneCore  solver = "one-core"
	explicit solver = "explicit"
	lazy     solver = "lazy"
)

// A config is a way to run ws1s.
type config struct {
	name       solver
	flags, env []string
}

var configs = []config{
	{name: auto},
	// GOMAXPROCS holds the garbage collector to the same core.
	{name: oneCore, flags: []string{"-cores", "1"}, env: []string{"GOMAXPROCS=1"}},
	{name: explicit, flags: []string{"-engine", "explicit"}},
	{name: lazy, flags: []string{"-engine", "lazy"}},
}

func parseConfigs(list string) ([]config, error) {
	if list == "all" {
		return configs, nil
	}
	var chosen []config
	for name := range strings.SplitSeq(list, ",") {
		i := slices.IndexFunc(configs, func(c config) bool { return c.name == solver(name) })
		if i < 0 {
			return nil, fmt.Errorf("no configuration is called %q", name)
		}
		chosen = append(chosen, configs[i])
	}
	return chosen, nil
}

package main

import (
	"slices"
	"strconv"
	"strings"
)

// An evidence is a reason to believe one of our verdicts. A lesser one is stronger.
type evidence int

const (
	byPeer evidence = iota
	byIndex
	byArgument
	byOurselves
)

func (r *results) evidenceFor(f file) evidence {
	switch {
	case f.by[r.set.peer].finished():
		return byPeer
	case unconfirmed(f):
		return byOurselves
	case f.Source == "model-labelled":
		return byArgument
	}
	return byIndex
}

// evidenceTable counts the verdicts by what confirms them, and names the files for
// which nothing independent does.
func (r *results) evidenceTable() table {
	var files [byOurselves + 1][]file
	for _, f := range r.files {
		if _, decided := f.fastest(r.ours...); decided {
			e := r.evidenceFor(f)
			files[e] = append(files[e], f)
		}
	}
	t := table{{"Source", "Files", "Which"}}
	add := func(e evidence, source string, detail func(file) string) {
		var details []string
		for _, f := range files[e] {
			details = append(details, detail(f))
		}
		slices.Sort(details)
		t = append(t, []string{source, strconv.Itoa(len(files[e])), strings.Join(slices.Compact(details), ", ")})
	}
	if len(r.files) > 0 {
		add(byPeer, "Independent: the peer, in this run", func(file) string { return r.set.peer.title() })
		add(byIndex, "Independent: the index's source", func(f file) string { return f.Source })
		add(byArgument, "Model-labelled: argued from the formula", func(f file) string { return f.Suite() + "/" })
		add(byOurselves, "Only Selkie's own answer", func(f file) string { return f.File })
	}
	return t
}

// Regexps compares two regular expressions in the syntax of package regexp. For
// each, it prints a shortest string that it matches and the other does not:
//
//	go run ./examples/regexps '^[0-9]+$' '^(0|[1-9][0-9]*)$'
//
// Without arguments it compares a few pairs that look alike.
package main

import (
	"context"
	"fmt"
	"log"
	"os"
	"time"

	"github.com/selkie-solver/selkie/ws1s"
	"github.com/selkie-solver/selkie/ws1s/array"
)

var lookalikes = [][2]string{
	{`^(a|b)*$`, `^(a*b*)*$`},
	{`^(ab)+$`, `^a(ba)*b?$`},
	{`^(?i:k)$`, `^[Kk]$`},
	{`\bgo\b`, `(^|\W)go($|\W)`},
}

func compare(ctx context.Context, patterns [2]string) error {
	s := array.NewString("s")
	matches := [2]ws1s.Formula{s.Matches(patterns[0]), s.Matches(patterns[1])}
	solver := ws1s.NewSolver(ws1s.WithShortestModel()) // it builds each automaton once
	same := true
	for i := range patterns {
		res, err := solver.Prove(ctx, ws1s.Implies(matches[i], matches[1-i]))
		if err != nil {
			return err
		}
		if res.Verdict == ws1s.Invalid {
			fmt.Printf("%s matches %+q, and %s does not\n", patterns[i], s.Value(res.Model), patterns[1-i])
			same = false
		}
	}
	if same {
		fmt.Printf("%s and %s match the same strings\n", patterns[0], patterns[1])
	}
	return nil
}

func run(pairs [][2]string) {
	ctx, cancel := context.WithTimeout(context.Background(), time.Minute)
	defer cancel()
	for _, pair := range pairs {
		if err := compare(ctx, pair); err != nil {
			log.Fatal(err)
		}
	}
}

func main() {
	switch args := os.Args[1:]; len(args) {
	case 0:
		run(lookalikes)
	case 2:
		run([][2]string{{args[0], args[1]}})
	default:
		log.Fatal("usage: regexps [PATTERN PATTERN]")
	}
}

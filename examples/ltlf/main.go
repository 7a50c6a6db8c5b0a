// Ltlf reasons about a specification in linear temporal logic on finite traces.
// It finds a shortest trace that meets it, names the rules that conflict with one
// more wish, and prints its automaton. To see that as a picture:
//
//	go run ./examples/ltlf | sed -n '/^digraph/,$p' | dot -Tsvg >arbiter.svg
package main

import (
	"context"
	"fmt"
	"io"
	"log"
	"os"
	"slices"

	"github.com/selkie-solver/selkie/examples/internal/ltl"
	"github.com/selkie-solver/selkie/ws1s"
)

var (
	requests, grants = ws1s.NewSet("request"), ws1s.NewSet("grant")
	request, grant   = ltl.Signal(requests), ltl.Signal(grants)
)

type rule struct {
	text     string
	property ltl.Property
}

var arbiter = []rule{
	{"every request is granted later", ltl.Always(ltl.Implies(request, ltl.Next(ltl.Eventually(grant))))},
	{"no grant comes with a request", ltl.Always(ltl.Not(ltl.And(request, grant)))},
	{"no grant directly follows another", ltl.Always(ltl.Implies(grant, ltl.Not(ltl.Next(grant))))},
}

func formulas(rules []rule) []ws1s.Formula {
	var fs []ws1s.Formula
	for _, r := range rules {
		fs = append(fs, ltl.AtStart(r.property))
	}
	return fs
}

// witness prints a shortest trace of the arbiter that has the property of wish.
func witness(ctx context.Context, w io.Writer, wish rule) error {
	all := append(slices.Clone(arbiter), wish)
	res, err := ws1s.Decide(ctx, ws1s.And(formulas(all)...), ws1s.WithShortestModel())
	if err != nil {
		return err
	}
	fmt.Fprintf(w, "A trace in which %s: %v\n", wish.text, res.Verdict)
	if res.Verdict == ws1s.Unsatisfiable {
		return conflict(ctx, w, all)
	}
	for _, s := range []*ws1s.SetVar{requests, grants} {
		fmt.Fprintf(w, "  %-8s", s.Name())
		for instant := range res.Model.Nat(ltl.Last) + 1 {
			mark := " ."
			if res.Model.Contains(s, instant) {
				mark = " #"
			}
			fmt.Fprint(w, mark)
		}
		fmt.Fprintln(w)
	}
	return nil
}

// conflict prints some rules that no trace obeys together.
func conflict(ctx context.Context, w io.Writer, rules []rule) error {
	core, err := ws1s.UnsatCore(ctx, formulas(rules))
	for _, i := range core {
		fmt.Fprintf(w, "  conflict: %s\n", rules[i].text)
	}
	return err
}

// draw prints the automaton of the arbiter. It reads one letter for each
// instant, and the track of last marks the end of the trace.
func draw(ctx context.Context, w io.Writer) error {
	a, err := ws1s.Compile(ctx, ws1s.And(formulas(arbiter)...))
	if err != nil {
		return err
	}
	var names []string
	for _, v := range a.Vars {
		names = append(names, v.Name())
	}
	return a.DFA.WriteDOT(ctx, w, names)
}

func run(ctx context.Context, w io.Writer) error {
	for _, wish := range []rule{
		{"a request follows a grant that follows a request",
			ltl.Eventually(ltl.And(request, ltl.Eventually(ltl.And(grant, ltl.Eventually(request)))))},
		{"requests never stop", ltl.Always(ltl.Eventually(request))},
	} {
		if err := witness(ctx, w, wish); err != nil {
			return err
		}
	}
	fmt.Fprintln(w, "The automaton of the rules:")
	return draw(ctx, w)
}

func main() {
	if err := run(context.Background(), os.Stdout); err != nil {
		log.Fatal(err)
	}
}

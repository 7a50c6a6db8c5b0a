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

	"github.com/selkie-solver/selkie/ws1s"
)

var (
	requests, grants = ws1s.NewSet("request"), ws1s.NewSet("grant")
	request, grant   = signal(requests), signal(grants)
)

type rule struct {
	text string
	property
}

var arbiter = []rule{
	{"every request is granted later", always(implies(request, next(eventually(grant))))},
	{"no grant comes with a request", always(not(and(request, grant)))},
	{"no grant directly follows another", always(implies(grant, not(next(grant))))},
}

func formulas(rules []rule) []ws1s.Formula {
	var fs []ws1s.Formula
	for _, r := range rules {
		fs = append(fs, atStart(r.property))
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
		row := slices.Repeat([]byte(" ."), res.Model.Nat(last)+1)
		for _, instant := range res.Model.Set(s) {
			if instant <= res.Model.Nat(last) {
				row[2*instant+1] = '#'
			}
		}
		fmt.Fprintf(w, "  %-8s%s\n", s.Name(), row)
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
		{"a request follows a grant that follows a request", eventually(and(request, eventually(and(grant, eventually(request)))))},
		{"requests never stop", always(eventually(request))},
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

package main

import (
	"context"
	"fmt"
	"strings"

	"github.com/selkie-solver/selkie/ws1s"
	"github.com/selkie-solver/selkie/ws1s/array"
)

// A checker asks all its questions of one solver, which keeps each rule's automaton.
type checker struct {
	input  *array.String
	rules  []rule
	solver *ws1s.Solver
}

func newChecker(syntax, list string) (*checker, error) {
	input := array.NewString("input")
	rules, err := readRules(input, syntax, list)
	return &checker{input, rules, ws1s.NewSolver()}, err
}

// example returns an input for which all of fs hold, if there is one.
func (c *checker) example(ctx context.Context, fs ...ws1s.Formula) (input string, found bool, err error) {
	res, err := c.solver.Decide(ctx, ws1s.And(fs...))
	return c.input.Value(res.Model), res.Verdict == ws1s.Satisfiable, err
}

// check prints the findings for the rule with index i, and reports whether it can win.
func (c *checker) check(ctx context.Context, i int, overlaps bool) (wins bool, err error) {
	r := c.rules[i]
	var rivals []rule                       // the earlier rules that take inputs from r
	var taken []string                      // one of those for each
	conditions := []ws1s.Formula{r.matches} // for r to win
	for _, earlier := range c.rules[:i] {
		input, found, err := c.example(ctx, r.matches, earlier.matches)
		if err != nil {
			return false, err
		}
		if found {
			rivals = append(rivals, earlier)
			taken = append(taken, input)
			conditions = append(conditions, ws1s.Not(earlier.matches))
		}
	}
	_, wins, err = c.example(ctx, conditions...)
	switch {
	case err != nil:
		return false, err
	case wins && overlaps:
		for j, rival := range rivals {
			fmt.Printf("%v overlaps %v: both match %q\n", r, rival, taken[j])
		}
	case !wins && len(rivals) == 0:
		fmt.Printf("%v matches nothing\n", r)
	case !wins:
		core, err := c.solver.UnsatCore(ctx, conditions)
		if err != nil {
			return false, err
		}
		var blamed []string
		var input string
		for _, j := range core {
			if j > 0 {
				blamed = append(blamed, rivals[j-1].String())
				input = taken[j-1]
			}
		}
		fmt.Printf("%v is shadowed by %s: it never gets even %q\n", r, strings.Join(blamed, " and "), input)
	}
	return wins, nil
}

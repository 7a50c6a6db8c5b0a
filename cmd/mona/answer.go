package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/selkie-solver/selkie/ws1s"
	"github.com/selkie-solver/selkie/ws1s/mona"
)

// summarySteps is the most steps, some tenths of a second, for an automaton that is
// built only to print its size. The analysis can do without it.
const summarySteps = 1 << 23

// A goal is the main formula, or that of a "verify" declaration.
type goal struct {
	heading   string          // "" if the program has no other goal
	automaton *mona.Automaton // nil if it was not built
	analysis  mona.Analysis
	trees     string // the analysis of a program about trees
}

// answer prints the automata and the analyses of the goals of p. It prints nothing
// before all are known, so that a client never takes a part for the whole.
func (c *command) answer(ctx context.Context, p *mona.Program) error {
	var goals []goal
	for i, program := range append([]*mona.Program{p}, p.Verify...) {
		g, err := c.solve(ctx, program)
		if err != nil {
			return err
		}
		if i > 0 {
			g.heading = "Formula " + cmp.Or(program.Title, "<untitled>") + ":\n"
		} else if len(p.Verify) > 0 {
			g.heading = "Main formula:\n"
		}
		goals = append(goals, g)
	}
	c.lap("")
	for i, g := range goals {
		if err := c.printAutomaton(ctx, g, i == 0); err != nil {
			return err
		}
	}
	if c.analysis {
		c.printAnalyses(goals)
	}
	if c.timing {
		c.print("\nTotal time:     " + clock(time.Since(c.start)) + "\n")
	} else if !c.quiet {
		c.print("\nTotal time: " + clock(time.Since(c.start)) + "\n")
	}
	return nil
}

// solve finds as much about p as is to be printed.
func (c *command) solve(ctx context.Context, p *mona.Program) (g goal, err error) {
	cores := ws1s.WithCores(c.cores)
	if p.Tree != nil {
		return c.solveTrees(ctx, p, cores)
	}
	sized := c.analysis && !c.quiet // whether the size of the automaton is printed
	switch {
	case c.form != noAutomaton, sized && len(p.Vars) == 0: // without variables it costs only the verdict
		g.automaton, err = p.Automaton(ctx, cores)
	case sized:
		g.automaton, err = p.Automaton(ctx, cores, ws1s.WithStepLimit(summarySteps))
		if errors.Is(err, ws1s.ErrStepLimit) || errors.Is(err, ws1s.ErrMemoryLimit) {
			fmt.Fprintln(c.stderr, "Warning: the analysis does not need the whole automaton, so its size is not given; -w builds it")
			err = nil
		}
	}
	switch {
	case err != nil || !c.analysis:
	case g.automaton != nil:
		g.analysis, err = g.automaton.Analyze(ctx)
	default:
		g.analysis, err = p.AnalyzeBounded(ctx, cores)
	}
	return g, err
}

// shown returns the automaton that is printed or exported for a.
func (c *command) shown(a *mona.Automaton) *mona.Automaton {
	if c.unrestrict {
		return a.Unrestrict()
	}
	return a
}

func (c *command) printAutomaton(ctx context.Context, g goal, first bool) error {
	if g.automaton == nil {
		return nil
	}
	a := c.shown(g.automaton)
	switch c.form {
	case listing:
		c.print("\n" + g.heading)
		return a.WriteListing(ctx, c.stdout)
	case drawing:
		c.printIf(first, "\n")
		return a.WriteDOT(ctx, c.stdout)
	case dfaFile:
		c.printIf(!first, "\n")
		c.print(g.heading)
		return a.WriteDFA(ctx, c.stdout)
	}
	c.printIf(!first || g.heading == "", "\n")
	c.print(g.heading + a.String() + "\n")
	return nil
}

func (c *command) printAnalyses(goals []goal) {
	c.printIf(!c.quiet, "\nANALYSIS\n")
	for i, g := range goals {
		c.printIf(i > 0, "\n")
		c.print(g.heading)
		if g.trees != "" {
			c.print(g.trees)
			continue
		}
		c.print(g.analysis.String())
		c.warnAbout("counter-example", g.analysis.Counterexample, g.analysis.Vars)
		c.warnAbout("satisfying example", g.analysis.Example, g.analysis.Vars)
	}
}

// doubts says how a word may differ from MONA's.
var doubts = map[mona.Exactness]string{
	mona.LeastValues: "may have a 0 where MONA has an X",
	mona.LeastLength: "may not be the least of its length",
	mona.AnyLength:   "may not be of least length",
}

// warnAbout says how w, which may be nil, falls short of what MONA prints.
func (c *command) warnAbout(kind string, w *mona.Word, vars ws1s.Vars) {
	if w == nil {
		return
	}
	if len(w.Rows) < len(vars) {
		fmt.Fprintf(c.stderr, "Warning: a word of length %d is too long to spell out, so only its values are given\n", w.Length)
	}
	if doubt, ok := doubts[w.Exactness]; ok {
		fmt.Fprintf(c.stderr, "Warning: the %s is right, but %s: that would take too long to find out\n", kind, doubt)
	}
}

func (c *command) printIf(condition bool, text string) {
	if condition {
		c.print(text)
	}
}

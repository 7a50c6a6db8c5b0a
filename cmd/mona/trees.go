package main

import (
	"context"
	"fmt"

	"github.com/selkie-solver/selkie/ws1s"
	"github.com/selkie-solver/selkie/ws1s/mona"
)

// solveTrees is solve for a program about trees, whose automaton is never built whole.
func (c *command) solveTrees(ctx context.Context, p *mona.Program, opts ...ws1s.Option) (goal, error) {
	if c.form != noAutomaton {
		flags := [...]string{listing: "-w", drawing: "-gw", dfaFile: "-xw"}
		return goal{}, fmt.Errorf("the flag %s is not supported by Selkie for a program about trees", flags[c.form])
	}
	if !c.analysis {
		return goal{}, nil
	}
	report, err := p.Decide(ctx, opts...)
	return goal{trees: p.Tree.Analysis(report)}, err
}

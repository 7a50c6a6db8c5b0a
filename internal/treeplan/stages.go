package treeplan

// The product for k free node variables can take 3^k steps, even where each is related to
// only a few others. Under a quantifier they are eliminated one by one instead. So a formula
// with many is solved in stages: first for its sets and Booleans, or else for one node, with the
// other nodes quantified, and then for those, with the values so far put in.

import (
	"maps"

	"github.com/selkie-solver/selkie/internal/audit"
	"github.com/selkie-solver/selkie/internal/treecore"
)

// solveInStages returns a model of f, whose first variables are so many nodes, or nil.
func (s *solver) solveInStages(f treecore.Formula, nodes int) Model {
	hidden := min(nodes, len(f.Args)-1)
	m := s.search(s.c.Narrow(s.c.Exists(f.Args[:hidden], f)))
	if m == nil {
		return nil
	}
	m = m.on(f.Args[hidden:])
	rest := s.solve(Fix(s.c, f, m))
	audit.Assert(rest != nil, "a model of a projection can be completed")
	maps.Copy(m, rest)
	return m
}

package plan

import (
	"github.com/selkie-solver/selkie/internal/core"
	"github.com/selkie-solver/selkie/internal/dfa"
	"github.com/selkie-solver/selkie/internal/search"
	"github.com/selkie-solver/selkie/internal/search/explicit"
)

// Compile returns the minimal automaton of f, with vars[i] on track i. Every
// variable of f is among vars, and every number has a 1.
func (s *Session) Compile(f core.Formula, vars []core.Var) *dfa.DFA {
	b := s.b
	defer b.Release(b.Held())
	trackOf := make(map[core.Var]int, len(vars))
	var parts []*dfa.DFA
	for track, v := range vars {
		trackOf[v] = track
		if v.Sort() == core.SortNumber {
			parts = append(parts, dfa.Present(b, track))
		}
	}
	f = s.Arrange(f)
	c := explicit.New(&s.worker)
	a := c.Hold(c.Build(f.Local(), search.Identity(len(f.Args))))
	a = c.Hold(dfa.Rename(b, a, func(t int) int { return trackOf[f.Args[t]] }))
	return dfa.Minimize(b, c.Intersect(f.Shape, append(parts, a), 1)[0])
}

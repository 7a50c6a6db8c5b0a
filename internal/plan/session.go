// Package plan decides core formulas. It splits a formula into goals, and gives
// each to an engine: explicit automata, lazy terms, or a race between explicit
// automata and lazy searches over the automata that were cheap to build.
//
// All choices are made by counting steps, so a run repeats exactly.
package plan

import (
	"fmt"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/core"
	"github.com/selkie-solver/selkie/internal/dfa"
)

// Stats counts the work of a session's current call.
type Stats struct {
	// Hardest is the origin of the costliest operation on automata.
	Hardest      fmt.Stringer
	hardestSteps int64
}

func (s *Stats) add(t Stats) {
	s.blame(t.Hardest, t.hardestSteps)
}

func (s *Stats) blame(origin fmt.Stringer, steps int64) {
	if steps > s.hardestSteps && origin != nil {
		s.Hardest, s.hardestSteps = origin, steps
	}
}

// A Session keeps formulas and automata from one call to the next.
type Session struct {
	*core.Builder
	Stats Stats

	b     *budget.Budget
	cache cache
	// The lanes of a race have an arena each. The session, which waits for them, uses the last.
	arenas [2]budget.Arena
}

// NewSession returns an empty session. Each call starts with [Session.Begin].
func NewSession() *Session { return &Session{Builder: core.NewBuilder(nil)} }

// Size returns the bytes that s holds.
func (s *Session) Size() int64 {
	return s.Builder.Size() + s.cache.bytes + s.arenas[0].Size() + s.arenas[1].Size()
}

// Begin makes b pay for the session from now on.
func (s *Session) Begin(b *budget.Budget) {
	s.b, s.Stats = b, Stats{}
	b.Arena = &s.arenas[1]
	s.Attach(b)
	b.Keep(s.cache.bytes)
	b.OnFull = func(int64) { s.cache.drop(b) }
}

// Compile returns the minimal automaton of f, with vars[i] on track i. Every
// variable of f is among vars, and every number has a 1.
func (s *Session) Compile(f core.Formula, vars []core.Var) *dfa.DFA {
	b, c := s.b, s.compiler()
	defer b.Release(b.Held())
	trackOf := make(map[core.Var]int, len(vars))
	var parts []*dfa.DFA
	for track, v := range vars {
		trackOf[v] = track
		if v.Sort() == core.SortNumber {
			parts = append(parts, dfa.Present(b, track))
		}
	}
	a := c.hold(c.build(f.Local(), identity(len(f.Args))))
	a = c.hold(dfa.Rename(b, a, func(t int) int { return trackOf[f.Args[t]] }))
	return dfa.Minimize(b, c.intersect(f.Shape, append(parts, a), 1)[0])
}

// compiler returns a compiler that works on the session's own budget and cache.
func (s *Session) compiler() *compiler {
	return &compiler{b: s.b, cache: &s.cache, stats: &s.Stats}
}

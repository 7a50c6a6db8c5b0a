// Package plan decides core formulas. It has three parts:
//
//   - split.go takes a formula apart into goals, as far as that needs no automaton;
//   - solve.go works on the goals in passes, so that none waits behind a hard one;
//   - schedule.go says which strategy searches a goal when, and for how long, and
//     race.go runs several side by side.
//
// All choices are made by counting steps, so a run repeats exactly.
package plan

import (
	"fmt"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/expr"
	"github.com/selkie-solver/selkie/internal/lower"
	"github.com/selkie-solver/selkie/internal/search"
	"github.com/selkie-solver/selkie/internal/search/ground"
)

// A Session keeps formulas and automata from one call to the next.
type Session struct {
	*lower.Shapes

	assertions assertions
	learning   learning
	answers    answers
	classifier *ground.Classifier

	options  Options
	b        *budget.Budget
	worker   search.Worker // on b and cache
	cache    search.Cache
	spare    budget.SpareCores
	inTheory bool // whether it serves the ground strategy of another session
	// The lanes of a race have an arena each. The session, which waits for them, uses the first.
	arenas [maxLanes]budget.Arena
}

// NewSession returns an empty session. Each call starts with [Session.Begin].
func NewSession(origin func(*expr.Node) fmt.Stringer) *Session {
	return &Session{Shapes: lower.NewShapes(origin), classifier: new(ground.Classifier)}
}

// Size returns the bytes that s holds.
func (s *Session) Size() int64 {
	size := s.Builder.Size() + s.cache.Size() + s.answers.bytes + s.learning.memory.Size()
	for i := range s.arenas {
		size += s.arenas[i].Size()
	}
	return size
}

// Begin starts a call, and makes b pay for the session from now on.
func (s *Session) Begin(b *budget.Budget, options Options) {
	if options.FirstRound == 0 {
		options.FirstRound = firstRound
	}
	s.options = options
	s.b = b
	s.worker = search.Worker{Budget: b, Cache: &s.cache}
	s.spare.Set(options.cores() - 1)
	b.Spare = &s.spare
	b.Arena = &s.arenas[0]
	s.Attach(b)
	s.Disable(options.Without)
	s.learning.keepSmall(b)
	b.Keep(s.cache.Size() + s.answers.bytes)
	b.OnFull = func(int64) { s.cache.Drop(b) }
}

// Hardest returns the origin of the call's costliest operation on automata, or nil.
func (s *Session) Hardest() fmt.Stringer { return s.worker.Hardest.Origin }

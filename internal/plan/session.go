// Package plan decides formulas. It has four parts:
//
//   - session.go and question.go keep what a solver knows, and make goals of a question;
//   - split.go takes a goal apart, as far as that needs no automaton;
//   - agenda.go works on the goals in passes, so that none waits behind a hard one;
//   - schedule.go is the table of who runs when, and race.go runs several side by side.
//
// All choices are made by counting steps, so a run repeats exactly.
package plan

import (
	"fmt"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/core"
	"github.com/selkie-solver/selkie/internal/expr"
	"github.com/selkie-solver/selkie/internal/lower"
	"github.com/selkie-solver/selkie/internal/search"
	"github.com/selkie-solver/selkie/internal/tuning"
)

// A Session is all that a solver keeps from one question to the next. Each thing may
// depend only on what its type is given:
//
//	Type        It keeps                  Each depends on
//	planner     shapes, automata,         its own formula. A planner cannot see
//	            the answers of races      the assertions
//	assertions  the answer to each group  that group, and it goes with any of its members
//	memory      one circuit, and what     its facts. It is lent only to a goal that has
//	            has been learnt about it  them all, and goes with any of them
//
// Whether a model had to be shortest is part of the key of an answer. No other option,
// and no earlier question, changes what any of them means.
type Session struct {
	planner
	assertions assertions
	memory     memory
	background background

	cache search.Cache
	spare budget.SpareCores
}

// A planner decides formulas that stand alone.
type planner struct {
	*core.Builder
	Shapes *lower.Shapes // on that builder; nil if it gets no expressions

	options Options
	b       *budget.Budget
	worker  *search.Worker // on b
	answers *answers       // or nil
	// The lanes of a race have an arena each. The planner, which leads them, uses the first.
	arenas [maxLanes]budget.Arena
}

// NewSession returns an empty session, which blames a part of a formula by what origin
// makes of it. Each call starts with [Session.Begin].
func NewSession(origin func(*expr.Node) fmt.Stringer) *Session {
	shapes := lower.NewShapes(origin)
	return &Session{planner: planner{Builder: shapes.Builder, Shapes: shapes, answers: new(answers)}}
}

// Size returns the bytes that s holds.
func (s *Session) Size() int64 {
	size := s.kept() + s.cache.Size() + s.memory.size()
	for i := range s.arenas {
		size += s.arenas[i].Size()
	}
	return size
}

// kept returns the bytes of the shapes and the answers, which never shrink.
func (p *planner) kept() int64 { return p.Builder.Size() + p.answers.size() }

// Begin starts a call, and makes b pay for the session from now on.
func (s *Session) Begin(b *budget.Budget, options Options) {
	if options.FirstRound == 0 {
		options.FirstRound = tuning.FirstRound
	}
	s.options = options
	s.use(&search.Worker{Budget: b, Cache: &s.cache})
	s.spare.Set(options.UsableCores() - 1)
	b.Spare = &s.spare
	b.Arena = &s.arenas[0]
	s.Disable(options.Without)
	s.memory.keepSmall(b)
	b.Keep(s.kept() + s.cache.Size())
	b.OnFull = func(int64) { s.cache.Drop(b) }
}

// use has w pay for what p does from now on.
func (p *planner) use(w *search.Worker) {
	p.worker = w
	p.b = w.Budget
	p.Builder.Use(w.Budget)
	if p.Shapes != nil {
		p.Shapes.Use(w.Budget)
	}
}

// Hardest returns the origin of the call's costliest operation on automata, or nil.
func (s *Session) Hardest() fmt.Stringer { return s.worker.Hardest.Origin }

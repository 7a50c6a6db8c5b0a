package ws1s

import (
	"fmt"
	"strconv"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/core"
	"github.com/selkie-solver/selkie/internal/plan"
)

// A session is what a solver keeps between its calls. [plan.Session] says what that is.
type session struct {
	*plan.Session
	b *budget.Budget

	// background is the model that Background last returned, as a public one.
	background     *Model
	backgroundFrom *plan.Model

	firstSize             int64 // of the core formulas, after the first call
	totalSteps, mostSteps int64 // of all calls, and of one
}

func newSession() *session {
	return &session{Session: plan.NewSession(func(n *node) fmt.Stringer { return exprOf(n) })}
}

func (s *session) variable(v Var) core.Var { return s.Shapes.Variable(v.expr()) }

// lower returns f in the core logic, and its free variables.
func (s *session) lower(f Formula) (core.Formula, Vars) {
	return s.Shapes.Lower(nodeOf(f)), varsOf(s.Shapes.FreeVars(nodeOf(f)))
}

// run does the work of one call.
func (s *session) run(b *budget.Budget, options plan.Options, work func(*session)) (Stats, error) {
	s.b = b
	err := options.Observe(b, s.Hardest, func() {
		s.Begin(b, options)
		b.Poll()
		work(s)
	})
	if s.totalSteps == 0 {
		s.firstSize = s.Builder.Size()
	}
	s.totalSteps += b.Steps()
	s.mostSteps = max(s.mostSteps, b.Steps())
	return newStats(b, s.Hardest()), err
}

// spent reports whether a new session would serve better than s. That is so if s
// crowds the memory limit, or if it has mostly formulas that earlier questions
// left behind, and has done several times the work that starting again could cost.
// So a long run of questions takes flat memory, and a constant factor in time.
func (s *session) spent(memoryLimit int64) bool {
	const (
		harmlessBytes = 1 << 20
		workFactor    = 4
	)
	stale := s.Builder.Size() > 2*s.firstSize+harmlessBytes && s.totalSteps > workFactor*s.mostSteps
	return stale || s.Size() > memoryLimit/2
}

// assert adds those of assertions that s does not have yet.
func (s *session) assert(assertions []Formula) {
	for _, f := range assertions[s.Asserted():] {
		s.Assert(nodeOf(f))
	}
}

// solve returns a model of the assertions and f, or nil if there is none.
func (s *session) solve(f *node) *Model {
	found := s.Solve(f)
	if found == nil {
		return nil
	}
	if background := s.Background(); background != s.backgroundFrom {
		s.background = publicModel(nil, background)
		s.backgroundFrom = background
	}
	return publicModel(s.background, found)
}

// publicModel returns found on top of base. It keeps the values of found.
func publicModel(base *Model, found *plan.Model) *Model {
	if found == nil {
		return nil
	}
	m := &Model{base: base, vars: make(Vars, 0, len(found.Vars)), values: found.Values}
	for _, n := range found.Vars {
		if v := varOf(n); !base.Has(v) {
			m.vars = append(m.vars, v)
		}
		if strconv.IntSize < 64 {
			fitInt(found.Values[n])
		}
	}
	return m
}

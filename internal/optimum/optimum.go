// Package optimum finds a model in which a term is least or greatest, by asking for
// ever better ones.
//
// The stride doubles until a question has no model, and then the gap is halved. From a
// cost of 100 with the least at 90, it asks for at most 99, 97, 93, 85, 89, 91 and 90.
// While no question has failed, there may be no best model. So those questions take
// turns with attempts to show that: see unbounded.go.
package optimum

import (
	"errors"
	"math"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/check"
	"github.com/selkie-solver/selkie/internal/expr"
	"github.com/selkie-solver/selkie/internal/integer"
	"github.com/selkie-solver/selkie/internal/tuning"
)

// ErrUnbounded is the stop of a search whose models get better without end.
var ErrUnbounded = errors.New("the goal is unbounded")

// A Solver answers the questions of a search.
type Solver interface {
	// Solve reports whether f and the constraint have a model, which then is the best.
	Solve(f *expr.Node) bool
	// Value returns the value of an expression in the best model.
	Value(e *expr.Node) check.Value
	// SolveAside reports whether f alone has a model, if it can tell within so many steps.
	SolveAside(f *expr.Node, steps int64) (satisfiable, done bool)
}

// A Search is the state of the search for one goal. After a stop it can go on with
// another solver.
type Search struct {
	Goal
	// Constraint is what all models satisfy. It has the variables of the goal: see [Goal.Mention].
	Constraint *expr.Node

	cost     integer.Int // of the best model
	hasModel bool
	floor    integer.Int // no model costs less
	hasFloor bool
}

// Run reports whether there is a model. The solver's best one is then optimal.
func (s *Search) Run(b *budget.Budget, solver Solver) bool {
	r := run{Search: s, b: b, solver: solver}
	if !s.hasModel && !r.improve(expr.New(expr.True, 0)) {
		return false
	}
	if s.isNat() && !s.Maximize {
		s.hasFloor = true
	}
	for r.stride = integer.Of(1); !s.hasFloor; {
		r.advance()
	}
	for s.floor.Less(s.cost) {
		r.askBetter()
	}
	return true
}

type run struct {
	*Search
	b      *budget.Budget
	solver Solver

	stride integer.Int
	// overshot reports that the last model was better than asked for. Theories that find
	// extreme solutions do that, so it may well be the best.
	overshot bool

	gains     int   // questions of advance
	attempted int64 // the step count after the last attempt to show that there is no floor
}

// improve asks for a model of f, which must be better than the best so far.
func (r *run) improve(f *expr.Node) bool {
	if !r.solver.Solve(f) {
		return false
	}
	r.cost = r.costOf(r.b, r.solver.Value(r.Term))
	r.hasModel = true
	return true
}

// ask asks for a model that costs at most k, and otherwise raises the floor.
func (r *run) ask(k integer.Int) bool {
	r.b.Step(k.Steps())
	if r.improve(r.atMost(k)) {
		return true
	}
	r.floor = k.Plus(1)
	r.hasFloor = true
	return false
}

func (r *run) askBetter() {
	if r.overshot {
		r.overshot = false
		r.ask(r.cost.Plus(-1))
		return
	}
	k := r.cost.Sub(r.stride)
	if middle := r.floor.Add(r.cost).Plus(-1).Div(integer.Of(2)); r.hasFloor && k.Less(middle) {
		k = middle
	}
	if last := integer.Of(-math.MaxInt); r.isNat() && k.Less(last) && last.Less(r.cost) {
		k = last // the greatest constant that a formula can have
	}
	if r.ask(k) {
		r.stride = r.stride.Add(r.stride)
		r.overshot = r.cost.Less(k)
	}
}

// advance asks one question while there is no floor.
func (r *run) advance() {
	// A model may be too large to hold, which proves nothing either way.
	if err := budget.Run(r.askBetter); err != nil {
		if errors.Is(err, budget.ErrMemory) && r.hasRay(budget.Unlimited) {
			err = ErrUnbounded
		}
		budget.Stop(err)
	}
	r.gains++
	if r.hasFloor || r.gains < tuning.GainsBeforeUnbounded {
		return
	}
	if r.gains == tuning.GainsBeforeUnbounded {
		if limit, ok := r.limitOfOrder(); ok && r.ask(limit.Neg().Plus(-1)) {
			budget.Stop(ErrUnbounded)
		}
	}
	if !r.hasFloor && r.b.Steps() >= 2*r.attempted {
		if r.hasRay(r.b.Steps()) {
			budget.Stop(ErrUnbounded)
		}
		r.attempted = r.b.Steps()
	}
}

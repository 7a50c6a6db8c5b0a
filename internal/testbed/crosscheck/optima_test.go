package crosscheck

import (
	"context"
	"testing"

	"github.com/selkie-solver/selkie/ws1s"
	"github.com/selkie-solver/selkie/ws1s/linear"
)

// checkOptimum checks that no model has a lower cost than that of a result.
func (m *mix) checkOptimum(cost func(point) int64) func(ws1s.Result, error) {
	return func(got ws1s.Result, err error) {
		best, _ := m.check(got, err)
		for _, at := range m.models {
			if cost(at) < cost(best) {
				m.t.Fatalf("got %v at a cost of %d, but %+v costs %d", got.Model, cost(best), at, cost(at))
			}
		}
	}
}

// Two optima and a plain question share a Solver, so each must leave nothing behind.
func TestOptimalNumbersInMixes(t *testing.T) {
	forMixes(t, 60, func(ctx context.Context, m *mix) {
		goal := m.nat(m.below(3))
		m.t.Log("the objective is", goal.in(m.world))
		solver := ws1s.NewSolver(m.opts...)
		solver.Assert(m.domain())
		f := m.claim.in(m.world)
		m.checkOptimum(func(at point) int64 { return int64(goal.at(at)) })(solver.Minimize(ctx, f, goal.in(m.world)))
		m.checkOptimum(func(at point) int64 { return -int64(goal.at(at)) })(solver.Maximize(ctx, f, goal.in(m.world)))
		m.check(solver.Decide(ctx, f))
	})
}

func TestOptimalIntegersInMixes(t *testing.T) {
	forMixes(t, 60, func(ctx context.Context, m *mix) {
		for i, views := range m.world.layout {
			if m.world.has(i, asInteger) && views[0] != asInteger {
				m.t.Skip("the objective would be about an alias")
			}
		}
		goal := m.integer(1 + m.below(2))
		x := goal.in(m.world)
		m.t.Log("the objective is", x)
		m.checkOptimum(goal.at)(linear.Minimize(ctx, m.whole, x, m.opts...))
		m.checkOptimum(func(at point) int64 { return -goal.at(at) })(linear.Maximize(ctx, m.whole, x, m.opts...))
	})
}

package linear

import (
	"context"

	"github.com/selkie-solver/selkie/internal/nodes"
	"github.com/selkie-solver/selkie/internal/optimum"
	"github.com/selkie-solver/selkie/ws1s"
)

// Minimize is [ws1s.Minimize] for an integer: it finds a model of f in which t is least.
// If f has models and t has no least value among them, the error is [ws1s.ErrUnbounded].
//
// For weighted choices, let t be a [Sum] of [If] between constants.
func Minimize(ctx context.Context, f ws1s.Formula, t *Int, opts ...ws1s.Option) (ws1s.Result, error) {
	return optimize(ctx, "Minimize", ws1s.NewSolver(opts...), f, t, false)
}

// Maximize is [Minimize] for the greatest t.
func Maximize(ctx context.Context, f ws1s.Formula, t *Int, opts ...ws1s.Option) (ws1s.Result, error) {
	return optimize(ctx, "Maximize", ws1s.NewSolver(opts...), f, t, true)
}

// MinimizeOn is [Minimize] on a solver: under its assertions, and with its options.
func MinimizeOn(ctx context.Context, s *ws1s.Solver, f ws1s.Formula, t *Int) (ws1s.Result, error) {
	return optimize(ctx, "MinimizeOn", s, f, t, false)
}

// MaximizeOn is [Maximize] on a solver.
func MaximizeOn(ctx context.Context, s *ws1s.Solver, f ws1s.Formula, t *Int) (ws1s.Result, error) {
	return optimize(ctx, "MaximizeOn", s, f, t, true)
}

func optimize(ctx context.Context, name string, s *ws1s.Solver, f ws1s.Formula, t *Int, maximize bool) (ws1s.Result, error) {
	if fault := faultOf(name, t); fault != nil {
		return ws1s.Result{}, ws1s.Validate(fault)
	}
	return nodes.Optimize(ctx, s, f, optimum.Goal{Term: t.node(), Maximize: maximize})
}

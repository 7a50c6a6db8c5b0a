package nodes

import (
	"context"

	"github.com/selkie-solver/selkie/internal/optimum"
	"github.com/selkie-solver/selkie/ws1s"
)

// An optimizer is a part of the bridge.
type optimizer interface {
	Optimize(context.Context, *ws1s.Solver, ws1s.Formula, optimum.Goal) (ws1s.Result, error)
}

// Optimize is [ws1s.Solver.Minimize] for any goal.
func Optimize(ctx context.Context, s *ws1s.Solver, f ws1s.Formula, goal optimum.Goal) (ws1s.Result, error) {
	return way.(optimizer).Optimize(ctx, s, f, goal)
}

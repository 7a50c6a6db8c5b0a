package ws1s

import (
	"context"
	"errors"
	"fmt"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/expr"
	"github.com/selkie-solver/selkie/internal/search"
)

// ErrSatisfiable reports that assumptions have no unsatisfiable core, because
// they have a model.
var ErrSatisfiable = errors.New("the assumptions are satisfiable")

// UnsatCore returns the ascending indices of assumptions that conflict. The core
// is minimal: without any one of its members the others have a model. If all the
// assumptions together have one, the error is [ErrSatisfiable].
func UnsatCore(ctx context.Context, assumptions []Formula, opts ...Option) ([]int, error) {
	return NewSolver(opts...).UnsatCore(ctx, assumptions)
}

// UnsatCore is [UnsatCore] under the assertions. The core is empty if those
// conflict on their own.
func (s *Solver) UnsatCore(ctx context.Context, assumptions []Formula) ([]int, error) {
	if err := s.validate(); err != nil {
		return nil, err
	}
	all := make([]int, len(assumptions))
	for i, f := range assumptions {
		if err := Validate(f); err != nil {
			return nil, fmt.Errorf("assumption %d: %w", i, err)
		}
		all[i] = i
	}
	var indices []int
	_, err := s.run(ctx, func(ss *session) {
		ss.assert(s.assertions)
		conflict := func(indices []int) bool {
			fs := make([]*node, len(indices))
			for i, index := range indices {
				fs[i] = nodeOf(assumptions[index])
			}
			return ss.Solve(expr.Conjunction(fs...)) == nil
		}
		if !conflict(all) {
			budget.Stop(ErrSatisfiable)
		}
		indices = search.MinimalConflict(all, conflict)
	}, anyModel())
	return indices, err
}

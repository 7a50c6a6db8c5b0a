package ws1s

import (
	"context"
	"errors"
	"slices"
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
	var err error
	conflict := func(indices []int) bool {
		if err != nil {
			return true // ends the search
		}
		fs := make([]Formula, len(indices))
		for i, index := range indices {
			fs[i] = assumptions[index]
		}
		var res Result
		res, err = s.Decide(ctx, And(fs...))
		return res.Verdict != Satisfiable
	}
	// shrink returns a minimal part of candidates that conflicts with kept. All of
	// them do, and if kept has just grown it may conflict alone.
	var shrink func(kept, candidates []int, grown bool) []int
	shrink = func(kept, candidates []int, grown bool) []int {
		if grown && conflict(kept) {
			return nil
		}
		if len(candidates) <= 1 {
			return candidates
		}
		first, second := candidates[:len(candidates)/2], candidates[len(candidates)/2:]
		second = shrink(slices.Concat(kept, first), second, true)
		return slices.Concat(shrink(slices.Concat(kept, second), first, len(second) > 0), second)
	}
	all := make([]int, len(assumptions))
	for i := range all {
		all[i] = i
	}
	if !conflict(all) {
		return nil, ErrSatisfiable
	}
	core := shrink(nil, all, true)
	if err != nil {
		return nil, err
	}
	return core, nil
}

package search

import "slices"

// MinimalConflict returns a part of candidates that conflicts, and would not without
// any one of its members. All of them together conflict. For k members out of n it
// asks about k log n questions, by halving.
func MinimalConflict[T any](candidates []T, conflict func([]T) bool) []T {
	// shrink returns a minimal part of candidates that conflicts with kept. All of
	// them do, and if kept has just grown it may conflict alone.
	var shrink func(kept, candidates []T, grown bool) []T
	shrink = func(kept, candidates []T, grown bool) []T {
		if grown && conflict(kept) {
			return nil
		}
		if len(candidates) <= 1 {
			return candidates
		}
		first, second := candidates[:len(candidates)/2], candidates[len(candidates)/2:]
		second = shrink(slices.Concat(kept, first), second, true)
		first = shrink(slices.Concat(kept, second), first, len(second) > 0)
		return slices.Concat(first, second)
	}
	return shrink(nil, candidates, true)
}

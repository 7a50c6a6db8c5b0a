package budget

import (
	"cmp"
	"slices"
)

// SortStable is slices.SortStableFunc, paid for. A stop leaves s in some order.
func SortStable[T any](b *Budget, s []T, compare func(x, y T) int) {
	slices.SortStableFunc(s, func(x, y T) int {
		b.Step(1)
		return compare(x, y)
	})
}

// maxUnwatchedSort is the longest slice that is sorted within a millisecond.
const maxUnwatchedSort = 1 << 14

// Sort is slices.Sort, paid for. A stop leaves s in some order.
func Sort[T cmp.Ordered](b *Budget, s []T) {
	if len(s) > maxUnwatchedSort {
		SortFunc(b, s, cmp.Compare[T])
		return
	}
	b.Step(len(s) / TestsPerStep)
	slices.Sort(s)
}

// SortFunc is slices.SortFunc, paid for. A stop leaves s in some order.
func SortFunc[T any](b *Budget, s []T, compare func(x, y T) int) {
	comparisons := 0
	slices.SortFunc(s, func(x, y T) int {
		b.StepEvery(ReadsPerStep, comparisons)
		comparisons++
		return compare(x, y)
	})
}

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

// Sort is slices.Sort, paid for. A stop leaves s in some order.
func Sort[T cmp.Ordered](b *Budget, s []T) {
	const unwatched = 1 << 14 // sorted within a millisecond
	if len(s) <= unwatched {
		b.Step(len(s) / 2)
		slices.Sort(s)
		return
	}
	comparisons := 0
	slices.SortFunc(s, func(x, y T) int {
		if comparisons++; comparisons%64 == 0 {
			b.Step(8)
		}
		return cmp.Compare(x, y)
	})
}

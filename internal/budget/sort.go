package budget

import "slices"

// SortStable is slices.SortStableFunc, paid for. A stop leaves s in some order.
func SortStable[T any](b *Budget, s []T, compare func(x, y T) int) {
	slices.SortStableFunc(s, func(x, y T) int {
		b.Step(1)
		return compare(x, y)
	})
}

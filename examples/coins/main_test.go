package main

import (
	"slices"
	"testing"
)

func Example() {
	main()
	// Output:
	// coins [3 5] cannot pay 7, and can pay every larger amount
	// coins [6 9 20] cannot pay 43, and can pay every larger amount
	// coins [10 13 16 25] cannot pay 47, and can pay every larger amount
	// coins [4 6] have no largest amount that they cannot pay
}

func TestAgainstCounting(t *testing.T) {
	t.Parallel()
	for _, coins := range [][]int{{2, 7}, {5, 8, 9}, {6, 10, 15}, {10, 13, 16, 25}} {
		// The answer is below the product of the smallest and the largest coin.
		paid, want := []bool{true}, 0
		for amount := 1; amount < slices.Min(coins)*slices.Max(coins); amount++ {
			paid = append(paid, slices.ContainsFunc(coins, func(c int) bool { return c <= amount && paid[amount-c] }))
			if !paid[amount] {
				want = amount
			}
		}
		if got, err := largestUnpayable(t.Context(), coins); got == nil || got.Int64() != int64(want) {
			t.Errorf("%v: got %d, %v, want %d", coins, got, err, want)
		}
	}
}

package core

import (
	"fmt"
	"math"

	"github.com/selkie-solver/selkie/internal/budget"
)

// A Sum is the number Var + K, or K if Var is [NoVar]. K may be negative only in
// a sum that is compared, and never tested against a set.
type Sum struct {
	Var Var
	K   int64
}

// Number returns the sum that is just k.
func Number(k int64) Sum { return Sum{NoVar, k} }

// Plus returns t + k. It stops the computation if that overflows.
func (t Sum) Plus(k int64) Sum {
	sum, ok := add(t.K, k)
	if !ok {
		overflow()
	}
	return Sum{t.Var, sum}
}

// add returns a + b, if that and its negation are both an int64.
func add(a, b int64) (sum int64, ok bool) {
	sum = a + b
	return sum, (sum > a) == (b > 0) && sum != math.MinInt64
}

func overflow() {
	budget.Stop(fmt.Errorf("%w: a sum of constants exceeds 2^63 - 1", budget.ErrMemory))
}

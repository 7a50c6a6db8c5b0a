package smt

import (
	"math"
	"testing"

	"github.com/selkie-solver/selkie/internal/budget"
)

func TestSumStopsAtBothEnds(t *testing.T) {
	t.Parallel()
	for _, sign := range []int64{1, -1} {
		if got := sum(sign*(math.MaxInt64-2), sign*2); got != sign*math.MaxInt64 {
			t.Errorf("got %d", got)
		}
		if budget.Run(func() { sum(sign*(math.MaxInt64-2), sign*3) }) == nil {
			t.Errorf("a sum with the sign %d wraps around", sign)
		}
	}
}

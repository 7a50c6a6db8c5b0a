package cycle_test

import (
	"math"
	"testing"

	"github.com/selkie-solver/selkie/internal/check/cycle"
)

func TestContradictory(t *testing.T) {
	t.Parallel()
	type bounds = []cycle.Bound
	for name, test := range map[string]struct {
		bounds             bounds
		naturals, integers bool
	}{
		"nothing":           {},
		"a positive cycle":  {bounds{{Y: 2, X: 1, K: 3}, {Y: 3, X: 2, K: 2}, {Y: 1, X: 3, K: -4}}, true, true},
		"a cycle of zero":   {bounds{{Y: 2, X: 1, K: 3}, {Y: 3, X: 2, K: 2}, {Y: 1, X: 3, K: -5}}, false, false},
		"a path, backwards": {bounds{{Y: 4, X: 3, K: 1}, {Y: 3, X: 2, K: 1}, {Y: 2, X: 1, K: 1}}, false, false},
		"a negation":        {bounds{{Y: 2, X: 1, K: 3}, {Y: 2, X: 1, K: 3, Negated: true}}, true, true},
		"a gap of one":      {bounds{{Y: 2, X: 1, K: 3}, {Y: 2, X: 1, K: 4, Negated: true}}, false, false},
		"a negative number": {bounds{{Y: 0, X: 1, K: 1}}, true, false},
		"beyond 64 bits":    {bounds{{Y: 2, X: 1, K: math.MaxInt64}, {Y: 1, X: 2, K: math.MaxInt64}}, true, true},
	} {
		naturals, integers := cycle.Contradictory(test.bounds, true), cycle.Contradictory(test.bounds, false)
		if naturals != test.naturals || integers != test.integers {
			t.Errorf("%s: got %t for natural numbers and %t for integers", name, naturals, integers)
		}
	}
}

package farkas

import (
	"math/big"
	"testing"
)

func atLeast(least int64, coefficients ...int64) Literal {
	l := Literal{Coefficients: map[int]*big.Int{}, Least: big.NewInt(least)}
	for v, a := range coefficients {
		l.Coefficients[v] = big.NewInt(a)
	}
	return l
}

func below(least int64, coefficients ...int64) Literal {
	l := atLeast(least, coefficients...)
	l.Negated = true
	return l
}

func TestCheck(t *testing.T) {
	t.Parallel()
	for name, c := range map[string]struct {
		clause []Literal
		valid  bool
	}{
		"a sum":           {[]Literal{atLeast(5, 1, 1), below(2, 1), below(3, 0, 1)}, true},
		"one too many":    {[]Literal{atLeast(6, 1, 1), below(2, 1), below(3, 0, 1)}, false},
		"rounding":        {[]Literal{atLeast(2, 1), below(0, 2, -1), below(3, 0, 1)}, true},
		"a wrong side":    {[]Literal{atLeast(5, 1, 1), below(9, 1), atLeast(3, 0, 1)}, false},
		"a missing bound": {[]Literal{atLeast(5, 1, 1), below(9, 1)}, false},
		"no literal":      {nil, false},
	} {
		if err := Check(c.clause); (err == nil) != c.valid {
			t.Errorf("%s: got %v", name, err)
		}
	}
}

package linear

import (
	"errors"
	"math/big"
	"slices"

	"github.com/selkie-solver/selkie/ws1s"
)

// Eq returns the formula t = u.
func Eq(t, u *Int) ws1s.Formula { return compare("Eq", t, u, form.isZero) }

// NotEq returns the formula t ≠ u.
func NotEq(t, u *Int) ws1s.Formula { return ws1s.Not(compare("NotEq", t, u, form.isZero)) }

// LessEq returns the formula t ≤ u.
func LessEq(t, u *Int) ws1s.Formula { return compare("LessEq", t, u, form.atMostZero) }

// Less returns the formula t < u.
func Less(t, u *Int) ws1s.Formula { return ws1s.Not(compare("Less", t, u, form.atLeastZero)) }

// GreaterEq returns the formula t ≥ u.
func GreaterEq(t, u *Int) ws1s.Formula { return compare("GreaterEq", t, u, form.atLeastZero) }

// Greater returns the formula t > u.
func Greater(t, u *Int) ws1s.Formula { return ws1s.Not(compare("Greater", t, u, form.atMostZero)) }

// Congruent returns the formula "t - u is a multiple of m", where m must not be 0.
func Congruent[N Number](t, u *Int, m N) ws1s.Formula {
	modulus := toBig(m)
	switch {
	case modulus == nil:
		return misuse("Congruent", errNilConstant)
	case modulus.Sign() == 0:
		return misuse("Congruent", errors.New("the modulus is 0"))
	}
	return compare("Congruent", t, u, func(f form) ws1s.Formula { return f.isMultipleOf(modulus.Abs(modulus)) })
}

// compare returns the formula that test makes of t - u. A quotient is a variable
// there, which is bound to the one value that leaves a remainder in range.
func compare(builder string, t, u *Int, test func(form) ws1s.Formula) ws1s.Formula {
	if fault := faultOf(builder, t, u); fault != nil {
		return fault
	}
	difference := Sub(t, u)
	f := test(formOf(difference))
	for _, q := range slices.Backward(difference.parts(true)) {
		if q.kind == quotient {
			r := q.remainder()
			excess := Sub(r, Const(new(big.Int).Abs(q.k)))
			f = ws1s.Exists(q.digits, ws1s.And(formOf(r).atLeastZero(), ws1s.Not(formOf(excess).atLeastZero()), f))
		}
	}
	return f
}

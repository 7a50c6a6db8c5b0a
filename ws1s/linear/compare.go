package linear

import (
	"errors"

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

// compare returns the formula that test makes of t - u.
func compare(builder string, t, u *Int, test func(form) ws1s.Formula) ws1s.Formula {
	if fault := faultOf(builder, t, u); fault != nil {
		return fault
	}
	return test(formOf(Sub(t, u)))
}

package linear

// A quotient or a remainder is a variable with a definition that just one value
// meets. Each atom that mentions it binds it to that value:
//
//	Div(t, 3) < y    is    ∃q: 0 ≤ t - 3q < 3 ∧ q < y
//	Mod(t, 3) < y    is    ∃r: 0 ≤ r < 3 ∧ r ≡ t (mod 3) ∧ r < y
//
// The remainder does not go through the quotient, since the modulus 2ⁿ takes about
// n states, where the coefficient 2ⁿ takes 2ⁿ.

import (
	"errors"
	"math/big"

	"github.com/selkie-solver/selkie/ws1s"
)

// Div returns the quotient of t and k, which must not be 0. The division is
// Euclidean, as in [big.Int.Div] and SMT-LIB, and unlike Go's operator: -7
// divided by 2 is -4.
func Div[N Number](t *Int, k N) *Int {
	divisor := toBig(k)
	q := divide("Div", quotient, t, divisor)
	if q.fault != nil {
		return q
	}
	v := NewInt("quotient")
	q.digits, q.definition = v.digits, isBelow(Sub(t, Times(q.k, v)), q.k)
	return Times(divisor.Sign(), q)
}

// Mod returns the remainder of [Div], which is at least 0 and less than |k|.
func Mod[N Number](t *Int, k N) *Int {
	r := divide("Mod", remainder, t, toBig(k))
	if r.fault != nil {
		return r
	}
	v := NewInt("remainder")
	r.digits, r.definition = v.digits, ws1s.And(isBelow(v, r.k), Congruent(t, v, r.k))
	return r
}

// Quo returns the quotient of t and k, which must not be 0, rounded toward 0 as by
// Go's operator /: -7 divided by 2 is -3.
func Quo[N Number](t *Int, k N) *Int { return truncated("Quo", Div, t, toBig(k)) }

// Rem returns the remainder of [Quo], which has the sign of t, as Go's operator % does.
func Rem[N Number](t *Int, k N) *Int { return truncated("Rem", Mod, t, toBig(k)) }

// truncated applies a Euclidean operator to |t|, and negates the result if t is negative.
func truncated(builder string, euclidean func(*Int, *big.Int) *Int, t *Int, k *big.Int) *Int {
	if checked := divide(builder, quotient, t, k); checked.fault != nil {
		return checked
	}
	return If(GreaterEq(t, Const(0)), euclidean(t, k), Times(-1, euclidean(Times(-1, t), k)))
}

// divide returns the quotient or the remainder of t and |k|, without a definition.
func divide(builder string, kind kind, t *Int, k *big.Int) *Int {
	result := newTerm(builder, kind, k, t)
	switch {
	case result.fault != nil:
	case k.Sign() == 0:
		result.fault = misuse(builder, errors.New("the divisor is 0"))
	default:
		result.k = new(big.Int).Abs(k)
	}
	return result
}

// isBelow returns the formula 0 ≤ t < k.
func isBelow(t *Int, k *big.Int) ws1s.Formula {
	return ws1s.And(GreaterEq(t, Const(0)), Less(t, Const(k)))
}

// loneQuotient reports whether the only variable of f is a quotient.
func (f form) loneQuotient() bool { return len(f.vars) == 1 && f.vars[0].kind == quotient }

// boundOnDividend returns "f is at least 0", where f is q + c or -q + c for the
// quotient q of t and k. That needs no variable, and no automaton with the
// coefficient k: q ≥ n exactly if t ≥ k·n.
func (f form) boundOnDividend() ws1s.Formula {
	t, k, c := f.vars[0].operands[0], f.vars[0].k, Const(f.constant)
	if f.coefficients[0].Sign() > 0 {
		return GreaterEq(t, Times(k, Times(-1, c)))
	}
	return Less(t, Times(k, Sum(c, Const(1))))
}

package linear

import (
	"errors"

	"github.com/selkie-solver/selkie/internal/integer"
)

// Div returns the quotient of t and k, which must not be 0. The division is
// Euclidean, as in [math/big.Int.Div] and SMT-LIB, and unlike Go's operator: -7
// divided by 2 is -4.
func Div[N Number](t *Int, k N) *Int { return divide("Div", t, k, quotient) }

// Mod returns the remainder of [Div], which is at least 0 and less than |k|.
func Mod[N Number](t *Int, k N) *Int { return divide("Mod", t, k, remainder) }

// Quo returns the quotient of t and k, which must not be 0, rounded toward 0 as by
// Go's operator /: -7 divided by 2 is -3.
func Quo[N Number](t *Int, k N) *Int {
	return divide("Quo", t, k, func(t *Int, k integer.Int) *Int { return quotient(Sum(t, bias(t, k)), k) })
}

// Rem returns the remainder of [Quo], which has the sign of t, as Go's operator % does.
func Rem[N Number](t *Int, k N) *Int {
	return divide("Rem", t, k, func(t *Int, k integer.Int) *Int {
		added := bias(t, k)
		return Sub(remainder(Sum(t, added), k), added)
	})
}

// bias returns what must be added to t, for a division by k to round toward 0.
func bias(t *Int, k integer.Int) *Int {
	return If(GreaterEq(t, Const(0)), Const(0), constant(k.Abs().Plus(-1)))
}

func quotient(t *Int, k integer.Int) *Int { return Times(k.Sign(), ofNode(t.flat().Div(k.Abs()))) }

func remainder(t *Int, k integer.Int) *Int { return ofNode(t.flat().Mod(k.Abs())) }

// divide applies an operator, unless its operands have no meaning.
func divide[N Number](builder string, t *Int, k N, operator func(*Int, integer.Int) *Int) *Int {
	divisor, ok := toInteger(k)
	fault := faultOf(builder, t)
	switch {
	case fault != nil:
	case !ok:
		fault = misuse(builder, errNilConstant)
	case divisor.IsZero():
		fault = misuse(builder, errors.New("the divisor is 0"))
	default:
		return operator(t, divisor)
	}
	return &Int{fault: fault}
}

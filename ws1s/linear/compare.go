package linear

import (
	"errors"
	"fmt"

	"github.com/selkie-solver/selkie/internal/arith"
	"github.com/selkie-solver/selkie/internal/expr"
	"github.com/selkie-solver/selkie/internal/integer"
	"github.com/selkie-solver/selkie/internal/nodes"
	"github.com/selkie-solver/selkie/ws1s"
)

// Eq returns the formula t = u.
func Eq(t, u *Int) ws1s.Formula { return compare("Eq", t, u, arith.Sum.IsZero) }

// NotEq returns the formula t ≠ u.
func NotEq(t, u *Int) ws1s.Formula { return ws1s.Not(compare("NotEq", t, u, arith.Sum.IsZero)) }

// LessEq returns the formula t ≤ u.
func LessEq(t, u *Int) ws1s.Formula { return compare("LessEq", t, u, arith.Sum.AtMostZero) }

// Less returns the formula t < u.
func Less(t, u *Int) ws1s.Formula { return ws1s.Not(compare("Less", t, u, arith.Sum.AtLeastZero)) }

// GreaterEq returns the formula t ≥ u.
func GreaterEq(t, u *Int) ws1s.Formula { return compare("GreaterEq", t, u, arith.Sum.AtLeastZero) }

// Greater returns the formula t > u.
func Greater(t, u *Int) ws1s.Formula { return ws1s.Not(compare("Greater", t, u, arith.Sum.AtMostZero)) }

// Congruent returns the formula "t - u is a multiple of m", where m must not be 0.
func Congruent[N Number](t, u *Int, m N) ws1s.Formula {
	modulus, ok := toInteger(m)
	switch {
	case !ok:
		return misuse("Congruent", errNilConstant)
	case modulus.IsZero():
		return misuse("Congruent", errors.New("the modulus is 0"))
	}
	return compare("Congruent", t, u, func(s arith.Sum) *expr.Node { return s.IsMultipleOf(modulus.Abs()) })
}

// compare returns the formula that test makes of t - u.
func compare(builder string, t, u *Int, test func(arith.Sum) *expr.Node) ws1s.Formula {
	if fault := faultOf(builder, t, u); fault != nil {
		return fault
	}
	var difference arith.Adder
	t.addTo(&difference, integer.Of(1))
	u.addTo(&difference, integer.Of(-1))
	atom := test(difference.Sum)
	if atom.Depth > ws1s.MaxDepth {
		return misuse(builder, fmt.Errorf("operators are nested more than %d deep", ws1s.MaxDepth))
	}
	return nodes.Expr(atom).(ws1s.Formula)
}

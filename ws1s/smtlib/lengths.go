package smtlib

import (
	"math"
	"math/big"
	"slices"
	"strconv"

	"github.com/selkie-solver/selkie/ws1s"
)

// A length is a value of the sort Int that counts the characters of a string. It is a
// position, not a numeral, so it can be compared but is no term of a sum.
type length struct{ of *text }

func (length) sort() sort { return intSort{} }

func (n length) equal(c *call, other value) ws1s.Formula { return compareLengths(c, ws1s.Eq, n, other) }

func (n length) ite(c *call, condition ws1s.Formula, other value) value {
	return length{n.of.ite(c, condition, as[length](c, other, "Int").of).(*text)}
}

func (n length) format(c *call, m *ws1s.Model) string {
	s := n.of.chosen(c, m)
	if s.isConstant() {
		return strconv.Itoa(len(s.word))
	}
	return strconv.Itoa(m.Nat(s.length))
}

func lengthOperator(name string) operator {
	switch name {
	case "str.len":
		return func(c *call) value {
			c.arity(1)
			s := argument[*text](c, 0, "String")
			if s.isConstant() {
				return constant(c, big.NewInt(int64(len(s.word))))
			}
			return length{s}
		}
	case "=":
		return lengthComparison(ws1s.Eq)
	case "distinct":
		return distinctLengths
	case "<":
		return lengthComparison(ws1s.Less)
	case "<=":
		return lengthComparison(ws1s.LessEq)
	case ">":
		return lengthComparison(ws1s.Greater)
	case ">=":
		return lengthComparison(ws1s.GreaterEq)
	}
	return nil
}

func isLength(v value) bool {
	_, ok := v.(length)
	return ok
}

// lengthComparison returns an operator that leaves a call without lengths to the integers.
func lengthComparison(compare func(t, u ws1s.Nat) ws1s.Formula) operator {
	return func(c *call) value {
		if !slices.ContainsFunc(c.args, isLength) {
			return nil
		}
		c.sameSort(0)
		return chain(c, c.args, func(x, y value) ws1s.Formula { return compareLengths(c, compare, x, y) })
	}
}

// distinctLengths puts the lengths first, where it is they that are asked about equality.
func distinctLengths(c *call) value {
	if !slices.ContainsFunc(c.args, isLength) {
		return nil
	}
	c.sameSort(0)
	others := slices.DeleteFunc(slices.Clone(c.args), isLength)
	c.args = append(slices.DeleteFunc(c.args, func(v value) bool { return !isLength(v) }), others...)
	return distinct(c)
}

// compareLengths compares two values, each a length or an integer constant. It adds 1
// to both, so that 0 can stand for every negative constant.
func compareLengths(c *call, compare func(t, u ws1s.Nat) ws1s.Formula, x, y value) ws1s.Formula {
	if !isLength(x) && !isLength(y) { // in a chain
		sign := lengthConstant(c, x).Cmp(lengthConstant(c, y))
		return compare(ws1s.Const(1+sign), ws1s.Const(1))
	}
	return successorCases(c, x, func(t ws1s.Nat) ws1s.Formula {
		return successorCases(c, y, func(u ws1s.Nat) ws1s.Formula { return compare(t, u) })
	})
}

// successorCases returns the formula that f holds of v + 1, or of 0 if that is negative.
func successorCases(c *call, v value, f func(ws1s.Nat) ws1s.Formula) ws1s.Formula {
	if n, ok := v.(length); ok {
		return n.of.cases(c, func(s *text) ws1s.Formula {
			if s.isConstant() {
				return f(ws1s.Const(len(s.word) + 1))
			}
			return f(ws1s.Plus(s.length, 1))
		})
	}
	k := lengthConstant(c, v)
	if k.Sign() < 0 {
		return f(ws1s.Const(0))
	}
	if !k.IsInt64() || k.Int64() > maxLengthBound {
		c.at.refuse("a length compared with more than %d, in %s,", maxLengthBound, c.at.brief())
	}
	return f(ws1s.Const(int(k.Int64()) + 1))
}

// maxLengthBound leaves room for sums of bounds in an int.
const maxLengthBound = math.MaxInt >> 1

func lengthConstant(c *call, v value) *big.Int {
	k := as[integer](c, v, "Int").constant
	if k == nil {
		c.at.refuse("a length compared with an integer variable, in %s,", c.at.brief())
	}
	return k
}

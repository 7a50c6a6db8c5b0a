package word

import (
	"math/big"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/tuning"
)

// Eq returns the formula x = y.
func (s *Store) Eq(x, y Term) Term {
	width := s.Width(x)
	if width == 1 {
		return s.Not(s.Xor(x, y))
	}
	if _, overlap := s.meet(width, s.nodes[x].interval, s.nodes[y].interval); !overlap {
		return False
	}
	f, g := s.formOf(x), s.formOf(y)
	difference := s.combine(width, f, minusOne, g)
	monomials := difference.monomials
	switch {
	case len(monomials) == 0:
		return Bool(difference.constant.Sign() == 0)
	case !solvable(difference):
		return False
	case len(monomials) == 1 && monomials[0].factor.Bit(0) == 1:
		x, y = monomials[0].term, s.solve(difference, 0)
	case len(monomials) < len(f.monomials)+len(g.monomials) && len(monomials) <= tuning.MaxSpeltMonomials:
		x, y = s.sides(width, difference)
	}
	return s.equalParts(s.ordered(x, y))
}

// solvable reports whether f may be 0: a power of 2 that divides all its factors must
// divide its constant.
func solvable(f form) bool {
	for _, m := range f.monomials {
		if m.factor.TrailingZeroBits() <= f.constant.TrailingZeroBits() {
			return true
		}
	}
	return f.constant.Sign() == 0
}

// solve returns what the term of monomial i is if f is 0. Its factor must be odd.
func (s *Store) solve(f form, i int) Term {
	m := f.monomials[i]
	width := s.Width(m.term)
	rest := s.combine(width, f, minusOne, formOfOne(m))
	k := new(big.Int).Neg(s.inverse(width, m.factor))
	if k.CmpAbs(one) == 0 {
		return s.spell(width, s.combine(width, form{constant: zero}, k, rest))
	}
	return s.scale(s.spell(width, rest), k)
}

// sides returns two sums without subtractions whose difference is f.
func (s *Store) sides(width int, f form) (x, y Term) {
	left := form{constant: f.constant}
	for _, m := range f.monomials {
		if m.factor.Sign() > 0 {
			left.monomials = append(left.monomials, m)
		}
	}
	return s.spell(width, left), s.spell(width, s.combine(width, left, minusOne, f))
}

// equalParts returns x = y, where a constant is last, as a formula on their operands
// if that is simpler.
func (s *Store) equalParts(x, y Term) Term {
	if !s.b.Enter() {
		return budget.OnNewStack(s.b, func() Term { return s.equalParts(x, y) })
	}
	defer s.b.Leave()
	args := s.Args(x)
	switch constant := s.Op(y) == OpConst; {
	case s.Op(x) == OpConcat && (constant || s.splitAlike(x, y)):
		low := s.Width(args[1])
		return s.And(s.Eq(args[0], s.Extract(y, low, s.Width(args[0]))), s.Eq(args[1], s.Extract(y, 0, low)))
	case s.Op(x) == OpIf && constant && s.Op(args[1]) == OpConst && s.Op(args[2]) == OpConst:
		return s.If(args[0], Bool(args[1] == y), Bool(args[2] == y))
	case s.Op(x) == OpXor && s.isZero(y):
		return s.Eq(args[0], args[1])
	}
	return s.apply(OpEq, 1, 0, x, y)
}

// splitAlike reports whether x and y are concatenations of parts of the same widths.
func (s *Store) splitAlike(x, y Term) bool {
	return s.Op(x) == OpConcat && s.Op(y) == OpConcat && s.Width(s.Args(x)[0]) == s.Width(s.Args(y)[0])
}

// surelyLess reports whether the intervals of x and y show that x < y.
func (s *Store) surelyLess(x, y Term) bool {
	_, xHi := s.Bounds(x)
	yLo, _ := s.Bounds(y)
	return xHi.Cmp(yLo) < 0
}

// LessEq returns the formula x ≤ y.
func (s *Store) LessEq(x, y Term) Term { return s.Not(s.Less(y, x)) }

// Less returns the formula x < y.
func (s *Store) Less(x, y Term) Term {
	width := s.Width(x)
	xLo, xHi := s.Bounds(x)
	yLo, yHi := s.Bounds(y)
	switch {
	case xHi.Cmp(yLo) < 0:
		return True
	case xLo.Cmp(yHi) >= 0 || x == y:
		return False
	case width == 1:
		return s.And(s.Not(x), y)
	case s.Op(x) == OpConst:
		// k < y and y < k+1 are one comparison.
		return s.Not(s.Less(y, s.Const(width, plus(xLo, one))))
	case s.Op(y) == OpConst:
		if args := s.Args(x); s.Op(x) == OpIf && s.Op(args[1]) == OpConst && s.Op(args[2]) == OpConst {
			return s.If(args[0], s.Less(args[1], y), s.Less(args[2], y))
		}
	default:
		// x < x + d unless the sum wraps around, which it does from x = -d on.
		if d := s.combine(width, s.formOf(x), minusOne, s.formOf(y)); len(d.monomials) == 0 {
			return s.Less(x, s.Const(width, d.constant))
		}
	}
	return s.apply(OpLess, 1, 0, x, y)
}

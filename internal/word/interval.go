package word

// Each term has an interval that holds all its values. Words lie on a circle, and an
// interval is an arc of it, so it may pass from the greatest word to 0. At 8 bits
//
//	x       [0, 9]
//	x - 3   [253, 262]    which is -3 to 6 as a signed word, and anything as an unsigned one
//
// So one interval serves both readings, and adding a constant loses nothing.

import "math/big"

// An Interval is the words that are congruent to a number from lo to hi, where lo is
// a word. The zero Interval is all words, and no other is.
type Interval struct{ lo, hi *big.Int }

// only returns the word in i if there is just one, and otherwise nil.
func (i Interval) only() *big.Int {
	if i.lo == nil || i.lo.Cmp(i.hi) != 0 {
		return nil
	}
	return i.lo
}

func (i Interval) smallerThan(j Interval) bool {
	return i.lo != nil && (j.lo == nil || minus(i.hi, i.lo).Cmp(minus(j.hi, j.lo)) < 0)
}

func smaller(i, j Interval) Interval {
	if j.smallerThan(i) {
		return j
	}
	return i
}

// between returns the interval of the integers from lo to hi, where lo ≤ hi.
func (s *Store) between(width int, lo, hi *big.Int) Interval {
	length := minus(hi, lo)
	if length.Cmp(s.allOnes(width)) >= 0 {
		return Interval{}
	}
	if start := s.wrap(width, lo); start != lo {
		return Interval{start, plus(start, length)}
	}
	return Interval{lo, hi}
}

// meet returns an interval that holds the words that are in both i and j, and whether
// there are any.
func (s *Store) meet(width int, i, j Interval) (Interval, bool) {
	switch {
	case i.lo == nil:
		return j, true
	case j.lo == nil:
		return i, true
	case i.lo.Cmp(j.lo) > 0:
		i, j = j, i
	}
	// j starts later. It may start within i, and it may come round to the start of i.
	startsWithin := j.lo.Cmp(i.hi) <= 0
	end := s.wrap(width, j.hi)
	comesRound := j.hi.BitLen() > width && end.Cmp(i.lo) >= 0
	switch {
	case startsWithin && comesRound:
		return smaller(i, j), true
	case startsWithin:
		return Interval{j.lo, least(i.hi, j.hi)}, true
	case comesRound:
		return Interval{i.lo, least(i.hi, end)}, true
	}
	return Interval{}, false
}

// Range returns the first and the last value of t on the circle of words: the last is
// the smaller if the values pass 0. If t may be any word, it returns nil and nil.
func (s *Store) Range(t Term) (first, last *big.Int) {
	i := s.nodes[t].interval
	if i.lo == nil {
		return nil, nil
	}
	return i.lo, s.wrap(s.Width(t), i.hi)
}

// Bounds returns a lower and an upper bound of t as an unsigned word.
func (s *Store) Bounds(t Term) (lo, hi *big.Int) {
	i := s.nodes[t].interval
	if i.lo == nil || i.hi.BitLen() > s.Width(t) {
		return zero, s.allOnes(s.Width(t))
	}
	return i.lo, i.hi
}

// signedBounds is Bounds for t as a signed word.
func (s *Store) signedBounds(t Term) (lo, hi *big.Int) {
	width := s.Width(t)
	if i := s.nodes[t].interval; i.lo != nil {
		lo, hi = s.wrapSigned(width, i.lo), s.wrapSigned(width, i.hi)
		if lo.Cmp(hi) <= 0 {
			return lo, hi
		}
	}
	hi = s.allOnes(width - 1)
	return complement(hi), hi
}

// intervalOf returns the interval of n, from those of its operands.
func (s *Store) intervalOf(n *node) Interval {
	width, args := int(n.width), n.args
	if width == 1 && n.op != OpExtract {
		return Interval{}
	}
	x := s.nodes[args[0]].interval
	switch n.op {
	case OpNot:
		if x.lo != nil {
			return s.between(width, complement(x.hi), complement(x.lo))
		}
	case OpAnd:
		// x & y is x + y - (x | y).
		lo, hi := s.Bounds(args[0])
		for _, arg := range args[1:] {
			argLo, argHi := s.Bounds(arg)
			lo = greatest(zero, minus(plus(lo, argLo), s.allOnes(width)))
			hi = least(hi, argHi)
		}
		return s.between(width, lo, hi)
	case OpXor:
		_, xHi := s.Bounds(args[0])
		_, yHi := s.Bounds(args[1])
		return s.between(width, zero, s.allOnes(greatest(xHi, yHi).BitLen()))
	case OpIf:
		return smaller(s.hull(args[1], args[2], s.Bounds), s.hull(args[1], args[2], s.signedBounds))
	case OpAdd:
		if y := s.nodes[args[1]].interval; x.lo != nil && y.lo != nil {
			return s.between(width, plus(x.lo, y.lo), plus(x.hi, y.hi))
		}
	case OpMul:
		if x.lo != nil && s.nodes[args[1]].interval.lo != nil {
			return smaller(s.products(args[0], args[1], s.Bounds), s.products(args[0], args[1], s.signedBounds))
		}
	case OpQuo, OpRem, OpShl, OpShr:
		return s.scaled(n.op, args[0], args[1])
	case OpExtract:
		if x.lo != nil {
			return s.between(width, shiftedDown(x.lo, int(n.offset)), shiftedDown(x.hi, int(n.offset)))
		}
	case OpConcat:
		if x.lo != nil {
			lo, hi := s.Bounds(args[1])
			low := s.Width(args[1])
			return s.between(width, plus(shiftedUp(x.lo, low), lo), plus(shiftedUp(x.hi, low), hi))
		}
	case OpExtend:
		lo, hi := s.signedBounds(args[0])
		return s.between(width, lo, hi)
	}
	return Interval{}
}

// hull returns an interval that holds x and y, in one reading of them.
func (s *Store) hull(x, y Term, bounds func(Term) (lo, hi *big.Int)) Interval {
	xLo, xHi := bounds(x)
	yLo, yHi := bounds(y)
	return s.between(s.Width(x), least(xLo, yLo), greatest(xHi, yHi))
}

// products returns an interval that holds x·y, in one reading of them.
func (s *Store) products(x, y Term, bounds func(Term) (lo, hi *big.Int)) Interval {
	s.payProduct(s.Width(x))
	xLo, xHi := bounds(x)
	yLo, yHi := bounds(y)
	a, b, c, d := times(xLo, yLo), times(xLo, yHi), times(xHi, yLo), times(xHi, yHi)
	return s.between(s.Width(x), least(least(a, b), least(c, d)), greatest(greatest(a, b), greatest(c, d)))
}

// scaled returns the interval of a division or a shift.
func (s *Store) scaled(op Op, x, y Term) Interval {
	width := s.Width(x)
	s.payProduct(width)
	xLo, xHi := s.Bounds(x)
	yLo, yHi := s.Bounds(y)
	switch {
	case op == OpShl:
		return s.between(width, shiftedUp(xLo, atMost(yLo, width)), shiftedUp(xHi, atMost(yHi, width)))
	case op == OpShr:
		return s.between(width, shiftedDown(xLo, atMost(yHi, width)), shiftedDown(xHi, atMost(yLo, width)))
	case op == OpQuo && yLo.Sign() == 0:
		return s.between(width, minusOne, xHi)
	case op == OpQuo:
		return s.between(width, new(big.Int).Quo(xLo, yHi), new(big.Int).Quo(xHi, yLo))
	case yLo.Sign() == 0:
		return s.between(width, zero, xHi)
	}
	return s.between(width, zero, least(xHi, minus(yHi, one)))
}

// within returns the formula "t is in i".
func (s *Store) within(t Term, i Interval) Term {
	if i.lo == nil {
		return True
	}
	width := s.Width(t)
	last := s.Const(width, i.hi)
	if i.hi.BitLen() > width {
		return s.Or(s.LessEq(s.Const(width, i.lo), t), s.LessEq(t, last))
	}
	return s.And(s.LessEq(s.Const(width, i.lo), t), s.LessEq(t, last))
}

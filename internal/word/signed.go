package word

// The operators on signed words, in two's complement. Where an interval tells the
// sign of an operand, nothing remains of them but the unsigned operator.

// SignedLess returns the formula x < y. Adding 2ⁿ⁻¹ flips the highest bit, and so
// turns the order of signed words into that of unsigned ones.
func (s *Store) SignedLess(x, y Term) Term {
	if s.sign(x) == False && s.sign(y) == False {
		return s.Less(x, y)
	}
	half := s.Const(s.Width(x), shiftedUp(one, s.Width(x)-1))
	return s.Less(s.Add(x, half), s.Add(y, half))
}

// sign returns the formula "x is negative".
func (s *Store) sign(x Term) Term { return s.Extract(x, s.Width(x)-1, 1) }

func (s *Store) negIf(c, x Term) Term {
	if c == False {
		return x
	}
	return s.If(c, s.Neg(x), x)
}

func (s *Store) abs(x Term) Term { return s.negIf(s.sign(x), x) }

// SignedQuo returns x / y, rounded towards 0. If y is 0, that is 1 for a negative x,
// and -1 for another.
func (s *Store) SignedQuo(x, y Term) Term {
	return s.negIf(s.Xor(s.sign(x), s.sign(y)), s.Quo(s.abs(x), s.abs(y)))
}

// SignedRem returns the remainder of [Store.SignedQuo], which has the sign of x.
func (s *Store) SignedRem(x, y Term) Term {
	return s.negIf(s.sign(x), s.Rem(s.abs(x), s.abs(y)))
}

// SignedShr is Shr with copies of the sign for the new bits.
func (s *Store) SignedShr(x, count Term) Term {
	width := s.Width(x)
	if c := s.Value(count); c != nil {
		n := atMost(c, width-1)
		return s.Extend(s.Extract(x, n, width-n), width)
	}
	signs := s.Extend(s.sign(x), width)
	return s.Xor(s.Shr(s.Xor(x, signs), count), signs)
}

package word

// Quo returns x / y, which is all ones if y is 0.
func (s *Store) Quo(x, y Term) Term {
	if k := s.Value(y); k != nil {
		if n, ok := exponent(k); ok {
			return s.shiftDown(x, n)
		}
	}
	if s.isZero(y) {
		return s.Not(y)
	}
	return s.apply(OpQuo, s.Width(x), 0, x, y)
}

// Rem returns x % y, which is x if y is 0.
func (s *Store) Rem(x, y Term) Term {
	if k := s.Value(y); k != nil {
		if n, ok := exponent(k); ok {
			return s.lowBits(x, n)
		}
	}
	switch {
	case s.isZero(y) || s.surelyLess(x, y):
		return x
	case x == y:
		return s.zeros(s.Width(x))
	}
	return s.apply(OpRem, s.Width(x), 0, x, y)
}

// DivisionLaws returns valid formulas about t, if that is a quotient or a remainder.
func (s *Store) DivisionLaws(t Term) []Term {
	if s.Op(t) != OpQuo && s.Op(t) != OpRem {
		return nil
	}
	x, y := s.Args(t)[0], s.Args(t)[1]
	none, unit := s.zeros(s.Width(t)), s.Const(s.Width(t), one)
	byZero := s.Eq(y, none)
	if s.Op(t) == OpRem {
		return []Term{
			s.Or(byZero, s.Less(t, y)),
			s.LessEq(t, x),
			s.Eq(s.Eq(t, x), s.Or(byZero, s.Less(x, y))),
		}
	}
	return []Term{
		s.If(byZero, s.Eq(t, s.Not(none)), s.LessEq(t, s.If(s.Eq(y, unit), x, s.shiftDown(x, 1)))),
		s.Eq(s.Eq(t, none), s.Less(x, y)),
		s.Implies(s.Eq(y, unit), s.Eq(t, x)),
	}
}

// ProductLaws returns valid formulas about the product t.
func (s *Store) ProductLaws(t Term) (laws []Term) {
	none, unit := s.zeros(s.Width(t)), s.Const(s.Width(t), one)
	x, y := s.Args(t)[0], s.Args(t)[1]
	for _, factors := range [2][2]Term{{x, y}, {y, x}} {
		x, y := factors[0], factors[1]
		laws = append(laws, s.Implies(s.Eq(x, none), s.Eq(t, none)), s.Implies(s.Eq(x, unit), s.Eq(t, y)))
	}
	return append(laws, s.Eq(s.Extract(t, 0, 1), s.And(s.Extract(x, 0, 1), s.Extract(y, 0, 1))))
}

package word

// Clause learning is slow to find even simple facts in a multiplier or a divider. These
// it is told.

// Laws returns valid formulas about t, which is a product, a quotient or a remainder.
func (s *Store) Laws(t Term) []Term {
	if s.Op(t) == OpMul {
		return s.productLaws(t)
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

func (s *Store) productLaws(t Term) (laws []Term) {
	none, unit := s.zeros(s.Width(t)), s.Const(s.Width(t), one)
	x, y := s.Args(t)[0], s.Args(t)[1]
	for _, factors := range [2][2]Term{{x, y}, {y, x}} {
		x, y := factors[0], factors[1]
		laws = append(laws, s.Implies(s.Eq(x, none), s.Eq(t, none)), s.Implies(s.Eq(x, unit), s.Eq(t, y)))
	}
	return append(laws, s.Eq(s.Extract(t, 0, 1), s.And(s.Extract(x, 0, 1), s.Extract(y, 0, 1))))
}

// Comparable reports whether t and u are one operator with one operand in common.
func (s *Store) Comparable(t, u Term) bool {
	x, y := s.Args(t), s.Args(u)
	return s.Op(t) == s.Op(u) && (x[0] == y[0] || x[1] == y[1] || s.Op(t) == OpMul && (x[0] == y[1] || x[1] == y[0]))
}

// JointLaws returns valid formulas about two such terms that are comparable: equal
// operands give equal results, and a quotient grows with its dividend.
func (s *Store) JointLaws(t, u Term) []Term {
	x, y := s.Args(t), s.Args(u)
	if s.Op(t) == OpQuo && x[1] == y[1] {
		return []Term{s.Implies(s.Less(t, u), s.Less(x[0], y[0])), s.Implies(s.Less(u, t), s.Less(y[0], x[0]))}
	}
	if x[0] != y[0] && x[1] != y[1] {
		y = []Term{y[1], y[0]}
	}
	return []Term{s.Implies(s.And(s.Eq(x[0], y[0]), s.Eq(x[1], y[1])), s.Eq(t, u))}
}

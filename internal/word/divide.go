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
	if factor, ok := s.cofactor(x, y); ok {
		return factor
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
	switch _, isMultiple := s.cofactor(x, y); {
	case s.isZero(y) || s.surelyLess(x, y):
		return x
	case x == y || isMultiple:
		return s.zeros(s.Width(x))
	}
	return s.apply(OpRem, s.Width(x), 0, x, y)
}

// cofactor returns z if x is z·y, where that does not wrap around and y is not 0.
func (s *Store) cofactor(x, y Term) (z Term, ok bool) {
	if s.Op(x) != OpMul {
		return 0, false
	}
	z, other := s.Args(x)[0], s.Args(x)[1]
	if z == y {
		z, other = other, z
	}
	_, zHi := s.Bounds(z)
	yLo, yHi := s.Bounds(y)
	return z, other == y && yLo.Sign() > 0 && times(zHi, yHi).BitLen() <= s.Width(x)
}

// undivided returns q·y without a product, if q is a quotient by y, signed or not:
// (x / y)·y is x - x % y.
func (s *Store) undivided(q, y Term) (product Term, ok bool) {
	negative := False
	if args := s.Args(q); s.Op(q) == OpIf {
		switch {
		case s.Op(args[2]) == OpQuo && args[1] == s.Neg(args[2]):
			q, negative = args[2], args[0]
		case s.Op(args[1]) == OpQuo && args[2] == s.Neg(args[1]):
			q, negative = args[1], s.Not(args[0])
		}
	}
	if s.Op(q) != OpQuo {
		return 0, false
	}
	x, divisor := s.Args(q)[0], s.Args(q)[1]
	if divisor != y {
		if divisor != s.abs(y) {
			return 0, false
		}
		negative = s.Xor(negative, s.sign(y))
	}
	return s.negIf(negative, s.Sub(x, s.Rem(x, divisor))), true
}

package word

import (
	"math/big"
	"slices"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/tuning"
)

// Bool returns True or False.
func Bool(truth bool) Term {
	if truth {
		return True
	}
	return False
}

func (s *Store) zeros(width int) Term { return s.Const(width, zero) }

func (s *Store) isZero(t Term) bool { return s.Op(t) == OpConst && s.Value(t).Sign() == 0 }

func (s *Store) isOnes(t Term) bool {
	return s.Op(t) == OpConst && s.Value(t).Cmp(s.allOnes(s.Width(t))) == 0
}

// Positive returns t without a complement at its top, and whether it had one.
func (s *Store) Positive(t Term) (u Term, complemented bool) {
	if s.Op(t) == OpNot {
		return s.Args(t)[0], true
	}
	return t, false
}

// Not returns the complement of x.
func (s *Store) Not(x Term) Term {
	if x <= True {
		return True - x
	}
	if u, complemented := s.Positive(x); complemented {
		return u
	}
	return s.apply(OpNot, s.Width(x), 0, x)
}

// NotIf returns x, complemented if complement is set.
func (s *Store) NotIf(x Term, complement bool) Term {
	if complement {
		return s.Not(x)
	}
	return x
}

// And returns the bitwise conjunction of xs, which is True if there are none.
func (s *Store) And(xs ...Term) Term {
	if len(xs) == 0 {
		return True
	}
	width := s.Width(xs[0])
	args, mask := s.conjuncts(xs)
	for _, arg := range args {
		if u, complemented := s.Positive(arg); complemented {
			if _, found := slices.BinarySearch(args, u); found {
				return s.zeros(width)
			}
		}
	}
	if len(args) == 2 && width == 1 && mask.Sign() != 0 {
		if t, ok := s.asIf(args[0], args[1]); ok {
			return t
		}
	}
	switch {
	case len(args) == 0 || mask.Sign() == 0:
		return s.Const(width, mask)
	case mask.Cmp(s.allOnes(width)) == 0 && len(args) == 1:
		return args[0]
	case mask.Cmp(s.allOnes(width)) == 0:
		return s.apply(OpAnd, width, 0, args...)
	}
	if low, ok := exponent(plus(mask, one)); ok {
		return s.lowBits(s.And(args...), low)
	}
	if low, ok := exponent(minus(plus(s.allOnes(width), one), mask)); ok {
		return s.scale(s.shiftDown(s.And(args...), low), shiftedUp(one, low))
	}
	return s.apply(OpAnd, width, 0, append(args, s.Const(width, mask))...)
}

// clause returns a and b if the formula f is a ∨ b.
func (s *Store) clause(f Term) (a, b Term, ok bool) {
	both, negated := s.Positive(f)
	if !negated || s.Op(both) != OpAnd || len(s.Args(both)) != 2 {
		return 0, 0, false
	}
	return s.Not(s.Args(both)[0]), s.Not(s.Args(both)[1]), true
}

// asIf returns f ∧ g as a choice, if they are ¬c ∨ x and c ∨ y.
func (s *Store) asIf(f, g Term) (t Term, ok bool) {
	a, b, okF := s.clause(f)
	c, d, okG := s.clause(g)
	if !okF || !okG {
		return 0, false
	}
	for _, four := range [...][4]Term{{a, b, c, d}, {a, b, d, c}, {b, a, c, d}, {b, a, d, c}} {
		if s.Not(four[0]) == four[2] {
			return s.If(four[2], four[1], four[3]), true
		}
	}
	return 0, false
}

// conjuncts returns the operands of the conjunction of xs that are no constants, in
// order and each once, and the conjunction of the others.
func (s *Store) conjuncts(xs []Term) (args []Term, mask *big.Int) {
	mask = s.allOnes(s.Width(xs[0]))
	args = make([]Term, 0, len(xs)+tuning.MaxMergedConjuncts)
	for i, x := range xs {
		parts := xs[i : i+1]
		if s.Op(x) == OpAnd && s.Width(x) > 1 && len(s.Args(x)) <= tuning.MaxMergedConjuncts {
			parts = s.Args(x)
		}
		for _, part := range parts {
			if v := s.Value(part); v == nil {
				args = append(args, part)
			} else if part != True {
				mask = new(big.Int).And(mask, v)
			}
		}
	}
	budget.Sort(s.b, args)
	return slices.Compact(args), mask
}

// Or returns the bitwise disjunction of xs, which is False if there are none.
func (s *Store) Or(xs ...Term) Term {
	if len(xs) == 2 && s.Width(xs[0]) > 1 {
		if t, ok := s.sideBySide(xs[0], xs[1]); ok {
			return t
		}
		if t, ok := s.sideBySide(xs[1], xs[0]); ok {
			return t
		}
	}
	complements := make([]Term, len(xs))
	for i, x := range xs {
		complements[i] = s.Not(x)
	}
	return s.Not(s.And(complements...))
}

// Implies returns the formula "if f then g".
func (s *Store) Implies(f, g Term) Term { return s.Not(s.And(f, s.Not(g))) }

// Xor returns the bitwise exclusive or of x and y.
func (s *Store) Xor(x, y Term) Term {
	x, notX := s.Positive(x)
	y, notY := s.Positive(y)
	return s.NotIf(s.xor(min(x, y), max(x, y)), notX != notY)
}

func (s *Store) xor(x, y Term) Term {
	if x == y {
		return s.zeros(s.Width(x))
	}
	for _, pair := range [2][2]Term{{x, y}, {y, x}} {
		t, u := pair[0], pair[1]
		switch args := s.Args(u); {
		case s.isZero(t):
			return u
		case s.isOnes(t):
			return s.Not(u)
		case s.Op(u) == OpXor && args[0] == t:
			return args[1]
		case s.Op(u) == OpXor && args[1] == t:
			return args[0]
		}
	}
	return s.apply(OpXor, s.Width(x), 0, x, y)
}

// If returns x where the formula c holds, and y elsewhere.
func (s *Store) If(c, x, y Term) Term {
	c, negated := s.Positive(c)
	if negated {
		x, y = y, x
	}
	if s.Op(x) == OpIf && s.Args(x)[0] == c {
		x = s.Args(x)[1]
	}
	if s.Op(y) == OpIf && s.Args(y)[0] == c {
		y = s.Args(y)[2]
	}
	switch {
	case c == True || x == y:
		return x
	case c == False:
		return y
	case x == True:
		return s.Or(c, y)
	case x == False:
		return s.And(s.Not(c), y)
	case y == True:
		return s.Implies(c, x)
	case y == False:
		return s.And(c, x)
	case s.Op(x) == OpNot && s.Op(y) == OpNot:
		return s.Not(s.If(c, s.Not(x), s.Not(y)))
	case s.Op(x) == OpEq && s.Op(y) == OpEq:
		if t, ok := s.equalsChoice(c, x, y); ok {
			return t
		}
	}
	return s.apply(OpIf, s.Width(x), 0, c, x, y)
}

// equalsChoice returns the choice between v = t and v = u as one equation, which may
// then define the variable v.
func (s *Store) equalsChoice(c, f, g Term) (eq Term, ok bool) {
	for i, v := range s.Args(f) {
		if j := slices.Index(s.Args(g), v); j >= 0 && s.Op(v) == OpVar {
			return s.Eq(v, s.If(c, s.Args(f)[1-i], s.Args(g)[1-j])), true
		}
	}
	return 0, false
}

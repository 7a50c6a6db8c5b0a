package word

// Clause learning needs thousands of conflicts to see that two circuits of adders are
// equal, and cannot see it of multipliers. So each sum and product has a linear form
// over the terms that are neither, and two terms of one form are the same term:
//
//	(a + b) + c    and    a + (c + b)      have the form    a + b + c
//	x·(y + 1)      and    x + y·x          have the form    x + x·y
//
// The term keeps the shape in which it was first built. Spelling it out from the form
// would cut it loose from its operands, of which the formula has more to say. But where
// something cancels it is spelt out, so no term mentions a variable that its form lacks.

import (
	"math/big"
	"slices"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/tuning"
)

// A form is a constant plus multiples of terms, in the order of the terms. Its
// numbers are signed words, and no factor is 0.
type form struct {
	constant  *big.Int
	monomials []monomial
	cancelled bool // whether a term dropped out on the way to it
}

type monomial struct {
	factor *big.Int
	term   Term
}

func (s *Store) formOf(t Term) form {
	switch n := &s.nodes[t]; {
	case n.form != nil:
		return *n.form
	case n.op == OpConst:
		return form{constant: s.wrapSigned(int(n.width), n.interval.lo)}
	case n.op == OpNot:
		return s.complementOf(int(n.width), s.formOf(n.args[0]))
	}
	return formOfOne(monomial{one, t})
}

func formOfOne(m monomial) form { return form{constant: zero, monomials: []monomial{m}} }

// complementOf returns -1 - f.
func (s *Store) complementOf(width int, f form) form {
	return s.combine(width, form{constant: minusOne}, minusOne, f)
}

// combine returns f + k·g.
func (s *Store) combine(width int, f form, k *big.Int, g form) form {
	sum := form{constant: s.wrapSigned(width, plus(f.constant, times(k, g.constant)))}
	sum.monomials = make([]monomial, 0, len(f.monomials)+len(g.monomials))
	sum.cancelled = f.cancelled || g.cancelled
	rest := f.monomials
	for _, m := range g.monomials {
		s.payProduct(width)
		for len(rest) > 0 && rest[0].term < m.term {
			sum.monomials = append(sum.monomials, rest[0])
			rest = rest[1:]
		}
		factor := times(k, m.factor)
		if len(rest) > 0 && rest[0].term == m.term {
			factor = plus(factor, rest[0].factor)
			rest = rest[1:]
		}
		if factor = s.wrapSigned(width, factor); factor.Sign() != 0 {
			sum.monomials = append(sum.monomials, monomial{factor, m.term})
		} else if k.Sign() != 0 {
			sum.cancelled = true
		}
	}
	sum.monomials = append(sum.monomials, rest...)
	return sum
}

// withForm returns the term of the form f. If there is none yet, it is op on x and y.
func (s *Store) withForm(f form, op Op, x, y Term) Term {
	width := s.Width(x)
	switch {
	case len(f.monomials) == 0:
		return s.Const(width, f.constant)
	case f.cancelled:
		return s.spell(width, f)
	case len(f.monomials) > tuning.MaxMonomials:
		return s.apply(op, width, 0, x, y)
	}
	// A term and its complement share an entry.
	entry, complemented := f, f.monomials[0].factor.Sign() < 0
	if complemented {
		entry = s.complementOf(width, f)
	}
	if m := entry.monomials; len(m) == 1 && m[0].factor.Cmp(one) == 0 && entry.constant.Sign() == 0 {
		return s.NotIf(m[0].term, complemented)
	}
	s.key = appendNumber(s.key[:0], entry.constant)
	for _, m := range entry.monomials {
		s.key = appendNumber(append(s.key, m.term), m.factor)
	}
	id, added := s.forms.Add(s.b, s.key)
	if !added {
		return s.NotIf(s.byForm[id], complemented)
	}
	first := Term(len(s.nodes))
	t := s.apply(op, width, 0, x, y)
	if t >= first && s.Op(t) == op { // an older term may be in other forms as it is
		s.b.Alloc(int64(1+len(f.monomials)) * numberBytes(width))
		s.nodes[t].form = &f
	}
	s.byForm = budget.Append(s.b, s.byForm, s.NotIf(t, complemented))
	return t
}

// spell returns a term of the form f.
func (s *Store) spell(width int, f form) Term {
	sum := s.zeros(width)
	for _, m := range f.monomials {
		if m.factor.Sign() > 0 {
			sum = s.add(sum, s.scale(m.term, m.factor))
		}
	}
	for _, m := range f.monomials {
		if m.factor.Sign() < 0 {
			sum = s.Not(s.add(s.Not(sum), s.scale(m.term, new(big.Int).Neg(m.factor))))
		}
	}
	return s.add(sum, s.Const(width, f.constant))
}

// Add returns x + y.
func (s *Store) Add(x, y Term) Term {
	width := s.Width(x)
	if width == 1 {
		return s.Xor(x, y)
	}
	f, g := s.formOf(x), s.formOf(y)
	sum := s.combine(width, f, one, g)
	if n := len(sum.monomials); n < len(f.monomials)+len(g.monomials) && n <= tuning.MaxSpeltMonomials {
		return s.spell(width, sum)
	}
	return s.addWithForm(sum, x, y)
}

// add is Add, but never spells a form.
func (s *Store) add(x, y Term) Term {
	return s.addWithForm(s.combine(s.Width(x), s.formOf(x), one, s.formOf(y)), x, y)
}

func (s *Store) addWithForm(sum form, x, y Term) Term {
	x, y = s.ordered(x, y)
	if args := s.Args(x); s.Op(y) == OpConst && s.Op(x) == OpAdd && s.Op(args[1]) == OpConst {
		x, y = args[0], s.Const(s.Width(x), plus(s.Value(args[1]), s.Value(y)))
	}
	if s.isZero(y) {
		return x
	}
	return s.withForm(sum, OpAdd, x, y)
}

// ordered returns the operands of a commutative operator, with a constant last.
func (s *Store) ordered(x, y Term) (Term, Term) {
	if s.Op(x) == OpConst || x > y && s.Op(y) != OpConst {
		return y, x
	}
	return x, y
}

// Sub returns x - y, as the complement of ^x + y. The carries of that sum are those of
// the comparison x < y, so the two share their gates.
func (s *Store) Sub(x, y Term) Term {
	if k := s.Value(y); k != nil {
		return s.Add(x, s.Const(s.Width(x), new(big.Int).Neg(k)))
	}
	return s.Not(s.Add(s.Not(x), y))
}

// Neg returns -x.
func (s *Store) Neg(x Term) Term { return s.Sub(s.zeros(s.Width(x)), x) }

// scale returns k·x.
func (s *Store) scale(x Term, k *big.Int) Term {
	width := s.Width(x)
	if width == 1 {
		return s.And(x, s.Const(1, k))
	}
	if k.Cmp(one) == 0 {
		return x
	}
	f, factor := s.formOf(x), k
	if whole, n := s.dividend(x); n > 0 && int(k.TrailingZeroBits()) >= n {
		// 2ⁿ·(t >> n) is t less its low bits, and there t may cancel.
		f = s.combine(width, s.formOf(whole), minusOne, s.formOf(s.lowBits(whole, n)))
		factor = shiftedDown(k, n)
	}
	product := s.combine(width, form{constant: zero}, factor, f)
	if args := s.Args(x); s.Op(x) == OpMul && s.Op(args[1]) == OpConst {
		x, k = args[0], times(k, s.Value(args[1]))
	}
	return s.withForm(product, OpMul, x, s.Const(width, k))
}

// Mul returns x·y.
func (s *Store) Mul(x, y Term) Term {
	width := s.Width(x)
	x, y = s.ordered(x, y)
	if t, ok := s.undivided(x, y); ok {
		return t
	}
	if t, ok := s.undivided(y, x); ok {
		return t
	}
	switch {
	case width == 1:
		return s.And(x, y)
	case s.Op(y) == OpConst:
		return s.scale(x, s.Value(y))
	}
	f, g := s.formOf(x), s.formOf(y)
	if len(f.monomials)*len(g.monomials) > tuning.MaxExpandedProducts {
		return s.apply(OpMul, width, 0, x, y)
	}
	product := s.combine(width, form{constant: zero}, f.constant, g)
	for _, m := range f.monomials {
		product = s.combine(width, product, g.constant, formOfOne(m))
		for _, n := range g.monomials {
			product = s.combine(width, product, times(m.factor, n.factor), s.formOf(s.product(m.term, n.term)))
		}
	}
	return s.withForm(product, OpMul, x, y)
}

// product returns x·y with its factors in order, where neither has a form.
func (s *Store) product(x, y Term) Term {
	factors := s.appendFactors(s.appendFactors(nil, x), y)
	slices.Sort(factors)
	product := factors[0]
	for _, factor := range factors[1:] {
		product = s.apply(OpMul, s.Width(x), 0, product, factor)
	}
	return product
}

// appendFactors adds the factors of t, or t itself if it has many.
func (s *Store) appendFactors(factors []Term, t Term) []Term {
	start, rest := len(factors), t
	for s.Op(rest) == OpMul && s.nodes[rest].form == nil && s.Op(s.Args(rest)[1]) != OpConst {
		if len(factors)-start == tuning.MaxSortedFactors-1 {
			return append(factors[:start], t)
		}
		factors = append(factors, s.Args(rest)[1])
		rest = s.Args(rest)[0]
	}
	return append(factors, rest)
}

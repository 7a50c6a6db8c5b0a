// Package arith is what the expressions of package linear are made of: a machine for
// each linear constraint, and functions for quotients, remainders and choices. Their
// types tell a theory what they mean, and automata can take them all the same.
//
// An integer is a set: the places of the 1s among its digits in base -2.
package arith

import (
	"fmt"
	"slices"
	"strings"

	"github.com/selkie-solver/selkie/internal/expr"
	"github.com/selkie-solver/selkie/internal/integer"
)

// A Linear is a constant plus a multiple of each of some operands, which a node holds.
type Linear struct {
	Coefficients []integer.Int
	Constant     integer.Int
}

// text returns l as in "3*_ - _ + 7".
func (l Linear) text() string {
	var b strings.Builder
	for _, a := range l.Coefficients {
		fmt.Fprintf(&b, " + %v*_", a)
	}
	if !l.Constant.IsZero() {
		fmt.Fprintf(&b, " + %v", l.Constant)
	}
	tidy := strings.NewReplacer(" + 1*", " + ", " + -1*", " - ", " + -", " - ")
	return strings.TrimSpace(strings.TrimPrefix(tidy.Replace(b.String()), " + "))
}

// A Sum is a Linear with its operands: set variables, or applications.
type Sum struct {
	Linear
	Operands []*expr.Node
}

// Of returns the sum that is just n.
func Of(n *expr.Node) Sum {
	return Sum{Linear{Coefficients: []integer.Int{integer.Of(1)}}, []*expr.Node{n}}
}

// An Adder adds up sums. It keeps operands in the order in which they come, even if
// they cancel. The zero Adder holds 0.
type Adder struct {
	Sum
	places map[*expr.Node]int // once there are many operands
}

// Add adds k·s.
func (a *Adder) Add(k integer.Int, s Sum) {
	a.Constant = a.Constant.Add(k.Mul(s.Constant))
	for i, operand := range s.Operands {
		at := a.place(operand)
		a.Coefficients[at] = a.Coefficients[at].Add(k.Mul(s.Coefficients[i]))
	}
}

func (a *Adder) place(operand *expr.Node) int {
	const few = 16 // operands are found sooner without a map
	if len(a.Operands) <= few {
		if at := slices.Index(a.Operands, operand); at >= 0 {
			return at
		}
	} else {
		if a.places == nil {
			a.places = map[*expr.Node]int{}
		}
		for at := len(a.places); at < len(a.Operands); at++ {
			a.places[a.Operands[at]] = at
		}
		if at, ok := a.places[operand]; ok {
			return at
		}
	}
	a.Operands, a.Coefficients = append(a.Operands, operand), append(a.Coefficients, integer.Int{})
	return len(a.Operands) - 1
}

// plusMultiple returns s + k·t, with each operand once.
func (s Sum) plusMultiple(k integer.Int, t Sum) Sum {
	var a Adder
	a.Add(integer.Of(1), s)
	a.Add(k, t)
	return a.Sum
}

func (s Sum) minus(t Sum) Sum { return s.plusMultiple(integer.Of(-1), t) }

func (s Sum) plus(k integer.Int) Sum {
	s.Constant = s.Constant.Add(k)
	return s
}

// mapped returns s with f applied to each number, and without the coefficients that become 0.
func (s Sum) mapped(f func(integer.Int) integer.Int) Sum {
	result := Sum{
		Linear{make([]integer.Int, 0, len(s.Operands)), f(s.Constant)},
		make([]*expr.Node, 0, len(s.Operands)),
	}
	for i, a := range s.Coefficients {
		if a = f(a); !a.IsZero() {
			result.Coefficients, result.Operands = append(result.Coefficients, a), append(result.Operands, s.Operands[i])
		}
	}
	return result
}

func (s Sum) negated() Sum { return s.mapped(integer.Int.Neg) }

// divided returns s divided by a factor of its coefficients. If that is positive, the
// constant is rounded down.
func (s Sum) divided(g integer.Int) Sum {
	return s.mapped(func(a integer.Int) integer.Int { return a.Div(g) })
}

// commonFactor returns the greatest common divisor of n and the coefficients.
func (s Sum) commonFactor(n integer.Int) integer.Int {
	for _, a := range s.Coefficients {
		n = a.GCD(n)
	}
	return n
}

// IsZero returns the formula s = 0.
func (s Sum) IsZero() *expr.Node {
	g := s.commonFactor(integer.Int{})
	if g.IsZero() || !g.Divides(s.Constant) {
		return truth(s.Constant.IsZero())
	}
	s = s.divided(g)
	if s.loneQuotient() != nil {
		return expr.New(expr.And, 0, s.AtLeastZero(), s.AtMostZero())
	}
	if s.Coefficients[0].Sign() < 0 { // so that t = u and u = t have one machine
		s = s.negated()
	}
	return s.atom(Zero, integer.Int{})
}

// AtMostZero returns the formula s ≤ 0.
func (s Sum) AtMostZero() *expr.Node { return s.negated().AtLeastZero() }

// AtLeastZero returns the formula s ≥ 0.
//
// It uses that g·t + c ≥ 0 exactly if t + ⌊c/g⌋ ≥ 0, for g > 0. And a bound on a
// quotient needs no automaton with the divisor for a coefficient: ⌊t/k⌋ ≥ n exactly
// if t ≥ k·n.
func (s Sum) AtLeastZero() *expr.Node {
	const mostQuotients = 8 // that are undone, so that an atom takes constant time to build
	for undone := 0; ; undone++ {
		g := s.commonFactor(integer.Int{})
		if g.IsZero() {
			return truth(s.Constant.Sign() >= 0)
		}
		s = s.divided(g)
		q := s.loneQuotient()
		if q == nil || undone == mostQuotients {
			return s.atom(AtLeastZero, integer.Int{})
		}
		dividend := Sum{q.Dividend, s.Operands[0].Args}
		if s.Coefficients[0].Sign() > 0 {
			s = dividend.plus(s.Constant.Mul(q.Divisor))
		} else {
			s = dividend.negated().plus(s.Constant.Plus(1).Mul(q.Divisor).Plus(-1))
		}
	}
}

// loneQuotient returns the function of the only operand of s, if that is a quotient.
func (s Sum) loneQuotient() *Quotient {
	if len(s.Operands) != 1 || s.Operands[0].Op != expr.Apply {
		return nil
	}
	q, _ := s.Operands[0].Function.(*Quotient)
	return q
}

// IsMultipleOf returns the formula "s is a multiple of m", for a positive m.
func (s Sum) IsMultipleOf(m integer.Int) *expr.Node {
	s = s.mapped(func(a integer.Int) integer.Int { return a.Mod(m) })
	g := s.commonFactor(m)
	if len(s.Operands) == 0 || !g.Divides(s.Constant) {
		return truth(s.Constant.IsZero())
	}
	return s.divided(g).atom(Multiple, m.Div(g))
}

func (s Sum) atom(r Relation, modulus integer.Int) *expr.Node {
	return expr.Recognize(&Constraint{s.Linear, r, modulus}, s.Operands...)
}

func truth(holds bool) *expr.Node {
	if holds {
		return expr.New(expr.True, 0)
	}
	return expr.New(expr.False, 0)
}

package arith

import (
	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/expr"
	"github.com/selkie-solver/selkie/internal/integer"
)

// An Algebra computes with sums of its own variables, and with formulas of the type F.
type Algebra[F any] interface {
	Budget() *budget.Budget
	// Div returns ⌊s/k⌋, for a positive k.
	Div(s integer.Sum, k integer.Int) integer.Sum
	If(condition F, then, otherwise integer.Sum) integer.Sum
	AtLeastZero(s integer.Sum) F
	IsZero(s integer.Sum) F
}

// IsFunction reports whether f is one of this package's.
func IsFunction(f expr.Function) bool {
	switch f.(type) {
	case *Total, *Quotient, *Remainder, *Choice:
		return true
	}
	return false
}

// Apply returns the result of one of this package's functions in an algebra. Only a
// [Choice] reads the condition, and args are its other operands.
func Apply[F any](a Algebra[F], f expr.Function, condition F, args []integer.Sum) integer.Sum {
	b := a.Budget()
	switch f := f.(type) {
	case *Quotient:
		return a.Div(f.Dividend.of(b, args), f.Divisor)
	case *Remainder:
		return remainder(a, f.Dividend.of(b, args), f.Divisor)
	case *Choice:
		return a.If(condition, f.Then.of(b, args), f.Else.of(b, args[len(f.Then.Coefficients):]))
	}
	return f.(*Total).of(b, args)
}

// Relate returns the formula of a constraint in an algebra.
func Relate[F any](a Algebra[F], c *Constraint, args []integer.Sum) F {
	s := c.of(a.Budget(), args)
	switch c.Relation {
	case AtLeastZero:
		return a.AtLeastZero(s)
	case Zero:
		return a.IsZero(s)
	}
	return a.IsZero(remainder(a, s, c.Modulus))
}

func remainder[F any](a Algebra[F], s integer.Sum, k integer.Int) integer.Sum {
	return s.AddMultiple(k.Neg(), a.Div(s, k))
}

// of returns l with the first of args for its operands.
func (l Linear) of(b *budget.Budget, args []integer.Sum) integer.Sum {
	return integer.Combine(b, l.Constant, len(l.Coefficients), func(i int) (integer.Int, integer.Sum) {
		return l.Coefficients[i], args[i]
	})
}

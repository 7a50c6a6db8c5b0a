package arith

import (
	"slices"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/check"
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

func onSets(n *expr.Node) bool {
	return !slices.ContainsFunc(n.Args, func(arg *expr.Node) bool { return arg.Sort() != expr.SortSet })
}

// IsArithmetic reports whether n is a linear constraint on sets, or applies one of this package's functions.
func IsArithmetic(n *expr.Node) bool {
	switch n.Op {
	case expr.Recognizes:
		_, ok := n.Machine.(*Constraint)
		return ok && onSets(n)
	case expr.Apply:
		switch n.Function.(type) {
		case *Total, *Quotient, *Remainder, *Choice:
			return true
		}
	}
	return false
}

// ConstantOf returns the integer whose numeral is the set n, if that has no variables and is not huge.
func ConstantOf(b *budget.Budget, n *expr.Node) (k integer.Int, ok bool) {
	const mostDigits = 1 << 20 // and steps: a range of a billion digits is better left a range
	closed := true
	noteVariable := func(*expr.Node) check.Value {
		closed = false
		return check.Value{}
	}
	digits, known := check.Term(b, n, noteVariable, mostDigits)
	if !closed || !known || len(digits.Set) > 0 && digits.Set[len(digits.Set)-1].Last >= mostDigits {
		return k, false
	}
	return integer.OfBig(Decode(b, digits.Set)), true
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

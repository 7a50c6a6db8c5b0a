package arith

// For automata, the result of a function is a variable with a definition:
//
//	q = Div(t, 3)        0 ≤ t - 3q < 3
//	r = Mod(t, 3)        0 ≤ r < 3 ∧ r ≡ t (mod 3)
//	v = If(c, t, u)      c ∧ v = t ∨ ¬c ∧ v = u
//
// The remainder does not go through the quotient, since the modulus 2ⁿ takes about
// n states, where the coefficient 2ⁿ takes 2ⁿ.

import (
	"slices"

	"github.com/selkie-solver/selkie/internal/expr"
	"github.com/selkie-solver/selkie/internal/integer"
)

// A Total is a sum as one operand, which spares its users a copy of it.
type Total struct{ Linear }

// A Quotient is the dividend over a positive divisor, rounded down.
type Quotient struct {
	Dividend Linear
	Divisor  integer.Int
}

// A Remainder is what a [Quotient] leaves.
type Remainder Quotient

// A Choice is one of two sums. Its operands are the condition, those of Then, and those of Else.
type Choice struct{ Then, Else Linear }

// Total returns s as an application.
func (s Sum) Total() *expr.Node { return expr.Application(&Total{s.Linear}, s.Operands...) }

// Div returns ⌊s/k⌋, for a positive k.
func (s Sum) Div(k integer.Int) *expr.Node {
	return expr.Application(&Quotient{s.Linear, k}, s.Operands...)
}

// Mod returns s modulo a positive k.
func (s Sum) Mod(k integer.Int) *expr.Node {
	return expr.Application(&Remainder{s.Linear, k}, s.Operands...)
}

// If returns t where the condition holds, and u elsewhere.
func If(condition *expr.Node, t, u Sum) *expr.Node {
	return expr.Application(&Choice{t.Linear, u.Linear}, slices.Concat([]*expr.Node{condition}, t.Operands, u.Operands)...)
}

// Parts returns the condition and the two sums of a choice with the given operands.
func (c *Choice) Parts(args []*expr.Node) (condition *expr.Node, then, otherwise Sum) {
	split := 1 + len(c.Then.Coefficients)
	return args[0], Sum{c.Then, args[1:split]}, Sum{c.Else, args[split:]}
}

// Define implements [expr.Function].
func (t *Total) Define(result *expr.Node, args []*expr.Node) *expr.Node {
	return Sum{t.Linear, args}.minus(Of(result)).IsZero()
}

// Define implements [expr.Function].
func (q *Quotient) Define(result *expr.Node, args []*expr.Node) *expr.Node {
	return Sum{q.Dividend, args}.plusMultiple(q.Divisor.Neg(), Of(result)).isBelow(q.Divisor)
}

// Define implements [expr.Function].
func (r *Remainder) Define(result *expr.Node, args []*expr.Node) *expr.Node {
	return expr.New(expr.And, 0, Of(result).isBelow(r.Divisor), Sum{r.Dividend, args}.minus(Of(result)).IsMultipleOf(r.Divisor))
}

// Define implements [expr.Function].
func (c *Choice) Define(result *expr.Node, args []*expr.Node) *expr.Node {
	condition, then, otherwise := c.Parts(args)
	return expr.New(expr.Or, 0,
		expr.New(expr.And, 0, condition, Of(result).minus(then).IsZero()),
		expr.New(expr.And, 0, expr.New(expr.Not, 0, condition), Of(result).minus(otherwise).IsZero()))
}

// isBelow returns the formula 0 ≤ s < k.
func (s Sum) isBelow(k integer.Int) *expr.Node {
	return expr.New(expr.And, 0, s.AtLeastZero(), expr.New(expr.Not, 0, s.plus(k.Neg()).AtLeastZero()))
}

func (*Total) String() string     { return "sum" }
func (*Quotient) String() string  { return "quotient" }
func (*Remainder) String() string { return "remainder" }
func (*Choice) String() string    { return "choice" }

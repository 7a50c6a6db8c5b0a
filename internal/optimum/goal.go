package optimum

import (
	"math"
	"slices"

	"github.com/selkie-solver/selkie/internal/arith"
	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/check"
	"github.com/selkie-solver/selkie/internal/expr"
	"github.com/selkie-solver/selkie/internal/integer"
)

// A Goal is a term to make least or greatest. Its cost is the term, or its negation.
type Goal struct {
	// Term is a natural number, or the set that is an integer of package arith.
	Term     *expr.Node
	Maximize bool
}

func (g Goal) isNat() bool { return g.Term.Sort() == expr.SortNumber }

func (g Goal) costOf(b *budget.Budget, value check.Value) integer.Int {
	n := integer.Of(value.N)
	if !g.isNat() {
		decoded := arith.Decode(b, value.Set)
		if decoded == nil {
			budget.Overflow("digits of an integer")
		}
		n = integer.OfBig(decoded)
	}
	if g.Maximize {
		return n.Neg()
	}
	return n
}

// atMost returns the formula that the cost is at most k. If the goal is a natural number
// to be made least, k must be one too.
func (g Goal) atMost(k integer.Int) *expr.Node {
	n, fits := k.Int64()
	switch {
	case !g.isNat():
		return g.integerAtMost(constant(k))
	case !g.Maximize:
		return expr.New(expr.LessEq, 0, g.Term, expr.New(expr.Const, int(n)))
	case !fits || n < -math.MaxInt:
		budget.Overflow("positions")
	}
	return expr.New(expr.LessEq, 0, expr.New(expr.Const, int(-n)), g.Term)
}

func constant(k integer.Int) arith.Sum { return arith.Sum{Linear: arith.Linear{Constant: k}} }

// Equal returns the formula that a variable equals a term of its sort.
func Equal(variable, term *expr.Node) *expr.Node {
	if term.Sort() == expr.SortNumber {
		return expr.New(expr.Eq, 0, variable, term)
	}
	var difference arith.Adder
	difference.Add(integer.Of(1), arith.Of(variable))
	difference.Add(integer.Of(-1), arith.Of(term))
	return difference.IsZero()
}

func (g Goal) integerAtMost(k arith.Sum) *expr.Node {
	var spare arith.Adder
	spare.Add(integer.Of(1), k)
	if g.Maximize {
		spare.Add(integer.Of(1), arith.Of(g.Term))
	} else {
		spare.Add(integer.Of(-1), arith.Of(g.Term))
	}
	return spare.AtLeastZero()
}

// Mention returns a valid formula that has the variables of the goal, so that a model of
// it has them too.
func (g Goal) Mention() *expr.Node {
	atom := g.atMost(integer.Int{})
	return expr.New(expr.Or, 0, atom, expr.New(expr.Not, 0, atom))
}

// Unnamed returns g as the sum that one of the conjuncts of f says it equals, if g is an
// integer variable and that sum has no variable among its operands. A
// sum of choices has cores, which its name hides.
func (g Goal) Unnamed(b *budget.Budget, f *expr.Node) Goal {
	if g.isNat() || g.Term.Op != expr.Var {
		return g
	}
	defer b.Release(b.Held())
	seen := map[*expr.Node]bool{}
	for stack := []*expr.Node{f}; len(stack) > 0; {
		n := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		b.Scan(len(n.Args))
		if n.Op == expr.And && !seen[n] {
			b.Alloc(entryBytes)
			seen[n] = true
			stack = append(budget.Grow(b, stack, len(n.Args)), n.Args...)
		} else if sum, ok := solveFor(g.Term, n); ok {
			return Goal{sum.Total(), g.Maximize}
		}
	}
	return g
}

// entryBytes is about what a node takes in the maps of a walk.
const entryBytes = 96

// solveFor returns the sum of applications that x equals, if n says so.
func solveFor(x, n *expr.Node) (sum arith.Sum, ok bool) {
	if n.Op != expr.Recognizes {
		return sum, false
	}
	c, isLinear := n.Machine.(*arith.Constraint)
	at := slices.Index(n.Args, x)
	if !isLinear || c.Relation != arith.Zero || at < 0 || !c.Coefficients[at].IsUnit() {
		return sum, false
	}
	factor := c.Coefficients[at].Neg()
	sum.Constant = factor.Mul(c.Constant)
	for i, arg := range n.Args {
		if i == at {
			continue
		}
		if arg.Op != expr.Apply {
			return sum, false
		}
		sum.Coefficients = append(sum.Coefficients, factor.Mul(c.Coefficients[i]))
		sum.Operands = append(sum.Operands, arg)
	}
	return sum, len(sum.Operands) > 0
}

// AsWeightedChoices returns g as a sum of integers, if it is a natural number that adds
// up constants under several conditions. That is how one counts without sums:
//
//	n = IfNat(b, Plus(n, 3), n)    adds    If(b, 3, 0)
//
// Differences would try such choices one by one, where a sum has cores.
func (g Goal) AsWeightedChoices(b *budget.Budget) Goal {
	const minChoices = 3 // fewer have too few cases to matter
	var sum arith.Adder
	rest, offset := withoutOffset(b, g.Term)
	sum.Constant = offset
	for rest != nil && rest.Op == expr.IfNat {
		base, then := withoutOffset(b, rest.Args[1])
		other, otherwise := withoutOffset(b, rest.Args[2])
		if base != other {
			return g
		}
		const choiceBytes = 512 // of its node, its function and its term
		b.Alloc(choiceBytes)
		choice := arith.If(rest.Args[0], constant(then), constant(otherwise))
		sum.Add(integer.Of(1), arith.Of(choice))
		rest = base
	}
	if rest != nil || len(sum.Operands) < minChoices {
		return g
	}
	return Goal{sum.Total(), g.Maximize}
}

// withoutOffset returns t as a term, which is nil for 0, plus a constant.
func withoutOffset(b *budget.Budget, t *expr.Node) (base *expr.Node, offset integer.Int) {
	for ; t.Op == expr.Plus; t = t.Args[0] {
		b.Step(1)
		offset = offset.Plus(int64(t.K))
	}
	b.Step(1)
	if t.Op == expr.Const {
		return nil, offset.Plus(int64(t.K))
	}
	return t, offset
}

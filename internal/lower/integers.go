package lower

import (
	"github.com/selkie-solver/selkie/internal/arith"
	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/expr"
	"github.com/selkie-solver/selkie/internal/integer"
	"github.com/selkie-solver/selkie/internal/sat"
	"github.com/selkie-solver/selkie/internal/smt"
)

// An integerTerm is the sum that an operand of a linear constraint has become. One that
// reads a set other than a variable or a constant has none, and its atoms are left to the automata.
type integerTerm struct {
	integer.Sum
	ok bool
}

// constraint returns the literal of a linear constraint, if all its operands have sums.
func (g *Gates) constraint(c *arith.Constraint, operands []*expr.Node) (l sat.Lit, ok bool) {
	sums, ok := g.integerOperands(operands)
	if !ok {
		return 0, false
	}
	return arith.Relate[sat.Lit](g.Integers(), c, sums), true
}

func (g *Gates) integerOperands(operands []*expr.Node) (sums []integer.Sum, ok bool) {
	g.Budget().Step(len(operands))
	sums = make([]integer.Sum, len(operands))
	for i, operand := range operands {
		t := g.integer(operand)
		if !t.ok {
			return nil, false
		}
		sums[i] = t.Sum
	}
	return sums, true
}

func (g *Gates) integer(n *expr.Node) integerTerm {
	switch {
	case n.Op == expr.Var && n.Sort() == expr.SortSet:
		return integerTerm{g.Integers().Variable(g.Variable(n).Set()), true}
	case n.Sort() != expr.SortSet:
		return integerTerm{}
	case !arith.IsArithmetic(n):
		k, ok := arith.ConstantOf(g.Budget(), n)
		return integerTerm{integer.Sum{Constant: k}, ok}
	}
	t, known := g.integers[n]
	if known {
		return t
	}
	b := g.Budget()
	if !b.Enter() {
		return budget.OnNewStack(b, func() integerTerm { return g.integer(n) })
	}
	defer b.Leave()
	condition, operands := sat.True, n.Args
	if _, ok := n.Function.(*arith.Choice); ok {
		condition, operands = g.Formula(operands[0], smt.Both), operands[1:]
	}
	if sums, ok := g.integerOperands(operands); ok {
		z := g.Integers()
		t = integerTerm{z.Name(arith.Apply(z, n.Function, condition, sums)), true}
	}
	b.Alloc(gateBytes + t.Bytes())
	if g.integers == nil {
		g.integers = map[*expr.Node]integerTerm{}
	}
	g.integers[n] = t
	return t
}

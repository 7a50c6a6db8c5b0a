package presburger

// A number of WS1S that is only compared is an integer that is not negative. Eliminating
// nested quantifiers over such numbers multiplies the formula at each alternation, and
// automata count to their constants. Projection looks only at the cases that a model needs.

import (
	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/expr"
	"github.com/selkie-solver/selkie/internal/integer"
)

// number translates a term whose value is a number.
func (t *translator) number(n *expr.Node) integer.Sum {
	k := integer.Of(int64(n.K))
	switch n.Op {
	case expr.Const:
		return integer.Sum{Constant: k}
	case expr.Plus:
		return t.translate(n.Args[0]).sum.Plus(k)
	case expr.Minus:
		difference := t.translate(n.Args[0]).sum.Plus(k.Neg())
		return t.If(t.AtLeastZero(difference), difference, integer.Sum{})
	}
	return t.If(t.formula(n.Args[0]), t.translate(n.Args[1]).sum, t.translate(n.Args[2]).sum)
}

// comparison translates Eq, Less or LessEq.
func (t *translator) comparison(n *expr.Node) formula {
	operands := t.sums(n.Args)
	gap := operands[1].Sub(operands[0])
	switch n.Op {
	case expr.Eq:
		return t.IsZero(gap)
	case expr.Less:
		gap = gap.Plus(integer.Of(-1))
	}
	return t.AtLeastZero(gap)
}

// withDomains returns f, and that those of vars which are numbers are not negative.
func (t *translator) withDomains(f formula, vars []*expr.Node, valueOf func(i int) value) formula {
	conjuncts := []formula{f}
	for i, v := range vars {
		if v.Sort() == expr.SortNumber {
			conjuncts = append(conjuncts, t.AtLeastZero(valueOf(i).sum))
		}
	}
	return t.and(conjuncts...)
}

func numberOf(x integer.Int) int64 {
	n, fits := x.Int64()
	if !fits {
		budget.Overflow("positions in a model")
	}
	return n
}

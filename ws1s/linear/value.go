package linear

import (
	"context"
	"math/big"

	"github.com/selkie-solver/selkie/internal/arith"
	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/check"
	"github.com/selkie-solver/selkie/internal/expr"
	"github.com/selkie-solver/selkie/internal/nodes"
	"github.com/selkie-solver/selkie/ws1s"
)

// Value returns the value of t in m, where a variable that m does not hold is 0.
// It returns nil if t is malformed, or has a variable with a digit at
// [ws1s.MaxListed] or beyond.
//
// If the condition of an [If] in t has a quantifier, Value must decide it, which
// can take as long as [ws1s.Eval]. It returns nil if that fails.
func (t *Int) Value(m *ws1s.Model) (value *big.Int) {
	if faultOf("Value", t) != nil {
		return nil
	}
	b, n := budget.Of(context.Background()), t.node()
	err := budget.Run(func() {
		digits, known := check.Term(b, n, nodes.Model(m), budget.Unlimited)
		if known {
			value = arith.Decode(b, digits.Set)
		} else if n.Has(expr.Quantifiers) {
			value = t.solve(m)
		}
	})
	if err != nil {
		return nil
	}
	return value
}

// solve finds the value of t by a question in which the variables equal their values in m.
func (t *Int) solve(m *ws1s.Model) *big.Int {
	result := NewInt("value")
	conjuncts := []ws1s.Formula{Eq(result, t)}
	for _, v := range t.Vars() {
		switch v := v.(type) {
		case *ws1s.BoolVar:
			conjuncts = append(conjuncts, ws1s.Iff(v, truth(m.Bool(v))))
		case *ws1s.NatVar:
			conjuncts = append(conjuncts, ws1s.Eq(v, ws1s.Const(m.Nat(v))))
		case *ws1s.SetVar:
			set := ws1s.Empty()
			for first, last := range m.Runs(v) {
				set = ws1s.Union(set, ws1s.Range(ws1s.Const(first), ws1s.Const(last)))
			}
			conjuncts = append(conjuncts, ws1s.SetEq(v, set))
		}
	}
	res, err := ws1s.Decide(context.Background(), ws1s.And(conjuncts...))
	if err != nil {
		return nil
	}
	return result.Value(res.Model)
}

func truth(holds bool) ws1s.Formula {
	if holds {
		return ws1s.True()
	}
	return ws1s.False()
}

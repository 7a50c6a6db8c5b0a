package bitvec

import (
	"context"
	"math"
	"math/big"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/check"
	"github.com/selkie-solver/selkie/internal/expr"
	"github.com/selkie-solver/selkie/internal/nodes"
	"github.com/selkie-solver/selkie/ws1s"
)

// unlimited returns a budget for work that is linear in the size of a term.
func unlimited() *budget.Budget { return budget.New(context.Background(), math.MaxInt64) }

// Value returns the value of x in m, which is negative only if x is signed. A variable
// that m does not hold is 0. The condition of an [If] is evaluated as by [ws1s.Eval].
// Value returns nil if that fails, or if x is malformed.
func (x *Word) Value(m *ws1s.Model) (value *big.Int) {
	if faultOf("Value", x) != nil {
		return nil
	}
	e := evaluator{b: unlimited(), model: m}
	e.value = budget.Memoize(e.b, 0, e.compute)
	err := budget.Run(func() {
		v, known := check.Term(e.b, x.w.Node, nodes.Model(m), allowance)
		if !known {
			v = e.value(x.w.Node)
		}
		value = x.w.Number(v.Set)
	})
	if err != nil {
		return nil
	}
	return value
}

// allowance is the steps for which calls and automata in conditions are run directly.
const allowance = 1 << 20

// An evaluator asks a question for each condition, which may have quantifiers.
type evaluator struct {
	b     *budget.Budget
	model *ws1s.Model
	value func(*expr.Node) check.Value // of a word, or of an operand of one
}

func (e *evaluator) compute(n *expr.Node) (v check.Value) {
	switch n.Op {
	case expr.Var:
		v = nodes.Model(e.model)(n)
	case expr.Apply:
		args := make([]check.Value, len(n.Args))
		for i, arg := range n.Args {
			args[i] = e.value(arg)
		}
		v, _ = n.Function.(check.Function).Value(e.b, args)
	default:
		v = e.formula(n)
	}
	return v
}

func (e *evaluator) formula(n *expr.Node) check.Value {
	f := nodes.Expr(n).(ws1s.Formula)
	whole := new(ws1s.Model)
	for _, v := range expr.FreeVars(e.b, n) {
		switch v := nodes.Expr(v).(type) {
		case *ws1s.BoolVar:
			whole.AssignBool(v, e.model.Bool(v))
		case *ws1s.NatVar:
			whole.AssignNat(v, e.model.Nat(v))
		case *ws1s.SetVar:
			whole.AssignRuns(v, e.model.Runs(v))
		}
	}
	holds, err := ws1s.Eval(e.b.Context, f, whole)
	if err != nil {
		budget.Stop(err)
	}
	return truth(holds)
}

func truth(holds bool) check.Value {
	if holds {
		return check.Value{N: 1}
	}
	return check.Value{}
}

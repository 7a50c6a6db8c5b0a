package check

import (
	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/expr"
)

// Terms is [Term] for many expressions, whose shared parts it evaluates once.
func Terms(b *budget.Budget, ts []*expr.Node, m Model, allowance int64) (values []Value, known bool) {
	defer b.Release(b.Held())
	e := evaluator{b: b, model: m, allowance: allowance}
	for _, t := range ts {
		r := e.evaluate(t)
		if !r.known {
			return nil, false
		}
		values = append(values, r.Value)
	}
	return values, true
}

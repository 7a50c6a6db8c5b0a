package plan

import (
	"testing"

	"github.com/selkie-solver/selkie/internal/expr"
	"github.com/selkie-solver/selkie/internal/lower"
)

func TestCircuitIsLentOnlyWithAllItsFacts(t *testing.T) {
	t.Parallel()
	s := newTestSession(t)
	known, other := expr.NewVariable(expr.SortBool, "known"), expr.NewVariable(expr.SortBool, "other")
	gates := lower.NewGates(s.b, s.Shapes, known, 1)
	gates.Work(s.b, func() { gates.Variable(known) })
	for _, test := range []struct {
		facts    []int
		variable *expr.Node
		lent     bool
	}{
		{[]int{1, 3}, known, true},
		{[]int{0, 1, 2, 3, 4}, known, true},
		{[]int{1}, known, false},
		{[]int{1, 2}, known, false},
		{[]int{0, 2, 3}, known, false},
		{[]int{1, 3}, other, false},
	} {
		m := memory{idle: &circuit{Gates: gates, facts: []int{1, 3}}}
		c, _ := m.lend(s.b, test.facts, []*expr.Node{test.variable})
		if (c != nil) != test.lent || (m.idle == nil) != test.lent {
			t.Errorf("facts %v and the variable %s: lent %t", test.facts, test.variable.Name(), c != nil)
		}
	}
}

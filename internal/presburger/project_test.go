package presburger_test

import (
	"testing"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/nodes"
	"github.com/selkie-solver/selkie/internal/presburger"
	"github.com/selkie-solver/selkie/ws1s"
	"github.com/selkie-solver/selkie/ws1s/linear"
)

// A bound with a second variable to remove must be split by its residue. Its quotient would
// be one more variable to remove, and projection would not end.
func TestProjectionEndsOnBoundsOfTwoLocalVariables(t *testing.T) {
	t.Parallel()
	within := func(least int, t *linear.Int, most int) ws1s.Formula {
		return ws1s.And(linear.LessEq(linear.Const(least), t), linear.LessEq(t, linear.Const(most)))
	}
	x, y, z := linear.NewInt("x"), linear.NewInt("y"), linear.NewInt("z")
	inner := ws1s.Exists(z.Vars(), ws1s.And(
		within(-4, z, 4),
		linear.Eq(linear.Times(3, y), linear.Sum(linear.Times(4, z), linear.Const(4))),
		within(-5, linear.Sum(linear.Times(3, x), linear.Times(2, z)), -2)))
	outer := ws1s.Exists(y.Vars(), ws1s.And(within(-4, y, 4), within(2, linear.Sum(x, linear.Times(4, y)), 3), ws1s.Not(inner)))
	question := []ws1s.Formula{ws1s.Not(outer), within(-8, x, 8)}
	for _, value := range []int{-4, 8, -7, -8, 0, 1, 5, 4} { // all the other models: -3 is left
		question = append(question, linear.NotEq(x, linear.Const(value)))
	}
	b := budget.Of(t.Context())
	b.LimitSteps(1e6)
	var satisfiable bool
	err := budget.Run(func() { satisfiable = presburger.Search(b, nodes.Of(ws1s.And(question...)), nil).Satisfiable })
	if !satisfiable || err != nil {
		t.Errorf("got %v, %v", satisfiable, err)
	}
}

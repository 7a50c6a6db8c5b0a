package linear_test

import (
	"context"
	"errors"
	"testing"

	"github.com/selkie-solver/selkie/internal/testbed/budgettest"
	"github.com/selkie-solver/selkie/ws1s"
	"github.com/selkie-solver/selkie/ws1s/linear"
)

func TestDeepTermsNeedNoDeepStack(t *testing.T) {
	budgettest.LimitStacks(t, 2<<20)
	const depth = 4000
	for name, deepen := range map[string]func(t *linear.Int) *linear.Int{
		"sums":      func(t *linear.Int) *linear.Int { return linear.Sum(t, linear.Const(1)) },
		"quotients": func(t *linear.Int) *linear.Int { return linear.Div(linear.Sum(t, y), 3) },
		"branches":  func(t *linear.Int) *linear.Int { return linear.If(ws1s.NewBool("b"), t, y) },
		"conditions": func(t *linear.Int) *linear.Int {
			return linear.If(linear.Less(t, linear.Const(1)), linear.Const(2), linear.Const(0))
		},
	} {
		deep := x
		for range depth {
			deep = deepen(deep)
		}
		f := linear.GreaterEq(deep, linear.Const(0))
		for _, f := range []ws1s.Formula{f, ws1s.ForAll(x.Vars(), f)} {
			if _, err := ws1s.Decide(t.Context(), f, ws1s.WithStepLimit(2e5)); err != nil && !errors.Is(err, ws1s.ErrStepLimit) {
				t.Errorf("%s: %v", name, err)
			}
		}
		if deep.Value(nil) == nil {
			t.Errorf("%s have no value", name)
		}
	}
}

// Wherever a question is cancelled, the solver gives the next one its right answer.
func TestCancelledSolverGoesOn(t *testing.T) {
	t.Parallel()
	for name, f := range everyday() {
		s := ws1s.NewSolver()
		s.Assert(linear.Less(x, z))
		for polls := 0; ; polls = 2*polls + 1 {
			res, err := s.Prove(budgettest.CancelledAt(t.Context(), polls), f)
			if errors.Is(err, context.Canceled) {
				continue
			}
			if res.Verdict != ws1s.Valid {
				t.Errorf("%s: got %v, %v", name, res.Verdict, err)
			}
			break
		}
	}
}

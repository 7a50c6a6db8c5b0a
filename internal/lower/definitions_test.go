package lower_test

import (
	"fmt"
	"testing"

	"github.com/selkie-solver/selkie/internal/plan"
	"github.com/selkie-solver/selkie/ws1s"
)

var withoutZeros = ws1s.Option(plan.WithTuning(plan.Tuning{Off: plan.Zeros}))

// Each case is wrong without one side condition of the substitution.
func TestDefinitionsInFacts(t *testing.T) {
	t.Parallel()
	b, c := ws1s.NewBool("b"), ws1s.NewBool("c")
	x, y, z, i := ws1s.NewNat("x"), ws1s.NewNat("y"), ws1s.NewNat("z"), ws1s.NewNat("i")
	s := ws1s.NewSet("S")
	even := func(n ws1s.Nat) ws1s.Formula {
		alternates := ws1s.ForAll(i, ws1s.Implies(ws1s.Less(i, n), ws1s.Iff(ws1s.In(i, s), ws1s.Not(ws1s.In(ws1s.Plus(i, 1), s)))))
		return ws1s.Exists(s, ws1s.And(alternates, ws1s.In(ws1s.Const(0), s), ws1s.In(n, s)))
	}
	large := ws1s.LessEq(ws1s.Minus(z, 1000), z) // for whose sake even such quantifiers get a circuit
	for name, test := range map[string]struct {
		f    ws1s.Formula
		want ws1s.Verdict
	}{
		"a number in its own value":  {ws1s.Eq(x, ws1s.Plus(x, 1)), ws1s.Unsatisfiable},
		"a Boolean in its own value": {ws1s.Iff(b, ws1s.And(c, ws1s.Not(b))), ws1s.Satisfiable},
		"and with no way out":        {ws1s.Iff(b, ws1s.Not(b)), ws1s.Unsatisfiable},
		"a variable in use":          {ws1s.And(ws1s.Less(x, y), ws1s.Eq(x, y)), ws1s.Unsatisfiable},
		"a disequality":              {ws1s.And(ws1s.Not(ws1s.Eq(x, y)), ws1s.Less(x, y)), ws1s.Satisfiable},
		"an exclusive or":            {ws1s.And(ws1s.Not(ws1s.Iff(b, c)), b, c), ws1s.Unsatisfiable},
		"an offset on the left":      {ws1s.And(ws1s.Eq(ws1s.Plus(x, 2), y), ws1s.Less(y, ws1s.Const(2))), ws1s.Unsatisfiable},
		"a value that nothing needs": {ws1s.And(ws1s.Iff(b, ws1s.In(x, s)), ws1s.In(y, s)), ws1s.Satisfiable},
		"an operand of a quantifier": {ws1s.And(ws1s.Eq(x, ws1s.Plus(y, 1)), even(x), even(y), large), ws1s.Unsatisfiable},
	} {
		if res, err := ws1s.Decide(t.Context(), test.f, withoutZeros); res.Verdict != test.want {
			t.Errorf("%s: got %v, %v", name, res.Verdict, err)
		}
	}
}

func TestDefinitionsOfAQuestionDoNotLast(t *testing.T) {
	t.Parallel()
	x, y := ws1s.NewNat("x"), ws1s.NewNat("y")
	solver := ws1s.NewSolver(withoutZeros)
	for k := range 4 {
		if res, err := solver.Decide(t.Context(), ws1s.Eq(x, ws1s.Plus(y, k))); res.Verdict != ws1s.Satisfiable {
			t.Errorf("question %d: got %v, %v", k, res.Verdict, err)
		}
	}
}

func TestDefinitionsNeedNoClauses(t *testing.T) {
	t.Parallel()
	const n, stepsEach = 1000, 16 // too few for an atom and a gate each
	first := ws1s.NewNat("x0")
	var conjuncts []ws1s.Formula
	last := first
	for i := range n {
		next := ws1s.NewNat(fmt.Sprint("x", i+1))
		conjuncts = append(conjuncts, ws1s.Eq(next, ws1s.Plus(last, 1)))
		last = next
	}
	f := ws1s.And(append(conjuncts, ws1s.Less(last, ws1s.Plus(first, n)))...)
	if res, err := ws1s.Decide(t.Context(), f, ws1s.WithStepLimit(n*stepsEach)); res.Verdict != ws1s.Unsatisfiable {
		t.Errorf("got %v, %v", res.Verdict, err)
	}
}

func TestExcludedConstantsNeedNoGates(t *testing.T) {
	t.Parallel()
	const n, stepsEach = 1000, 24 // too few for a gate each
	x := ws1s.NewNat("x")
	conjuncts := []ws1s.Formula{ws1s.Less(x, ws1s.Const(n))}
	for k := range n {
		conjuncts = append(conjuncts, ws1s.Not(ws1s.Eq(x, ws1s.Const(k))))
	}
	if res, err := ws1s.Decide(t.Context(), ws1s.And(conjuncts...), ws1s.WithStepLimit(n*stepsEach)); res.Verdict != ws1s.Unsatisfiable {
		t.Errorf("got %v, %v", res.Verdict, err)
	}
}

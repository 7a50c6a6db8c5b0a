package plan_test

import (
	"testing"

	"github.com/selkie-solver/selkie/internal/plan"
	"github.com/selkie-solver/selkie/ws1s"
)

// A formula that holds in the least model takes no lowering. Any other must not get that
// model: the check would make an internal error of it.
func TestLeastModel(t *testing.T) {
	t.Parallel()
	b, c := ws1s.NewBool("b"), ws1s.NewBool("c")
	x, y := ws1s.NewNat("x"), ws1s.NewNat("y")
	s, r := ws1s.NewSet("S"), ws1s.NewSet("R")
	one, two := ws1s.Const(1), ws1s.Const(2)
	const holds, fails, unseen = 1, 2, 3 // in the least model; unseen holds, but not plainly
	for _, test := range []struct {
		f    ws1s.Formula
		want int
	}{
		{b, fails},
		{ws1s.Implies(b, c), holds},
		{ws1s.Iff(b, c), holds},
		{ws1s.Or(b, ws1s.Not(c)), holds},
		{ws1s.And(b, ws1s.Not(c)), fails},
		{ws1s.Less(x, y), fails},
		{ws1s.LessEq(x, y), holds},
		{ws1s.Eq(ws1s.Plus(x, 2), two), holds},
		{ws1s.Less(ws1s.Plus(x, 1), ws1s.Plus(y, 2)), holds},
		{ws1s.Eq(ws1s.Plus(ws1s.Plus(x, 1), 1), two), unseen},
		{ws1s.Eq(ws1s.Minus(x, 1), y), unseen},
		{ws1s.In(x, s), fails},
		{ws1s.In(x, ws1s.SetOf(y)), unseen},
		{ws1s.Not(ws1s.In(x, ws1s.SetOf(one))), unseen},
		{ws1s.SetEq(s, r), holds},
		{ws1s.SetEq(s, ws1s.Union(r, ws1s.SetOf(x))), fails},
		{ws1s.SetEq(s, ws1s.Union(r, ws1s.SetOf())), unseen},
		{ws1s.SetEq(s, ws1s.Intersect(r, ws1s.SetOf(x))), unseen},
		{ws1s.SetEq(ws1s.SetOf(x), ws1s.SetOf(y)), unseen},
		{ws1s.Not(ws1s.SetEq(ws1s.SetOf(x), ws1s.SetOf(one))), unseen},
		{ws1s.Or(ws1s.Exists(y, ws1s.Less(y, x)), ws1s.Not(b)), holds},
		{ws1s.And(ws1s.ForAll(y, ws1s.LessEq(x, y)), ws1s.Not(b)), unseen},
	} {
		for negated, f := range map[bool]ws1s.Formula{false: test.f, true: ws1s.Not(test.f)} {
			with, err := ws1s.Decide(t.Context(), f)
			without, _ := ws1s.Decide(t.Context(), f, ws1s.Option(plan.WithTuning(plan.Tuning{Off: plan.Zeros})))
			if err != nil || with.Verdict != ws1s.Satisfiable {
				t.Errorf("%v: got %v, %v", f, with.Verdict, err)
			}
			plain := test.want == holds && !negated || test.want == fails && negated
			if saves := with.Stats.Steps < without.Stats.Steps; saves != plain {
				t.Errorf("%v: takes %d steps, and %d without the least model", f, with.Stats.Steps, without.Stats.Steps)
			}
		}
	}
}

func TestLeastModelEndsOnSharedParts(t *testing.T) {
	t.Parallel()
	b := ws1s.NewBool("b")
	f := ws1s.Not(b)
	for range 200 {
		f = ws1s.Iff(f, f)
	}
	if res, err := ws1s.Decide(t.Context(), ws1s.And(f, b), ws1s.WithStepLimit(1<<14)); res.Verdict != ws1s.Satisfiable {
		t.Errorf("got %v, %v", res.Verdict, err)
	}
}

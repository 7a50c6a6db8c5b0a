package plan_test

import (
	"errors"
	"testing"

	"github.com/selkie-solver/selkie/internal/core"
	"github.com/selkie-solver/selkie/internal/plan"
	"github.com/selkie-solver/selkie/internal/testbed/oracle"
	"github.com/selkie-solver/selkie/ws1s"
)

// Each formula gets a wrong answer if the rule of its name lacks a side condition.
func TestSideConditions(t *testing.T) {
	t.Parallel()
	p, q := ws1s.NewBool("p"), ws1s.NewBool("q")
	x, y, i := ws1s.NewNat("x"), ws1s.NewNat("y"), ws1s.NewNat("i")
	s, r := ws1s.NewSet("S"), ws1s.NewSet("R")
	k := ws1s.Const
	// A small x takes a witness that is far out.
	farWitness := ws1s.Exists(r, ws1s.And(
		ws1s.Or(ws1s.In(k(9), r), ws1s.Less(k(3), x)),
		ws1s.ForAll(i, ws1s.Implies(ws1s.In(ws1s.Plus(i, 1), r), ws1s.Or(ws1s.In(i, r), ws1s.Eq(i, x))))))
	noGaps := ws1s.ForAll(i, ws1s.Implies(ws1s.In(ws1s.Plus(i, 1), s), ws1s.In(i, s)))
	someGaps := ws1s.ForAll(i, ws1s.Implies(ws1s.In(ws1s.Plus(i, 2), s), ws1s.In(i, s)))
	isEven := func(x ws1s.Nat) ws1s.Formula {
		return ws1s.Exists(s, ws1s.And(ws1s.In(x, s), ws1s.Not(ws1s.In(k(1), s)), someGaps))
	}
	for name, f := range map[string]ws1s.Formula{
		"a negation must be closed":           ws1s.ForAll(i, ws1s.Implies(ws1s.In(i, s), ws1s.In(i, r))),
		"a shortest model keeps quantifiers":  farWitness,
		"and those of the largest conjunct":   ws1s.And(farWitness, ws1s.Iff(p, ws1s.Less(x, k(7)))),
		"and keeps offsets":                   ws1s.And(ws1s.Eq(y, ws1s.Plus(x, 5)), ws1s.Or(ws1s.Less(k(1), x), ws1s.In(k(6), s)), ws1s.Iff(p, ws1s.In(x, s))),
		"a Boolean takes no position":         ws1s.Iff(ws1s.Iff(p, q), ws1s.Not(ws1s.Iff(ws1s.In(k(0), s), ws1s.In(k(0), r)))),
		"the shortest case is not the first":  ws1s.Or(ws1s.In(k(5), s), ws1s.In(k(2), r), ws1s.In(k(4), r)),
		"a number at 0 takes a position":      ws1s.Or(ws1s.In(k(0), s), ws1s.And(ws1s.Less(x, k(1)), p)),
		"groups are joined through a third":   ws1s.And(isEven(x), ws1s.Not(isEven(y)), ws1s.Not(ws1s.Less(x, y)), ws1s.Not(ws1s.Less(y, x))),
		"a goal and its negation are two":     ws1s.And(isEven(x), ws1s.Not(isEven(y))),
		"a prefix has no gaps":                ws1s.And(someGaps, ws1s.In(k(2), s), ws1s.Not(ws1s.In(k(1), s))),
		"a prefix keeps the reason for it":    ws1s.And(noGaps, ws1s.Not(ws1s.In(k(0), s)), ws1s.Iff(p, ws1s.Not(ws1s.In(k(2), s))), ws1s.Iff(p, q)),
		"a definition reads the model":        ws1s.And(ws1s.Iff(p, ws1s.Not(q)), ws1s.Eq(y, ws1s.Plus(x, 2)), ws1s.Iff(q, isEven(x)), ws1s.Less(k(2), x)),
		"also for a true literal":             ws1s.And(ws1s.Xor(p, q), ws1s.Iff(q, isEven(x)), ws1s.Iff(ws1s.In(x, r), ws1s.In(y, r)), ws1s.Eq(x, k(2))),
		"also for a false one":                ws1s.And(ws1s.Xor(p, q), ws1s.Iff(q, isEven(x)), ws1s.Iff(ws1s.In(x, r), ws1s.In(y, r)), ws1s.Eq(x, k(3))),
		"a least solution needs inequalities": ws1s.And(ws1s.Less(x, y), ws1s.Not(ws1s.Eq(y, k(1)))),
	} {
		t.Run(name, func(t *testing.T) {
			l, ok := oracle.Of(f)
			if !ok {
				t.Fatal("too large for the oracle")
			}
			for _, without := range []core.Rewrite{0, core.AllRewrites} {
				for shortest, option := range map[bool]ws1s.Option{false: {}, true: ws1s.WithShortestModel()} {
					tuning := ws1s.Option(plan.WithTuning(plan.Tuning{Without: without}))
					res, err := ws1s.Decide(t.Context(), f, ws1s.WithEngine(ws1s.Explicit), tuning, option)
					model := oracle.AssignmentOf(res.Model)
					if err != nil || (res.Model != nil) != l.Satisfiable() || res.Model != nil && !l.Holds(model) {
						t.Fatalf("got %v, %v and the error %v", res.Verdict, res.Model, err)
					}
					if res.Model != nil && shortest && model.Length() != l.Shortest() {
						t.Errorf("got %v, want the length %d", res.Model, l.Shortest())
					}
				}
			}
		})
	}
}

func TestCaseThatRunsOutOfMemoryIsNotRefuted(t *testing.T) {
	t.Parallel()
	x, s, r := ws1s.NewNat("x"), ws1s.NewSet("S"), ws1s.NewSet("R")
	refuted := ws1s.And(ws1s.In(x, s), ws1s.Subset(s, r), ws1s.Not(ws1s.In(x, r)))
	hard := ws1s.And(ws1s.In(x, s), ws1s.SetEq(r, ws1s.Shift(s, 30)))
	res, err := ws1s.Decide(t.Context(), ws1s.Or(refuted, hard), ws1s.WithEngine(ws1s.Explicit), ws1s.WithMemoryLimit(1<<18))
	if !errors.Is(err, ws1s.ErrMemoryLimit) {
		t.Errorf("got %v and the error %v", res.Verdict, err)
	}
}

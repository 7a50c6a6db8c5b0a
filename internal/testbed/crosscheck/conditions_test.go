package crosscheck

// Each test here fails if one side condition of the solver is dropped.

import (
	"fmt"
	"math"
	"testing"

	"github.com/selkie-solver/selkie/internal/core"
	"github.com/selkie-solver/selkie/internal/plan"
	"github.com/selkie-solver/selkie/ws1s"
)

// inEveryTuning runs a test as a user would, and in the ways that take small
// formulas to clause learning and to the race.
func inEveryTuning(t *testing.T, test func(t *testing.T, opts ...ws1s.Option)) {
	t.Parallel()
	for name, tuning := range map[string]plan.Tuning{
		"default":                  {},
		"race":                     {FirstRound: 1, Off: plan.Zeros},
		"clauses":                  {Only: plan.Clauses},
		"clauses in short passes":  {Only: plan.Clauses, FirstRound: 1},
		"clauses without rewrites": {Only: plan.Clauses, Without: core.AllRewrites},
	} {
		t.Run(name, func(t *testing.T) { test(t, tuned(tuning), ws1s.WithStepLimit(enoughSteps)) })
	}
}

// gives returns a function that fails the test unless a question had the given verdict.
func gives(t *testing.T, want ws1s.Verdict) func(ws1s.Result, error) *ws1s.Model {
	return func(got ws1s.Result, err error) *ws1s.Model {
		t.Helper()
		if got.Verdict != want {
			t.Fatalf("got %v, %v, %v; want %v", got.Verdict, got.Model, err, want)
		}
		return got.Model
	}
}

// A quantifier has an instance beyond all sets only if nothing inside it looks further.
func TestInnerQuantifierLooksBeyondEverySet(t *testing.T) {
	inEveryTuning(t, func(t *testing.T, opts ...ws1s.Option) {
		x, y, p, s := ws1s.NewNat("x"), ws1s.NewNat("y"), ws1s.NewBool("p"), ws1s.NewSet("S")
		for _, later := range []ws1s.Formula{ws1s.Less(x, y), ws1s.Less(ws1s.Plus(x, 1), y)} {
			for _, q := range []ws1s.Formula{p, ws1s.Not(p)} {
				f := ws1s.ForAll(x, ws1s.Exists(y, ws1s.And(later, ws1s.Iff(q, ws1s.In(y, s)))))
				gives(t, ws1s.Satisfiable)(ws1s.Decide(t.Context(), f, opts...))
			}
		}
	})
}

// "Some y has y + 3 < x" turns true at x = 4 only because y cannot be negative.
func TestInnerQuantifierStartsAtZero(t *testing.T) {
	inEveryTuning(t, func(t *testing.T, opts ...ws1s.Option) {
		x, y, s := ws1s.NewNat("x"), ws1s.NewNat("y"), ws1s.NewSet("S")
		f := ws1s.ForAll(x, ws1s.Or(
			ws1s.In(x, s),
			ws1s.ForAll(y, ws1s.Implies(ws1s.Less(ws1s.Plus(y, 3), x), ws1s.In(y, s)))))
		gives(t, ws1s.Unsatisfiable)(ws1s.Decide(t.Context(), f, opts...))
	})
}

// Automata get the literals with small constants first, but always one that only they can decide.
func TestSetQuantifierWithALargeConstant(t *testing.T) {
	inEveryTuning(t, func(t *testing.T, opts ...ws1s.Option) {
		x, i, s := ws1s.NewNat("x"), ws1s.NewNat("i"), ws1s.NewSet("S")
		alternates := ws1s.ForAll(i, ws1s.Implies(ws1s.Less(i, x), ws1s.Xor(ws1s.In(i, s), ws1s.In(ws1s.Plus(i, 1), s))))
		evenFrom70 := ws1s.Exists(s, ws1s.And(alternates, ws1s.In(ws1s.Const(70), s), ws1s.In(x, s), ws1s.Less(ws1s.Const(70), x), ws1s.In(ws1s.Const(0), s)))
		m := gives(t, ws1s.Satisfiable)(ws1s.Decide(t.Context(), ws1s.And(evenFrom70, ws1s.Less(x, ws1s.Const(74))), opts...))
		if m.Nat(x) != 72 {
			t.Errorf("got %v", m)
		}
		noneEven := ws1s.ForAll(s, ws1s.Implies(ws1s.And(alternates, ws1s.In(ws1s.Const(70), s)), ws1s.Not(ws1s.In(x, s))))
		m = gives(t, ws1s.Satisfiable)(ws1s.Decide(t.Context(), ws1s.And(noneEven, ws1s.Less(x, ws1s.Const(73))), opts...))
		if m.Nat(x) != 71 {
			t.Errorf("got %v", m)
		}
	})
}

// What was learnt from an assertion goes with it, even if later questions left it aside.
func TestPopAfterANarrowerQuestion(t *testing.T) {
	inEveryTuning(t, func(t *testing.T, opts ...ws1s.Option) {
		a, b, c, d := ws1s.NewNat("a"), ws1s.NewNat("b"), ws1s.NewNat("c"), ws1s.NewNat("d")
		s := ws1s.NewSolver(opts...)
		s.Assert(ws1s.Less(a, b))
		s.Push()
		s.Assert(ws1s.Less(c, d))
		gives(t, ws1s.Satisfiable)(s.Decide(t.Context(), ws1s.Less(b, c)))
		gives(t, ws1s.Satisfiable)(s.Decide(t.Context(), ws1s.Less(ws1s.Plus(a, 2), b)))
		if err := s.Pop(); err != nil {
			t.Fatal(err)
		}
		gives(t, ws1s.Satisfiable)(s.Decide(t.Context(), ws1s.And(ws1s.Less(b, d), ws1s.Less(d, c))))
	})
}

// Nor does it come back with an assertion that takes its place on the stack.
func TestAssertionInThePlaceOfAnother(t *testing.T) {
	inEveryTuning(t, func(t *testing.T, opts ...ws1s.Option) {
		a, b, c := ws1s.NewNat("a"), ws1s.NewNat("b"), ws1s.NewNat("c")
		s := ws1s.NewSolver(opts...)
		s.Assert(ws1s.Less(a, b))
		for _, f := range []ws1s.Formula{ws1s.Less(b, c), ws1s.Less(c, b)} {
			s.Push()
			s.Assert(f)
			gives(t, ws1s.Satisfiable)(s.Decide(t.Context(), ws1s.Less(a, c)))
			if err := s.Pop(); err != nil {
				t.Fatal(err)
			}
		}
	})
}

// UnsatCore searches for any model, which must not be kept for a shortest one.
func TestAnyModelIsNotKeptAsTheShortest(t *testing.T) {
	inEveryTuning(t, func(t *testing.T, opts ...ws1s.Option) {
		for near := range 4 {
			x, i, set := ws1s.NewNat("x"), ws1s.NewNat("i"), ws1s.NewSet("S")
			var cases []ws1s.Formula
			for k := range 4 {
				cases = append(cases, ws1s.In(ws1s.Plus(x, 5*((k+near)%4)), set))
			}
			f := ws1s.And(ws1s.Or(cases...), ws1s.ForAll(i, ws1s.Implies(ws1s.In(ws1s.Plus(i, 2), set), ws1s.In(i, set))), ws1s.Less(ws1s.Const(0), x))
			s := ws1s.NewSolver(append(opts, ws1s.WithShortestModel())...)
			if core, err := s.UnsatCore(t.Context(), []ws1s.Formula{f}); err == nil {
				t.Fatalf("got the core %v", core)
			}
			if m := gives(t, ws1s.Satisfiable)(s.Decide(t.Context(), f)); length(m) != 2 {
				t.Errorf("got %v", m)
			}
		}
	})
}

// A term that depends on a bound variable has no one value, even if only the body
// of a predicate mentions the variable.
func TestTermDependsOnTheBodyOfACall(t *testing.T) {
	inEveryTuning(t, func(t *testing.T, opts ...ws1s.Option) {
		a, x := ws1s.NewNat("a"), ws1s.NewNat("x")
		beforeX := ws1s.Define("beforeX", a, ws1s.Less(a, x))
		capped := ws1s.IfNat(beforeX.Call(ws1s.Const(3)), ws1s.Const(4), ws1s.Const(0))
		gives(t, ws1s.Valid)(ws1s.Prove(t.Context(), ws1s.ForAll(x, ws1s.LessEq(capped, x)), opts...))
	})
}

// Instances at positions that agree in their low 32 bits are not one instance.
func TestInstancesFarApart(t *testing.T) {
	if math.MaxInt == math.MaxInt32 {
		t.Skip("an int has 32 bits")
	}
	inEveryTuning(t, func(t *testing.T, opts ...ws1s.Option) {
		const near, far = 5, min(5+1<<32, math.MaxInt)
		x, s := ws1s.NewNat("x"), ws1s.NewSet("S")
		// A body of some size, since small ones are encoded anew each time.
		var cases, excluded []ws1s.Formula
		for i := range 20 {
			r := ws1s.NewSet(fmt.Sprint("R", i))
			cases = append(cases, ws1s.In(x, r))
			excluded = append(excluded, ws1s.Not(ws1s.In(ws1s.Const(far), r)))
		}
		covered := ws1s.And(ws1s.In(ws1s.Const(near), s), ws1s.In(ws1s.Const(far), s), ws1s.ForAll(x, ws1s.Implies(ws1s.In(x, s), ws1s.Or(cases...))))
		gives(t, ws1s.Unsatisfiable)(ws1s.Decide(t.Context(), ws1s.And(covered, ws1s.And(excluded...)), opts...))
		gives(t, ws1s.Satisfiable)(ws1s.Decide(t.Context(), ws1s.And(covered, ws1s.And(excluded[1:]...)), opts...))
	})
}

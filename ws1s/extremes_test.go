package ws1s_test

import (
	"context"
	"errors"
	"math"
	"slices"
	"testing"

	"github.com/selkie-solver/selkie/internal/testbed/budgettest"
	"github.com/selkie-solver/selkie/internal/testbed/oracle"
	"github.com/selkie-solver/selkie/ws1s"
)

// smallStacks makes a recursion as deep as a large formula fatal.
func smallStacks(t *testing.T) { budgettest.LimitStacks(t, 4<<20) }

func TestMillionConjuncts(t *testing.T) {
	smallStacks(t)
	sets := newVars(100, "S", ws1s.NewSet)
	f := grown(oracle.Size(1_000_000), func(i int) ws1s.Formula { return ws1s.In(ws1s.Const(i/100%10), sets[i%100]) })
	m := gives(t, ws1s.Satisfiable)(engines[0].decide(f, ws1s.WithShortestModel())).Model
	if got := m.Set(sets[99]); !slices.Equal(got, []int{0, 1, 2, 3, 4, 5, 6, 7, 8, 9}) {
		t.Errorf("the last set is %v", got)
	}
}

func TestDeepNesting(t *testing.T) {
	smallStacks(t)
	n := oracle.Size(16_000)
	inA := ws1s.In(x, A)
	// Each is equivalent to inA.
	for name, f := range map[string]ws1s.Formula{
		"connectives": nested(n, inA, func(f ws1s.Formula, _ int) ws1s.Formula { return ws1s.And(ws1s.Or(f, ws1s.Less(x, x)), inA) }),
		"iff":         nested(n, inA, func(f ws1s.Formula, _ int) ws1s.Formula { return ws1s.Iff(p, f) }),
		"quantifiers": nested(n/4, inA, func(f ws1s.Formula, _ int) ws1s.Formula {
			return ws1s.Exists(B, ws1s.And(ws1s.Subset(B, A), ws1s.In(x, B), f))
		}),
		"calls":   nested(n/4, inA, func(f ws1s.Formula, _ int) ws1s.Formula { return ws1s.Define("f", x, f).Call(x) }),
		"numbers": ws1s.In(nested[ws1s.Nat](n, x, func(t ws1s.Nat, _ int) ws1s.Nat { return ws1s.Minus(ws1s.Plus(t, 1), 1) }), A),
		"sets":    ws1s.In(x, nested[ws1s.Set](n, A, func(s ws1s.Set, _ int) ws1s.Set { return ws1s.Union(ws1s.Diff(s, B), A) })),
	} {
		t.Run(name, func(t *testing.T) {
			each(t, engines, func(t *testing.T, s strategy) {
				gives(t, ws1s.Valid)(ws1s.Prove(ctx, ws1s.Iff(f, inA), s.within(ampleSteps).options()...))
			})
		})
	}
}

func TestMaxDepth(t *testing.T) {
	smallStacks(t)
	not := func(f ws1s.Formula, _ int) ws1s.Formula { return ws1s.Not(f) }
	deepest := nested[ws1s.Formula](ws1s.MaxDepth, p, not)
	for _, f := range []ws1s.Formula{ws1s.Not(deepest), nested(oracle.Size(1_000_000), deepest, not)} {
		if _, err := ws1s.Decide(t.Context(), f); !errors.Is(err, ws1s.ErrMalformed) {
			t.Errorf("past the limit: got %v", err)
		}
	}
	if !oracle.Long() {
		return
	}
	if m := gives(t, ws1s.Invalid)(ws1s.Prove(t.Context(), deepest)).Model; m.Bool(p) {
		t.Errorf("the counter-example is %v", m)
	}
}

func TestExponentiallyManyPaths(t *testing.T) {
	t.Parallel()
	inA := ws1s.In(x, A)
	// Each is equivalent to inA, and doubles as a tree with each layer.
	for name, build := range map[string]func(layers int) ws1s.Formula{
		"connectives": func(n int) ws1s.Formula {
			return nested(n, inA, func(f ws1s.Formula, _ int) ws1s.Formula { return ws1s.Or(ws1s.And(f, p), ws1s.And(f, ws1s.Not(p))) })
		},
		"conjunctions": func(n int) ws1s.Formula {
			return nested(n, inA, func(f ws1s.Formula, _ int) ws1s.Formula { return ws1s.And(f, f) })
		},
		"quantifiers": func(n int) ws1s.Formula {
			return nested(n, inA, func(f ws1s.Formula, _ int) ws1s.Formula {
				return ws1s.And(ws1s.ForAll(y, ws1s.Or(f, ws1s.In(y, A))), ws1s.Exists(y, ws1s.And(f, ws1s.In(y, A))))
			})
		},
		"calls": func(n int) ws1s.Formula {
			return nested(n, inA, func(f ws1s.Formula, _ int) ws1s.Formula {
				pred := ws1s.Define("f", ws1s.Vars{x, A}, f)
				return ws1s.ForAll(B, ws1s.And(pred.Call(x, A), ws1s.Implies(ws1s.Subset(A, B), pred.Call(x, B))))
			})
		},
		"sets": func(n int) ws1s.Formula {
			return ws1s.In(x, nested[ws1s.Set](n, A, func(s ws1s.Set, _ int) ws1s.Set { return ws1s.Union(ws1s.Diff(s, B), ws1s.Intersect(s, B)) }))
		},
	} {
		t.Run(name, func(t *testing.T) {
			const steps = 1 << 24
			half := gives(t, ws1s.Valid)(engines[0].within(steps).prove(ws1s.Iff(build(100), inA))).Stats.Steps
			f := build(200)
			gives(t, ws1s.Valid)(engines[0].within(4 * half).prove(ws1s.Iff(f, inA)))
			if text := f.String(); len(text) > 65<<10 {
				t.Errorf("prints as %d bytes", len(text))
			}
			if n := len(slices.Collect(ws1s.Walk(f))); n > 200*10 {
				t.Errorf("walks %d expressions", n)
			}
		})
	}
}

func TestTenThousandVariables(t *testing.T) {
	smallStacks(t)
	n := oracle.Size(10_000)
	bools, nats, sets := newVars(n, "b", ws1s.NewBool), newVars(n, "n", ws1s.NewNat), newVars(n, "S", ws1s.NewSet)
	last := n - 1
	// Each passes a property from the first variable to the last.
	for name, test := range map[string]struct {
		f     ws1s.Formula
		holds func(*ws1s.Model) bool
	}{
		"Booleans": {
			ws1s.And(bools[0], grown(last, func(i int) ws1s.Formula { return ws1s.Implies(bools[i], bools[i+1]) })),
			func(m *ws1s.Model) bool { return m.Bool(bools[last]) },
		},
		"numbers": {
			ws1s.And(ws1s.Less(ws1s.Const(2), nats[0]), grown(last, func(i int) ws1s.Formula { return ws1s.LessEq(nats[i], nats[i+1]) })),
			func(m *ws1s.Model) bool { return m.Nat(nats[last]) > 2 },
		},
		"sets": {
			ws1s.And(ws1s.In(ws1s.Const(2), sets[0]), grown(last, func(i int) ws1s.Formula { return ws1s.Subset(sets[i], sets[i+1]) })),
			func(m *ws1s.Model) bool { return slices.Contains(m.Set(sets[last]), 2) },
		},
	} {
		t.Run(name, func(t *testing.T) {
			if m := gives(t, ws1s.Satisfiable)(engines[0].decide(test.f)).Model; len(m.Vars()) != n || !test.holds(m) {
				t.Errorf("the model has %d variables, and is right: %t", len(m.Vars()), test.holds(m))
			}
		})
	}
}

// Arithmetic near the largest int must not wrap around. It may be refused only
// where a sum overflows, or where an engine would have to count.
func TestHugeConstants(t *testing.T) {
	t.Parallel()
	const huge = math.MaxInt
	big := ws1s.Const(huge)
	none, auto, all := engines[:0], engines[:1], engines
	for _, test := range []struct {
		f         ws1s.Formula
		want      ws1s.Verdict
		decidedBy []strategy
	}{
		{ws1s.Eq(x, big), ws1s.Satisfiable, all},
		{ws1s.Less(big, x), ws1s.Satisfiable, none},
		{ws1s.In(big, A), ws1s.Satisfiable, none},
		{ws1s.Less(ws1s.Plus(big, 1), big), ws1s.Unsatisfiable, none},
		{ws1s.Less(ws1s.Plus(ws1s.Plus(x, huge), huge), x), ws1s.Unsatisfiable, none},
		{ws1s.Eq(ws1s.Plus(ws1s.Plus(ws1s.Plus(x, huge), huge), 2), x), ws1s.Unsatisfiable, none},
		{ws1s.Less(x, ws1s.Minus(ws1s.Minus(x, huge), huge)), ws1s.Unsatisfiable, none},
		{ws1s.Less(ws1s.Plus(big, 1), ws1s.Plus(big, 2)), ws1s.Satisfiable, none},
		{ws1s.And(ws1s.Eq(y, ws1s.Plus(x, huge)), ws1s.Eq(z, ws1s.Plus(y, huge)), ws1s.Less(z, x)), ws1s.Unsatisfiable, none},
		{ws1s.And(ws1s.Eq(x, big), ws1s.Eq(y, ws1s.Plus(x, huge))), ws1s.Satisfiable, none},
		{ws1s.And(ws1s.Eq(x, ws1s.Const(huge/2+1)), ws1s.Less(x, ws1s.Const(5))), ws1s.Unsatisfiable, all},
		{ws1s.In(ws1s.Const(0), ws1s.Shift(ws1s.Shift(ws1s.Shift(A, huge), huge), 2)), ws1s.Unsatisfiable, none},
		{ws1s.In(ws1s.Const(1), ws1s.ShiftDown(ws1s.SetOf(ws1s.Const(1)), huge)), ws1s.Unsatisfiable, none},
		{ws1s.In(ws1s.Const(7), ws1s.Range(ws1s.Const(0), big)), ws1s.Satisfiable, all},
		{ws1s.In(ws1s.Const(huge/2+1), B), ws1s.Satisfiable, auto},
		{ws1s.And(ws1s.LessEq(z, ws1s.Const(huge/2+1)), ws1s.In(z, B)), ws1s.Satisfiable, auto},
		{ws1s.ForAll(x, ws1s.Exists(y, ws1s.Or(ws1s.Eq(ws1s.Plus(y, huge/2+1), x), ws1s.Less(x, z)))), ws1s.Satisfiable, auto},
	} {
		for _, s := range engines {
			res, err := ws1s.Decide(ctx, test.f, s.within(1<<22).options(ws1s.WithMemoryLimit(4<<20))...)
			refused := stopped(res, err, ws1s.ErrMemoryLimit) || stopped(res, err, ws1s.ErrStepLimit)
			switch {
			case refused && !slices.Contains(test.decidedBy, s):
			case err != nil || res.Verdict != test.want:
				t.Errorf("%s: %v: got %v, %v", s.name, test.f, res.Verdict, err)
			case res.Model.Has(x) && res.Model.Nat(x) != huge || res.Model.Has(y) || res.Model.Has(A) && !res.Model.Contains(A, huge):
				t.Errorf("%s: %v: got the model %v", s.name, test.f, res.Model)
			}
		}
	}
}

func TestEveryCallRefusesMalformedFormulas(t *testing.T) {
	t.Parallel()
	for fault, f := range malformed() {
		for name, call := range calls {
			if err := call(t.Context(), f); !errors.Is(err, ws1s.ErrMalformed) {
				t.Errorf("%s, with a %s: got %v", name, fault, err)
			}
		}
	}
}

func TestEveryCallRefusesBadOptions(t *testing.T) {
	t.Parallel()
	for i, option := range []ws1s.Option{ws1s.WithEngine(-1), ws1s.WithEngine(3), ws1s.WithMemoryLimit(0), ws1s.WithStepLimit(0), ws1s.WithCores(-1)} {
		for name, call := range calls {
			if call(t.Context(), ws1s.False(), option) == nil {
				t.Errorf("%s takes option %d", name, i)
			}
		}
	}
}

func TestNilAndZeroValues(t *testing.T) {
	t.Parallel()
	var noContext context.Context
	for name, call := range calls {
		if err := call(noContext, ws1s.False(), ws1s.Option{}, ws1s.WithProgress(nil)); err != nil {
			t.Errorf("%s: %v", name, err)
		}
	}

	var a, b ws1s.NatVar
	if m := gives(t, ws1s.Satisfiable)(ws1s.Decide(t.Context(), ws1s.Less(&a, &b))).Model; m.Nat(&a) >= m.Nat(&b) {
		t.Errorf("zero variables get the model %v", m)
	}

	var solver *ws1s.Solver
	solver.Push()
	solver.Assert(p)
	if solver.Pop() == nil || errorOf(solver.Decide(t.Context(), p)) == nil || errorOf(solver.UnsatCore(t.Context(), nil)) == nil {
		t.Error("a nil solver answers")
	}

	for _, a := range []*ws1s.Automaton{nil, {}} {
		if err := ws1s.Validate(a.Formula()); !errors.Is(err, ws1s.ErrMalformed) {
			t.Errorf("the automaton %v as a formula: got %v", a, err)
		}
	}
}

func TestVariablesThatAModelDoesNotHold(t *testing.T) {
	t.Parallel()
	found := gives(t, ws1s.Satisfiable)(ws1s.Decide(t.Context(), q)).Model
	for _, m := range []*ws1s.Model{nil, {}, found} {
		m.AssignNat(nil, 1)
		if m.Has(x) || m.Has(nil) || m.Bool(p) || m.Bool(nil) || m.Nat(x) != 0 || m.Nat(nil) != 0 || len(m.Set(A))+len(m.Set(nil)) > 0 {
			t.Errorf("the model %v has values that it was not given", m)
		}
		if _, err := ws1s.Eval(t.Context(), ws1s.Or(ws1s.True(), p), m); err == nil {
			t.Errorf("Eval does without p in the model %v", m)
		}
	}
}

func TestAssign(t *testing.T) {
	t.Parallel()
	var m ws1s.Model
	m.AssignSet(A, 3, 1, 3)
	m.AssignNat(x, 1)
	m.AssignBool(p, true)
	m.AssignNat(x, 2)
	m.Set(A)[0] = 9
	negative := m.Clone()
	negative.AssignNat(x, -1)
	negative.AssignSet(A, 1, -1)
	if got, want := m.String(), "A = {1, 3}, x = 2, p = true"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	for _, f := range []ws1s.Formula{ws1s.Eq(x, x), ws1s.Singleton(A)} {
		if _, err := ws1s.Eval(t.Context(), f, negative); err == nil {
			t.Errorf("Eval takes %v for %v", negative, f)
		}
	}
}

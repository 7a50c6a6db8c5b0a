package ws1s_test

import (
	"errors"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/selkie-solver/selkie/internal/testbed/oracle"
	"github.com/selkie-solver/selkie/ws1s"
)

func TestSolverFollowsItsStack(t *testing.T) {
	t.Parallel()
	oracle.Check(t, 50, func(t *rapid.T) {
		s := drawStrategy(t)
		solver := ws1s.NewSolver(s.options()...)
		scopes := [][]ws1s.Formula{nil}
		asserted := func() ws1s.Formula { return ws1s.And(slices.Concat(scopes...)...) }
		// Formulas come again, so that the solver meets the automata that it kept.
		pool := rapid.SampledFrom(rapid.SliceOfN(oracle.Formulas(4), 4, 8).Draw(t, "pool"))
		t.Repeat(map[string]func(*rapid.T){
			"push and assert": func(t *rapid.T) {
				f := pool.Draw(t, "f")
				solver.Push()
				solver.Assert(f)
				scopes = append(scopes, []ws1s.Formula{f})
			},
			"assert": func(t *rapid.T) {
				f, last := ws1s.Or(pool.Draw(t, "f"), pool.Draw(t, "g")), len(scopes)-1
				solver.Assert(f)
				scopes[last] = append(scopes[last], f)
			},
			"pop": func(t *rapid.T) {
				if err := solver.Pop(); (err != nil) != (len(scopes) == 1) {
					t.Fatalf("with %d scopes open: %v", len(scopes)-1, err)
				}
				scopes = scopes[:max(len(scopes)-1, 1)]
			},
			"decide": func(t *rapid.T) {
				f := pool.Draw(t, "f")
				decides(t, s, oracle.Reach(t, ws1s.And(asserted(), f)))(solver.Decide(ctx, f))
			},
			"prove": func(t *rapid.T) {
				f := pool.Draw(t, "f")
				proves(t, s, oracle.Reach(t, ws1s.Implies(asserted(), f)))(solver.Prove(ctx, f))
			},
		})
	})
}

// Each formula has one or two of six numbers, so the assertions fall into groups, which
// later ones join and a question may leave alone.
func TestSolverKeepsGroupsApart(t *testing.T) {
	t.Parallel()
	numbers := newVars(6, "n", ws1s.NewNat)
	atoms := rapid.Custom(func(t *rapid.T) ws1s.Formula {
		m, n := rapid.SampledFrom(numbers).Draw(t, "m"), rapid.SampledFrom(numbers).Draw(t, "n")
		k := ws1s.Const(rapid.IntRange(0, 3).Draw(t, "k"))
		return rapid.SampledFrom([]ws1s.Formula{ws1s.Less(m, n), ws1s.Less(k, m), ws1s.Less(m, k)}).Draw(t, "atom")
	})
	oracle.Check(t, 500, func(t *rapid.T) {
		var solver ws1s.Solver
		var asserted []ws1s.Formula
		for range 4 {
			for _, f := range rapid.SliceOfN(atoms, 0, 3).Draw(t, "assertions") {
				solver.Assert(f)
				asserted = append(asserted, f)
			}
			question := atoms.Draw(t, "question")
			whole := ws1s.And(question, ws1s.And(asserted...))
			want, wantErr := ws1s.Decide(ctx, whole, ws1s.WithEngine(ws1s.Explicit))
			got, err := solver.Decide(ctx, question)
			if err := errors.Join(err, wantErr); err != nil || got.Verdict != want.Verdict {
				t.Fatalf("%v: got %v and the error %v, want %v", whole, got.Verdict, err, want.Verdict)
			}
			if got.Model == nil {
				return
			}
			if holds, err := ws1s.Eval(ctx, whole, got.Model); !holds {
				t.Fatalf("%v is no model of %v (error: %v)", got.Model, whole, err)
			}
		}
	})
}

func TestSolverKeepsAutomata(t *testing.T) {
	t.Parallel()
	solver := ws1s.NewSolver(ws1s.WithEngine(ws1s.Explicit))
	ask := func(k int) ws1s.Stats {
		solver.Push()
		solver.Assert(spaced(7))
		res := gives(t, ws1s.Valid)(solver.Prove(t.Context(), apart(k)))
		if err := solver.Pop(); err != nil {
			t.Fatal(err)
		}
		return res.Stats
	}
	if first, second := ask(2), ask(1); second.Steps > first.Steps/2 {
		t.Errorf("a question takes %d steps, and a related one %d", first.Steps, second.Steps)
	}
}

func TestSolverStaysWithinItsMemory(t *testing.T) {
	t.Parallel()
	const limit = 1 << 20
	solver := ws1s.NewSolver(ws1s.WithMemoryLimit(limit))
	for i := range oracle.Size(300) {
		f := ws1s.And(distance(3), ws1s.Exists(x, ws1s.And(ws1s.In(x, A), ws1s.Less(ws1s.Const(i), x))))
		if peak := gives(t, ws1s.Satisfiable)(solver.Decide(t.Context(), f)).Stats.PeakMemory; peak > limit {
			t.Fatalf("question %d holds %d bytes", i, peak)
		}
	}
}

// A question that runs out of memory in a used solver is asked again in a fresh one.
func TestBothTriesCountTowardsTheStepLimit(t *testing.T) {
	t.Parallel()
	tooLarge := counter(40)
	options := []ws1s.Option{ws1s.WithEngine(ws1s.Explicit), ws1s.WithMemoryLimit(1 << 20)}
	once, err := ws1s.Decide(ctx, tooLarge, options...)
	if !errors.Is(err, ws1s.ErrMemoryLimit) {
		t.Fatalf("got %v", err)
	}
	var total ws1s.Stats
	solver := ws1s.NewSolver(append(options, ws1s.WithStepLimit(once.Stats.Steps*3/2), ws1s.WithStats(&total))...)
	gives(t, ws1s.Satisfiable)(solver.Decide(ctx, p))
	total = ws1s.Stats{}
	res, err := solver.Decide(ctx, tooLarge)
	if !errors.Is(err, ws1s.ErrStepLimit) || res.Stats.Steps != total.Steps {
		t.Errorf("got %v after %d steps, of which the result has %d", err, total.Steps, res.Stats.Steps)
	}
}

func TestSolverDropsAMalformedAssertion(t *testing.T) {
	t.Parallel()
	var solver ws1s.Solver
	solver.Push()
	solver.Assert(nil)
	if _, err := solver.Decide(t.Context(), p); !errors.Is(err, ws1s.ErrMalformed) {
		t.Errorf("got %v", err)
	}
	if err := solver.Pop(); err != nil {
		t.Fatal(err)
	}
	gives(t, ws1s.Satisfiable)(solver.Decide(t.Context(), p))
}

func TestSolverCoreIsUnderItsAssertions(t *testing.T) {
	t.Parallel()
	solver := ws1s.NewSolver()
	solver.Assert(ws1s.Less(x, y))
	assumptions := []ws1s.Formula{p, ws1s.Less(y, z), q, ws1s.Less(z, x)}
	if core, err := solver.UnsatCore(t.Context(), assumptions); err != nil || !slices.Equal(core, []int{1, 3}) {
		t.Errorf("got %v, %v; want [1 3]", core, err)
	}
	solver.Assert(ws1s.False())
	if core, err := solver.UnsatCore(t.Context(), assumptions); err != nil || len(core) > 0 {
		t.Errorf("when the assertions conflict: got %v, %v", core, err)
	}
}

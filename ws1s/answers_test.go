package ws1s_test

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/selkie-solver/selkie/automata"
	"github.com/selkie-solver/selkie/internal/testbed/oracle"
	"github.com/selkie-solver/selkie/ws1s"
)

func TestFreeVars(t *testing.T) {
	t.Parallel()
	oracle.Check(t, 300, func(t *rapid.T) {
		f, l := oracle.Draw(t, 16)
		if got, err := ws1s.FreeVars(t.Context(), f); err != nil || !sameVars(got, l.Vars()) {
			t.Fatalf("got %v, %v; want %v", got, err, l.Vars())
		}
	})
}

func TestEval(t *testing.T) {
	t.Parallel()
	oracle.Check(t, 500, func(t *rapid.T) {
		f, l := oracle.Draw(t, 10)
		s := drawStrategy(t)
		for range 4 {
			a := oracle.Assignments(l.Vars()).Draw(t, "assignment")
			got, err := ws1s.Eval(ctx, f, modelOf(a), s.options()...)
			if s.excuse(t, err); err != nil || got != l.Holds(a) {
				t.Fatalf("in %v: got %t, %v", modelOf(a), got, err)
			}
		}
	})
}

func TestModels(t *testing.T) {
	t.Parallel()
	const enough = 150
	oracle.Check(t, 300, func(t *rapid.T) {
		f, l := oracle.Draw(t, 8)
		seen, length := map[string]bool{}, 0
		for m, err := range ws1s.Models(ctx, f, engines[0].options()...) {
			if err == nil {
				err = checkModel(l, m)
			}
			switch {
			case err != nil:
				t.Fatal(err)
			case seen[m.String()]:
				t.Fatalf("%v comes twice", m)
			case lengthOf(m) < length:
				t.Fatalf("%v comes after a model of length %d", m, length)
			case lengthOf(m) > length && len(seen) != l.Count(lengthOf(m)-1):
				t.Fatalf("%v comes after %d of the %d shorter models", m, len(seen), l.Count(lengthOf(m)-1))
			}
			seen[m.String()] = true
			length = lengthOf(m)
			if len(seen) == enough {
				return
			}
		}
		if want := l.Count(length + 100); len(seen) != want {
			t.Fatalf("the sequence ends after %d of at least %d models", len(seen), want)
		}
	})
}

func TestEntailsAndEquivalent(t *testing.T) {
	t.Parallel()
	oracle.Check(t, 120, func(t *rapid.T) {
		f, l := oracle.Draw(t, 6)
		other, _ := oracle.Draw(t, 4)
		s := drawStrategy(t)
		for _, g := range []ws1s.Formula{other, ws1s.Or(other, f), l.Formula()} {
			proves(t, s, oracle.Reach(t, ws1s.Implies(f, g)))(ws1s.Entails(ctx, f, g, s.options()...))
			proves(t, s, oracle.Reach(t, ws1s.Iff(f, g)))(ws1s.Equivalent(ctx, f, g, s.options()...))
		}
	})
}

// encode writes a as the documentation of Automaton says. The bits that it calls
// ignored are all 1 if noisy is set.
func encode(a oracle.Assignment, vars ws1s.Vars, length int, noisy bool) automata.Word {
	word := make(automata.Word, length)
	for i := range word {
		for track, v := range vars {
			ignored := false
			switch v.(type) {
			case *ws1s.BoolVar:
				ignored = i > 0
			case *ws1s.NatVar:
				ignored = i > a[v][0]
			}
			if slices.Contains(a[v], i) || noisy && ignored {
				word[i] = append(word[i], track)
			}
		}
	}
	return word
}

func TestCompile(t *testing.T) {
	t.Parallel()
	oracle.Check(t, 400, func(t *rapid.T) {
		ctx := t.Context()
		f, l := oracle.Draw(t, 10)
		compiled, err := ws1s.Compile(ctx, f)
		if err != nil {
			t.Fatal(err)
		}
		if !sameVars(compiled.Vars, l.Vars()) {
			t.Fatalf("the tracks are %v, want %v", compiled.Vars, l.Vars())
		}
		if m, err := automata.Minimize(ctx, compiled.DFA); err != nil || m.States() != compiled.DFA.States() {
			t.Fatalf("%v minimises to %v, %v", compiled.DFA, m, err)
		}
		for padding := range 4 {
			a := oracle.Assignments(l.Vars()).Draw(t, "assignment")
			word := encode(a, compiled.Vars, max(a.Length(), 1)+padding/2, padding%2 == 1)
			if got, err := compiled.DFA.Accepts(ctx, word); err != nil || got != l.Holds(a) {
				t.Fatalf("on %v, for %v: got %t, %v", word, modelOf(a), got, err)
			}
		}
		if !oracle.Reach(t, ws1s.Iff(f, compiled.Formula())).Valid() {
			t.Fatal("as an atom, the automaton has other models")
		}
	})
}

// A call is the body with its parameters defined as the arguments.
func TestPredicates(t *testing.T) {
	t.Parallel()
	oracle.Check(t, 200, func(t *rapid.T) {
		body, l := oracle.Draw(t, 6)
		var args []ws1s.Expr
		var defs []ws1s.Formula
		for _, param := range l.Vars() {
			k := rapid.IntRange(0, 2).Draw(t, "offset")
			switch param := param.(type) {
			case *ws1s.BoolVar:
				arg := ws1s.Less(x, ws1s.Const(k))
				args, defs = append(args, arg), append(defs, ws1s.Iff(param, arg))
			case *ws1s.NatVar:
				arg := []ws1s.Nat{x, y, ws1s.Plus(x, 1)}[k]
				args, defs = append(args, arg), append(defs, ws1s.Eq(param, arg))
			case *ws1s.SetVar:
				arg := []ws1s.Set{A, B, ws1s.Union(A, B)}[k]
				args, defs = append(args, arg), append(defs, ws1s.SetEq(param, arg))
			}
		}
		call := ws1s.Define("body", l.Vars(), body).Call(args...)
		s := drawStrategy(t)
		res, err := s.prove(ws1s.Iff(call, ws1s.Exists(l.Vars(), ws1s.And(append(defs, body)...))))
		s.excuse(t, err)
		gives(t, ws1s.Valid)(res, err)
	})
}

func TestPredicateIsCompiledOnce(t *testing.T) {
	t.Parallel()
	var far []ws1s.Formula
	for k := range 8 {
		far = append(far, ws1s.Exists(y, ws1s.And(ws1s.In(y, A), ws1s.In(ws1s.Plus(y, k), B))))
	}
	costly := ws1s.Define("costly", ws1s.Vars{A, B}, ws1s.And(far...))
	steps := func(calls int) int64 {
		var fs []ws1s.Formula
		for range calls {
			fs = append(fs, costly.Call(ws1s.NewSet("S"), ws1s.NewSet("T")))
		}
		return gives(t, ws1s.Satisfiable)(ws1s.Decide(t.Context(), ws1s.And(fs...), ws1s.WithEngine(ws1s.Explicit))).Stats.Steps
	}
	if one, many := steps(1), steps(50); many > 10*one {
		t.Errorf("one call takes %d steps, and 50 take %d", one, many)
	}
}

func TestUnsatCore(t *testing.T) {
	t.Parallel()
	oracle.Check(t, 200, func(t *rapid.T) {
		assumptions := rapid.SliceOfN(oracle.Formulas(2), 3, 9).Draw(t, "assumptions")
		s := drawStrategy(t)
		core, err := ws1s.UnsatCore(ctx, assumptions, s.options()...)
		s.excuse(t, err)
		if oracle.Reach(t, ws1s.And(assumptions...)).Satisfiable() {
			if !errors.Is(err, ws1s.ErrSatisfiable) {
				t.Fatalf("satisfiable assumptions give %v, %v", core, err)
			}
			return
		}
		var members []ws1s.Formula
		for _, i := range core {
			members = append(members, assumptions[i])
		}
		if err != nil || !slices.IsSorted(core) || oracle.Reach(t, ws1s.And(members...)).Satisfiable() {
			t.Fatalf("got %v, %v; want a conflict in ascending order", core, err)
		}
		for i := range members {
			if !oracle.Reach(t, ws1s.And(slices.Concat(members[:i], members[i+1:])...)).Satisfiable() {
				t.Fatalf("the core %v does not need %d", core, core[i])
			}
		}
	})
}

func TestProgressGrowsUntilCancelled(t *testing.T) {
	t.Parallel()
	each(t, engines, func(t *testing.T, s strategy) {
		ctx, cancel := context.WithCancel(t.Context())
		defer cancel()
		var steps []int64
		res, err := ws1s.Decide(ctx, counter(40), s.options(ws1s.WithProgress(func(stats ws1s.Stats) {
			steps = append(steps, stats.Steps)
			if len(steps) == 3 {
				cancel()
			}
		}))...)
		if !errors.Is(err, context.Canceled) || res.Verdict != ws1s.Unknown || res.Model != nil {
			t.Fatalf("got %v, %v", res.Verdict, err)
		}
		steps = append(steps, res.Stats.Steps)
		if len(steps) != 4 || steps[0] == steps[2] || !slices.IsSorted(steps) {
			t.Errorf("the reports and the result have %v steps", steps)
		}
	})
}

func TestNamesOfConstants(t *testing.T) {
	t.Parallel()
	got := fmt.Sprint(ws1s.Unknown, ws1s.Satisfiable, ws1s.Unsatisfiable, ws1s.Valid, ws1s.Invalid, ws1s.Verdict(9),
		ws1s.Auto, ws1s.Lazy, ws1s.Explicit, ws1s.Engine(-1), ws1s.OpShiftDown)
	if want := "unknown satisfiable unsatisfiable valid invalid Verdict(9) auto lazy explicit Engine(-1) ShiftDown"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

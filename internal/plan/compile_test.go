package plan_test

import (
	"errors"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/selkie-solver/selkie/automata"
	"github.com/selkie-solver/selkie/internal/plan"
	"github.com/selkie-solver/selkie/internal/testbed/oracle"
	"github.com/selkie-solver/selkie/ws1s"
)

// gapless returns the formula that s is {0, …, n-1} for some n.
func gapless(s ws1s.Set) ws1s.Formula {
	i := ws1s.NewNat("i")
	return ws1s.ForAll(i, ws1s.Implies(ws1s.In(ws1s.Plus(i, 1), s), ws1s.In(i, s)))
}

// TestCompileInShortTurns lets the questions, and both ways to an order, get their turns on small formulas.
func TestCompileInShortTurns(t *testing.T) {
	t.Parallel()
	oracle.Check(t, 100, func(t *rapid.T) {
		f, g := oracle.Formulas(6).Draw(t, "f"), oracle.Formulas(4).Draw(t, "g")
		conjuncts := []ws1s.Formula{f, rapid.SampledFrom([]ws1s.Formula{g, ws1s.Or(f, g), ws1s.Iff(f, ws1s.Iff(f, g))}).Draw(t, "second")}
		vars, err := ws1s.FreeVars(t.Context(), ws1s.And(conjuncts...))
		for _, v := range vars {
			if s, ok := v.(*ws1s.SetVar); ok && rapid.Bool().Draw(t, "gapless") {
				conjuncts = append(conjuncts, gapless(s))
			}
		}
		whole := ws1s.And(conjuncts...)
		l := oracle.Reach(t, whole)
		tracks := rapid.Permutation(append(vars, ws1s.NewNat("unused"))).Draw(t, "tracks")
		turns := ws1s.Option(plan.WithTuning(plan.Tuning{FirstRound: 1}))
		got, errGot := ws1s.CompileOver(t.Context(), tracks, whole, turns)
		if err := errors.Join(err, errGot); err != nil {
			t.Fatal(err)
		}
		if !slices.Equal(got.Vars, tracks) || !oracle.Reach(t, ws1s.Iff(whole, got.Formula())).Valid() {
			t.Fatalf("the automaton over %v has other models", got.Vars)
		}
		unused := slices.IndexFunc(tracks, func(v ws1s.Var) bool { return v.Name() == "unused" })
		if slices.Contains(got.DFA.Tracks(), unused) != l.Satisfiable() {
			t.Fatal("a number needs a 1, even if the formula does not mention it")
		}
		if minimal, err := automata.Minimize(t.Context(), got.DFA); minimal.States() != got.DFA.States() {
			t.Fatalf("%v minimises to %v, %v", got.DFA, minimal, err)
		}
	})
}

// Each automaton is out of reach without one technique, which the step limit then shows.
func TestCompileSavesWork(t *testing.T) {
	t.Parallel()
	word, sets := ws1s.NewSet("W"), variables(1500, ws1s.NewSet)
	x := ws1s.NewNat("x")
	someIn := func(i int) ws1s.Formula { return ws1s.Exists(x, ws1s.In(x, sets[i])) }
	allInhabited := conjoin(40, someIn) // 2^40 states
	meet := func(i int) ws1s.Formula { return ws1s.Exists(x, ws1s.And(ws1s.In(x, sets[i]), ws1s.In(x, word))) }
	backwards := slices.Clone(sets)
	slices.Reverse(backwards)
	for name, test := range map[string]struct {
		f      ws1s.Formula
		tracks []*ws1s.SetVar
		states int
	}{
		"no model":            {ws1s.And(allInhabited, ws1s.Not(ws1s.Or(ws1s.Not(allInhabited), someIn(40), ws1s.Not(meet(40))))), sets[:41], 1},
		"an implied conjunct": {ws1s.And(ws1s.Subset(sets[40], sets[41]), ws1s.Or(allInhabited, ws1s.Not(someIn(40)), someIn(41))), sets[:42], 2},
		"a closed conjunct":   {ws1s.And(gapless(word), ws1s.Exists(ws1s.VarsOf(sets[:40]), ws1s.Iff(allInhabited, conjoin(39, someIn)))), nil, 3},
		"a chain, backwards":  {conjoin(len(sets)-1, func(i int) ws1s.Formula { return ws1s.Subset(sets[i], sets[i+1]) }), backwards, 2},
	} {
		a, err := ws1s.CompileOver(t.Context(), append(ws1s.VarsOf(test.tracks), word), test.f, ws1s.WithStepLimit(8_000_000))
		if err != nil || a.DFA.States() != test.states {
			t.Errorf("%s: got %v, %v; want %d states", name, a, err, test.states)
		}
	}
}

func TestCompileOverRefusesBadTracks(t *testing.T) {
	t.Parallel()
	x, y := ws1s.NewNat("x"), ws1s.NewNat("y")
	for _, tracks := range []ws1s.Vars{{x}, {x, y, x}, {x, nil, y}, {x, y, (*ws1s.SetVar)(nil)}} {
		if _, err := ws1s.CompileOver(t.Context(), tracks, ws1s.Less(x, y)); !errors.Is(err, ws1s.ErrMalformed) {
			t.Errorf("%d tracks: got %v", len(tracks), err)
		}
	}
}

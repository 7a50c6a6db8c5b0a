package ws1s_test

import (
	"errors"
	"testing"

	"pgregory.net/rapid"

	"github.com/selkie-solver/selkie/internal/testbed/oracle"
	"github.com/selkie-solver/selkie/ws1s"
)

func TestVerdictsAndModels(t *testing.T) {
	t.Parallel()
	oracle.Check(t, 800, func(t *rapid.T) {
		f, l := oracle.Draw(t, 16)
		for _, s := range strategies {
			decides(t, s, l)(s.decide(f))
			proves(t, s, l)(s.prove(f))
		}
	})
}

// A verdict depends on one model at most. Comparing a formula with the oracle's
// automaton makes it depend on all of them, so it shows any rewrite that changes
// the language. Such a comparison can be exponential for a lazy search, so a few
// may be given up.
func TestLanguages(t *testing.T) {
	t.Parallel()
	cases, givenUp := 0, map[string]int{}
	oracle.Check(t, 300, func(t *rapid.T) {
		f, l := oracle.Draw(t, 12)
		cases += 2
		for _, s := range strategies {
			for _, difference := range []ws1s.Formula{ws1s.And(f, l.Not().Formula()), ws1s.And(ws1s.Not(f), l.Formula())} {
				res, err := ws1s.Decide(ctx, difference, s.within(1<<19).options()...)
				if errors.Is(err, ws1s.ErrStepLimit) {
					givenUp[s.name]++
				} else if res.Verdict != ws1s.Unsatisfiable {
					t.Fatalf("%s differs from the oracle at %v (error %v)", s.name, res.Model, err)
				}
			}
		}
	})
	for name, n := range givenUp {
		if n > cases/20 {
			t.Errorf("%s gave up %d of %d comparisons", name, n, cases)
		}
	}
}

func TestShortestModels(t *testing.T) {
	t.Parallel()
	oracle.Check(t, 400, func(t *rapid.T) {
		f, l := oracle.Draw(t, 12)
		for _, s := range strategies {
			example := decides(t, s, l)(s.decide(f, ws1s.WithShortestModel())).Model
			counter := proves(t, s, l)(s.prove(f, ws1s.WithShortestModel())).Model
			if lengthOf(example) != l.Shortest() || lengthOf(counter) != l.Not().Shortest() {
				t.Fatalf("%s: got %v and the counter-example %v, want lengths %d and %d", s.name, example, counter, l.Shortest(), l.Not().Shortest())
			}
		}
	})
}

func FuzzDecide(f *testing.F) {
	f.Fuzz(rapid.MakeFuzz(func(t *rapid.T) {
		f, l := oracle.Draw(t, 16)
		s := drawStrategy(t)
		decides(t, s, l)(s.decide(f))
	}))
}

func TestTraps(t *testing.T) {
	t.Parallel()
	const valid, satisfiable, unsatisfiable = ws1s.Valid, ws1s.Satisfiable, ws1s.Unsatisfiable
	empty := func(s ws1s.Set) ws1s.Formula { return ws1s.SetEq(s, ws1s.Empty()) }
	above := ws1s.Define("above", x, ws1s.Less(y, x))
	hasSuccessor := ws1s.Define("hasSuccessor", x, ws1s.Exists(y, ws1s.Eq(y, ws1s.Plus(x, 1))))
	inA := ws1s.In(x, A)
	either, _ := oracle.Of(ws1s.Or(p, q, ws1s.In(x, A)))
	for _, test := range []struct {
		name string
		f    ws1s.Formula
		want ws1s.Verdict
	}{
		{"witness beyond every free variable", ws1s.Exists(y, ws1s.Less(ws1s.Plus(ws1s.Max(A), 5), y)), valid},
		{"set beyond every free variable", ws1s.Exists(B, ws1s.And(ws1s.In(ws1s.Plus(x, 3), B), ws1s.Subset(A, B))), valid},
		{"padding under two alternations", ws1s.ForAll(A, ws1s.Exists(x, ws1s.ForAll(y, ws1s.Implies(ws1s.In(y, A), ws1s.Less(y, x))))), valid},
		{"no greatest number", ws1s.Exists(x, ws1s.ForAll(y, ws1s.LessEq(y, x))), unsatisfiable},
		{"no infinite set", ws1s.And(ws1s.In(y, A), ws1s.ForAll(x, ws1s.Implies(inA, ws1s.In(ws1s.Plus(x, 1), A)))), unsatisfiable},
		{"empty word as the only model", empty(A), satisfiable},
		{"empty word as the only counter-example", ws1s.Exists(x, inA), satisfiable},
		{"Boolean in the empty word", ws1s.And(p, ws1s.Not(q), empty(A)), satisfiable},
		{"number in the empty word", ws1s.Exists(x, ws1s.True()), valid},
		{"least of the empty set", ws1s.Implies(empty(A), ws1s.Eq(ws1s.Min(A), ws1s.Max(A))), valid},
		{"subtraction stops at zero", ws1s.Eq(ws1s.Plus(ws1s.Minus(x, 2), 2), x), satisfiable},
		{"unused bound variable", ws1s.ForAll(ws1s.Vars{y, B, q}, inA), satisfiable},
		{"no bound variable", ws1s.Exists(ws1s.Vars{}, inA), satisfiable},
		{"variable bound twice at once", ws1s.Exists(ws1s.Vars{x, x}, ws1s.Less(y, x)), valid},
		{"rebound variable", ws1s.Exists(x, ws1s.And(inA, ws1s.ForAll(x, ws1s.Not(inA)))), unsatisfiable},
		{"variable both free and bound", ws1s.And(ws1s.Not(inA), ws1s.Exists(x, inA)), satisfiable},
		{"two variables of one name", ws1s.Less(ws1s.NewNat("x"), x), satisfiable},
		{"substitution must not capture", ws1s.Exists(x, ws1s.And(ws1s.Eq(x, y), ws1s.Exists(y, ws1s.Less(x, y)))), valid},
		{"argument must not be captured", hasSuccessor.Call(y), valid},
		{"global of a predicate is captured", ws1s.ForAll(y, above.Call(z)), unsatisfiable},
		{"circular equality", ws1s.Exists(x, ws1s.Eq(x, ws1s.Plus(x, 1))), unsatisfiable},
		{"equality that bounds from below", ws1s.Exists(x, ws1s.Eq(ws1s.Plus(x, 2), y)), satisfiable},
		{"variables removed as trivial", ws1s.Or(inA, ws1s.Not(inA), p), valid},
		{"variables removed by substitution", ws1s.And(ws1s.Eq(x, ws1s.Plus(y, 3)), ws1s.Eq(y, ws1s.Const(2)), ws1s.SetEq(A, ws1s.SetOf(x)), ws1s.Iff(p, inA)), satisfiable},
		{"variable of the other disjunct", ws1s.Or(ws1s.Less(z, z), inA), satisfiable},
		{"automaton on fixed Booleans", ws1s.And(ws1s.Not(p), ws1s.Not(q), either.Formula()), satisfiable},
		{"variable of an unused argument", ws1s.Define("constant", x, p).Call(z), satisfiable},
	} {
		t.Run(test.name, func(t *testing.T) {
			l, ok := oracle.Of(test.f)
			if !ok || l.Valid() != (test.want == valid) || l.Satisfiable() != (test.want != unsatisfiable) {
				t.Fatalf("the oracle does not find %v %v", test.f, test.want)
			}
			for _, s := range strategies {
				decides(t, s, l)(s.decide(test.f))
				proves(t, s, l)(s.prove(test.f))
			}
		})
	}
}

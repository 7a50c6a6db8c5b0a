package presburger_test

import (
	"math/rand/v2"
	"testing"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/expr"
	"github.com/selkie-solver/selkie/internal/nodes"
	"github.com/selkie-solver/selkie/internal/presburger"
	"github.com/selkie-solver/selkie/internal/testbed/oracle"
	"github.com/selkie-solver/selkie/ws1s"
)

// comparisons draws formulas over numbers that are only compared.
type comparisons struct {
	*rand.Rand
	vars []*ws1s.NatVar
}

func (g comparisons) variable() *ws1s.NatVar { return g.vars[g.IntN(len(g.vars))] }

func (g comparisons) number() ws1s.Nat {
	switch g.IntN(12) {
	case 0, 1:
		return ws1s.Const(g.IntN(4))
	case 2:
		return ws1s.Minus(g.number(), g.IntN(4))
	case 3:
		return ws1s.IfNat(g.formula(g.IntN(2)), g.variable(), g.number())
	}
	return ws1s.Plus(g.variable(), g.IntN(3))
}

func (g comparisons) formula(depth int) ws1s.Formula {
	if depth == 0 {
		return [...]func(x, y ws1s.Nat) ws1s.Formula{ws1s.Eq, ws1s.Less, ws1s.LessEq}[g.IntN(3)](g.number(), g.number())
	}
	f := g.formula(depth - 1)
	switch g.IntN(6) {
	case 0:
		return ws1s.Exists(g.variable(), f)
	case 1:
		return ws1s.ForAll(g.variable(), f)
	case 2:
		return ws1s.Iff(f, g.formula(depth-1))
	case 3:
		return ws1s.Implies(f, g.formula(depth-1))
	}
	return ws1s.And(f, g.formula(depth-1))
}

func TestNumbersAgreeWithAutomata(t *testing.T) {
	t.Parallel()
	g := comparisons{rand.New(rand.NewPCG(oracle.Seed(t), 0)), []*ws1s.NatVar{ws1s.NewNat("x"), ws1s.NewNat("y"), ws1s.NewNat("z")}}
	for range oracle.Cases(600) {
		f := ws1s.ForAll(g.variable(), ws1s.Exists(g.variable(), g.formula(g.IntN(4))))
		if g.IntN(2) == 0 {
			f = ws1s.Not(f)
		}
		b := budget.Of(t.Context())
		if !presburger.Suits(b, nodes.Of(f)) {
			t.Fatalf("%v does not suit", f)
		}
		var vars []*expr.Node
		free, err := ws1s.FreeVars(t.Context(), f)
		if err != nil {
			t.Fatal(err)
		}
		for _, v := range free {
			vars = append(vars, nodes.Of(v))
		}
		answer := presburger.Search(b, nodes.Of(f), vars)
		for i, value := range answer.Model {
			f = ws1s.And(f, ws1s.Eq(free[i].(ws1s.Nat), ws1s.Const(int(value.N))))
		}
		want, err := ws1s.Decide(t.Context(), f, ws1s.WithEngine(ws1s.Explicit))
		if err != nil || answer.Satisfiable != (want.Verdict == ws1s.Satisfiable) {
			t.Fatalf("%v: got %+v, but automata give %v, %v", f, answer, want.Verdict, err)
		}
	}
}

// Eliminating these four quantifiers takes four million steps, and automata must count.
func TestAlternationsOverNumbersCostTheSameInAnyUnit(t *testing.T) {
	t.Parallel()
	for _, unit := range []int{1, 1000, 100_000_000} {
		a, b, c, d := ws1s.NewNat("a"), ws1s.NewNat("b"), ws1s.NewNat("c"), ws1s.NewNat("d")
		x, y, z, w := ws1s.NewNat("x"), ws1s.NewNat("y"), ws1s.NewNat("z"), ws1s.NewNat("w")
		plus := func(t ws1s.Nat, k int) ws1s.Nat { return ws1s.Plus(t, k*unit) }
		less, eq := ws1s.Less, ws1s.Eq
		f := ws1s.ForAll(x, ws1s.Exists(y, ws1s.ForAll(z, ws1s.Exists(w, ws1s.And(
			ws1s.Or(less(plus(x, 3), a), less(plus(y, 7), b), less(z, plus(c, 5)), eq(plus(w, 2), d)),
			ws1s.Or(less(x, plus(y, 9)), less(plus(z, 4), w), less(plus(a, 11), z)),
			ws1s.Or(ws1s.Not(eq(y, plus(z, 6))), less(w, plus(x, 13)), less(plus(b, 8), w)),
			ws1s.Or(less(plus(w, 5), y), less(plus(d, 3), x), eq(plus(z, 2), c)),
			ws1s.Or(ws1s.Not(eq(plus(x, 1), w)), less(plus(y, 10), c), less(z, plus(d, 12))),
		)))))
		for _, question := range []ws1s.Formula{f, ws1s.Not(f)} {
			if got, err := ws1s.Decide(t.Context(), question, ws1s.WithStepLimit(1<<20)); got.Verdict != ws1s.Satisfiable {
				t.Errorf("in units of %d: got %v, %v", unit, got.Verdict, err)
			}
		}
	}
}

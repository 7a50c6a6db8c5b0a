package ws1s_test

import (
	"math/rand/v2"
	"testing"

	"github.com/selkie-solver/selkie/internal/testbed/oracle"
	"github.com/selkie-solver/selkie/ws1s"
)

// Deep ladders are balanced when they are lowered. Each rung here decides for one
// value of x, so that every rung matters, and the ladder is compared with the table
// of what it decides.
func TestDeepLaddersKeepTheirMeaning(t *testing.T) {
	t.Parallel()
	random := rand.New(rand.NewPCG(oracle.Seed(t), 0))
	x := ws1s.NewNat("x")
	constant := map[bool]ws1s.Formula{false: ws1s.False(), true: ws1s.True()}
	type ladder struct {
		f ws1s.Formula
		n ws1s.Nat // 1 for true
		s ws1s.Set // all numbers that it holds of
	}
	for range 12 {
		depth, kinds := 60+random.IntN(60), [][]int{{0, 1, 2, 3}, {4, 5}, {0, 1, 2, 3, 4, 5}}[random.IntN(3)]
		l := ladder{ws1s.False(), ws1s.Const(0), ws1s.Empty()}
		holds, chosen := make([]bool, depth+1), make([]bool, depth+1)
		for range depth {
			i, v := random.IntN(depth), random.IntN(2) == 0
			here := ws1s.Eq(x, ws1s.Const(i))
			switch kinds[random.IntN(len(kinds))] {
			case 0:
				l.f, holds[i] = ws1s.If(here, constant[v], l.f), v
			case 1:
				l.f, holds[i] = ws1s.Or(l.f, here), true
			case 2:
				l.f, holds[i] = ws1s.And(ws1s.Not(here), l.f), false
			case 3:
				l.f, holds[i] = ws1s.Implies(ws1s.Not(l.f), here), true
			case 4:
				l.f, holds[i] = ws1s.Xor(l.f, here), !holds[i]
			case 5:
				l.f, holds[i] = ws1s.Iff(ws1s.Not(here), l.f), !holds[i]
			}
			chosen[i] = v
			value, only := ws1s.Const(map[bool]int{true: 1}[v]), ws1s.SetOf(ws1s.Const(i))
			l.n = []ws1s.Nat{ws1s.IfNat(here, value, l.n), ws1s.IfNat(ws1s.Not(here), l.n, value)}[random.IntN(2)]
			switch {
			case v:
				l.s = []ws1s.Set{ws1s.Union(l.s, only), ws1s.IfSet(here, only, l.s)}[random.IntN(2)]
			default:
				l.s = ws1s.Diff(l.s, only)
			}
		}
		table := func(column []bool) ws1s.Formula {
			var cases []ws1s.Formula
			for i, v := range column {
				if v {
					cases = append(cases, ws1s.Eq(x, ws1s.Const(i)))
				}
			}
			return ws1s.Or(cases...)
		}
		for name, f := range map[string]ws1s.Formula{
			"formula": ws1s.Iff(l.f, table(holds)),
			"number":  ws1s.Iff(ws1s.Eq(l.n, ws1s.Const(1)), table(chosen)),
			"set":     ws1s.Iff(ws1s.In(x, l.s), table(chosen)),
		} {
			if res, err := ws1s.Prove(t.Context(), f); res.Verdict != ws1s.Valid {
				t.Errorf("a %s of depth %d: got %v at %v, %v", name, depth, res.Verdict, res.Model, err)
			}
		}
	}
}

// Naming the term at the bottom copies every rung, and the copy must be balanced too.
func TestALadderOverANamedTermStaysLinear(t *testing.T) {
	t.Parallel()
	f := ws1s.Less(ws1s.Minus(ws1s.NewNat("x"), 1), ws1s.NewNat("y"))
	for range 1000 {
		f = ws1s.Or(ws1s.NewBool("a"), ws1s.And(ws1s.NewBool("b"), f))
	}
	res, err := ws1s.Decide(t.Context(), f, ws1s.WithStepLimit(1e6))
	if res.Verdict != ws1s.Satisfiable {
		t.Errorf("got %v, %v", res.Verdict, err)
	}
}

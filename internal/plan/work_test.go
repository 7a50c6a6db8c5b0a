package plan_test

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/selkie-solver/selkie/internal/core"
	"github.com/selkie-solver/selkie/internal/plan"
	"github.com/selkie-solver/selkie/ws1s"
)

func variables[V ws1s.Var](n int, newVar func(string) V) []V {
	vars := make([]V, n)
	for i := range vars {
		vars[i] = newVar(fmt.Sprint("v", i))
	}
	return vars
}

func conjoin(n int, f func(i int) ws1s.Formula) ws1s.Formula {
	fs := make([]ws1s.Formula, n)
	for i := range fs {
		fs[i] = f(i)
	}
	return ws1s.And(fs...)
}

// diamonds says that n branches in a row, each of which adds at least 400 on either side,
// add less than that together.
func diamonds(n int) ws1s.Formula {
	v, left, right := variables(n+1, ws1s.NewNat), variables(n, ws1s.NewNat), variables(n, ws1s.NewNat)
	chain := conjoin(n, func(i int) ws1s.Formula {
		via := func(w ws1s.Nat, first, second int) ws1s.Formula {
			return ws1s.And(ws1s.LessEq(ws1s.Plus(v[i], first), w), ws1s.LessEq(ws1s.Plus(w, second), v[i+1]))
		}
		return ws1s.Or(via(left[i], 100+i, 300), via(right[i], 200, 200+i))
	})
	return ws1s.And(chain, ws1s.Less(v[n], ws1s.Plus(v[0], 400*n)))
}

// timetable says, in seconds, that at any time of a day a free slot starts within the hour, and
// that each moment of the slot is followed soon by one outside three more windows.
func timetable() ws1s.Formula {
	v := variables(8, ws1s.NewNat)
	day, b, c, d, now, slot, moment, next := v[0], v[1], v[2], v[3], v[4], v[5], v[6], v[7]
	within := func(x, start ws1s.Nat, length int) ws1s.Formula {
		return ws1s.And(ws1s.LessEq(start, x), ws1s.LessEq(x, ws1s.Plus(start, length)))
	}
	avoids := func(meeting ws1s.Nat, length int) ws1s.Formula {
		return ws1s.Or(ws1s.Less(ws1s.Plus(slot, 600), meeting), ws1s.Less(ws1s.Plus(meeting, length), slot))
	}
	outside := func(start ws1s.Nat, from int, end ws1s.Nat, to int) ws1s.Formula {
		return ws1s.Or(ws1s.Less(next, ws1s.Plus(start, from)), ws1s.Less(ws1s.Plus(end, to), next))
	}
	followed := ws1s.Exists(next, ws1s.And(within(next, moment, 300), outside(b, 5000, c, 7000), outside(d, 100, day, 9000), outside(c, 40, b, 300)))
	suits := ws1s.And(avoids(b, 1800), avoids(c, 900), avoids(d, 700), ws1s.ForAll(moment, ws1s.Implies(within(moment, slot, 600), followed)))
	return ws1s.ForAll(now, ws1s.Implies(within(now, day, 86400), ws1s.Exists(slot, ws1s.And(within(slot, now, 3600), suits))))
}

// Each formula is quadratic or exponential without one technique, which the step limit
// then shows. Steps repeat exactly, so this does not depend on the machine. Where the
// technique has a switch, the test also shows that the limit strikes without it.
func TestTechniquesSaveWork(t *testing.T) {
	t.Parallel()
	x, y, s := ws1s.NewNat("x"), ws1s.NewNat("y"), ws1s.NewSet("S")
	in := func(t ws1s.Nat, k int) ws1s.Formula { return ws1s.In(ws1s.Plus(t, k), s) }
	tests := []struct {
		name   string
		engine ws1s.Engine
		off    plan.Tuning
		steps  int64
		f      func() ws1s.Formula
		want   ws1s.Verdict
	}{
		{"windows", ws1s.Explicit, plan.Tuning{}, 1 << 20, func() ws1s.Formula {
			return conjoin(2000, func(i int) ws1s.Formula { return in(x, i) })
		}, ws1s.Satisfiable},
		{"windows of several atoms", ws1s.Explicit, plan.Tuning{}, 3 << 20, func() ws1s.Formula {
			return conjoin(1000, func(i int) ws1s.Formula { return ws1s.Or(in(x, 2*i), in(x, 2*i+1)) })
		}, ws1s.Satisfiable},
		{"tracks along a shuffled chain", ws1s.Explicit, plan.Tuning{Off: plan.Buckets, Without: core.Interleaving | core.Arrangement}, 1 << 20, func() ws1s.Formula {
			v, order := variables(1001, ws1s.NewSet), rand.New(rand.NewPCG(1, 2)).Perm(1000)
			chain := conjoin(1000, func(i int) ws1s.Formula { return ws1s.Subset(v[order[i]], v[order[i]+1]) })
			return ws1s.Iff(chain, ws1s.Not(ws1s.Subset(v[0], v[1000])))
		}, ws1s.Satisfiable},
		{"tracks arranged by cutwidth", ws1s.Explicit, plan.Tuning{Without: core.Arrangement}, 1 << 18, func() ws1s.Formula {
			a, b := variables(40, ws1s.NewBool), variables(40, ws1s.NewBool)
			all := func(v []*ws1s.BoolVar) ws1s.Formula { return conjoin(40, func(i int) ws1s.Formula { return v[i] }) }
			return ws1s.Iff(ws1s.Iff(all(a), all(b)), conjoin(40, func(i int) ws1s.Formula { return ws1s.Iff(a[i], b[i]) }))
		}, ws1s.Satisfiable},
		{"cases under one quantifier", ws1s.Explicit, plan.Tuning{}, 1 << 18, func() ws1s.Formula {
			apart := conjoin(40, func(i int) ws1s.Formula { return ws1s.Not(in(x, i+1)) })
			return ws1s.And(in(y, 0), ws1s.ForAll(x, ws1s.Implies(in(x, 0), apart)))
		}, ws1s.Satisfiable},
		{"large witnesses", ws1s.Auto, plan.Tuning{Without: core.Limit}, 1 << 14, func() ws1s.Formula {
			sets, z := variables(10, ws1s.NewSet), ws1s.NewNat("z")
			convex := conjoin(10, func(i int) ws1s.Formula {
				return ws1s.Implies(ws1s.And(ws1s.In(x, sets[i]), ws1s.LessEq(x, y), ws1s.LessEq(y, z), ws1s.In(z, sets[i])), ws1s.In(y, sets[i]))
			})
			return ws1s.Exists(ws1s.VarsOf(sets), ws1s.ForAll(x, ws1s.Exists(ws1s.Vars{y, z}, ws1s.Not(convex))))
		}, ws1s.Unsatisfiable},
		{"constant sets", ws1s.Explicit, plan.Tuning{Without: core.Equalities}, 1 << 16, func() ws1s.Formula {
			tags := ws1s.NewSet("Tags")
			constant := ws1s.SetEq(tags, ws1s.SetOf(ws1s.Const(0), ws1s.Const(2), ws1s.Const(3)))
			return ws1s.And(constant, ws1s.ForAll(x, ws1s.Implies(ws1s.In(x, tags), ws1s.Iff(in(x, 0), in(x, 30)))), in(y, 0))
		}, ws1s.Satisfiable},
		{"sharing up to renaming", ws1s.Explicit, plan.Tuning{}, 1 << 18, func() ws1s.Formula {
			a, b, c := ws1s.NewSet("A"), ws1s.NewSet("B"), ws1s.NewSet("C")
			p := ws1s.Define("p", ws1s.Vars{a, b}, ws1s.Subset(a, b))
			for range 100 {
				p = ws1s.Define("p", ws1s.Vars{a, b}, ws1s.Exists(c, ws1s.And(p.Call(a, c), p.Call(c, b))))
			}
			return ws1s.And(p.Call(a, b), ws1s.Not(ws1s.Subset(a, b)))
		}, ws1s.Unsatisfiable},
		{"a search where automata explode", ws1s.Auto, plan.Tuning{Off: ^plan.Automata}, 1 << 19, func() ws1s.Formula {
			return ws1s.And(in(y, 0), ws1s.ForAll(x, ws1s.Implies(ws1s.And(ws1s.Less(x, y), in(x, 0)), in(x, 50))))
		}, ws1s.Satisfiable},
		{"elimination of free numbers", ws1s.Auto, plan.Tuning{Off: plan.Elimination}, 1 << 18, func() ws1s.Formula { return diamonds(20) }, ws1s.Unsatisfiable},
		{"elimination of compared numbers", ws1s.Auto, plan.Tuning{Off: plan.Comparisons}, 1 << 19, timetable, ws1s.Satisfiable},
	}
	for _, test := range tests {
		t.Run(test.name, func(t *testing.T) {
			t.Parallel()
			decide := func(tuning plan.Tuning) (ws1s.Result, error) {
				return ws1s.Decide(t.Context(), test.f(), ws1s.WithEngine(test.engine), ws1s.WithStepLimit(test.steps), ws1s.Option(plan.WithTuning(tuning)))
			}
			res, err := decide(plan.Tuning{})
			if err != nil || res.Verdict != test.want {
				t.Errorf("got %v and error %v, want %v", res.Verdict, err, test.want)
			}
			if test.off == (plan.Tuning{}) {
				return
			}
			if res, err := decide(test.off); !errors.Is(err, ws1s.ErrStepLimit) {
				t.Errorf("without the technique it takes only %d steps, and ends with %v", res.Stats.Steps, err)
			}
		})
	}
}

package plan_test

import (
	"fmt"
	"math/rand/v2"
	"testing"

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

// Each formula is quadratic or exponential without one technique, which the step
// limit then shows. Steps repeat exactly, so this does not depend on the machine.
func TestTechniquesSaveWork(t *testing.T) {
	x, y, s := ws1s.NewNat("x"), ws1s.NewNat("y"), ws1s.NewSet("S")
	in := func(t ws1s.Nat, k int) ws1s.Formula { return ws1s.In(ws1s.Plus(t, k), s) }
	tests := []struct {
		name   string
		engine ws1s.Engine
		f      func() ws1s.Formula
		want   ws1s.Verdict
	}{
		{"windows", ws1s.Explicit, func() ws1s.Formula {
			return conjoin(2000, func(i int) ws1s.Formula { return in(x, i) })
		}, ws1s.Satisfiable},
		{"windows of several atoms", ws1s.Explicit, func() ws1s.Formula {
			return conjoin(1000, func(i int) ws1s.Formula { return ws1s.Or(in(x, 2*i), in(x, 2*i+1)) })
		}, ws1s.Satisfiable},
		{"tracks along a shuffled chain", ws1s.Explicit, func() ws1s.Formula {
			v, order := variables(1001, ws1s.NewSet), rand.New(rand.NewPCG(1, 2)).Perm(1000)
			chain := conjoin(1000, func(i int) ws1s.Formula { return ws1s.Subset(v[order[i]], v[order[i]+1]) })
			return ws1s.And(chain, ws1s.Not(ws1s.Subset(v[0], v[1000])))
		}, ws1s.Unsatisfiable},
		{"tracks arranged by ties", ws1s.Explicit, func() ws1s.Formula {
			a, b := variables(40, ws1s.NewBool), variables(40, ws1s.NewBool)
			all := func(v []*ws1s.BoolVar) ws1s.Formula { return conjoin(40, func(i int) ws1s.Formula { return v[i] }) }
			return ws1s.Iff(ws1s.Iff(all(a), all(b)), conjoin(40, func(i int) ws1s.Formula { return ws1s.Iff(a[i], b[i]) }))
		}, ws1s.Satisfiable},
		{"cases under one quantifier", ws1s.Explicit, func() ws1s.Formula {
			apart := conjoin(40, func(i int) ws1s.Formula { return ws1s.Not(in(x, i+1)) })
			return ws1s.And(in(y, 0), ws1s.ForAll(x, ws1s.Implies(in(x, 0), apart)))
		}, ws1s.Satisfiable},
		{"simulation", ws1s.Explicit, func() ws1s.Formula {
			v := variables(40, ws1s.NewNat)
			f, marks := ws1s.True(), variables(3, ws1s.NewSet)
			for i := len(v) - 1; i > 0; i-- {
				f = ws1s.Exists(v[i], ws1s.And(ws1s.Less(v[i-1], v[i]), ws1s.In(v[i], marks[i%3]), f))
			}
			return ws1s.And(in(y, 0), ws1s.ForAll(v[0], ws1s.Implies(ws1s.Less(v[0], y), f)))
		}, ws1s.Satisfiable},
		{"sharing up to renaming", ws1s.Explicit, func() ws1s.Formula {
			a, b, c := ws1s.NewSet("A"), ws1s.NewSet("B"), ws1s.NewSet("C")
			p := ws1s.Define("p", ws1s.Vars{a, b}, ws1s.Subset(a, b))
			for range 100 {
				p = ws1s.Define("p", ws1s.Vars{a, b}, ws1s.Exists(c, ws1s.And(p.Call(a, c), p.Call(c, b))))
			}
			return ws1s.And(p.Call(a, b), ws1s.Not(ws1s.Subset(a, b)))
		}, ws1s.Unsatisfiable},
		{"a search where automata explode", ws1s.Auto, func() ws1s.Formula {
			return ws1s.And(in(y, 0), ws1s.ForAll(x, ws1s.Implies(ws1s.And(ws1s.Less(x, y), in(x, 0)), in(x, 50))))
		}, ws1s.Satisfiable},
	}
	for _, test := range tests {
		t.Run(test.name, func(t *testing.T) {
			res, err := ws1s.Decide(t.Context(), test.f(), ws1s.WithEngine(test.engine), ws1s.WithStepLimit(3<<20))
			if err != nil || res.Verdict != test.want {
				t.Errorf("got %v and error %v, want %v", res.Verdict, err, test.want)
			}
			t.Log(res.Stats.Steps, "steps")
		})
	}
}

package buckets_test

import (
	"fmt"
	"testing"

	"pgregory.net/rapid"

	"github.com/selkie-solver/selkie/internal/plan"
	"github.com/selkie-solver/selkie/internal/testbed/oracle"
	"github.com/selkie-solver/selkie/ws1s"
)

var alone = ws1s.Option(plan.WithTuning(plan.Tuning{Only: plan.Buckets}))

// Each link of a chain is a random formula on a few of its variables, so the
// oracle can check the model link by link.
func TestChains(t *testing.T) {
	t.Parallel()
	models := 0
	oracle.Check(t, 200, func(t *rapid.T) {
		var bools, nats, sets []ws1s.Expr
		for i := range 8 {
			bools = append(bools, ws1s.NewBool(fmt.Sprint("b", i)))
			nats = append(nats, ws1s.NewNat(fmt.Sprint("x", i)))
			sets = append(sets, ws1s.NewSet(fmt.Sprint("S", i)))
		}
		var links []ws1s.Formula
		for i := range 6 {
			f, l := oracle.Draw(t, 3)
			with := map[ws1s.Var]ws1s.Expr{}
			for j, v := range l.Vars() {
				switch v.(type) {
				case *ws1s.BoolVar:
					with[v] = bools[i+j%3]
				case *ws1s.NatVar:
					with[v] = nats[i+j%3]
				default:
					with[v] = sets[i+j%3]
				}
			}
			if l.Satisfiable() {
				links = append(links, ws1s.Substitute(f, with))
			}
			// This makes the words long enough for their letters to repeat.
			links = append(links, ws1s.Or(ws1s.Less(ws1s.Plus(nats[i].(ws1s.Nat), 5), nats[i+1].(ws1s.Nat)), ws1s.In(ws1s.Const(4), sets[i+1].(ws1s.Set))))
		}
		res, err := ws1s.Decide(t.Context(), ws1s.And(links...), alone)
		other, otherErr := ws1s.Decide(t.Context(), ws1s.And(links...))
		if err != nil || otherErr != nil || res.Verdict != other.Verdict {
			t.Fatalf("got %v and error %v, want %v and error %v", res.Verdict, err, other.Verdict, otherErr)
		}
		if res.Model == nil {
			return
		}
		models++
		for _, link := range links {
			if !oracle.Reach(t, link).Holds(oracle.AssignmentOf(res.Model)) {
				t.Fatalf("%v is no model of %v", res.Model, link)
			}
		}
	})
	if models < 10 {
		t.Errorf("only %d chains had a model", models)
	}
}

// cursor moves on by 4 or 8 at each of n branches, and starts at a multiple of 4.
func cursor(n, offset int) (f ws1s.Formula, vars ws1s.Vars) {
	x, p, s := ws1s.NewNat("x"), ws1s.NewNat("p"), ws1s.NewSet("S")
	descends := ws1s.ForAll(p, ws1s.Implies(ws1s.And(ws1s.In(p, s), ws1s.Less(ws1s.Const(0), p)),
		ws1s.And(ws1s.LessEq(ws1s.Const(4), p), ws1s.In(ws1s.Minus(p, 4), s))))
	aligned := ws1s.Define("aligned", x, ws1s.Exists(s, ws1s.And(ws1s.In(x, s), descends)))
	at := ws1s.NewNat("x0")
	vars = ws1s.Vars{at}
	conjuncts := []ws1s.Formula{aligned.Call(at)}
	for i := range n {
		next, branch := ws1s.NewNat(fmt.Sprint("x", i+1)), ws1s.NewBool(fmt.Sprint("b", i))
		conjuncts = append(conjuncts, ws1s.If(branch, ws1s.Eq(next, ws1s.Plus(at, 4)), ws1s.Eq(next, ws1s.Plus(at, 8))))
		vars = append(vars, next, branch)
		at = next
	}
	return ws1s.And(append(conjuncts, ws1s.Not(aligned.Call(ws1s.Plus(at, offset))))...), vars
}

func TestFreeVariablesCostAboutWhatBoundOnesDo(t *testing.T) {
	t.Parallel()
	for offset, want := range []ws1s.Verdict{ws1s.Unsatisfiable, ws1s.Satisfiable} {
		f, vars := cursor(60, offset)
		bound, err := ws1s.Decide(t.Context(), ws1s.Exists(vars, f))
		if err != nil || bound.Verdict != want {
			t.Fatalf("bound: got %v and error %v, want %v", bound.Verdict, err, want)
		}
		for _, engine := range []ws1s.Engine{ws1s.Auto, ws1s.Explicit} {
			free, err := ws1s.Decide(t.Context(), f, ws1s.WithEngine(engine), ws1s.WithStepLimit(2*bound.Stats.Steps))
			if err != nil || free.Verdict != want {
				t.Errorf("%v: got %v and error %v, want %v", engine, free.Verdict, err, want)
			}
			t.Log(engine, bound.Stats.Steps, free.Stats.Steps)
		}
	}
}

package core_test

import (
	"testing"

	"pgregory.net/rapid"

	"github.com/selkie-solver/selkie/internal/core"
	"github.com/selkie-solver/selkie/internal/testbed/oracle"
	"github.com/selkie-solver/selkie/ws1s"
)

func TestRewritesKeepTheMeaning(t *testing.T) {
	t.Parallel()
	oracle.Check(t, 1000, func(t *rapid.T) {
		g := generator{T: t}
		f := g.formula(oneOf(g, 3, 5, 8))
		tr := newTranslator(0)
		lowered := tr.lower(f)
		checkSame(t, tr.lift(lowered), f)
		checkSame(t, tr.lift(tr.EliminateCompared(lowered)), f)
	})
}

// A rewrite that is off lets the later ones meet formulas that it would have taken.
func TestAnyRewritesMayBeOff(t *testing.T) {
	t.Parallel()
	oracle.Check(t, 1000, func(t *rapid.T) {
		g := generator{T: t}
		var disabled core.Rewrite
		for _, r := range core.AllRewrites.Each() {
			disabled |= oneOf(g, r, 0, 0)
		}
		f := g.formula(oneOf(g, 3, 5, 8))
		t.Log("without", disabled)
		tr := newTranslator(disabled)
		checkSame(t, tr.lift(tr.lower(f)), f)
	})
}

func TestLongConjunctions(t *testing.T) {
	t.Parallel()
	oracle.Check(t, 25, func(t *rapid.T) {
		g := generator{T: t}
		f := ws1s.Exists(g.variables(), ws1s.And(g.longList()...))
		tr := newTranslator(0)
		checkSame(t, tr.lift(tr.lower(f)), f)
	})
}

func TestComparedNumbersDisappear(t *testing.T) {
	t.Parallel()
	oracle.Check(t, 1000, func(t *rapid.T) {
		g := generator{T: t, onlyNumbers: true}
		f := ws1s.ForAll(x, g.formula(oneOf(g, 3, 6, 10)))
		tr := newTranslator(oneOf(g, 0, core.AllRewrites&^core.TestPoints&^core.AntiPrenexing))
		// Under an equivalence no quantifier is one that a search could drop.
		lowered := tr.EliminateCompared(tr.lower(ws1s.Iff(f, a)))
		if lowered.Height > 0 {
			t.Fatalf("%v\nkeeps a quantifier:\n%v", f, tr.lift(lowered))
		}
		checkSame(t, tr.lift(lowered), ws1s.Iff(f, a))
	})
}

// Definitions promises that the values keep a formula satisfiable, whatever the
// variables are that it may not define.
func TestDefinitionsKeepModels(t *testing.T) {
	t.Parallel()
	oracle.Check(t, 500, func(t *rapid.T) {
		g := generator{T: t}
		tr := newTranslator(0)
		f := tr.lower(ws1s.And(g.formulas(oneOf(g, 2, 3, 5), 5)...))
		allowed := core.Allowed{Offsets: oneOf(g, true, false), Formulas: oneOf(g, true, false)}
		var bound ws1s.Vars
		for _, v := range f.Args {
			may := oneOf(g, true, true, false)
			allowed.Vars = append(allowed.Vars, may)
			if may {
				bound = append(bound, tr.vars[v])
			}
		}
		conjuncts := tr.Conjuncts(f.Local(), func(core.Formula) bool { return true })
		values := tr.Definitions(f.Local(), conjuncts, allowed)
		if values == nil {
			return
		}
		for i, v := range values {
			if !allowed.Offsets && v.Var != core.NoVar && v.K != 0 {
				t.Fatalf("parameter %d has an offset", i)
			}
			if !allowed.Formulas && v.Formula != nil && len(v.Formula.Args) > 0 && v.Formula.Op != core.Bool {
				t.Fatalf("parameter %d is a formula", i)
			}
		}
		defined := tr.Substitute(f.Local(), values).With(f.Args)
		checkSame(t, ws1s.Exists(bound, tr.lift(defined)), ws1s.Exists(bound, tr.lift(f)))
	})
}

func TestIntervals(t *testing.T) {
	t.Parallel()
	oracle.Check(t, 500, func(t *rapid.T) {
		g := generator{T: t}
		other := oneOf(g, num(0), ws1s.Nat(y))
		var fs []ws1s.Formula
		for range 2 + g.upTo(6) {
			t, u := plus(x, oneOf(g, 0, 3)), plus(other, oneOf(g, 0, 1, 2, 3, 4, 5, 6, 7))
			fs = append(fs, oneOf(g, not(eq(t, u)), not(eq(t, u)), not(eq(u, t)), not(eq(u, t)), less(t, u), less(u, t), g.signed(eq(t, u))))
		}
		tr := newTranslator(0)
		checkSame(t, tr.lift(tr.lower(and(fs...))), and(fs...))
	})
}

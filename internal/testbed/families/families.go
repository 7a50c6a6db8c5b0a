// Package families generates, at any size, the parametric formulas on which
// Fiedor, Holík, Janků, Lengál and Vojnar, "Lazy Automata Techniques for WS1S",
// compare solvers. A size below 0 counts as 0.
package families

import (
	"strconv"

	"github.com/selkie-solver/selkie/ws1s"
)

// variables returns n new variables, one by one and as a binder.
func variables[V ws1s.Var](n int, prefix string, newVar func(string) V) ([]V, ws1s.Vars) {
	var vs []V
	var all ws1s.Vars
	for i := range n {
		v := newVar(prefix + strconv.Itoa(i+1))
		vs, all = append(vs, v), append(all, v)
	}
	return vs, all
}

// each returns the conjunction of f over vs.
func each[V ws1s.Var](vs []V, f func(V) ws1s.Formula) ws1s.Formula {
	conjuncts := make([]ws1s.Formula, len(vs))
	for i, v := range vs {
		conjuncts[i] = f(v)
	}
	return ws1s.And(conjuncts...)
}

// chain returns the conjunction of link over the neighbours in vs.
func chain[V ws1s.Var](vs []V, link func(v, next V) ws1s.Formula) ws1s.Formula {
	var links []ws1s.Formula
	for i := 1; i < len(vs); i++ {
		links = append(links, link(vs[i-1], vs[i]))
	}
	return ws1s.And(links...)
}

// HornLeq returns ∃x₁ … ∃xₙ. x₁ < x₂ ∧ … ∧ xₙ₋₁ < xₙ, with a negation before each
// of the last few quantifiers. With n > 2 and at most n negations, it is true
// when their number is 0 or odd.
func HornLeq(n, negations int) ws1s.Formula {
	xs, _ := variables(n, "x", ws1s.NewNat)
	f := chain(xs, func(x, y *ws1s.NatVar) ws1s.Formula { return ws1s.Less(x, y) })
	for i := n - 1; i >= 0; i-- {
		f = ws1s.Exists(xs[i], f)
		if n-i <= negations {
			f = ws1s.Not(f)
		}
	}
	return f
}

// HornIn returns the true ∃X ∀x₁ … xₙ. ⋀ (xᵢ ∈ X ⇒ xᵢ₊₁ ∈ X).
func HornIn(n int) ws1s.Formula {
	set := ws1s.NewSet("X")
	xs, all := variables(n, "x", ws1s.NewNat)
	return ws1s.Exists(set, ws1s.ForAll(all, chain(xs, func(x, y *ws1s.NatVar) ws1s.Formula {
		return ws1s.Implies(ws1s.In(x, set), ws1s.In(y, set))
	})))
}

// HornSub returns ∃X ∀X₁ … Xₙ. ⋀ (Xᵢ ⊆ X ⇒ Xᵢ₊₁ ⊆ X), which is false for n > 1.
func HornSub(n int) ws1s.Formula {
	set := ws1s.NewSet("X")
	sets, all := variables(n, "X", ws1s.NewSet)
	return ws1s.Exists(set, ws1s.ForAll(all, chain(sets, func(x, y *ws1s.SetVar) ws1s.Formula {
		return ws1s.Implies(ws1s.Subset(x, set), ws1s.Subset(y, set))
	})))
}

// HornTrans returns "for some X, all X₁ … Xₙ are subsets of X, and ⊆ is transitive
// on any three of them", which is false for n > 0. Its size is cubic.
func HornTrans(n int) ws1s.Formula {
	set := ws1s.NewSet("X")
	sets, all := variables(n, "X", ws1s.NewSet)
	var conjuncts []ws1s.Formula
	for _, x := range sets {
		for _, y := range sets {
			for _, z := range sets {
				if x != y && y != z && z != x {
					conjuncts = append(conjuncts, ws1s.Implies(ws1s.And(ws1s.Subset(x, y), ws1s.Subset(y, z)), ws1s.Subset(x, z)))
				}
			}
		}
		conjuncts = append(conjuncts, ws1s.Subset(x, set))
	}
	return ws1s.Exists(set, ws1s.ForAll(all, ws1s.And(conjuncts...)))
}

// SetSingle returns the true ∃X₁ … Xₙ ∀x y. ⋀ (x ∈ Xᵢ ∧ y ∈ Xᵢ ⇒ x = y).
func SetSingle(n int) ws1s.Formula {
	x, y := ws1s.NewNat("x"), ws1s.NewNat("y")
	sets, all := variables(n, "X", ws1s.NewSet)
	return ws1s.Exists(all, ws1s.ForAll(ws1s.Vars{x, y}, each(sets, func(set *ws1s.SetVar) ws1s.Formula {
		return ws1s.Implies(ws1s.And(ws1s.In(x, set), ws1s.In(y, set)), ws1s.Eq(x, y))
	})))
}

// SetClosed returns the false "for some X₁ … Xₙ, every x is in an Xᵢ that has a
// gap after x".
func SetClosed(n int) ws1s.Formula {
	x, y, z := ws1s.NewNat("x"), ws1s.NewNat("y"), ws1s.NewNat("z")
	sets, all := variables(n, "X", ws1s.NewSet)
	closed := each(sets, func(set *ws1s.SetVar) ws1s.Formula {
		return ws1s.Implies(ws1s.And(ws1s.In(x, set), ws1s.LessEq(x, y), ws1s.LessEq(y, z), ws1s.In(z, set)), ws1s.In(y, set))
	})
	return ws1s.Exists(all, ws1s.ForAll(x, ws1s.Exists(ws1s.Vars{y, z}, ws1s.Not(closed))))
}

// SetObvious returns the true ∃X₁ … Xₙ ∀X. ⋀ (X ⊂ Xᵢ ⇒ Xᵢ ⊈ X).
func SetObvious(n int) ws1s.Formula {
	x := ws1s.NewSet("X")
	sets, all := variables(n, "X", ws1s.NewSet)
	return ws1s.Exists(all, ws1s.ForAll(x, each(sets, func(set *ws1s.SetVar) ws1s.Formula {
		return ws1s.Implies(ws1s.And(ws1s.Subset(x, set), ws1s.Not(ws1s.SetEq(x, set))), ws1s.Not(ws1s.Subset(set, x)))
	})))
}

package core

// Quantifiers that were written apart are made apart, the inner one first. It then
// stands in the way of the outer one, which may need only a part of its body:
//
//	∃X: G(X) ∧ ∃Y: A(X, Y) ∧ B(Y, Z)   is   ∃Y: (∃X: G(X) ∧ A(X, Y)) ∧ B(Y, Z)
//
// On the left, the relation of X and Z is built in full. On the right, no automaton
// has more than two tracks.

import (
	"cmp"
	"slices"
)

// commute returns ∃outer: conjuncts, if the widest conjunct starts with existential
// quantifiers over sets and Booleans, and moving outer below them saves a track.
func (q block) commute(outer []Var, conjuncts []Formula, care careSets) (Formula, bool) {
	widest := slices.MaxFunc(conjuncts, func(f, g Formula) int { return cmp.Compare(len(f.Args), len(g.Args)) })
	inner, body := q.openSets(widest)
	if inner == nil || !body.IsAnd() {
		return Formula{}, false
	}
	isOuter := func(v Var) bool { return !v.IsFresh() && q.binds(v) }
	mentionsOuter := func(f Formula) bool { return slices.ContainsFunc(f.Args, isOuter) }
	others := slices.DeleteFunc(slices.Clone(conjuncts), widest.equal)
	all := append(q.Conjuncts(body, mentionsOuter), others...)

	q.table.reset()
	tracks := 0
	for _, f := range all {
		q.b.Scan(len(f.Args))
		if !mentionsOuter(f) {
			continue
		}
		for _, v := range f.Args {
			tracks += oneIf(!q.table.has(v))
			q.table.set(v, 0)
		}
	}
	if tracks >= len(body.Args) {
		return Formula{}, false
	}
	body = q.withCare(care, outer[0], q.And(append(others, body)...))
	return q.bindAll(inner, q.Exists(outer, body)), true
}

// openSets returns the variables and the body of the existential quantifiers over
// sets and Booleans at the start of f. The variables are fresh.
func (c *Builder) openSets(f Formula) (vars []Var, body Formula) {
	for f.Op == Exists && !f.Neg && f.Bound.Sort() != SortNumber {
		c.b.Scan(len(f.Args))
		v := c.Fresh(f.Bound.Sort())
		vars = append(vars, v)
		f = f.Kids[0].With(append(slices.Clip(f.Args), v))
	}
	return vars, f
}

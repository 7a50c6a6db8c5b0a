package core

// Quantifiers that were written apart are made apart, the inner one first. It then
// stands in the way of the outer one, which may need only a part of its body:
//
//	∃X: ∃Y: A(X, Y) ∧ B(Y, Z)   is   ∃Y: (∃X: A(X, Y)) ∧ B(Y, Z)
//
// On the left, the relation of X and Z is built in full. On the right, no automaton
// has more than two tracks.

import (
	"slices"
)

// commute returns ∃q: f, if f starts with existential quantifiers over sets and
// Booleans, and moving q below them spares it a track.
func (q block) commute(f Formula) (Formula, bool) {
	var inner []Var
	body := f
	for body.Op == Exists && !body.Neg && body.Bound.Sort() != SortNumber {
		q.b.Step(1 + len(body.Args)/4)
		v := q.Fresh(body.Bound.Sort())
		inner = append(inner, v)
		body = body.Kids[0].With(append(slices.Clip(body.Args), v))
	}
	if inner == nil || !body.IsAnd() {
		return Formula{}, false
	}
	outer := slices.DeleteFunc(slices.Clone(f.Args), func(v Var) bool { return !q.binds(v) })
	isOuter := func(v Var) bool { return !v.IsFresh() && q.binds(v) }
	mentionsOuter := func(g Formula) bool { return slices.ContainsFunc(g.Args, isOuter) }
	conjuncts := q.Conjuncts(body, mentionsOuter)
	q.table.reset()
	for _, g := range conjuncts {
		if mentionsOuter(g) {
			for _, v := range g.Args {
				q.table.set(v, 0)
			}
		}
	}
	if !slices.ContainsFunc(body.Args, func(v Var) bool { return !q.table.has(v) }) {
		return Formula{}, false
	}
	return q.bindAll(inner, q.Exists(outer, body)), true
}

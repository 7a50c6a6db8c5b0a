package dfa

import (
	"slices"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/dd"
)

// Delay returns an automaton that skips k letters and then runs a, which must be
// closed under padding. It need not be minimal.
func Delay(b *budget.Budget, a *DFA, k int64) *DFA {
	if k == 0 || a.IsSink(0) {
		return a
	}
	if k >= maxStates {
		budget.Overflow("states")
	}
	defer b.Release(b.Held())
	d := prepend(b, a, int(k), 0)
	for q := range int32(k) {
		d.roots[q] = dd.Leaf(q + 1)
	}
	return d
}

// From returns an automaton that runs a from the first 1 of x on. x must precede
// the tracks of a, which must be closed under padding. It need not be minimal.
func From(b *budget.Budget, x int, a *DFA) *DFA {
	defer b.Release(b.Held())
	d := prepend(b, a, 1, 1)
	d.tracks = slices.Insert(slices.Clone(a.tracks), 0, x)
	d.nodes = append(d.nodes, dd.Node{Lo: dd.Leaf(0), Hi: d.roots[1]})
	d.roots[0] = dd.Ref(len(d.nodes) - 1)
	return d
}

// prepend copies a behind new states, which accept if its initial state does, and
// below new levels. It leaves room for one more node.
func prepend(b *budget.Budget, a *DFA, states int, levels int32) *DFA {
	n := states + a.States()
	d := &DFA{
		tracks: a.tracks,
		nodes:  budget.Make[dd.Node](b, len(a.nodes)+1)[:len(a.nodes)],
		roots:  budget.Make[dd.Ref](b, n),
		accept: budget.Make[bool](b, n),
	}
	shift := func(r dd.Ref) dd.Ref {
		if r.IsLeaf() {
			return dd.Leaf(r.Value() + int32(states))
		}
		return r
	}
	for i, node := range a.nodes {
		b.StepEvery(budget.ReadsPerStep, i)
		d.nodes[i] = dd.Node{Level: node.Level + levels, Lo: shift(node.Lo), Hi: shift(node.Hi)}
	}
	for q := range n {
		b.StepEvery(budget.ReadsPerStep, q)
		old := max(0, q-states)
		d.roots[q], d.accept[q] = shift(a.roots[old]), a.accept[old]
	}
	return d
}

package dfa

import (
	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/dd"
)

// ClosePadding returns the minimal automaton of the words that differ from one
// that a accepts only in the number of zero letters at the end. Letters have
// the tracks 0 to width-1, which must include all that a reads.
func ClosePadding(b *budget.Budget, a *DFA, width int) *DFA {
	defer b.Release(b.Held())
	a = widen(b, keep(b, Project(b, a)), width)

	// The new state 2q+1 is q after an accepted word and any zero letters, and
	// 2q is q otherwise. The initial one swaps its number with 0.
	start := int32(oneIf(a.accept[0]))
	number := func(s int32) int32 {
		if s < 2 {
			return s ^ start
		}
		return s
	}
	var table dd.Table
	enter := mapLeaves(b, &table, a.nodes, func(q int32) int32 { return number(2*q + int32(oneIf(a.accept[q]))) })
	var remember func(r dd.Ref, level int32) dd.Ref
	remember = func(r dd.Ref, level int32) dd.Ref {
		if int(level) == len(a.tracks) {
			return dd.Leaf(number(2*r.Value() + 1))
		}
		b.Step(1)
		lo, hi := r, r
		if n := dd.Top(a.nodes, r); n.Level == level {
			lo, hi = n.Lo, n.Hi
		}
		return table.Make(b, level, remember(lo, level+1), enter(hi))
	}
	roots, accept := budget.Make[dd.Ref](b, 2*a.States()), budget.Make[bool](b, 2*a.States())
	for q, root := range a.roots {
		without, with := number(2*int32(q)), number(2*int32(q)+1)
		roots[without], roots[with], accept[with] = enter(root), remember(root, 0), true
	}
	return Minimize(b, New(a.tracks, table.Nodes, roots, accept))
}

// widen returns a with a level for each of the tracks 0 to width-1.
func widen(b *budget.Budget, a *DFA, width int) *DFA {
	tracks, nodes := budget.Make[int](b, width), budget.Clone(b, a.nodes)
	for t := range tracks {
		tracks[t] = t
	}
	for i, n := range nodes {
		nodes[i].Level = int32(a.tracks[n.Level])
	}
	return New(tracks, nodes, a.roots, a.accept)
}

package dfa

import (
	"slices"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/dd"
)

// Rename returns the automaton that reads to(t) where a reads the track t.
// Several tracks may become one. If the tracks keep their order the result
// shares the nodes of a; otherwise it is minimal.
func Rename(b *budget.Budget, a *DFA, to func(track int) int) *DFA {
	b.Step(1 + len(a.tracks)/8)
	tracks := make([]int, len(a.tracks))
	ordered := true
	for i, t := range a.tracks {
		tracks[i] = to(t)
		ordered = ordered && (i == 0 || tracks[i-1] < tracks[i])
	}
	if ordered {
		return New(tracks, a.nodes, a.roots, a.accept)
	}
	s := b.Scratch()
	defer s.Close()
	sorted := slices.Compact(slices.Sorted(slices.Values(tracks)))
	levels := make([]int32, len(tracks))
	for i, t := range tracks {
		level, _ := slices.BinarySearch(sorted, t)
		levels[i] = int32(level)
	}
	r := reorderer{b: b, s: s}
	r.table.Scratch, r.calls.Scratch = s, s
	copies := budget.Make[dd.Ref](s, len(a.nodes))
	copyOf := func(r dd.Ref) dd.Ref {
		if r.IsLeaf() {
			return r
		}
		return copies[r]
	}
	for i, n := range a.nodes {
		copies[i] = r.test(levels[n.Level], copyOf(n.Lo), copyOf(n.Hi))
	}
	roots := budget.Make[dd.Ref](s, len(a.roots))
	for q, root := range a.roots {
		roots[q] = copyOf(root)
	}
	return Minimize(b, New(sorted, r.table.Nodes, roots, a.accept))
}

type reorderer struct {
	b       *budget.Budget
	s       *budget.Scratch
	table   dd.Table
	calls   dd.Table // numbers the argument triples of test
	results []dd.Ref // by call
}

// test returns the diagram "hi if level is 1, else lo", wherever level falls
// among the levels of lo and hi.
func (r *reorderer) test(level int32, lo, hi dd.Ref) dd.Ref {
	r.b.Step(1)
	top, lo0, lo1, hi0, hi1 := dd.Split(r.table.Nodes, lo, hi)
	switch {
	case lo == hi || level < top:
		return r.table.Make(r.b, level, lo, hi)
	case level == top:
		return r.table.Make(r.b, level, lo0, hi1)
	}
	call := r.calls.Make(r.b, level, lo, hi)
	if int(call) == len(r.results) {
		r.results = budget.Append(r.s, r.results, 0)
		result := r.table.Make(r.b, top, r.test(level, lo0, hi0), r.test(level, lo1, hi1))
		r.results[call] = result
	}
	return r.results[call]
}

// mapLeaves returns a function that copies a diagram of nodes into table, with
// f(v) for each leaf v.
func mapLeaves(b *budget.Budget, table *dd.Table, nodes []dd.Node, f func(int32) int32) func(dd.Ref) dd.Ref {
	copies := budget.Make[maybe](table.Scratch.Or(b), len(nodes))
	var walk func(dd.Ref) dd.Ref
	walk = func(r dd.Ref) dd.Ref {
		if r.IsLeaf() {
			return dd.Leaf(f(r.Value()))
		}
		if copies[r] == none {
			b.Step(1)
			n := nodes[r]
			copies[r] = some(table.Make(b, n.Level, walk(n.Lo), walk(n.Hi)))
		}
		return copies[r].ref()
	}
	return walk
}

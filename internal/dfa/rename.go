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
	switch {
	case slices.Equal(tracks, a.tracks):
		return a
	case ordered:
		return New(tracks, a.nodes, a.roots, a.accept)
	}
	return reorder(b, a, tracks)
}

// reorder returns the minimal automaton that reads tracks[i] where a tests level i.
//
// It works up from the last level of a, and sinks each test to its new place in the
// diagrams below it. The nodes of one level all sink to the same place, so they can
// share a memo that no other level needs, and that stays small.
func reorder(b *budget.Budget, a *DFA, tracks []int) *DFA {
	s := b.Scratch()
	defer s.Close()
	sorted := slices.Compact(slices.Sorted(slices.Values(tracks)))
	r := sinker{b: b}
	r.table.Scratch, r.memo.Scratch = s, s
	r.table.Reserve(b, len(a.nodes))
	copies := budget.Make[dd.Ref](s, len(a.nodes))
	copyOf := func(r dd.Ref) dd.Ref {
		if r.IsLeaf() {
			return r
		}
		return copies[r]
	}
	current := int32(dd.LeafLevel)
	for _, i := range lastLevelFirst(s, a.nodes, len(tracks)) {
		n := a.nodes[i]
		if n.Level != current {
			current = n.Level
			level, _ := slices.BinarySearch(sorted, tracks[current])
			r.level = int32(level)
			r.memo.Reset(b)
		}
		copies[i] = r.test(copyOf(n.Lo), copyOf(n.Hi))
	}

	// Most nodes were only steps on the way.
	live := dd.Table{Scratch: s}
	keep := mapLeaves(b, &live, r.table.Nodes, func(q int32) int32 { return q })
	roots := budget.Make[dd.Ref](s, len(a.roots))
	for q, root := range a.roots {
		roots[q] = keep(copyOf(root))
	}
	return Minimize(b, New(sorted, live.Nodes, roots, a.accept))
}

type sinker struct {
	b     *budget.Budget
	table dd.Table
	level int32
	memo  dd.Memo[dd.Ref, dd.Ref]
}

// test returns the diagram "hi if r.level is 1, else lo", wherever that level falls
// among those of lo and hi.
func (r *sinker) test(lo, hi dd.Ref) dd.Ref {
	if lo == hi {
		return lo
	}
	top, lo0, lo1, hi0, hi1 := dd.Split(r.table.Nodes, lo, hi)
	if top == r.level {
		lo, hi = lo0, hi1
	}
	if top >= r.level {
		r.b.Step(1)
		return r.table.Make(r.b, r.level, lo, hi)
	}
	result, ok := r.memo.Get(lo, hi)
	if !ok {
		result = r.table.Make(r.b, top, r.test(lo0, hi0), r.test(lo1, hi1))
		r.memo.Put(r.b, lo, hi, result)
	}
	return result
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

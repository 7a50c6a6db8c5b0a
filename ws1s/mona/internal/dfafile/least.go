package dfafile

import (
	"bytes"
	"slices"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/dd"
)

// LeastWord returns the least word of the given status, by length and then cell by
// cell, or nil if there is none. It has a cell for each variable in each letter: '0',
// '1', or 'X' where a does not test the variable. The states of a must be numbered
// as [Combine] does, and the initial one must have another status.
func (a *Automaton) LeastWord(b *budget.Budget, status Status) (letters [][]byte) {
	target := slices.Index(a.status, status)
	if target < 0 {
		return nil
	}
	defer b.Release(b.Held())

	// By node and by state: the diagram that it was first met in. For a root that
	// is the leaf of its state.
	const unmet = dd.Ref(dd.LeafLevel)
	above := budget.Make[dd.Ref](b, len(a.roots)+len(a.nodes))
	for i := range above {
		above[i] = unmet
	}
	parent := func(r dd.Ref) *dd.Ref { return &above[int(r)+len(a.roots)] }
	var visit func(r, from dd.Ref)
	visit = func(r, from dd.Ref) {
		if *parent(r) != unmet {
			return
		}
		b.Step(1)
		*parent(r) = from
		if !r.IsLeaf() {
			visit(a.nodes[r].Lo, r)
			visit(a.nodes[r].Hi, r)
		}
	}
	for q, root := range a.roots[:target] {
		b.Step(1)
		visit(root, dd.Leaf(int32(q)))
	}

	for r := dd.Leaf(int32(target)); r != dd.Leaf(0); r = *parent(r) {
		b.Alloc(int64(len(a.Vars)))
		b.Step(1 + len(a.Vars)/8)
		letter := bytes.Repeat([]byte{'X'}, len(a.Vars))
		for ; !parent(r).IsLeaf(); r = *parent(r) {
			n := a.nodes[*parent(r)]
			letter[n.Level] = '1'
			if n.Lo == r {
				letter[n.Level] = '0'
			}
		}
		letters = budget.Append(b, letters, letter)
	}
	slices.Reverse(letters)
	return letters
}

package dfa

import (
	"slices"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/dd"
)

// Shortest returns a shortest word that a accepts, if there is one. Where it
// has a choice it prefers 0s. It visits each node once.
func Shortest(b *budget.Budget, a *DFA) (Word, bool) {
	defer b.Close(b.Scratch())
	n := dd.Ref(a.States())
	// By diagram + n, encoded by seen: the node it was first reached from, or
	// for a root the leaf of its state.
	from := budget.Make[dd.Ref](b, int(n)+len(a.nodes))
	queue := budget.Make[int32](b, int(n))[:0]
	var visit func(r, parent dd.Ref)
	visit = func(r, parent dd.Ref) {
		if from[r+n] != 0 {
			return
		}
		b.Step(1)
		from[r+n] = seen(parent)
		if r.IsLeaf() {
			queue = append(queue, r.Value())
			return
		}
		visit(a.nodes[r].Lo, r)
		visit(a.nodes[r].Hi, r)
	}
	visit(dd.Leaf(0), dd.Leaf(0))
	for i := 0; i < len(queue); i++ {
		q := queue[i]
		if a.accept[q] {
			return a.spell(b, q, from), true
		}
		visit(a.roots[q], dd.Leaf(q))
	}
	return nil, false
}

// spell returns the word along which Shortest reached q.
func (a *DFA) spell(b *budget.Budget, q int32, from []dd.Ref) Word {
	var word Word
	n := dd.Ref(a.States())
	for r := dd.Leaf(q); r != dd.Leaf(0); {
		var letter Letter
		length := 0
		parent := unseen(from[r+n])
		for ; !parent.IsLeaf(); r, parent = parent, unseen(from[parent+n]) {
			length++
			if node := a.nodes[parent]; node.Lo != r {
				letter = budget.Append(b, letter, a.tracks[node.Level])
			}
		}
		b.Step(1 + length/8)
		slices.Reverse(letter)
		word, r = budget.Append(b, word, letter), parent
	}
	slices.Reverse(word)
	return word
}

// Witness returns a shortest word that the product of x and y accepts, if there
// is one. It is quicker than [Product], since it stops there and does not minimise.
func Witness(b *budget.Budget, op Op, x, y *DFA) (Word, bool) {
	defer b.Close(b.Scratch())
	return Shortest(b, keep(b, pairUp(b, op, x, y, true)))
}

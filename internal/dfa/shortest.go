package dfa

import (
	"slices"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/dd"
)

// Shortest returns a shortest word that a accepts, if there is one. Where it
// has a choice it prefers 0s. It visits each node once.
func Shortest(b *budget.Budget, a *DFA) (Word, bool) {
	s := b.Scratch()
	defer s.Close()
	n := dd.Ref(a.States())
	// By diagram + n: the node it was first reached from, or
	// for a root the leaf of its state.
	from := budget.Make[maybe](s, int(n)+len(a.nodes))
	queue := budget.Make[int32](s, int(n))[:0]
	var visit func(r, parent dd.Ref)
	visit = func(r, parent dd.Ref) {
		if from[r+n] != none {
			return
		}
		b.Step(1)
		from[r+n] = some(parent)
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
func (a *DFA) spell(b *budget.Budget, q int32, from []maybe) Word {
	var word Word
	n := dd.Ref(a.States())
	for r := dd.Leaf(q); r != dd.Leaf(0); {
		var letter Letter
		length := 0
		parent := from[r+n].ref()
		for !parent.IsLeaf() {
			length++
			if node := a.nodes[parent]; node.Lo != r {
				letter = budget.Append(b, letter, a.tracks[node.Level])
			}
			r, parent = parent, from[parent+n].ref()
		}
		b.Step(1 + length/budget.ReadsPerStep)
		slices.Reverse(letter)
		word, r = budget.Append(b, word, letter), parent
	}
	slices.Reverse(word)
	return word
}

// Witness returns a shortest word that the product of x and y accepts, if there
// is one. It is quicker than [Product], since it stops there and does not minimise.
func Witness(b *budget.Budget, op Op, x, y *DFA) (Word, bool) {
	s := b.Scratch()
	defer s.Close()
	return Shortest(b, keep(b, pairUp(s, op, x, y, true)))
}

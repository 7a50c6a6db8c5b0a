package dfa

import (
	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/dd"
)

// Dead returns, in ascending order, the states from which no word is accepted.
func Dead(b *budget.Budget, a *DFA) (dead []int) {
	s := b.Scratch()
	defer s.Close()
	live := budget.Make[bool](s, a.States()+len(a.nodes))
	copy(live, a.accept)
	a.parents(s).spread(s, live)
	for q := range a.States() {
		if !live[q] {
			dead = budget.Append(b, dead, q)
		}
	}
	return dead
}

// vertex numbers the states of a, and after them its nodes.
func (a *DFA) vertex(r dd.Ref) int32 {
	if r.IsLeaf() {
		return r.Value()
	}
	return int32(a.States()) + int32(r)
}

// parents returns the graph that leads from each vertex to the nodes of which it is
// a child, and to the states of which it is the root.
func (a *DFA) parents(s *budget.Scratch) graph {
	return newGraph(s, a.States()+len(a.nodes), func(edge func(from, to int32)) {
		for q, root := range a.roots {
			edge(a.vertex(root), int32(q))
		}
		for i, n := range a.nodes {
			edge(a.vertex(n.Lo), a.vertex(dd.Ref(i)))
			edge(a.vertex(n.Hi), a.vertex(dd.Ref(i)))
		}
	})
}

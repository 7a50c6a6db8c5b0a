package dfa

import (
	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/dd"
)

// subsets runs the subset construction. The result is not minimal, and lives in the
// scratch memory of n.
func (n *nfa) subsets(tracks []int) *DFA {
	c := newSubsets(n)
	for len(c.roots) < len(c.sets) {
		n.b.Step(1)
		set := c.sets[len(c.roots)]
		c.accept = budget.Append(n.s, c.accept, set == everything || c.accepting.meets(n.sets.At(set)))
		root := c.successors(set)
		c.cover()
		c.roots = budget.Append(n.s, c.roots, c.copy(root))
	}
	return New(tracks, c.nodes, c.roots, c.accept)
}

// subsets is a subset construction in progress.
type subsets struct {
	nfa       *nfa
	accepting mask
	sets      []int32 // by state
	bySet     []subset
	copies    []maybe // by node of the NFA's table

	nodes  []dd.Node
	roots  []dd.Ref
	accept []bool
}

// A subset is what is known of a set of the NFA.
type subset struct {
	state      maybe // the leaf of its state
	successors maybe
}

func newSubsets(n *nfa) *subsets {
	states := len(n.roots)
	c := &subsets{nfa: n, accepting: budget.Make[uint32](n.s, maskWords(states))}
	for q, accept := range n.accept {
		if accept {
			c.accepting.add(int32(q))
		}
	}
	c.sets = budget.Make[int32](n.s, states+2)[:0]
	c.roots = budget.Make[dd.Ref](n.s, states+2)[:0]
	c.accept = budget.Make[bool](n.s, states+2)[:0]
	c.nodes = budget.Make[dd.Node](n.s, len(n.table.Nodes))[:0]
	c.cover()
	c.bySet[nothing].successors = some(dd.Leaf(nothing))
	c.bySet[everything].successors = some(dd.Leaf(everything))
	c.copy(dd.Leaf(n.start))
	return c
}

// successors returns the diagram that maps each letter to the successors of set.
func (c *subsets) successors(set int32) dd.Ref {
	n := c.nfa
	if known := c.bySet[set].successors; known != none {
		return known.ref()
	}
	from := n.origins[set]
	if from.right == nothing {
		return n.roots[from.left]
	}
	if !n.b.Enter() {
		return budget.OnNewStack(n.b, func() dd.Ref { return c.successors(set) })
	}
	defer n.b.Leave()
	root := n.union(c.successors(from.left), c.successors(from.right))
	c.bySet[set].successors = some(root)
	return root
}

// cover extends the indexed slices to all that the NFA holds.
func (c *subsets) cover() {
	n := c.nfa
	if more := n.sets.Len() - len(c.bySet); more > 0 {
		c.bySet = budget.Grow(n.s, c.bySet, more)
		c.bySet = c.bySet[:cap(c.bySet)]
	}
	if more := len(n.table.Nodes) - len(c.copies); more > 0 {
		c.copies = budget.Grow(n.s, c.copies, more)
		c.copies = c.copies[:cap(c.copies)]
	}
}

// copy returns the diagram r of the NFA with a state for each set.
func (c *subsets) copy(r dd.Ref) dd.Ref {
	n := c.nfa
	if r.IsLeaf() {
		state := &c.bySet[r.Value()].state
		if *state == none {
			*state = some(dd.Leaf(int32(len(c.sets))))
			c.sets = budget.Append(n.s, c.sets, r.Value())
		}
		return state.ref()
	}
	if c.copies[r] == none {
		n.b.StepEvery(2, int(r)) // a new node is still in the cache
		node := n.table.Nodes[r]
		node.Lo = c.copy(node.Lo)
		node.Hi = c.copy(node.Hi)
		c.copies[r] = some(dd.Ref(len(c.nodes)))
		c.nodes = budget.Append(n.s, c.nodes, node)
	}
	return c.copies[r].ref()
}

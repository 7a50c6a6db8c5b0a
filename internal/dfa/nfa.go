package dfa

import (
	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/dd"
)

// An nfa is a nondeterministic automaton: its diagrams have sets of states at
// their leaves. It also holds the sets and diagrams of its subset construction.
type nfa struct {
	b      *budget.Budget
	s      *budget.Scratch
	start  int32 // a set
	roots  []dd.Ref
	accept []bool

	table  dd.Table
	sets   dd.Lists[int32]
	info   []setInfo
	unions dd.Memo[dd.Ref, dd.Ref]
	merged []int32     // scratch
	order  *simulation // if not nil, every set is an antichain in it
}

// Two sets stand for the sinks, and have no members.
const (
	nothing    = 0
	everything = 1
)

// A setInfo remembers a set as the union of two earlier ones, so that its
// diagram costs one binary operation however many members it has.
type setInfo struct {
	left, right int32
	root        maybe
}

func newNFA(s *budget.Scratch, nodes int) *nfa {
	b := s.Budget()
	n := &nfa{b: b, s: s}
	n.table.Scratch, n.sets.Scratch, n.unions.Scratch = s, s, s
	n.table.Reserve(b, nodes)
	n.add(nil, setInfo{root: some(dd.Leaf(nothing))})
	n.add([]int32{-1}, setInfo{root: some(dd.Leaf(everything))})
	return n
}

func (n *nfa) add(members []int32, info setInfo) int32 {
	set, added := n.sets.Add(n.b, members)
	if added {
		n.info = budget.Append(n.s, n.info, info)
	}
	return set
}

func (n *nfa) singleton(q int32) int32 { return n.add([]int32{q}, setInfo{}) }

// union returns the diagram of the unions of the sets in x and y.
func (n *nfa) union(x, y dd.Ref) dd.Ref {
	if x > y {
		x, y = y, x
	}
	switch {
	case x == y || y == dd.Leaf(nothing) || x == dd.Leaf(everything):
		return x
	case x == dd.Leaf(nothing) || y == dd.Leaf(everything):
		return y
	}
	r, ok := n.unions.Get(x, y)
	if ok {
		return r
	}
	if y.IsLeaf() {
		r = dd.Leaf(n.unite(x.Value(), y.Value()))
	} else {
		level, x0, x1, y0, y1 := dd.Split(n.table.Nodes, x, y)
		r = n.table.Make(n.b, level, n.union(x0, y0), n.union(x1, y1))
	}
	n.unions.Put(n.b, x, y, r)
	return r
}

func (n *nfa) unite(s, t int32) int32 {
	x, y := n.sets.At(s), n.sets.At(t)
	n.merged = mergeSorted(budget.Grow(n.s, n.merged[:0], len(x)+len(y)), x, y)
	if n.order != nil {
		n.merged = n.order.prune(n.merged)
	}
	return n.add(n.merged, setInfo{left: s, right: t})
}

// successors returns the diagram that maps each letter to the successors of set.
func (n *nfa) successors(set int32) dd.Ref {
	info := n.info[set]
	if info.root != none {
		return info.root.ref()
	}
	if members := n.sets.At(set); len(members) == 1 {
		return n.roots[members[0]]
	}
	if !n.b.Enter() {
		return budget.OnNewStack(n.b, func() dd.Ref { return n.successors(set) })
	}
	defer n.b.Leave()
	root := n.union(n.successors(info.left), n.successors(info.right))
	n.info[set].root = some(root)
	return root
}

func (n *nfa) accepts(set int32) bool {
	if set == everything {
		return true
	}
	for _, q := range n.sets.At(set) {
		if n.accept[q] {
			return true
		}
	}
	return false
}

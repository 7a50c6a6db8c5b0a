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

	table      dd.Table
	sets       dd.Lists[block]
	origins    []origin // by set
	singletons []int32  // by state: the set of it alone, or nothing until that is needed
	unions     dd.Pairs
	merged     []block // the buffer of unite
}

// Two sets stand for the sinks, and have no members.
const (
	nothing    = 0
	everything = 1
)

// An origin remembers a set as the union of two earlier ones, so that its diagram
// costs one binary operation however many members it has. That of a singleton has
// its state on the left, and nothing on the right.
type origin struct{ left, right int32 }

// newNFA returns an automaton without states, which has room for some.
func newNFA(s *budget.Scratch, states, nodes int) *nfa {
	n := &nfa{b: s.Budget(), s: s}
	n.table.Scratch, n.sets.Scratch = s, s
	n.unions.UseScratch(s)
	n.table.Reserve(n.b, nodes)
	n.sets.Reserve(n.b, states+2)
	n.origins = budget.Make[origin](s, states+2)[:2]
	n.singletons = budget.Make[int32](s, states)[:0]
	n.sets.Append(n.b, nil) // nothing
	n.sets.Append(n.b, nil) // everything
	return n
}

// singleton returns the set of q alone.
func (n *nfa) singleton(q int32) int32 {
	if more := int(q) + 1 - len(n.singletons); more > 0 {
		n.singletons = budget.Grow(n.s, n.singletons, more)[:q+1]
	}
	if n.singletons[q] == nothing {
		n.origins = budget.Append(n.s, n.origins, origin{q, nothing})
		n.singletons[q] = n.sets.Append(n.b, []block{blockOf(q)})
	}
	return n.singletons[q]
}

// union returns the diagram of the unions of the sets in x and y.
func (n *nfa) union(x, y dd.Ref) dd.Ref {
	x, y = min(x, y), max(x, y)
	switch {
	case x == y || y == dd.Leaf(nothing) || x == dd.Leaf(everything):
		return x
	case x == dd.Leaf(nothing) || y == dd.Leaf(everything):
		return y
	case !y.IsLeaf():
		x, y = y, x
	}
	// Now x is the later of two nodes or of two sets, and has had fewer partners.
	r, ok := n.unions.Get(x, y)
	if ok {
		return r
	}
	if x.IsLeaf() {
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
	n.merged = appendUnion(budget.Grow(n.s, n.merged[:0], len(x)+len(y)), x, y)
	if isSingleton(n.merged) {
		return n.singleton(n.merged[0].first())
	}
	set, added := n.sets.Add(n.b, n.merged)
	if added {
		n.origins = budget.Append(n.s, n.origins, origin{s, t})
	}
	return set
}

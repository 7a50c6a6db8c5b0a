package dfafile

import (
	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/dd"
	"github.com/selkie-solver/selkie/internal/dfa"
)

// Combine returns the automaton that accepts where truth does, and otherwise
// rejects where defined accepts. Both have vars[i] on track i, and defined accepts
// all that truth does.
//
// If both are minimal, so is the result: the statuses of the continuations of a word
// determine a state of each. Its states are numbered as MONA's are, breadth first
// and least letter first.
func Combine(b *budget.Budget, vars []Var, defined, truth *dfa.DFA) *Automaton {
	c := combiner{b: b, defined: defined, truth: truth}
	c.memo.Reserve(b, truth.States()+len(truth.Nodes()))
	c.nodes = budget.Grow(b, c.nodes, len(truth.Nodes()))
	c.product(dd.Leaf(0), dd.Leaf(0))
	a := &Automaton{Vars: vars}
	for q := 0; q < len(c.pairs); q++ {
		pair, status := c.pairs[q], DontCare
		switch {
		case truth.Accepting(pair.truth):
			status = Accept
		case defined.Accepting(pair.defined):
			status = Reject
		}
		a.status = budget.Append(b, a.status, status)
		a.roots = budget.Append(b, a.roots, c.product(defined.Root(pair.defined), truth.Root(pair.truth)))
	}
	a.nodes = c.nodes
	b.Free(c.memo.Size() + budget.SizeOf(c.pairs))
	return a
}

// A combiner needs no table of its nodes. Different pairs of reduced diagrams give
// different functions, so the memo already makes each node once.
type combiner struct {
	b              *budget.Budget
	defined, truth *dfa.DFA
	pairs          []statePair // by state
	nodes          []dd.Node
	memo           dd.Memo[dd.Ref, dd.Ref]
}

type statePair struct{ defined, truth int32 }

// product pairs a diagram of c.defined with one of c.truth.
func (c *combiner) product(x, y dd.Ref) dd.Ref {
	r, ok := c.memo.Get(x, y)
	if ok {
		return r
	}
	m, n := top(c.defined, x), top(c.truth, y)
	if m.Level < n.Level {
		n = dd.Node{Level: m.Level, Lo: y, Hi: y}
	} else if n.Level < m.Level {
		m = dd.Node{Level: n.Level, Lo: x, Hi: x}
	}
	if m.Level == dd.LeafLevel {
		r = dd.Leaf(int32(len(c.pairs)))
		c.pairs = budget.Append(c.b, c.pairs, statePair{x.Value(), y.Value()})
	} else {
		node := dd.Node{Level: m.Level, Lo: c.product(m.Lo, n.Lo), Hi: c.product(m.Hi, n.Hi)}
		r = dd.Ref(len(c.nodes))
		c.nodes = budget.Append(c.b, c.nodes, node)
	}
	c.memo.Put(c.b, x, y, r)
	return r
}

// top returns the root of a diagram of a, with its track for a level.
func top(a *dfa.DFA, r dd.Ref) dd.Node {
	n := dd.Top(a.Nodes(), r)
	if !r.IsLeaf() {
		n.Level = int32(a.Tracks()[n.Level])
	}
	return n
}

// TwoValued returns the automaton with the states of a, which has vars[i] on track
// i. None of them is "don't care".
func TwoValued(b *budget.Budget, vars []Var, a *dfa.DFA) *Automaton {
	result := &Automaton{
		Vars:   vars,
		nodes:  budget.Make[dd.Node](b, len(a.Nodes())),
		roots:  budget.Make[dd.Ref](b, a.States()),
		status: budget.Make[Status](b, a.States()),
	}
	for i := range result.nodes {
		b.Step(1)
		result.nodes[i] = top(a, dd.Ref(i))
	}
	for q := range int32(a.States()) {
		b.Step(1)
		result.roots[q], result.status[q] = a.Root(q), Reject
		if a.Accepting(q) {
			result.status[q] = Accept
		}
	}
	return result
}

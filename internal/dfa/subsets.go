package dfa

import (
	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/dd"
)

// bySubsets runs the subset construction.
//
// When the subsets far outnumber the states, most may differ only in members
// that add nothing to their language. Half of the work then goes into
// finding a simulation, and if that succeeds the construction starts again on
// antichains.
func (p projection) bySubsets(b *budget.Budget) *DFA {
	s := b.Scratch()
	defer s.Close()
	mark := b.Held()
	n := erase(s, p.a, p.tracks, p.kind)
	c := newSubsets(n)
	var order *simulation
	// A simulation looks at each pair of states, so it cannot be had for fewer steps.
	states := int64(len(n.roots))
	for steps := max(1<<10, states*states); !c.explore(steps); steps = min(2*steps, budget.Unlimited) {
		if len(c.sets) < 2*len(n.roots) {
			continue
		}
		if order == nil {
			order = newSimulation(n)
		}
		if b.Try(steps, order.refine) {
			if order.prunes() {
				c = newSubsets(order.reduce())
			}
			c.explore(budget.Unlimited)
			break
		}
	}
	a := New(p.a.tracks, c.nodes, c.roots, c.accept)
	b.Release(mark)
	return Minimize(b, keep(b, a))
}

// subsets is a subset construction in progress.
type subsets struct {
	nfa    *nfa
	sets   []int32  // by state
	states []dd.Ref // by set: the leaf of its state, or 0
	copies []maybe  // by node of the NFA's table

	nodes  []dd.Node
	roots  []dd.Ref
	accept []bool
}

func newSubsets(n *nfa) *subsets {
	s := &subsets{nfa: n}
	s.copy(s.cover(dd.Leaf(n.start)))
	return s
}

// explore works for about the given steps, and reports whether the construction is complete.
func (s *subsets) explore(steps int64) bool {
	b := s.nfa.b
	until := b.Steps() + steps
	for len(s.roots) < len(s.sets) {
		if b.Steps() > until {
			return false
		}
		b.Step(1)
		set := s.sets[len(s.roots)]
		s.accept = budget.Append(s.nfa.s, s.accept, s.nfa.accepts(set))
		s.roots = budget.Append(s.nfa.s, s.roots, s.copy(s.cover(s.nfa.successors(set))))
	}
	return true
}

// cover extends the indexed slices to all that the NFA holds, and returns r.
func (s *subsets) cover(r dd.Ref) dd.Ref {
	sets, nodes := s.nfa.sets.Len(), len(s.nfa.table.Nodes)
	s.states = budget.Grow(s.nfa.s, s.states, sets-len(s.states))[:sets]
	s.copies = budget.Grow(s.nfa.s, s.copies, nodes-len(s.copies))[:nodes]
	return r
}

func (s *subsets) copy(r dd.Ref) dd.Ref {
	b := s.nfa.b
	if r.IsLeaf() {
		if s.states[r.Value()] == 0 {
			s.states[r.Value()] = dd.Leaf(int32(len(s.sets)))
			s.sets = budget.Append(s.nfa.s, s.sets, r.Value())
		}
		return s.states[r.Value()]
	}
	if s.copies[r] == none {
		b.Step(1)
		n := s.nfa.table.Nodes[r]
		n.Lo = s.copy(n.Lo)
		n.Hi = s.copy(n.Hi)
		s.nodes = budget.Append(s.nfa.s, s.nodes, n)
		s.copies[r] = some(dd.Ref(len(s.nodes) - 1))
	}
	return s.copies[r].ref()
}

package dfa

import (
	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/dd"
)

// A projection erases tracks of an automaton and runs the subset construction,
// a slice of steps at a time.
//
// When the subsets far outnumber the states, most may differ only in members
// that add nothing to their language. A share of the work then goes into
// finding a simulation, and if that succeeds the construction starts again on
// antichains.
type projection struct {
	b      *budget.Budget
	s      *budget.Scratch
	a      *DFA
	tracks []int
	kind   Kind

	subsets *subsets
	order   *simulation
	spent   int64 // steps
	due     int64 // the steps after which to work on the simulation
	bytes   int64
}

// advance works for about the given steps. It returns the minimal automaton once
// that is complete, and then holds no more memory.
func (p *projection) advance(steps int64) *DFA {
	b := p.b
	mark, end := b.Held(), b.Steps()+steps
	if p.subsets == nil {
		if !b.Try(steps, func() { p.subsets = newSubsets(erase(p.s, p.a, p.tracks, p.kind)) }) {
			b.Release(mark)
			return nil
		}
		states := int64(len(p.subsets.nfa.roots))
		p.due = max(1<<10, states*states)
	}
	for b.Steps() < end {
		begin := b.Steps()
		if s := p.subsets; s.explore(min(end, begin+p.due-p.spent)) {
			p.subsets, p.order = nil, nil
			b.Release(mark - p.bytes)
			defer b.Release(b.Held())
			return Minimize(b, keep(b, New(p.a.tracks, s.nodes, s.roots, s.accept)))
		}
		p.spent += b.Steps() - begin
		if p.spent > p.due {
			p.simulate()
		}
	}
	p.bytes += b.Held() - mark
	return nil
}

func (p *projection) simulate() {
	n := p.subsets.nfa
	p.due *= 2
	if len(p.subsets.sets) < 2*len(n.roots) {
		return
	}
	if p.order == nil {
		p.order = newSimulation(n)
	}
	if p.b.Try(p.due/2, p.order.refine) {
		p.due = budget.Unlimited
		if p.order.prunes() {
			p.subsets = newSubsets(p.order.reduce())
		}
	}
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

// explore works until the budget has counted the given steps, and reports
// whether the construction is complete.
func (s *subsets) explore(until int64) bool {
	b := s.nfa.b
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

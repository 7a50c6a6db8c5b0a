package tree

// Minimisation is Moore's algorithm on fingerprints. A state starts with a fingerprint of
// its pebbles and its output. In each round a diagram gets one from those of its leaves, a
// class from those of its row or column, and a state from those of its two classes. The
// rounds end when they tell no more states apart.
//
// Fingerprints could collide, so they only propose what to merge. While the result is
// built, with exact diagrams, each merge is checked.

import (
	"github.com/selkie-solver/selkie/internal/audit"
	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/dd"
)

type minimizer struct {
	*draft
	classes     numbering
	can         column[verdicts]
	live        []int32 // the states that are not as good as a sink
	prints      column[uint64]
	classPrints []uint64
	seen        printSet
}

// minimize returns the minimal automaton for a draft that is fully explored.
func (d *draft) minimize() *Automaton {
	if d.start < sinks {
		return Const(d.start == accept)
	}
	m := minimizer{draft: d, classes: d.numberClasses()}
	m.can = d.reachableVerdicts(m.classes)
	if v := *m.can.leaf(int(d.start)); v != both {
		return Const(v == 1<<accept)
	}
	m.refine()
	a := m.build()
	d.b.Counts.Automata++
	d.b.Counts.States += int64(a.States())
	d.b.Counts.LargestStates = max(d.b.Counts.LargestStates, int64(a.States()))
	return a
}

// blend returns a fingerprint of two others, in their order.
func blend(x, y uint64) uint64 {
	const first, second = 0x9e3779b97f4a7c15, 0xd6e8feb86659fd93 // odd, and without a pattern
	h := (x^x>>31)*first + y + 1
	h = (h ^ h>>32) * second
	return h ^ h>>29
}

func (m *minimizer) refine() {
	m.prints = newColumn[uint64](m.scratch, len(m.states), len(m.nodes))
	m.live = budget.Make[int32](m.scratch, len(m.states))[:0]
	for q := range m.states {
		v := *m.can.leaf(q)
		*m.prints.leaf(q) = blend(0, uint64(v))
		if v == both {
			m.live = append(m.live, int32(q))
		}
	}
	m.printNodes()
	m.seen = newPrintSet(m.scratch, max(len(m.live), m.classes.count))
	m.classPrints = budget.Make[uint64](m.scratch, m.classes.count)
	weights := budget.Make[uint64](m.scratch, m.classes.count)
	for c := range weights {
		weights[c] = blend(1, uint64(c)) | 1
	}
	count := m.printStates(func(q state) uint64 { return blend(uint64(q.group), *m.prints.at(q.output)) })
	for before := 0; count > before; {
		m.printNodes()
		m.printClasses(weights)
		before = count
		count = m.printStates(func(q state) uint64 {
			return blend(m.classPrints[m.classes.ofState(q, left)], m.classPrints[m.classes.ofState(q, right)])
		})
	}
}

// printStates blends more into the fingerprint of each live state, and returns the number
// of different ones.
func (m *minimizer) printStates(more func(state) uint64) int {
	m.b.Step(len(m.live))
	m.seen.reset()
	for _, q := range m.live {
		fingerprint := m.prints.leaf(int(q))
		*fingerprint = blend(*fingerprint, more(m.states[q]))
		m.seen.first(*fingerprint, q)
	}
	return m.seen.count
}

func (m *minimizer) printNodes() {
	for r, n := range m.nodes {
		m.b.StepEvery(budget.ItemsPerStep, r)
		lo, hi := *m.prints.at(n.Lo), *m.prints.at(n.Hi)
		if lo != hi {
			lo = blend(lo+uint64(n.Level), hi)
		}
		*m.prints.at(dd.Ref(r)) = lo
	}
}

// printClasses gives each class the sum of its cells, each times the weight of the other
// class of that cell. A sum does not depend on the order of the strips.
func (m *minimizer) printClasses(weights []uint64) {
	clear(m.classPrints)
	for _, s := range m.strips {
		m.b.Step(1 + int(s.len)/budget.ReadsPerStep)
		own, first := m.classes.ofStrip(s)
		partners, partnerWeights := m.classPrints[first:][:s.len], weights[first:][:s.len]
		sum, weight := uint64(0), weights[own]
		for j, cell := range m.cellsOf(s) {
			fingerprint := *m.prints.at(cell)
			partners[j] += fingerprint * weight
			sum += fingerprint * partnerWeights[j]
		}
		m.classPrints[own] += sum
	}
}

// A quotient is the minimal automaton while it is built.
type quotient struct {
	*Automaton
	table    dd.Table
	diagrams column[dd.Ref] // what those of the draft become, flipped so that 0 is for none yet
	groupOf  []int32        // by group of the draft: 1 + its new number, or 0
	indexOf  []int32        // by class of the draft: 1 + its new index, or 0
}

// flip marks a diagram in a table whose zeros are for none.
const flip dd.Ref = -1 << 31

func (m *minimizer) build() *Automaton {
	t := &quotient{
		Automaton: &Automaton{tracks: m.tracks, pebbles: m.pebbles, blocks: new(dd.Memo[int32, int32])},
		diagrams:  newColumn[dd.Ref](m.scratch, len(m.states), len(m.nodes)),
		groupOf:   budget.Make[int32](m.scratch, len(m.groups)),
		indexOf:   budget.Make[int32](m.scratch, m.classes.count),
	}
	t.table.Scratch = m.scratch
	t.states = budget.Make[state](m.b, int(sinks)+m.seen.count)[:sinks]
	m.mergeClasses(t)
	m.mergeStates(t)
	m.mergeCells(t)
	t.start = m.translate(t, dd.Leaf(m.start)).Value()
	t.nodes = budget.Clone(m.b, t.table.Nodes)
	return t.Automaton
}

// mergeClasses keeps the groups and the classes of the live states.
func (m *minimizer) mergeClasses(t *quotient) {
	m.seen.reset()
	m.b.Step(2 * len(m.live))
	for _, q := range m.live {
		s := m.states[q]
		if t.groupOf[s.group] == 0 {
			t.groups = budget.Append(m.b, t.groups, group{mask: m.groups[s.group].mask})
			t.groupOf[s.group] = int32(len(t.groups))
		}
		g := &t.groups[t.groupOf[s.group]-1]
		for side := range s.class {
			c := m.classes.ofState(s, side)
			if t.indexOf[c] != 0 {
				continue
			}
			t.indexOf[c] = m.seen.first(blend(m.classPrints[c], uint64(2*s.group)+uint64(side)), g.classes[side]+1)
			audit.Assert(t.indexOf[c] <= g.classes[side]+1, "merged classes have one group")
			g.classes[side] = max(g.classes[side], t.indexOf[c])
		}
	}
}

func (m *minimizer) mergeStates(t *quotient) {
	for q := range m.states {
		sink := reject
		if *m.can.leaf(q) == 1<<accept {
			sink = accept
		}
		*t.diagrams.leaf(q) = dd.Leaf(sink) ^ flip
	}
	m.seen.reset()
	m.b.Step(len(m.live))
	for _, q := range m.live {
		s := m.states[q]
		merged := state{group: t.groupOf[s.group] - 1, output: m.translate(t, s.output)}
		for side := range s.class {
			merged.class[side] = t.indexOf[m.classes.ofState(s, side)] - 1
		}
		id := m.seen.first(*m.prints.leaf(int(q)), int32(len(t.states)))
		if int(id) == len(t.states) {
			t.states = append(t.states, merged)
		}
		audit.Assert(t.states[id] == merged, "merged states are alike")
		*t.diagrams.leaf(int(q)) = dd.Leaf(id) ^ flip
	}
}

// mergeCells lays out the blocks, and fills them.
func (m *minimizer) mergeCells(t *quotient) {
	var size int32
	for g := range m.groups {
		for _, h := range m.groups[g].siblings {
			if l, r := t.groupOf[g]-1, t.groupOf[h]-1; l >= 0 && r >= 0 {
				t.blocks.Put(m.b, l, r, size)
				size += t.groups[l].classes[left] * t.groups[r].classes[right]
			}
		}
	}
	t.cells = budget.Make[dd.Ref](m.b, int(size))
	for _, s := range m.strips {
		m.b.Step(1)
		own, first := m.classes.ofStrip(s)
		if t.indexOf[own] == 0 || t.groupOf[s.partners] == 0 {
			continue
		}
		m.b.Scan(int(s.len))
		k := t.block(ordered(s.side, t.groupOf[s.group]-1, t.groupOf[s.partners]-1))
		for j, r := range m.cellsOf(s) {
			if partner := t.indexOf[int(first)+j]; partner != 0 {
				cell, merged := &t.cells[k.cell(ordered(s.side, t.indexOf[own]-1, partner-1))], m.translate(t, r)^flip
				audit.Assert(*cell == 0 || *cell == merged, "merged classes are alike")
				*cell = merged
			}
		}
	}
	for i := range t.cells {
		t.cells[i] ^= flip
	}
}

// translate returns what a diagram of the draft becomes.
func (m *minimizer) translate(t *quotient, r dd.Ref) dd.Ref {
	known := t.diagrams.at(r)
	if *known == 0 {
		m.b.Step(1)
		n := m.nodes[r]
		*known = t.table.Make(m.b, n.Level, m.translate(t, n.Lo), m.translate(t, n.Hi)) ^ flip
	}
	return *known ^ flip
}

// A printSet maps fingerprints to numbers.
type printSet struct {
	prints []uint64 // open addressing; 0 is for a free slot
	values []int32
	count  int
}

// newPrintSet returns a set with room for n fingerprints.
func newPrintSet(from budget.Source, n int) printSet {
	slots := dd.SlotsFor(n)
	return printSet{prints: budget.Make[uint64](from, slots), values: budget.Make[int32](from, slots)}
}

func (s *printSet) reset() {
	clear(s.prints)
	s.count = 0
}

// first returns the value that a fingerprint first came with, which may be this one.
func (s *printSet) first(fingerprint uint64, value int32) int32 {
	fingerprint = max(fingerprint, 1)
	last := uint64(len(s.prints) - 1)
	i := fingerprint & last
	for ; s.prints[i] != fingerprint; i = (i + 1) & last {
		if s.prints[i] == 0 {
			s.prints[i], s.values[i] = fingerprint, value
			s.count++
			break
		}
	}
	return s.values[i]
}

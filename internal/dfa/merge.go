package dfa

import (
	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/dd"
)

// A merger copies the reachable part of a refined automaton, with one state for
// each class and one node for each function from letters to classes.
type merger struct {
	*refiner
	same    []dd.Ref // by diagram + n: the one that stands for its function
	copies  []maybe  // by such a diagram + n
	members []int32  // by new state: an old one
	nodes   []dd.Node
	tested  []bool // by old level
}

// merge returns the automaton of the classes, or nil if the states of one differ.
func (r *refiner) merge() *DFA {
	m := merger{refiner: r, same: budget.Make[dd.Ref](r.s, len(r.prints))}
	states := 0
	for q, first := range r.first {
		m.same[dd.Leaf(int32(q))+r.n] = dd.Leaf(first)
		states += oneIf(first == int32(q))
	}
	nodes := m.identifyNodes()
	for q, first := range r.first {
		r.b.StepEvery(budget.ReadsPerStep, q)
		if r.a.accept[q] != r.a.accept[first] || m.same[r.a.roots[q]+r.n] != m.same[r.a.roots[first]+r.n] {
			return nil
		}
	}
	return m.copyAll(states, nodes)
}

// A nodeSlot is an entry of the hash table of distinct nodes.
type nodeSlot struct {
	tag  uint32 // the low half of its fingerprint, which spares a look at most other nodes
	node maybe
}

// identifyNodes fills in m.same, and returns the number of distinct nodes. It uses
// fingerprints only as hashes, and is exact.
func (m *merger) identifyNodes() (distinct int) {
	nodes, n := m.a.nodes, m.n
	table := budget.Make[nodeSlot](m.s, len(nodes)+len(nodes)/2+1)
	for i, node := range nodes {
		if i%fetchBatch == 0 {
			m.prefetch(table, i)
		}
		r := dd.Ref(i)
		node = m.reduced(node)
		if node.Lo == node.Hi {
			m.same[r+n] = node.Lo
			continue
		}
		hash := m.prints[r+n]
		at := hash.slot(len(table))
		for table[at].node != none && (table[at].tag != uint32(hash) || m.reduced(nodes[table[at].node.ref()]) != node) {
			at = nextSlot(at, len(table))
		}
		if table[at].node == none {
			table[at] = nodeSlot{uint32(hash), some(r)}
			distinct++
		}
		m.same[r+n] = table[at].node.ref()
	}
	m.b.Free(budget.SizeOf(table))
	return distinct
}

// prefetch loads the slots of a batch of nodes, all at once.
func (m *merger) prefetch(table []nodeSlot, first int) {
	hashes := m.prints[int(m.n)+first:]
	hashes = hashes[:min(len(hashes), fetchBatch)]
	m.b.Step(len(hashes) / 2)
	for _, hash := range hashes {
		m.fetched += table[hash.slot(len(table))].tag
	}
}

// reduced returns node with the diagrams that stand for its children.
func (m *merger) reduced(node dd.Node) dd.Node {
	return dd.Node{Level: node.Level, Lo: m.same[node.Lo+m.n], Hi: m.same[node.Hi+m.n]}
}

// copyAll returns the new automaton, which has at most the given states and nodes.
func (m *merger) copyAll(states, nodes int) *DFA {
	m.copies = budget.Make[maybe](m.s, len(m.same))
	m.members = budget.Make[int32](m.s, states)[:0]
	m.tested = budget.Make[bool](m.s, len(m.a.tracks))
	m.nodes = budget.Make[dd.Node](m.b, nodes)[:0]
	roots := budget.Make[dd.Ref](m.b, states)[:0]
	accept := budget.Make[bool](m.b, states)[:0]
	m.copy(dd.Leaf(0))
	for i := 0; i < len(m.members); i++ {
		m.b.StepEvery(budget.ItemsPerStep, i)
		q := m.members[i]
		roots = append(roots, m.copy(m.a.roots[q]))
		accept = append(accept, m.a.accept[q])
	}
	if len(roots) < states { // some were out of reach
		m.nodes, roots, accept = budget.Clone(m.b, m.nodes), budget.Clone(m.b, roots), budget.Clone(m.b, accept)
	}
	return New(m.dropUnread(), m.nodes, roots, accept)
}

func (m *merger) copy(r dd.Ref) dd.Ref {
	r = m.same[r+m.n]
	c := &m.copies[r+m.n]
	switch {
	case *c != none:
	case r.IsLeaf():
		*c = some(dd.Leaf(int32(len(m.members))))
		m.members = append(m.members, r.Value())
	default:
		m.b.StepEvery(budget.ItemsPerStep, int(r))
		node := m.a.nodes[r]
		node.Lo = m.copy(node.Lo)
		node.Hi = m.copy(node.Hi)
		m.tested[node.Level] = true
		*c = some(dd.Ref(len(m.nodes)))
		m.nodes = append(m.nodes, node)
	}
	return c.ref()
}

// dropUnread returns the tracks that the new nodes test, and numbers their levels to match.
func (m *merger) dropUnread() []int {
	tracks := make([]int, 0, len(m.tested))
	levels := budget.Make[int32](m.s, len(m.tested))
	for level, tested := range m.tested {
		levels[level] = int32(len(tracks))
		if tested {
			tracks = append(tracks, m.a.tracks[level])
		}
	}
	if len(tracks) < len(levels) {
		for i := range m.nodes {
			m.nodes[i].Level = levels[m.nodes[i].Level]
		}
	}
	return tracks
}

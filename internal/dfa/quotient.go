package dfa

import (
	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/dd"
)

// A merger copies the reachable part of a refined automaton, with one state for
// each class and one node for each label.
type merger struct {
	*refiner
	copies  []dd.Ref // by node: its copy, encoded by seen, or 0
	byLabel dd.Memo[int32, dd.Ref]
	state   []dd.Ref // by class: the leaf of its new state, or 0
	members []int32  // by new state: an old one
	nodes   []dd.Node
	levels  []int32 // by old level: 1 if a node tests it
}

// A copy is stored plus one if it is a node, so that 0 is free to mean none.
func seen(r dd.Ref) dd.Ref { return r + 1 + r>>31 }

func unseen(r dd.Ref) dd.Ref { return r - 1 - r>>31 }

func (r *refiner) quotient() *DFA {
	b, n := r.b, len(r.classes)
	m := merger{
		refiner: r,
		copies:  budget.Make[dd.Ref](b, len(r.a.nodes)),
		state:   budget.Make[dd.Ref](b, n),
		members: r.order[:0], // the partition is done with it
		nodes:   budget.Make[dd.Node](b, min(len(r.a.nodes), int(r.next)))[:0],
		levels:  budget.Make[int32](b, len(r.a.tracks)),
	}
	roots, accept := budget.Lasting[dd.Ref](b, n)[:0], budget.Lasting[bool](b, n)[:0]
	m.copy(dd.Leaf(0))
	for i := 0; i < len(m.members); i++ {
		b.Step(1)
		q := m.members[i]
		roots, accept = append(roots, m.copy(r.a.roots[q])), append(accept, r.a.accept[q])
	}
	m.nodes = budget.Clone(b, m.nodes)
	return New(m.dropUnread(), m.nodes, roots, accept)
}

func (m *merger) copy(r dd.Ref) dd.Ref {
	if r.IsLeaf() {
		s := &m.state[m.class[r.Value()]]
		if *s == 0 {
			*s = dd.Leaf(int32(len(m.members)))
			m.members = append(m.members, r.Value())
		}
		return *s
	}
	if c := m.copies[r]; c != 0 {
		return unseen(c)
	}
	var c dd.Ref
	var ok bool
	node, label := m.a.nodes[r], m.label[r+m.n]
	if m.alone[r] {
		c = m.add(node)
	} else if label == m.label[node.Lo+m.n] {
		c = m.copy(node.Lo)
	} else if c, ok = m.byLabel.Get(label, 0); !ok {
		c = m.add(node)
		m.byLabel.Put(m.b, label, 0, c)
	}
	m.copies[r] = seen(c)
	return c
}

func (m *merger) add(node dd.Node) dd.Ref {
	m.b.Step(1)
	node.Lo = m.copy(node.Lo)
	node.Hi = m.copy(node.Hi)
	m.levels[node.Level] = 1
	m.nodes = append(m.nodes, node)
	return dd.Ref(len(m.nodes) - 1)
}

// dropUnread returns the tracks that the new nodes test, and numbers their levels to match.
func (m *merger) dropUnread() []int {
	tracks := make([]int, 0, len(m.levels))
	for level, read := range m.levels {
		m.levels[level] = int32(len(tracks))
		if read == 1 {
			tracks = append(tracks, m.a.tracks[level])
		}
	}
	if len(tracks) < len(m.levels) {
		for i := range m.nodes {
			m.nodes[i].Level = m.levels[m.nodes[i].Level]
		}
	}
	return tracks
}

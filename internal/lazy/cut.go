package lazy

import (
	"unsafe"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/dd"
	"github.com/selkie-solver/selkie/internal/dfa"
)

// A cut holds the vertices at which an automaton can be between two tracks. The
// cuts of an automaton form a ring: its states, their roots, the diagram nodes
// left after each track, and the states again. Edges are stored at their
// targets, for going backward.
type cut struct {
	id       int32
	vertices []dd.Ref
	lengths  []lengths // by vertex: of the words that lead to it; padded to whole words
	summary  []lengths // by word of a bitset: the union of those

	before *cut
	track  track    // what is read on the way from before
	into   [2]edges // by the bit read

	partial bool // these are not the states
	idle    bool // both bits lead the same way
	first   bool // the cut is in the first letter, and not in the ring

	ring   *ring
	placed *cut    // the counterpart of before where track is always 0; set on demand
	kept   []int32 // by vertex of placed: the same vertex in before
}

// edges lists the sources of the edges into each vertex.
type edges struct{ starts, sources []int32 }

func (e *edges) of(v int32) []int32 { return e.sources[e.starts[v]:e.starts[v+1]] }

// A ring is the reachable part of an automaton when some numbers are always 0.
type ring struct {
	*automaton
	zeroed []track // ascending
	states *cut
	entry  *cut // the states again, as the end of the first letter, if that is apart
}

// An automaton is a DFA with the rings made of it so far.
type automaton struct {
	*dfa.DFA
	name  int32
	guard bool            // it is what requires a number to have a 1
	keys  interned[track] // from zeroed tracks to an index in rings
	rings []*ring

	// Scratch, by state or node. An entry counts if its stamp is the current one.
	marks []mark
	stamp int64
}

type mark struct {
	stamp int64
	value uint64
}

// mark returns the scratch entry for r, which starts as 0 under each stamp.
func (a *automaton) mark(r dd.Ref) *uint64 {
	m := &a.marks[int(r)+a.States()]
	if m.stamp != a.stamp {
		*m = mark{stamp: a.stamp}
	}
	return &m.value
}

// accepted returns the term of the words that a accepts.
func (s *Store) accepted(a *automaton) Term {
	if a.marks == nil {
		a.marks = budget.Make[mark](s.b, a.States()+len(a.Nodes()))
	}
	states := s.ring(a, nil).states
	d := s.draft(states)
	for v, q := range states.vertices {
		if a.Accepting(q.Value()) {
			d.set().add(int32(v))
		}
	}
	return s.leaf(d)
}

func (s *Store) ring(a *automaton, zeroed []track) *ring {
	key, known := a.keys.find(s.b, zeroed)
	if known >= 0 {
		return a.rings[known]
	}
	r := &ring{automaton: a, zeroed: a.keys.At(key)}
	r.states = s.reachable(r)
	s.connect(r, r.states, r.states)
	if s.firstApart() {
		start := s.newCut(r, []dd.Ref{dd.Leaf(0)})
		r.entry = s.newCut(r, r.states.vertices)
		start.lengths[0], start.first, r.entry.first = anyLength, true, true
		s.connect(r, start, r.entry)
	}
	r.states.partial = false
	if !a.guard && s.uses(Numbers) && s.uses(Lengths) {
		s.requireNumbers(r)
	}
	for c := r.states; c.summary == nil; c = c.before {
		s.summarize(c)
	}
	for c := r.entry; c != nil; c = c.before {
		s.summarize(c)
	}
	a.rings = budget.Append(s.b, a.rings, r)
	a.keys.values[key] = int32(len(a.rings) - 1)
	return r
}

func (s *Store) newCut(r *ring, vertices []dd.Ref) *cut {
	s.b.Alloc(int64(unsafe.Sizeof(cut{})))
	s.b.Step(8)
	c := &cut{id: int32(len(s.cuts)), vertices: vertices, ring: r, partial: true}
	c.lengths = budget.Make[lengths](s.b, wordsFor(len(vertices))*wordBits)
	s.cuts = budget.Append(s.b, s.cuts, c)
	return c
}

func (s *Store) summarize(c *cut) {
	c.summary = budget.Make[lengths](s.b, wordsFor(len(c.vertices)))
	for v, l := range c.lengths {
		c.summary[v/wordBits] |= l
	}
}

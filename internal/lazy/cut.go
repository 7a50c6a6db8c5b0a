package lazy

// A letter has a bit for each track, and there are too many letters to try them
// one by one. So a quotient takes a letter off one track at a time, and needs to
// say where an automaton is in the middle of a letter: at a node of its diagrams.
// A cut is the set of all places where it can be between two tracks.
//
// Take "X ⊆ Y", with X on track 0 and Y on track 1. State q0 accepts and q1 is
// the sink. The diagram of q0 is the node x, "if X then y else q0", where y is
// "if Y then q0 else q1". One letter passes these cuts:
//
//	states        roots         after X        states
//	  q0    →       x     ─0→     q0    ─0,1→    q0
//	                      ─1→     y     ─1→      q0
//	                                    ─0→      q1
//	  q1    →       q1    ─0,1→   q1    ─0,1→    q1
//
// A leaf is a subset of one cut, and starts as the accepting states, {q0}. Taking
// off Y = 0 leaves the vertices whose edge for 0 leads there: {q0} after X. Then
// X = 1 leaves none, as only y follows a 1 from x, while X = 0 leaves {x}, and so
// {q0} again. Each step reads only the edges into the set, so edges are stored at
// their targets.

import (
	"unsafe"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/dd"
)

// A cut holds the vertices at which an automaton can be between two tracks.
type cut struct {
	id       int32
	vertices []dd.Ref
	lengths  []lengths // by vertex: of the words that lead to it; padded to whole limbs
	summary  []lengths // by limb of a bitset: the union of those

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

func (s *Store) newCut(r *ring, vertices []dd.Ref) *cut {
	s.b.Alloc(int64(unsafe.Sizeof(cut{})))
	s.b.Step(budget.RecordSteps)
	c := &cut{id: int32(len(s.cuts)), vertices: vertices, ring: r, partial: true}
	c.lengths = budget.Make[lengths](s.b, limbsFor(len(vertices))*limbBits)
	s.cuts = budget.Append(s.b, s.cuts, c)
	return c
}

// link stores the edges into c, given the targets of the vertices of c.before for
// each bit. It passes their lengths along, unless c holds states that have theirs.
func (s *Store) link(c *cut, lo, hi []dd.Ref) {
	c.ring.clearMarks()
	for v, ref := range c.vertices {
		s.b.StepEvery(budget.ItemsPerStep, v)
		*c.ring.mark(ref) = uint64(v)
	}
	c.into[0] = s.reverse(c, lo)
	c.into[1] = c.into[0]
	if !c.idle && c.track != endOfLetter {
		c.into[1] = s.reverse(c, hi)
	}
}

// reverse sorts the edges for one bit by their targets, whose marks are their
// numbers in c. It is a counting sort.
func (s *Store) reverse(c *cut, targets []dd.Ref) edges {
	starts := budget.Make[int32](s.b, len(c.vertices)+1)
	sources := budget.Make[int32](s.b, len(targets))
	for u, ref := range targets {
		s.b.StepEvery(budget.ItemsPerStep, u)
		v := *c.ring.mark(ref)
		starts[v]++
		if c != c.ring.states {
			c.lengths[v] |= c.across(c.before.lengths[u])
		}
	}
	for v := range c.vertices {
		starts[v+1] += starts[v]
	}
	for u, ref := range targets {
		s.b.StepEvery(budget.ItemsPerStep, u)
		v := *c.ring.mark(ref)
		starts[v]--
		sources[starts[v]] = int32(u)
	}
	return edges{starts, sources}
}

// across returns what an edge into c makes of lengths. A letter counts from its start.
func (c *cut) across(l lengths) lengths {
	if c.track == endOfLetter {
		return l.longer()
	}
	return l
}

func (s *Store) summarize(c *cut) {
	c.summary = budget.Make[lengths](s.b, limbsFor(len(c.vertices)))
	for v, l := range c.lengths {
		c.summary[v/limbBits] |= l
	}
}

package lazy

import (
	"slices"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/dd"
	"github.com/selkie-solver/selkie/internal/dfa"
)

// isZero reports whether r takes the track at a level of its automaton to be 0.
func (s *Store) isZero(r *ring, level int32, first bool) bool {
	t := track(r.Tracks()[level])
	_, zeroed := slices.BinarySearch(r.zeroed, t)
	return zeroed || !first && s.firstApart() && s.is(t, dfa.Bit)
}

// A flood spreads lengths forward through a ring's automaton, in its marks.
type flood struct {
	*Store
	ring   *ring
	from   dd.Ref   // the state whose diagram is being walked
	first  bool     // the walk is in the first letter
	states []dd.Ref // those reached
	work   []dd.Ref
}

func (s *Store) newFlood(r *ring) flood {
	r.stamp++
	return flood{Store: s, ring: r}
}

// pour adds lengths to a state, or to a node and all below it.
func (f *flood) pour(to dd.Ref, l lengths) {
	if to.IsLeaf() && to == f.from {
		l = l.andUp()
	}
	known := f.ring.mark(to)
	if l &^= lengths(*known); l == 0 {
		return
	}
	f.b.Step(1)
	if to.IsLeaf() && *known == 0 {
		f.states = budget.Append(f.b, f.states, to)
	}
	*known |= uint64(l)
	if to.IsLeaf() {
		f.work = budget.Append(f.b, f.work, to)
		return
	}
	n := f.ring.Nodes()[to]
	f.pour(n.Lo, l)
	if !f.isZero(f.ring, n.Level, f.first) {
		f.pour(n.Hi, l)
	}
}

// drain follows letters from what was poured until nothing changes.
func (f *flood) drain() {
	f.first = false
	for i := 0; i < len(f.work); i++ {
		f.from = f.work[i]
		f.pour(f.ring.Root(f.from.Value()), f.at(f.from).longer())
	}
	f.b.Free(budget.SizeOf(f.work))
}

func (f *flood) at(state dd.Ref) lengths { return lengths(*f.ring.mark(state)) }

// reachable returns the cut of the states that r can reach, with their lengths.
func (s *Store) reachable(r *ring) *cut {
	f := s.newFlood(r)
	if f.first = s.firstApart(); f.first {
		f.pour(r.Root(0), emptyWord)
	} else {
		f.pour(dd.Leaf(0), emptyWord)
	}
	f.drain()
	c := s.newCut(r, f.states)
	for v, q := range c.vertices {
		if c.lengths[v] = f.at(q); !s.uses(Lengths) {
			c.lengths[v] |= ^emptyWord
		}
	}
	return c
}

// connect builds the cuts that one letter passes on its way from a cut of states
// to another.
func (s *Store) connect(r *ring, from, to *cut) {
	var targets []dd.Ref // the targets of the vertices of from for 0, and then for 1
	for level := int32(-1); ; {
		n := len(from.vertices)
		targets = budget.Grow(s.b, targets[:0], 2*n)[:2*n]
		next := s.follow(r, from, level, targets[:n], targets[n:])
		for l := level + 1; l < next && int(l) < len(r.Tracks()); l++ {
			if s.mustPlace(from, l) {
				next = l
			}
		}

		c := to
		if next != dd.LeafLevel {
			c = s.newCut(r, s.distinct(r, targets))
		}
		c.before, c.first, c.track = from, from.first, endOfLetter
		if level >= 0 {
			c.track = track(r.Tracks()[level])
			c.idle = slices.Equal(targets[:n], targets[n:]) && (!s.mustPlace(from, level) || s.isZero(r, level, false))
		}
		s.link(c, targets[:n], targets[n:], c != r.states)
		if c == to {
			s.b.Free(budget.SizeOf(targets))
			return
		}
		from, level = c, next
	}
}

// mustPlace reports whether the ring of c has to learn of a 1 at a level that it
// may never test: a number that only the first letter reads has one 1 too.
func (s *Store) mustPlace(c *cut, level int32) bool {
	return s.firstApart() && !c.first && s.is(track(c.ring.Tracks()[level]), dfa.Number)
}

// follow sets lo and hi to where the vertices of c go at a level, or at level -1
// to the roots of its states. It returns the first level that those test.
func (s *Store) follow(r *ring, c *cut, level int32, lo, hi []dd.Ref) (next int32) {
	next = dd.LeafLevel
	zero := level >= 0 && s.isZero(r, level, c.first)
	for v, ref := range c.vertices {
		s.b.Step(v & 1)
		switch n := dd.Top(r.Nodes(), ref); {
		case level < 0:
			lo[v], hi[v] = r.Root(ref.Value()), r.Root(ref.Value())
		case n.Level != level:
			lo[v], hi[v] = ref, ref
		case zero:
			lo[v], hi[v] = n.Lo, n.Lo
		default:
			lo[v], hi[v] = n.Lo, n.Hi
		}
		next = min(next, dd.Top(r.Nodes(), lo[v]).Level, dd.Top(r.Nodes(), hi[v]).Level)
	}
	return next
}

func (s *Store) distinct(r *ring, refs []dd.Ref) (distinct []dd.Ref) {
	r.stamp++
	for i, ref := range refs {
		s.b.Step(i & (i >> 1) & 1)
		if seen := r.mark(ref); *seen == 0 {
			*seen = 1
			distinct = budget.Append(s.b, distinct, ref)
		}
	}
	return distinct
}

// link stores the edges from c.before into c, and may pass lengths along them.
func (s *Store) link(c *cut, lo, hi []dd.Ref, passLengths bool) {
	r := c.ring
	r.stamp++
	for v, ref := range c.vertices {
		s.b.Step(v & (v >> 1) & 1)
		*r.mark(ref) = uint64(v)
	}
	for bit, targets := range [2][]dd.Ref{lo, hi} {
		if bit == 1 && (c.idle || c.track == endOfLetter) {
			c.into[1] = c.into[0]
			return
		}
		starts, sources := budget.Make[int32](s.b, len(c.vertices)+1), budget.Make[int32](s.b, len(targets))
		for u, ref := range targets {
			s.b.Step(u & (u >> 1) & 1)
			v, l := *r.mark(ref), c.before.lengths[u]
			starts[v]++
			if c.track == endOfLetter {
				l = l.longer()
			}
			if passLengths {
				c.lengths[v] |= l
			}
		}
		for v := range c.vertices {
			starts[v+1] += starts[v]
		}
		for u, ref := range targets {
			s.b.Step(u & (u >> 1) & 1)
			v := *r.mark(ref)
			starts[v]--
			sources[starts[v]] = int32(u)
		}
		c.into[bit] = edges{starts, sources}
	}
}

package lazy

// The cuts of an automaton form a ring: its states, their roots, the vertices
// after each track that it tests, and the states again. A leaf goes round it
// backward, once for each letter.
//
// A ring holds only what the automaton can reach, and with each vertex the lengths
// of the words that get there. Take "1 ∈ X", with the states q0, q1, yes and no:
//
//	states     q0: 0    q1: 1    yes: 2, 3, …    no: 2, 3, …
//	roots      q1: 1    x:  2    yes: 3, 4, …    no: 3, 4, …
//
// where x is the node "if X then yes else no". The leaf {yes} thus has no word
// shorter than 2, and the leaf {q1} has every word of length 1 and no other. A
// search learns that without taking a letter off.
//
// An automaton has a further ring for each set of numbers that have been placed:
// see numbers.go. If the first letter is kept apart, a ring also has a path of cuts
// that leads into it, from the initial state to a copy of its states.

import (
	"slices"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/dd"
	"github.com/selkie-solver/selkie/internal/dfa"
)

// A ring is the reachable part of an automaton when some numbers are always 0.
type ring struct {
	*automaton
	zeroed []track // ascending
	states *cut
	entry  *cut // the states again, as the end of the first letter, if that is apart
}

// ring returns the ring of a in which some tracks are 0, building it if it is new.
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
		start.lengths[0] = anyLength
		start.first = true
		r.entry = s.newCut(r, r.states.vertices)
		s.connect(r, start, r.entry)
	}
	r.states.partial = false
	if !a.isGuard() && s.uses(Numbers) && s.uses(Lengths) {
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

// isZero reports whether r takes the track at a level of its automaton to be 0,
// in the first letter or after it.
func (s *Store) isZero(r *ring, level int32, first bool) bool {
	t := track(r.Tracks()[level])
	_, zeroed := slices.BinarySearch(r.zeroed, t)
	return zeroed || !first && s.firstApart() && s.is(t, dfa.Bit)
}

// reachable returns the cut of the states that r can reach, with their lengths.
func (s *Store) reachable(r *ring) *cut {
	p := s.newPropagation(r, noTrack)
	p.start()
	p.finish()
	c := s.newCut(r, p.states)
	for v, q := range c.vertices {
		c.lengths[v] = p.at(q)
		if !s.uses(Lengths) {
			c.lengths[v] |= ^emptyWord
		}
	}
	return c
}

// atRoots is the level of the edges from states to their roots, which read no track.
const atRoots int32 = -1

// connect builds the cuts that one letter passes on its way from a cut of states
// to another.
func (s *Store) connect(r *ring, from, to *cut) {
	var targets []dd.Ref
	for level := atRoots; level != dd.LeafLevel; {
		n := len(from.vertices)
		targets = budget.Grow(s.b, targets[:0], 2*n)[:2*n]
		lo, hi := targets[:n], targets[n:]
		next := s.follow(r, from, level, lo, hi)
		for l := level + 1; l < next && int(l) < len(r.Tracks()); l++ {
			if s.mustPlace(from, l) {
				next = l
			}
		}

		c := to
		if next != dd.LeafLevel {
			c = s.newCut(r, s.distinct(r, targets))
		}
		c.before = from
		c.first = from.first
		c.track = endOfLetter
		if level != atRoots {
			c.track = track(r.Tracks()[level])
			c.idle = slices.Equal(lo, hi) && (!s.mustPlace(from, level) || s.isZero(r, level, false))
		}
		s.link(c, lo, hi)
		from, level = c, next
	}
	s.b.Free(budget.SizeOf(targets))
}

// mustPlace reports whether the ring of c has to learn of a 1 at a level that it
// may never test: a number that only the first letter reads has one 1 too.
func (s *Store) mustPlace(c *cut, level int32) bool {
	return s.firstApart() && !c.first && s.is(track(c.ring.Tracks()[level]), dfa.Number)
}

// follow sets lo and hi to where the vertices of c go at a level. It returns the
// first level that those test.
func (s *Store) follow(r *ring, c *cut, level int32, lo, hi []dd.Ref) (next int32) {
	next = dd.LeafLevel
	zero := level != atRoots && s.isZero(r, level, c.first)
	for v, ref := range c.vertices {
		s.b.StepEvery(budget.TestsPerStep, v)
		n := dd.Top(r.Nodes(), ref)
		switch {
		case level == atRoots:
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
	r.clearMarks()
	for i, ref := range refs {
		s.b.StepEvery(budget.ItemsPerStep, i)
		if seen := r.mark(ref); *seen == 0 {
			*seen = 1
			distinct = budget.Append(s.b, distinct, ref)
		}
	}
	return distinct
}

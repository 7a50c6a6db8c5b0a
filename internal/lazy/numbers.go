package lazy

import (
	"slices"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/dfa"
)

// A number has exactly one 1. Going backward, it is either placed, and 0 in all
// that is left of the word, or its 1 is still to come. The leaves know which.

// place moves d, the vertices from which c was entered by a number's 1, into
// the automaton in which that track is 0. A number has no second 1, so what the
// automaton would do after an earlier one only tells terms apart for nothing.
func (s *Store) place(c *cut, d draft) draft {
	if n := d.set().count(); n == 0 || n == len(c.before.vertices) {
		return d
	}
	if c.placed == nil {
		s.linkPlaced(c)
	}
	placed := s.draft(c.placed)
	s.b.Step(len(c.kept) / 16)
	for v, old := range c.kept {
		if d.set().has(old) {
			placed.set().add(int32(v))
		}
	}
	return placed
}

// linkPlaced sets c.placed and c.kept.
func (s *Store) linkPlaced(c *cut) {
	at, _ := slices.BinarySearch(c.ring.zeroed, c.track)
	r := s.ring(c.ring.automaton, slices.Insert(slices.Clone(c.ring.zeroed), at, c.track))
	// The track is tested in r too: no 1 on it is needed to reach its first test.
	after := r.states
	for after.track != c.track {
		s.b.Step(1)
		after = after.before
	}
	kept := budget.Make[int32](s.b, len(after.before.vertices))
	s.b.Step(len(c.before.vertices) / 4)
	r.stamp++
	for v, ref := range c.before.vertices {
		*r.mark(ref) = uint64(v)
	}
	for v, ref := range after.before.vertices {
		kept[v] = int32(*r.mark(ref))
	}
	c.placed, c.kept = after.before, kept
}

// requireNumbers narrows the lengths in r to the words that have a 1 for each
// number that is still to come. So x > 9 shows that a word is long, although its
// automaton also accepts the short words without x.
func (s *Store) requireNumbers(r *ring) {
	defer s.b.Release(s.b.Held())
	var cuts []*cut // in reading order, ending with the states
	for c := r.states; len(cuts) == 0 || c != r.states; c = c.before {
		cuts = budget.Append(s.b, cuts, c)
	}
	slices.Reverse(cuts)
	var narrow, with [][]lengths
	count := 0
	for _, c := range cuts {
		if !s.is(c.track, dfa.Number) || c.idle || count == maxRequired {
			continue
		}
		if count++; count == 1 {
			narrow, with = s.cloneLengths(cuts), s.cloneLengths(cuts)
		}
		s.lengthsWith(c.track, cuts, with)
		for i := range cuts {
			for v, l := range with[i] {
				narrow[i][v] &= l
			}
		}
	}
	for i := range narrow {
		copy(cuts[i].lengths, narrow[i])
	}
}

// maxRequired bounds the passes over one ring. The rest of its numbers only go
// unnoticed in the lengths.
const maxRequired = 8

func (s *Store) cloneLengths(cuts []*cut) [][]lengths {
	clones := budget.Make[[]lengths](s.b, len(cuts))
	for i, c := range cuts {
		clones[i] = budget.Clone(s.b, c.lengths[:len(c.vertices)])
	}
	return clones
}

// lengthsWith sets with, by cut and vertex, to the lengths of the words that have
// a 1 on the track x.
func (s *Store) lengthsWith(x track, cuts []*cut, with [][]lengths) {
	states, atStates := cuts[len(cuts)-1], with[len(cuts)-1]
	clear(atStates)
	s.passLengths(x, cuts, with) // now the 1 is in the last letter
	f := s.newFlood(states.ring)
	for v, q := range states.vertices {
		if s.firstApart() {
			atStates[v] |= states.lengths[v] & emptyWord
		}
		f.pour(q, atStates[v])
	}
	f.drain()
	for v, q := range states.vertices {
		atStates[v] = f.at(q)
	}
	s.passLengths(x, cuts[:len(cuts)-1], with)
}

// passLengths carries with from the states through the given cuts. A 1 on the
// track x lets in all lengths.
func (s *Store) passLengths(x track, cuts []*cut, with [][]lengths) {
	before := with[len(with)-1]
	for i, c := range cuts {
		from := [2][]lengths{before, before}
		if c.track == x {
			from[1] = c.before.lengths
		}
		for v := range c.vertices {
			var l lengths
			for bit, edges := range c.into {
				for _, u := range edges.of(int32(v)) {
					l |= from[bit][u]
				}
			}
			if s.b.Step(v & 1); c.track == endOfLetter {
				l = l.longer()
			}
			with[i][v] = l
		}
		before = with[i]
	}
}

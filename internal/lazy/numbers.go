package lazy

// A number has exactly one 1. Going backward, it is either placed, and 0 in all
// that is left of the word, or its 1 is still to come. The leaves know which, and
// both cases tell them something.
//
// Take "x < y", with the states start, seenX, yes and no, and the leaf {yes}.
//
// Placed. Taking off a letter in which only y is 1 leaves {seenX, yes}: a word
// may have had x alone so far, or x and an earlier y. But y has no earlier 1. In
// the ring where y is always 0, yes cannot be reached, and the leaf is {seenX}.
// Terms that differ only in what would follow a second 1 thus become one term.
//
// Still to come. By its automaton, "not x ≤ 9" also holds of the empty word, which
// lacks x. Counting only the words that have x, the lengths of the leaf start at
// 11, and a search need not try the shorter ones.
//
// Either is wrong for a word that does not have exactly one 1. So a number is
// projected or searched only beside a guard, a leaf that is true once it is placed.

import (
	"slices"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/dfa"
)

// place moves k, the vertices from which c was entered by a number's 1, into
// the ring in which that track is 0.
func (s *Store) place(c *cut, k leafKey) leafKey {
	if n := k.set().count(); n == 0 || n == len(c.before.vertices) {
		return k // a constant, in any ring
	}
	if c.placed == nil {
		s.linkPlaced(c)
	}
	placed := s.newKey(c.placed)
	s.b.Step(len(c.kept) / verticesPerStep)
	for v, old := range c.kept {
		if k.set().has(old) {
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
	s.b.Step(len(c.before.vertices) / operandsPerStep)
	r.clearMarks()
	for v, ref := range c.before.vertices {
		*r.mark(ref) = uint64(v)
	}
	for v, ref := range after.before.vertices {
		kept[v] = int32(*r.mark(ref))
	}
	c.placed, c.kept = after.before, kept
}

// requireNumbers narrows the lengths in r to the words that have a 1 for each
// number that is still to come.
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
		count++
		if count == 1 {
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
	p := s.newPropagation(states.ring)
	for v, q := range states.vertices {
		if s.firstApart() {
			atStates[v] |= states.lengths[v] & emptyWord // the 1 may be in the first letter
		}
		p.add(q, atStates[v])
	}
	p.finish()
	for v, q := range states.vertices {
		atStates[v] = p.at(q)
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
			s.tick(v, testsPerStep)
			with[i][v] = c.across(l)
		}
		before = with[i]
	}
}

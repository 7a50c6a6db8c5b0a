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
	"github.com/selkie-solver/selkie/internal/tuning"
)

// Guarded returns the words of e that have a 1 for each number among tracks. All
// that reads a number must be below its guard when the track is searched.
func (s *Store) Guarded(e *Expr, tracks []int) *Expr {
	var conjuncts []*Expr
	for _, t := range tracks {
		if s.is(track(t), dfa.Number) {
			conjuncts = append(conjuncts, s.guard(t))
		}
	}
	if conjuncts == nil {
		return e
	}
	return s.Intersect(append(conjuncts, e)...)
}

// guard returns the words that have a 1 on a track.
func (s *Store) guard(track int) *Expr {
	if s.guards[track] == nil {
		a := dfa.Present(s.b, track)
		s.b.Alloc(a.Size())
		s.guards[track] = s.automatonExpr(automaton{DFA: a, name: ^int32(track)})
	}
	return s.guards[track]
}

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
	s.b.Step(len(c.kept) / budget.BitsPerStep)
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
	s.b.Step(len(c.before.vertices) / budget.ItemsPerStep)
	r.clearMarks()
	for v, ref := range c.before.vertices {
		*r.mark(ref) = uint64(v)
	}
	for v, ref := range after.before.vertices {
		kept[v] = int32(*r.mark(ref))
	}
	c.placed, c.kept = after.before, kept
}

// requireNumbers narrows the lengths in r to the words that have exactly one 1 for
// each number that is still to come.
func (s *Store) requireNumbers(r *ring) {
	defer s.b.Release(s.b.Held())
	var cuts []*cut // in reading order, ending with the states
	var numbers []track
	for c := r.states; len(cuts) == 0 || c != r.states; c = c.before {
		cuts = budget.Append(s.b, cuts, c)
		if s.is(c.track, dfa.Number) && !c.idle {
			numbers = budget.Append(s.b, numbers, c.track)
		}
	}
	if len(numbers) == 0 {
		return
	}
	slices.Reverse(cuts)
	slices.Reverse(numbers)
	without, with := s.newTable(cuts), s.newTable(cuts)
	for _, x := range numbers[:min(len(numbers), tuning.MaxRequiredNumbers)] {
		s.lengthsWithout(x, cuts, without)
		s.lengthsWith(x, cuts, with, without)
		for i, c := range cuts {
			for v, l := range with[i] {
				c.lengths[v] &= l
			}
		}
	}
}

// A table holds lengths by cut of a ring, in reading order, and by vertex.
type table [][]lengths

func (s *Store) newTable(cuts []*cut) table {
	t := budget.Make[[]lengths](s.b, len(cuts))
	for i, c := range cuts {
		t[i] = budget.Make[lengths](s.b, len(c.vertices))
	}
	return t
}

// before returns the row of the cut before number i. The last row is that of the states.
func (t table) before(i int) []lengths { return t[(i+len(t)-1)%len(t)] }

// lengthsWithout sets without to the lengths of the words that have no 1 on x.
func (s *Store) lengthsWithout(x track, cuts []*cut, without table) {
	p := s.newPropagation(cuts[0].ring, x)
	p.start()
	s.complete(&p, cuts, without, nil)
}

// lengthsWith sets with to the lengths of the words that have one 1 on x.
func (s *Store) lengthsWith(x track, cuts []*cut, with, without table) {
	states, atStates := cuts[len(cuts)-1], with.before(0)
	clear(atStates)
	s.passLengths(x, cuts, with, without) // the words whose 1 is in their last letter
	p := s.newPropagation(states.ring, x)
	for v, q := range states.vertices {
		if s.firstApart() {
			atStates[v] |= states.lengths[v] & emptyWord // the 1 may be in the first letter
		}
		p.add(q, atStates[v])
	}
	s.complete(&p, cuts, with, without)
}

// complete fills t from the fixpoint of p.
func (s *Store) complete(p *propagation, cuts []*cut, t, without table) {
	p.finish()
	for v, q := range p.ring.states.vertices {
		t.before(0)[v] = p.at(q)
	}
	s.passLengths(p.zero, cuts[:len(cuts)-1], t, without)
}

// passLengths carries t from the states through the given cuts. An edge for a 1 on
// x carries the lengths of without instead, or none if that is nil.
func (s *Store) passLengths(x track, cuts []*cut, t, without table) {
	for i, c := range cuts {
		from := [][]lengths{t.before(i), t.before(i)} // by bit
		switch {
		case c.track == x && without == nil:
			from = from[:1]
		case c.track == x:
			from[1] = without.before(i)
		}
		for v := range c.vertices {
			s.b.StepEvery(budget.TestsPerStep, v)
			var l lengths
			for bit, before := range from {
				for _, u := range c.into[bit].of(int32(v)) {
					l |= before[u]
				}
			}
			t[i][v] = c.across(l)
		}
	}
}

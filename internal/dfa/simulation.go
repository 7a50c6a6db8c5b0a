package dfa

import (
	"math"
	"math/bits"
	"slices"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/dd"
)

// A simulation is the largest relation on the states of an NFA in which p ≤ q
// implies that q accepts if p does, and answers every move of p with a move to
// a state at least as large. Then q accepts every word that p does, and a set
// that holds q needs no p.
type simulation struct {
	*nfa
	words int
	rows  []uint32 // for each state, a mask of the states above it

	// The state of refine, which a step limit may interrupt.
	row     int32
	changed bool
	memo    dd.Memo[dd.Ref, int32]

	maximal []bool // by state: nothing else is above it
	kept    []block
}

func newSimulation(n *nfa) *simulation {
	states := len(n.roots)
	s := &simulation{nfa: n, words: maskWords(states), row: int32(states)}
	if int64(states)*int64(s.words) > math.MaxInt32 {
		budget.Overflow("pairs of states")
	}
	s.rows = budget.Make[uint32](n.s, states*s.words)
	s.memo.Scratch = n.s
	all, accepting := mask(budget.Make[uint32](n.s, s.words)), mask(budget.Make[uint32](n.s, s.words))
	for q, accept := range n.accept {
		all.add(int32(q))
		if accept {
			accepting.add(int32(q))
		}
	}
	for p, accept := range n.accept {
		n.b.Step(1 + s.words/wordsPerStep)
		copy(s.above(int32(p)), pick(accept, accepting, all))
	}
	return s
}

// above returns the states q with p ≤ q. Once prunes has run, it lacks p itself.
func (s *simulation) above(p int32) mask { return s.rows[int(p)*s.words:][:s.words] }

// refine removes pairs until the relation is a simulation. It takes the states
// last first, since successors tend to have later numbers.
func (s *simulation) refine() {
	for {
		for ; s.row > 0; s.row-- {
			s.refineRow(s.row - 1)
		}
		if !s.changed {
			return
		}
		s.memo.Reset(s.b)
		s.row, s.changed = int32(len(s.roots)), false
	}
}

func (s *simulation) refineRow(p int32) {
	row := s.above(p)
	for i, word := range row {
		for ; word != 0; word &= word - 1 {
			s.b.Step(1)
			if q := int32(blockSize*i + bits.TrailingZeros32(word)); !s.follows(s.roots[p], s.roots[q]) {
				row.remove(q)
				s.changed = true
			}
		}
	}
}

// follows reports whether, for every letter, each state in x is below one in y.
// An answer from earlier in the round may be too generous, but the last round
// changes nothing, so there it is exact.
func (s *simulation) follows(x, y dd.Ref) bool {
	switch {
	case x == y || x == dd.Leaf(nothing) || y == dd.Leaf(everything):
		return true
	case x == dd.Leaf(everything) || y == dd.Leaf(nothing):
		return false
	case x.IsLeaf() && y.IsLeaf():
		large := s.sets.At(y.Value())
		for p := range members(s.sets.At(x.Value())) {
			s.b.Step(len(large) / scansPerStep)
			if !s.above(p).meets(large) {
				return false
			}
		}
		return true
	}
	if v, ok := s.memo.Get(x, y); ok {
		return v == 1
	}
	_, x0, x1, y0, y1 := dd.Split(s.table.Nodes, x, y)
	ok := s.follows(x0, y0) && s.follows(x1, y1)
	s.memo.Put(s.b, x, y, int32(oneIf(ok)))
	return ok
}

// prunes reports whether the refined relation is more than the identity.
func (s *simulation) prunes() bool {
	s.maximal = budget.Make[bool](s.s, len(s.roots))
	for p := range int32(len(s.roots)) {
		s.b.Step(1 + s.words/wordsPerStep)
		s.above(p).remove(p)
		s.maximal[p] = slices.Max(s.above(p)) == 0
	}
	return slices.Contains(s.maximal, false)
}

// prune removes the members of a set that are below another. No two of them
// may be equivalent.
func (s *simulation) prune(set []block) []block {
	s.kept = budget.Grow(s.s, s.kept[:0], len(set))
	for i, k := range set {
		for p := range members(set[i : i+1]) {
			if !s.maximal[p] {
				s.b.Step(len(set) / scansPerStep)
				if s.above(p).meets(set) {
					k &^= block(blockOf(p).bits())
				}
			}
		}
		if k.bits() != 0 {
			s.kept = append(s.kept, k)
		}
	}
	return append(set[:0], s.kept...)
}

// reduce returns an NFA of the same language whose sets are antichains, with
// the first of each group of equivalent states standing for all.
func (s *simulation) reduce() *nfa {
	states := len(s.roots)
	n := newNFA(s.s, states, states)
	n.accept, n.order = s.accept, s
	leaves := budget.Make[dd.Ref](s.s, states)
	for p := range int32(states) {
		leaves[p] = dd.Leaf(n.singleton(p))
		s.b.Step(1 + int(p)/scansPerStep)
		for q := range p {
			if s.above(p).has(q) && s.above(q).has(p) {
				leaves[p] = leaves[q]
				break
			}
		}
	}
	antichain := func(set int32) int32 {
		if set == everything {
			return set
		}
		r := dd.Leaf(nothing)
		for q := range members(s.sets.At(set)) {
			r = n.union(r, leaves[q])
		}
		return r.Value()
	}
	reduced := mapLeaves(s.b, &n.table, s.table.Nodes, antichain)
	n.start = antichain(s.start)
	n.roots = budget.Make[dd.Ref](s.s, states)
	for q, root := range s.roots {
		n.roots[q] = reduced(root)
	}
	return n
}

package dfa

import (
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
	above []uint64 // row p has the bits of all q with p ≤ q

	// The state of refine, which a step limit may interrupt.
	row     int32
	changed bool
	memo    dd.Memo[dd.Ref, int32]

	maximal []bool // by state: nothing else is above it
	kept    []int32
}

func newSimulation(n *nfa) *simulation {
	states := len(n.roots)
	s := &simulation{nfa: n, words: (states + 63) / 64, row: int32(states)}
	s.above = budget.Make[uint64](n.s, states*s.words)
	for p := range states {
		n.b.Step(s.words)
		for q := range states {
			if n.accept[q] || !n.accept[p] {
				s.above[p*s.words+q/64] |= 1 << (q % 64)
			}
		}
	}
	return s
}

func (s *simulation) leq(p, q int32) bool {
	return s.above[int(p)*s.words+int(q>>6)]>>(q&63)&1 != 0
}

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
		s.memo.Clear()
		s.row, s.changed = int32(len(s.roots)), false
	}
}

func (s *simulation) refineRow(p int32) {
	row := s.above[int(p)*s.words:][:s.words]
	for i, word := range row {
		for ; word != 0; word &= word - 1 {
			s.b.Step(1)
			if q := 64*i + bits.TrailingZeros64(word); !s.follows(s.roots[p], s.roots[q]) {
				row[i] &^= word & -word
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
		for _, p := range s.sets.At(x.Value()) {
			s.b.Step(len(large) / 8)
			if !slices.ContainsFunc(large, func(q int32) bool { return s.leq(p, q) }) {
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
	s.memo.Put(s.b, x, y, int32(index(ok)))
	return ok
}

// prunes reports whether the refined relation is more than the identity.
func (s *simulation) prunes() bool {
	s.maximal = budget.Make[bool](s.s, len(s.roots))
	for p := range s.maximal {
		s.b.Step(1 + s.words/8)
		count := 0
		for _, word := range s.above[p*s.words:][:s.words] {
			count += bits.OnesCount64(word)
		}
		s.maximal[p] = count == 1
	}
	return slices.Contains(s.maximal, false)
}

// prune removes the members of a set that are below another. No two of them
// may be equivalent.
func (s *simulation) prune(set []int32) []int32 {
	s.kept = budget.Grow(s.s, s.kept[:0], len(set))
	for _, p := range set {
		if !s.maximal[p] {
			s.b.Step(len(set) / 16)
			if slices.ContainsFunc(set, func(q int32) bool { return q != p && s.leq(p, q) }) {
				continue
			}
		}
		s.kept = append(s.kept, p)
	}
	return append(set[:0], s.kept...)
}

// reduce returns an NFA of the same language whose sets are antichains, with
// the first of each group of equivalent states standing for all.
func (s *simulation) reduce() *nfa {
	n := newNFA(s.s, len(s.roots))
	n.accept, n.order = s.accept, s
	leaves := budget.Make[dd.Ref](s.s, len(s.roots))
	for p := range int32(len(leaves)) {
		first := int32(0)
		for !s.leq(p, first) || !s.leq(first, p) {
			first++
		}
		s.b.Step(int(first) / 16)
		leaves[p] = dd.Leaf(n.singleton(first))
	}
	antichain := func(set int32) int32 {
		if set == everything {
			return set
		}
		r := dd.Leaf(nothing)
		for _, q := range s.sets.At(set) {
			r = n.union(r, leaves[q])
		}
		return r.Value()
	}
	reduced := mapLeaves(s.b, &n.table, s.table.Nodes, antichain)
	n.start, n.roots = antichain(s.start), budget.Make[dd.Ref](s.s, len(s.roots))
	for q, root := range s.roots {
		n.roots[q] = reduced(root)
	}
	return n
}

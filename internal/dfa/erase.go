package dfa

import (
	"slices"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/dd"
)

// An eraser turns a DFA into the NFA that guesses some of its tracks.
//
// A number is guessed once. Until then the NFA is in a waiting copy of
// the DFA, which never accepts, and from then on the track does not matter.
// This saves the product with an automaton that demands a 1.
type eraser struct {
	*nfa
	a      *DFA
	erased []bool     // by level
	copies [4][]maybe // by guess and node
	states []dd.Ref   // by 2*q + waiting: the leaf of its singleton, or 0
	keys   []int32    // by state of the NFA: 2*q + waiting
}

// A guess is what the erased tracks are taken to be.
type guess uint8

const (
	anything guess = iota
	zero
	one
	notYet // zero, and still waiting
)

func erase(s *budget.Scratch, a *DFA, tracks []int, kind Kind) *nfa {
	b := s.Budget()
	b.Step(budget.SetupSteps)
	e := eraser{nfa: newNFA(s, a.States(), len(a.nodes)), a: a}
	e.erased, e.states = budget.Make[bool](s, len(a.tracks)), budget.Make[dd.Ref](s, 2*a.States())
	for _, track := range tracks {
		if level, ok := slices.BinarySearch(a.tracks, track); ok {
			e.erased[level] = true
		}
	}
	e.keys = budget.Make[int32](s, a.States())[:0]
	e.roots = budget.Make[dd.Ref](s, a.States())[:0]
	e.accept = budget.Make[bool](s, a.States())[:0]
	e.start = e.state(0, kind == Number).Value()
	for i := 0; i < len(e.keys); i++ {
		q, waiting := e.keys[i]/2, e.keys[i]%2 == 1
		var root dd.Ref
		switch {
		case kind != Number:
			root = e.copy(a.roots[q], anything)
		case waiting:
			root = e.union(e.copy(a.roots[q], notYet), e.copy(a.roots[q], one))
		default:
			root = e.copy(a.roots[q], zero)
		}
		e.roots = budget.Append(s, e.roots, root)
		e.accept = budget.Append(s, e.accept, a.accept[q] && !waiting)
	}
	e.pad()
	return e.nfa
}

// state returns the leaf of the set that holds just the NFA's state for q.
func (e *eraser) state(q int32, waiting bool) dd.Ref {
	if e.a.IsSink(q) {
		if e.a.accept[q] {
			return dd.Leaf(everything)
		}
		return dd.Leaf(nothing)
	}
	key := 2*q + int32(oneIf(waiting))
	if e.states[key] == 0 {
		e.states[key] = dd.Leaf(e.singleton(int32(len(e.keys))))
		e.keys = budget.Append(e.s, e.keys, key)
	}
	return e.states[key]
}

func (e *eraser) copy(r dd.Ref, g guess) dd.Ref {
	if r.IsLeaf() {
		return e.state(r.Value(), g == notYet)
	}
	if e.copies[g] == nil {
		e.copies[g] = budget.Make[maybe](e.s, len(e.a.nodes))
	}
	if c := e.copies[g][r]; c != none {
		return c.ref()
	}
	e.b.Step(1)
	var c dd.Ref
	switch n := e.a.nodes[r]; {
	case !e.erased[n.Level]:
		c = e.table.Make(e.b, n.Level, e.copy(n.Lo, g), e.copy(n.Hi, g))
	case g == anything:
		c = e.union(e.copy(n.Lo, g), e.copy(n.Hi, g))
	case g == one:
		c = e.copy(n.Hi, g)
	default:
		c = e.copy(n.Lo, g)
	}
	e.copies[g][r] = some(c)
	return c
}

// pad makes every state accept from which zero letters lead to acceptance.
func (n *nfa) pad() {
	newGraph(n.s, len(n.roots), func(edge func(from, to int32)) {
		for q, root := range n.roots {
			set := dd.Zero(n.table.Nodes, root)
			if set == everything {
				n.accept[q] = true
				continue
			}
			for next := range members(n.sets.At(set)) {
				edge(next, int32(q))
			}
		}
	}).spread(n.s, n.accept)
}

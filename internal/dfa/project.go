package dfa

import (
	"slices"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/dd"
)

// Project returns the minimal automaton of the words that a accepts after some
// zero letters are appended and the given tracks are overwritten: the
// projection, followed by the padding quotient.
//
// There are three methods, each of which can be exponentially better than the
// others, so they race: the subset construction, the double reversal, and erasing
// the tracks one by one, which minimises on the way.
func Project(b *budget.Budget, a *DFA, tracks ...int) *DFA {
	tracks = slices.DeleteFunc(slices.Clone(tracks), func(t int) bool { return !a.reads(t) })
	return projection{a, tracks, Set}.race(b)
}

// Exists returns the minimal automaton of "a, for some value of the variable on
// track". The language of a must be closed under padding, and depend on the
// track only as far as kind reads it.
func Exists(b *budget.Budget, a *DFA, track int, kind Kind) *DFA {
	if !a.reads(track) {
		return a
	}
	return projection{a, []int{track}, kind}.race(b)
}

// A projection is the task of erasing some tracks of one kind, all of which a reads.
type projection struct {
	a      *DFA
	tracks []int
	kind   Kind
}

func (p projection) race(b *budget.Budget) *DFA {
	// A subset construction that stays near the size of a ends within the head start.
	const stepsPerDiagram = 8
	headStart := 1<<13 + stepsPerDiagram*int64(len(p.a.nodes)+len(p.a.roots))
	if len(p.tracks) <= 1 {
		return budget.Race(b, headStart, p.bySubsets, p.byReversal)
	}
	return budget.Race(b, headStart, p.bySubsets, p.oneByOne, p.byReversal)
}

func (p projection) oneByOne(b *budget.Budget) *DFA {
	defer b.Release(b.Held())
	a, mark := p.a, b.Held()
	for _, track := range p.tracks {
		a = Project(b, a, track)
		b.Release(mark)
		b.Alloc(a.Size())
	}
	return a
}

func (a *DFA) reads(track int) bool {
	_, ok := slices.BinarySearch(a.tracks, track)
	return ok
}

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
	origin []int32    // by state of the NFA: 2*q + waiting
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
	b.Step(setupSteps)
	e := eraser{nfa: newNFA(s, len(a.nodes)), a: a}
	e.erased, e.states = budget.Make[bool](s, len(a.tracks)), budget.Make[dd.Ref](s, 2*a.States())
	for _, track := range tracks {
		if level, ok := slices.BinarySearch(a.tracks, track); ok {
			e.erased[level] = true
		}
	}
	e.start = e.state(0, kind == Number).Value()
	for i := 0; i < len(e.origin); i++ {
		q, waiting := e.origin[i]/2, e.origin[i]%2 == 1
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
	key := 2*q + int32(index(waiting))
	if e.states[key] == 0 {
		e.states[key] = dd.Leaf(e.singleton(int32(len(e.origin))))
		e.origin = budget.Append(e.s, e.origin, key)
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
			for _, next := range n.sets.At(set) {
				edge(next, int32(q))
			}
		}
	}).spread(n.s, n.accept)
}

package dfa

import (
	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/dd"
)

// The atoms read a number up to the first 1 on its track, and take a track
// without a 1 for a number beyond all others. It is for the quantifier to rule
// that out, so that a product of atoms need not remember which numbers it has
// seen. Each atom is minimal, and its two tracks must differ.

// Present returns the automaton of "x has a 1".
func Present(b *budget.Budget, x int) *DFA {
	return New([]int{x}, []dd.Node{{Lo: dd.Leaf(0), Hi: dd.Leaf(1)}}, []dd.Ref{0, dd.Leaf(1)}, []bool{false, true})
}

// AtMost returns the automaton of x ≤ c.
func AtMost(b *budget.Budget, x int, c int64) *DFA {
	return chain(b, x, x, c, func(q int64, x, _ bool) move {
		return pick(x, yes, pick(q == c, no, forward))
	})
}

// At returns the automaton of x = c.
func At(b *budget.Budget, x int, c int64) *DFA {
	return chain(b, x, x, c, func(q int64, x, _ bool) move {
		return pick(q == c, pick(x, yes, no), pick(x, no, forward))
	})
}

// Has returns the automaton of c ∈ set. With c = 0 it reads a [Bit].
func Has(b *budget.Budget, set int, c int64) *DFA {
	return chain(b, set, set, c, func(q int64, in, _ bool) move {
		return pick(q == c, pick(in, yes, no), forward)
	})
}

// HasUpTo returns the automaton of {0, …, c} ⊆ set.
func HasUpTo(b *budget.Budget, set int, c int64) *DFA {
	return chain(b, set, set, c, func(q int64, in, _ bool) move {
		return pick(in, pick(q == c, yes, forward), no)
	})
}

// Empty returns the automaton of "set has no element".
func Empty(b *budget.Budget, set int) *DFA {
	a := chain(b, set, set, 0, func(_ int64, in, _ bool) move { return pick(in, no, stay) })
	a.accept[0] = true
	return Minimize(b, a)
}

// EndsAt returns the automaton of the words whose last letter has the first 1 of
// x. Unlike the other atoms it is not closed under padding.
func EndsAt(b *budget.Budget, x int) *DFA {
	a := chain(b, x, x, 1, func(q int64, x, _ bool) move {
		return pick(q == 1, no, pick(x, forward, stay))
	})
	a.accept[1] = true
	return Minimize(b, a)
}

// Less returns the automaton of x + k < y.
func Less(b *budget.Budget, x int, k int64, y int) *DFA {
	a := chain(b, x, y, k, func(q int64, x, y bool) move {
		return pick(y, no, pick(q == 0 && !x, stay, pick(q == k, yes, forward)))
	})
	for q := range k {
		a.accept[q+1] = true
	}
	return a
}

// Equal returns the automaton of x + k = y.
func Equal(b *budget.Budget, x int, k int64, y int) *DFA {
	a := chain(b, x, y, k, func(q int64, x, y bool) move {
		if q == 0 && !x {
			return pick(y, no, stay)
		}
		return pick(q == k, pick(y, yes, no), pick(y, no, forward))
	})
	a.accept[0] = k == 0
	return a
}

// In returns the automaton of x + k ∈ set.
func In(b *budget.Budget, x int, k int64, set int) *DFA {
	return chain(b, x, set, k, func(q int64, x, in bool) move {
		return pick(q == 0 && !x, stay, pick(q == k, pick(in, yes, no), forward))
	})
}

// InUpTo returns the automaton of {0, …, x + k} ⊆ set.
func InUpTo(b *budget.Budget, x int, k int64, set int) *DFA {
	return chain(b, x, set, k, func(q int64, x, in bool) move {
		return pick(!in, no, pick(q == 0 && !x, stay, pick(q == k, yes, forward)))
	})
}

// A move is where a state of a chain goes.
type move uint8

const (
	stay move = iota
	forward
	yes // the accepting sink
	no  // the rejecting sink
)

func pick[T any](cond bool, then, otherwise T) T {
	if cond {
		return then
	}
	return otherwise
}

// chain returns an automaton of the rejecting states 0 to last and two sinks,
// over the tracks x and y. If they are one track, next must ignore y.
func chain(b *budget.Budget, x, y int, last int64, next func(q int64, x, y bool) move) *DFA {
	defer b.Release(b.Held())
	if last >= maxStates {
		budget.Overflow("states")
	}
	n := int32(last) + 1
	a := &DFA{tracks: []int{x}, roots: budget.Make[dd.Ref](b, int(n)+2), accept: budget.Make[bool](b, int(n)+2)}
	if x != y {
		a.tracks = []int{min(x, y), max(x, y)}
	}
	a.nodes = budget.Make[dd.Node](b, int(n)+2)[:0]
	node := func(level int32, lo, hi dd.Ref) dd.Ref {
		if lo == hi {
			return lo
		}
		a.nodes = budget.Append(b, a.nodes, dd.Node{Level: level, Lo: lo, Hi: hi})
		return dd.Ref(len(a.nodes) - 1)
	}
	for q := range n {
		b.Step(1)
		leaf := func(first, second bool) dd.Ref {
			if x > y {
				first, second = second, first
			}
			return dd.Leaf([...]int32{stay: q, forward: q + 1, yes: n, no: n + 1}[next(int64(q), first, second)])
		}
		lo0, lo1, hi0, hi1 := leaf(false, false), leaf(false, true), leaf(true, false), leaf(true, true)
		a.roots[q] = node(1, lo0, lo1)
		if lo0 != hi0 || lo1 != hi1 {
			a.roots[q] = node(0, a.roots[q], node(1, hi0, hi1))
		}
	}
	a.roots[n], a.roots[n+1], a.accept[n] = dd.Leaf(n), dd.Leaf(n+1), true
	return a
}

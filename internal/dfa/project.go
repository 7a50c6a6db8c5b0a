package dfa

import (
	"slices"

	"github.com/selkie-solver/selkie/internal/budget"
)

// Project returns the minimal automaton of the words that a accepts after some
// zero letters are appended and the given tracks are overwritten: the
// projection, followed by the padding quotient.
func Project(b *budget.Budget, a *DFA, tracks ...int) *DFA {
	tracks = slices.DeleteFunc(slices.Clone(tracks), func(t int) bool { return !a.reads(t) })
	d := erasing(a, tracks, Set)
	if len(tracks) > 1 {
		d.oneByOne = func(b *budget.Budget) *DFA { return projectOneByOne(b, a, tracks) }
	}
	return d.run(b)
}

// Exists returns the minimal automaton of "a, for some value of the variable on
// track". The language of a must be closed under padding, and depend on the
// track only as far as kind reads it.
func Exists(b *budget.Budget, a *DFA, track int, kind Kind) *DFA {
	if !a.reads(track) {
		return a
	}
	return erasing(a, []int{track}, kind).run(b)
}

func erasing(a *DFA, tracks []int, kind Kind) determinization {
	return determinization{
		tracks:   a.tracks,
		diagrams: a.diagrams(),
		build:    func(s *budget.Scratch) *nfa { return erase(s, a, tracks, kind) },
	}
}

// projectOneByOne minimises after each track. That pays on the invariants of protocols
// with many local states: mutual exclusion in Dijkstra's ring takes a quarter of the
// steps with it.
func projectOneByOne(b *budget.Budget, a *DFA, tracks []int) *DFA {
	mark := b.Held()
	defer b.Release(mark)
	for _, track := range tracks {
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

package dfa

import (
	"cmp"
	"errors"
	"slices"

	"github.com/selkie-solver/selkie/internal/budget"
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
	result, err := p.tryRace(b)
	// The subset construction had the first claim to memory. Another method may need less.
	for _, method := range []budget.Method[DFA]{p.byReversal, p.oneByOne} {
		if result == nil && errors.Is(err, budget.ErrMemory) {
			err = cmp.Or(budget.Run(func() { result = method(b) }), err)
		}
	}
	if result == nil {
		budget.Stop(err)
	}
	return result
}

func (p projection) tryRace(b *budget.Budget) (result *DFA, err error) {
	s := b.Scratch()
	defer s.Close()
	// A subset construction that stays near the size of a ends within the head start.
	const leastHeadStart, stepsPerDiagram = 1 << 13, 6
	race := budget.NewRace[DFA](b, leastHeadStart+stepsPerDiagram*int64(p.a.diagrams()))
	if len(p.tracks) > 1 {
		race.Add(p.oneByOne)
	}
	mark := b.Held()
	return race.Run(func(b *budget.Budget) *DFA {
		n := erase(s, p.a, p.tracks, p.kind)
		race.Add(n.reversal(p.a.tracks))
		a := n.determinize(p.a.tracks)
		race.DropAlternatives()
		b.Release(mark)
		return Minimize(b, keep(b, a))
	})
}

func (p projection) byReversal(b *budget.Budget) *DFA {
	s := b.Scratch()
	defer s.Close()
	return erase(s, p.a, p.tracks, p.kind).reversal(p.a.tracks)(b)
}

// oneByOne gives up unless there are several tracks.
func (p projection) oneByOne(b *budget.Budget) *DFA {
	if len(p.tracks) <= 1 {
		return nil
	}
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

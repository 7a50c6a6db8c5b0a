package dfa

// To list words, the automaton is run on all of them at once, a bit at a time. Each
// diagram that some prefix reaches carries the family of those prefixes. A 0 leaves
// a family as it is, a 1 makes a new one from it, and two that reach one diagram are
// joined. For x < 3, with e for the family of the prefix without 1s:
//
//	position         0          1                   2
//	still waiting    e          e                   dead
//	accepted         A = e+1₀   B = A or (e+1₁)     B or (e+1₂)
//
// A word then costs its 1s and the joins on its way, however long it is.

import (
	"iter"
	"slices"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/dd"
)

// A One is a place where a word has a 1.
type One struct{ Position, Track int32 }

// Encodings yields the words of the minimal automaton a, shortest first, over the
// tracks 0 to len(kinds)-1, each as its 1s in order. The slice is valid until the next.
//
// It leaves out the words with a 1 where the kind of the track ignores it. The
// automaton must ignore it too, and must demand a 1 on each track of a number.
func Encodings(b *budget.Budget, a *DFA, kinds []Kind) iter.Seq[[]One] {
	return func(yield func([]One) bool) {
		defer b.Release(b.Held())
		e := enumerator{b: b, a: a, places: budget.Make[int32](b, a.diagrams())}
		e.families = budget.Append(b, e.families, family{}) // noOnes
		e.arrive(dd.Leaf(0), noOnes)
		for position := int32(0); len(e.next) > 0; position++ {
			for _, r := range e.advance() {
				if a.accept[r.at.Value()] && !e.spell(r.prefixes, yield) {
					return
				}
				e.arrive(a.roots[r.at.Value()], r.prefixes)
			}
			for track, kind := range kinds {
				e.read(One{position, int32(track)}, kind)
			}
		}
	}
}

type enumerator struct {
	b         *budget.Budget
	a         *DFA
	families  []family
	now, next []reached
	places    []int32 // by diagram + states: 1 + its index in next, or 0

	ones, word []One
	untried    []alternative
}

// A family is a set of prefixes: those of rest with one more 1, or if other is set,
// those of rest and those of other.
type family struct {
	rest, other int32
	one         One
}

const (
	noOnes   = 0 // the family of the one prefix that is all 0s
	noFamily = -1
)

// A reached is a diagram with the prefixes that lead to it.
type reached struct {
	at       dd.Ref
	prefixes int32
}

func (e *enumerator) add(f family) int32 {
	e.families = budget.Append(e.b, e.families, f)
	return int32(len(e.families) - 1)
}

// arrive notes that prefixes lead to r, unless no word goes on from there.
func (e *enumerator) arrive(r dd.Ref, prefixes int32) {
	e.b.Step(1)
	if e.isDead(r) {
		return
	}
	place := &e.places[int(r)+e.a.States()]
	if *place == 0 {
		e.next = budget.Append(e.b, e.next, reached{r, prefixes})
		*place = int32(len(e.next))
		return
	}
	known := &e.next[*place-1]
	known.prefixes = e.add(family{rest: known.prefixes, other: prefixes})
}

func (e *enumerator) isDead(r dd.Ref) bool {
	return r.IsLeaf() && e.a.IsSink(r.Value()) && !e.a.accept[r.Value()]
}

// advance returns what has been reached, and starts afresh.
func (e *enumerator) advance() []reached {
	e.now, e.next = e.next, e.now[:0]
	for _, r := range e.now {
		e.places[int(r.at)+e.a.States()] = 0
	}
	return e.now
}

// read extends all prefixes by the bit at one place.
func (e *enumerator) read(one One, kind Kind) {
	for _, r := range e.advance() {
		lo, hi := r.at, r.at
		if n := dd.Top(e.a.nodes, r.at); !r.at.IsLeaf() && e.a.tracks[n.Level] == int(one.Track) {
			lo, hi = n.Lo, n.Hi
		}
		e.arrive(lo, r.prefixes)
		// The first 1 of a number always makes a difference, since there must be one.
		ignored := kind == Bit && one.Position > 0 || kind == Number && lo == hi
		if !ignored && !e.isDead(hi) {
			e.arrive(hi, e.add(family{rest: r.prefixes, other: noFamily, one: one}))
		}
	}
}

// An alternative is a family that spell has yet to try, before the first so many of its 1s.
type alternative struct{ family, ones int32 }

// spell yields the members of a family, and reports whether to go on.
func (e *enumerator) spell(id int32, yield func([]One) bool) bool {
	e.untried = budget.Append(e.b, e.untried, alternative{family: id})
	for len(e.untried) > 0 {
		last := e.untried[len(e.untried)-1]
		e.untried = e.untried[:len(e.untried)-1]
		e.ones = e.ones[:last.ones]
		for id := last.family; id != noOnes; id = e.families[id].rest {
			e.b.Step(1)
			if f := e.families[id]; f.other == noFamily {
				e.ones = budget.Append(e.b, e.ones, f.one)
			} else {
				e.untried = budget.Append(e.b, e.untried, alternative{f.other, int32(len(e.ones))})
			}
		}
		e.b.Step(1 + len(e.ones)/budget.ReadsPerStep)
		e.word = append(budget.Grow(e.b, e.word[:0], len(e.ones)), e.ones...)
		slices.Reverse(e.word)
		if !yield(e.word) {
			return false
		}
	}
	return true
}

package nfa

// Layer n holds the states that some word of n symbols leads to. Each layer follows
// from the one before, and there are finitely many, so they end in a cycle: the
// lengths of a regular language are ultimately periodic. For a(bb)*:
//
//	layer    0           1          2           3 = 1
//	states   {a(bb)*}    {(bb)*}    {b(bb)*}    {(bb)*}
//
// Layer 1,000,001 is therefore layer 1, which accepts, and a word of that length is
// read off by going round the cycle backward.

import (
	"cmp"
	"slices"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/dd"
)

// An arrival is a state of a layer, with one way to get there from the layer before.
type arrival struct {
	term   Term
	from   int32 // an index in that layer
	symbol Symbol
}

type layers struct {
	*Store
	query

	// layers holds those that are complete, each by ascending terms. If the last one
	// repeats another, it has the arrivals that close the cycle.
	layers   [][]arrival
	numbers  dd.Lists[Term] // the terms of each layer
	followed int            // how many states of the last layer have had their moves taken
	next     []arrival
	inNext   dd.Memo[int32, int32] // has the pairs of a layer's number and a term in it
	pending  []arrival             // at the next layer, before they are split

	moves []move
	terms []Term
}

func (s *Store) newLayers(q query) *layers {
	return &layers{Store: s, query: q, pending: []arrival{{q.term, none, none}}}
}

// arrive adds a to the next layer, or its alternatives to what is pending.
func (l *layers) arrive(a arrival) {
	l.b.Step(1)
	if _, known := l.inNext.Get(int32(len(l.layers)), int32(a.term)); known || a.term == Empty {
		return
	}
	l.inNext.Put(l.b, int32(len(l.layers)), int32(a.term), 0)
	if !l.nodes[a.term].forks {
		l.next = budget.Append(l.b, l.next, a)
		return
	}
	l.terms = l.alternatives(l.terms[:0], a.term)
	for _, t := range l.terms {
		l.pending = budget.Append(l.b, l.pending, arrival{t, a.from, a.symbol})
	}
}

func (l *layers) advance() (a answer, done bool) {
	if last := len(l.pending) - 1; last >= 0 {
		next := l.pending[last]
		l.pending = l.pending[:last]
		l.arrive(next)
		return answer{}, false
	}
	if n := len(l.layers); n > 0 && l.followed < len(l.layers[n-1]) {
		l.moves = l.appendMoves(l.moves[:0], l.layers[n-1][l.followed].term, l.alphabet)
		for _, m := range slices.Backward(l.moves) {
			l.pending = budget.Append(l.b, l.pending, arrival{m.to, int32(l.followed), m.symbol})
		}
		l.followed++
		return answer{}, false
	}
	return l.conclude()
}

func (*layers) discount() int64 { return 1 }

// conclude completes a layer, and reports whether that gives the answer.
func (l *layers) conclude() (a answer, done bool) {
	depth := int64(len(l.layers))
	first, isNew := l.complete()
	if isNew && !l.lengths.Has(depth) {
		return answer{}, depth > l.lengths.Max
	}
	if isNew {
		return l.wordOf(depth, func(n int64) int64 { return n })
	}

	period := depth - first
	layerOf := func(n int64) int64 {
		if n <= depth {
			return n
		}
		return depth - (period-(n-depth)%period)%period
	}
	from := max(l.lengths.Min, depth)
	for i := range period {
		if from > l.lengths.Max-i {
			break
		}
		if a, done := l.wordOf(from+i, layerOf); done {
			return a, true
		}
	}
	return answer{}, true
}

// complete makes the next layer the last, and returns the number of the first with its states.
func (l *layers) complete() (first int64, isNew bool) {
	budget.SortFunc(l.b, l.next, func(x, y arrival) int { return cmp.Compare(x.term, y.term) })
	l.terms = budget.Grow(l.b, l.terms[:0], len(l.next))
	for _, a := range l.next {
		l.terms = append(l.terms, a.term)
	}
	id, isNew := l.numbers.Add(l.b, l.terms)
	l.layers = budget.Append(l.b, l.layers, l.next)
	l.next, l.followed = nil, 0
	return int64(id), isNew
}

// wordOf returns a word of n symbols, if there is one. layerOf gives the index in
// l.layers for a length.
func (l *layers) wordOf(n int64, layerOf func(int64) int64) (a answer, found bool) {
	last := l.layers[layerOf(n)]
	l.b.Scan(len(last))
	at := slices.IndexFunc(last, func(a arrival) bool { return l.accepts(a.term) })
	if at < 0 {
		return answer{}, false
	}
	a = answer{length: n, found: true}
	if l.lengthOnly {
		return a, true
	}
	a.word = budget.Make[Symbol](l.b, int(min(n, unbounded)))
	for ; n > 0; n-- {
		l.b.StepEvery(budget.ItemsPerStep, int(n))
		step := l.layers[layerOf(n)][at]
		a.word[n-1] = step.symbol
		at = int(step.from)
	}
	return a, true
}

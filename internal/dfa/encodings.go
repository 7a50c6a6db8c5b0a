package dfa

import (
	"iter"
	"slices"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/dd"
)

// Encodings yields the words of the minimal automaton a, shortest first, over
// the tracks 0 to len(kinds)-1. It leaves out those with a 1 where the kind of
// the track ignores it, which a must ignore too.
func Encodings(b *budget.Budget, a *DFA, kinds []Kind) iter.Seq[Word] {
	return func(yield func(Word) bool) {
		defer b.Release(b.Held())
		e := enumerator{b: b, a: a, kinds: kinds, stamps: budget.Make[int32](b, a.States()+len(a.nodes))}
		e.layers = []layer{e.newLayer([]dd.Ref{dd.Leaf(0)}, false)}
		for last := e.layers[0]; len(last.refs) > 0; {
			if slices.ContainsFunc(last.refs, e.accepting) && !e.spellAll(yield) {
				return
			}
			last = e.newLayer(last.refs, true)
			e.layers = budget.Append(b, e.layers, last)
		}
	}
}

type enumerator struct {
	b      *budget.Budget
	a      *DFA
	kinds  []Kind
	layers []layer
	stamps []int32 // by diagram + states: 1 + the last layer that holds it
}

// Layer i holds the live diagrams that words of length i end in or pass
// through with their last letter.
type layer struct {
	refs   []dd.Ref // ascending, so children come before their parents
	useful []bool   // whether it leads to acceptance at the current length
}

func (e *enumerator) accepting(r dd.Ref) bool { return r.IsLeaf() && e.a.accept[r.Value()] }

// newLayer collects the leaves among refs or, with step, all below their roots.
func (e *enumerator) newLayer(refs []dd.Ref, step bool) layer {
	var l layer
	var visit func(r dd.Ref)
	visit = func(r dd.Ref) {
		stamp := &e.stamps[int(r)+e.a.States()]
		if int(*stamp) > len(e.layers) || r.IsLeaf() && e.a.IsSink(r.Value()) && !e.accepting(r) {
			return
		}
		e.b.Step(4)
		*stamp = int32(len(e.layers)) + 1
		l.refs = budget.Append(e.b, l.refs, r)
		if !r.IsLeaf() {
			visit(e.a.nodes[r].Lo)
			visit(e.a.nodes[r].Hi)
		}
	}
	for _, r := range refs {
		if r.IsLeaf() && step {
			visit(e.a.roots[r.Value()])
		} else if r.IsLeaf() {
			visit(r)
		}
	}
	budget.Sort(e.b, l.refs)
	l.useful = budget.Make[bool](e.b, len(l.refs))
	return l
}

func (l layer) isUseful(r dd.Ref) bool {
	i, ok := slices.BinarySearch(l.refs, r)
	return ok && l.useful[i]
}

func (e *enumerator) markUseful() {
	for i, l := range slices.Backward(e.layers) {
		for j, r := range l.refs {
			e.b.Step(1)
			switch {
			case !r.IsLeaf():
				l.useful[j] = l.isUseful(e.a.nodes[r].Lo) || l.isUseful(e.a.nodes[r].Hi)
			case i == len(e.layers)-1:
				l.useful[j] = e.accepting(r)
			default:
				l.useful[j] = e.layers[i+1].isUseful(e.a.roots[r.Value()])
			}
		}
	}
}

// A cell is one bit of a word, with the diagram that reads it.
type cell struct {
	at  dd.Ref
	one bool
}

// spellAll yields the words that end in the last layer, as an odometer counts:
// it turns the last 0 that can be a 1, and fills the rest with 0s where it can.
func (e *enumerator) spellAll(yield func(Word) bool) bool {
	defer e.b.Release(e.b.Held())
	e.markUseful()
	width, length := len(e.kinds), len(e.layers)-1
	if int64(width)*int64(length) > 1<<30 {
		budget.Overflow("bits in a word")
	}
	cells, ones := budget.Make[cell](e.b, width*length)[:0], budget.Make[int32](e.b, width)
	push := func(at dd.Ref, one bool) (dd.Ref, bool) {
		e.b.Step(1)
		position, track := len(cells)/width, len(cells)%width
		next := at
		if track == 0 {
			next = e.a.roots[at.Value()]
		}
		if !next.IsLeaf() && e.a.tracks[e.a.nodes[next].Level] == track {
			next = [...]dd.Ref{e.a.nodes[next].Lo, e.a.nodes[next].Hi}[index(one)]
		}
		ignored := e.kinds[track] == Bit && position > 0 || e.kinds[track] == Number && ones[track] > 0
		if one && ignored || !e.layers[position+1].isUseful(next) {
			return at, false
		}
		cells = append(cells, cell{at, one})
		ones[track] += int32(index(one))
		return next, true
	}
	for at, ok := dd.Leaf(0), true; ok; {
		for len(cells) < width*length {
			if at, ok = push(at, false); !ok {
				at, _ = push(at, true)
			}
		}
		word := make(Word, length)
		for i, c := range cells {
			if c.one {
				word[i/width] = append(word[i/width], i%width)
			}
		}
		e.b.Step(len(cells) / 8)
		if !yield(word) {
			return false
		}
		for ok = false; !ok && len(cells) > 0; {
			last := cells[len(cells)-1]
			cells = cells[:len(cells)-1]
			if last.one {
				ones[len(cells)%width]--
			} else {
				at, ok = push(last.at, true)
			}
		}
	}
	return true
}

package dfa

import (
	"slices"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/dd"
)

// An Op is a binary Boolean operator, as its truth table: bit 2x+y is its value
// for x and y.
type Op uint8

// The usual operators.
const (
	And  Op = 0b1000
	Or   Op = 0b1110
	Iff  Op = 0b1001
	Xor  Op = 0b0110
	Diff Op = 0b0100
)

func (op Op) of(x, y bool) bool { return op>>(2*index(x)+index(y))&1 != 0 }

func index(v bool) int {
	if v {
		return 1
	}
	return 0
}

// Product returns the minimal automaton of the words w for which
// op(x accepts w, y accepts w) holds.
func Product(b *budget.Budget, op Op, x, y *DFA) *DFA {
	s := b.Scratch()
	defer s.Close()
	return Minimize(b, keep(b, pairUp(s, op, x, y, false)))
}

// keep pays for a, until the caller releases it.
func keep(b *budget.Budget, a *DFA) *DFA {
	b.Alloc(a.Size())
	return a
}

// A product explores the reachable pairs of states of two automata. It does not
// hash-cons its nodes, since minimisation does that anyway.
type product struct {
	b      *budget.Budget
	s      *budget.Scratch
	op     Op
	x, y   factor
	memo   dd.Memo[dd.Ref, dd.Ref]
	nodes  []dd.Node
	pairs  [][2]int32 // by state of the product
	accept []bool
	sinks  [2]dd.Ref // the rejecting and the accepting sink, or 0 until needed
}

type factor struct {
	*DFA
	levels []int32 // the product's level for each of the automaton's
	// decisive holds the leaves of sinks that fix the result, as false or true,
	// whatever the other factor does. A minimal automaton has one of each at most.
	decisive [2]dd.Ref
}

func newFactor(s *budget.Scratch, a *DFA, tracks []int, op func(own, other bool) bool) factor {
	f := factor{DFA: a, levels: budget.Make[int32](s, len(a.tracks)), decisive: [2]dd.Ref{noRef, noRef}}
	level := 0
	for i, track := range a.tracks {
		for tracks[level] != track {
			level++
		}
		f.levels[i] = int32(level)
	}
	for q, root := range a.roots {
		if own := a.accept[q]; root == dd.Leaf(int32(q)) && op(own, false) == op(own, true) {
			f.decisive[index(op(own, false))] = root
		}
	}
	return f
}

func (f *factor) top(r dd.Ref) dd.Node {
	if r.IsLeaf() {
		return dd.Node{Level: dd.LeafLevel}
	}
	n := f.nodes[r]
	n.Level = f.levels[n.Level]
	return n
}

// pairUp returns the product, not minimised. If untilAccept is set, the first
// accepting state and those after it become sinks, which keeps a shortest word.
func pairUp(s *budget.Scratch, op Op, x, y *DFA, untilAccept bool) *DFA {
	b := s.Budget()
	defer b.Release(b.Held())
	tracks := mergeSorted(make([]int, 0, len(x.tracks)+len(y.tracks)), x.tracks, y.tracks)
	b.Step(setupSteps + len(tracks)/4)
	p := product{b: b, s: s, op: op}
	p.memo.Scratch = s
	p.x = newFactor(s, x, tracks, op.of)
	p.y = newFactor(s, y, tracks, func(own, other bool) bool { return op.of(other, own) })

	states, nodes := x.States()+y.States(), len(x.nodes)+len(y.nodes)
	if untilAccept {
		states, nodes = min(states, 1<<8), min(nodes, 1<<10)
	}
	p.memo.Reserve(b, states+nodes)
	p.nodes = budget.Grow(s, p.nodes, 2*nodes)
	p.pairs, p.accept = budget.Grow(s, p.pairs, states), budget.Grow(s, p.accept, states)
	roots := budget.Make[dd.Ref](s, states)[:0]

	p.apply(dd.Leaf(0), dd.Leaf(0))
	for q, done := 0, false; q < len(p.pairs); q++ {
		root := dd.Leaf(int32(q))
		done = done || untilAccept && p.accept[q]
		if !done && root != p.sinks[0] && root != p.sinks[1] {
			root = p.apply(x.roots[p.pairs[q][0]], y.roots[p.pairs[q][1]])
		}
		roots = budget.Append(s, roots, root)
	}
	return New(tracks, p.nodes, roots, p.accept)
}

func (p *product) apply(x, y dd.Ref) dd.Ref {
	switch {
	case x == p.x.decisive[0] || y == p.y.decisive[0]:
		return p.sink(false)
	case x == p.x.decisive[1] || y == p.y.decisive[1]:
		return p.sink(true)
	}
	r, ok := p.memo.Get(x, y)
	if ok {
		return r
	}
	if x.IsLeaf() && y.IsLeaf() {
		r = p.addState(x.Value(), y.Value(), p.op.of(p.x.accept[x.Value()], p.y.accept[y.Value()]))
	} else {
		m, n := p.x.top(x), p.y.top(y)
		if m.Level < n.Level {
			n.Lo, n.Hi = y, y
		} else if m.Level > n.Level {
			m = dd.Node{Level: n.Level, Lo: x, Hi: x}
		}
		r = p.apply(m.Lo, n.Lo)
		if hi := p.apply(m.Hi, n.Hi); hi != r {
			p.nodes = budget.Append(p.s, p.nodes, dd.Node{Level: m.Level, Lo: r, Hi: hi})
			r = dd.Ref(len(p.nodes) - 1)
		}
	}
	p.memo.Put(p.b, x, y, r)
	return r
}

func (p *product) sink(accept bool) dd.Ref {
	s := &p.sinks[index(accept)]
	if *s == 0 {
		*s = p.addState(0, 0, accept)
	}
	return *s
}

func (p *product) addState(x, y int32, accept bool) dd.Ref {
	p.pairs = budget.Append(p.s, p.pairs, [2]int32{x, y})
	p.accept = budget.Append(p.s, p.accept, accept)
	return dd.Leaf(int32(len(p.pairs) - 1))
}

// mergeSorted appends the union of two ascending lists to dst.
func mergeSorted[T int | int32](dst, x, y []T) []T {
	for len(x) > 0 && len(y) > 0 {
		v := min(x[0], y[0])
		dst = append(dst, v)
		if x[0] == v {
			x = x[1:]
		}
		if y[0] == v {
			y = y[1:]
		}
	}
	return append(append(dst, x...), y...)
}

// Same reports whether x and y are built alike. Two results of [Minimize] are
// exactly when their languages are equal.
func Same(x, y *DFA) bool {
	return slices.Equal(x.tracks, y.tracks) && slices.Equal(x.accept, y.accept) &&
		slices.Equal(x.roots, y.roots) && slices.Equal(x.nodes, y.nodes)
}

package forward

import (
	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/dd"
	"github.com/selkie-solver/selkie/internal/dfa"
)

// An edge is a diagram with terms at its leaves, and tracks for levels. It is
// twice the index of a node or, if negative, the complement of a term. Either
// way its lowest bit negates every leaf.
type edge int32

const (
	toAlways = edge(^always)
	toNever  = edge(^never)
)

func to(t term) edge { return edge(^t) }

func (e edge) isLeaf() bool { return e < 0 }
func (e edge) term() term   { return term(^e) }
func (e edge) not() edge    { return e ^ 1 }

func (ts *terms) node(level int32, lo, hi edge) edge {
	if lo == hi {
		return lo
	}
	neg := lo & 1
	r := ts.table.Make(ts.b, level, dd.Ref(lo^neg), dd.Ref(hi^neg))
	return edge(r)<<1 | neg
}

func (ts *terms) level(e edge) int32 {
	if e.isLeaf() {
		return dd.LeafLevel
	}
	return ts.table.Nodes[e>>1].Level
}

// sides returns what e is when the track at level, which nothing in e precedes, is 0 and 1.
func (ts *terms) sides(e edge, level int32) (lo, hi edge) {
	if e.isLeaf() || ts.level(e) != level {
		return e, e
	}
	n := ts.table.Nodes[e>>1]
	return edge(n.Lo) ^ e&1, edge(n.Hi) ^ e&1
}

// onZero returns the term that the zero letter leads to.
func (ts *terms) onZero(e edge) term {
	for !e.isLeaf() {
		e, _ = ts.sides(e, ts.level(e))
	}
	return e.term()
}

func (ts *terms) applyAnd(x, y edge) edge {
	switch {
	case x == y || y == toAlways:
		return x
	case x == toAlways:
		return y
	case x == toNever || y == toNever || x == y.not():
		return toNever
	}
	return ts.apply(opAnd, &ts.ands, min(x, y), max(x, y))
}

func (ts *terms) applyOr(x, y edge) edge { return ts.applyAnd(x.not(), y.not()).not() }

func (ts *terms) applyIff(x, y edge) edge {
	x, y = min(x, y), max(x, y)
	switch {
	case x|1 == y|1:
		return toAlways ^ (x^y)&1
	case x|1 == toAlways:
		return y ^ (x^toAlways)&1
	}
	return ts.apply(opIff, &ts.iffs, x, y)
}

// apply is the recursive case of applyAnd and applyIff, for x < y.
func (ts *terms) apply(op term, memo *dd.Memo[edge, edge], x, y edge) edge {
	r, ok := memo.Get(x, y)
	if ok {
		return r
	}
	level := min(ts.level(x), ts.level(y))
	x0, x1 := ts.sides(x, level)
	y0, y1 := ts.sides(y, level)
	switch {
	case y.isLeaf() && op == opAnd:
		r = to(ts.and(x.term(), y.term()))
	case y.isLeaf():
		r = to(ts.iff(x.term(), y.term()))
	case op == opAnd:
		r = ts.node(level, ts.applyAnd(x0, y0), ts.applyAnd(x1, y1))
	default:
		r = ts.node(level, ts.applyIff(x0, y0), ts.applyIff(x1, y1))
	}
	ts.b.Step(1)
	memo.Put(ts.b, x, y, r)
	return r
}

// erase turns the derivative of a term into that of ∃track over it. The
// quantifier ends when the track has nothing more to say: after the first letter
// for a Boolean, and after the first 1 for a number.
func (ts *terms) erase(track int32, e edge) edge {
	r, ok := ts.erased.Get(int32(e), track)
	if ok {
		return r
	}
	level := min(ts.level(e), track)
	lo, hi := ts.sides(e, level)
	switch kind := ts.tracks[track].kind; {
	case level < track:
		r = ts.node(level, ts.erase(track, lo), ts.erase(track, hi))
	case kind == dfa.Bit:
		r = ts.applyOr(lo, hi)
	case kind == dfa.Number:
		r = ts.applyOr(ts.wrap(track, lo), hi)
	default:
		r = ts.wrap(track, ts.applyOr(lo, hi))
	}
	ts.erased.Put(ts.b, int32(e), track, r)
	return r
}

// wrap puts ∃track over each leaf of e.
func (ts *terms) wrap(track int32, e edge) edge {
	r, ok := ts.wrapped.Get(int32(e), track)
	if ok {
		return r
	}
	if e.isLeaf() {
		r = to(ts.exists(track, e.term()))
	} else {
		lo, hi := ts.sides(e, ts.level(e))
		r = ts.node(ts.level(e), ts.wrap(track, lo), ts.wrap(track, hi))
	}
	ts.wrapped.Put(ts.b, int32(e), track, r)
	return r
}

// A scope is the tracks up to some height. A derivative in a scope takes the
// other tracks to be 0.
type scope int32

const allTracks scope = 1<<31 - 1

// derive returns the diagram that maps each letter to what is left of t after it.
func (ts *terms) derive(t term, in scope) edge {
	op, operands := ts.parts(t)
	if op == opExists && in != allTracks {
		in = min(in, ts.tracks[operands[0]].reach) // the same to it, and more often cached
	}
	if r, ok := ts.derived.Get(int32(t>>1), int32(in)); ok {
		return r ^ edge(t&1)
	}
	if !ts.b.Enter() {
		return budget.OnNewStack(ts.b, func() edge { return ts.derive(t, in) })
	}
	defer ts.b.Leave()
	var r edge
	switch op {
	case opState:
		r = ts.copy(int32(operands[0]), ts.leaves[operands[0]].Root(int32(operands[1])), in)
	case opAnd:
		r = ts.deriveAll(operands, in)
	case opIff:
		r = ts.applyIff(ts.derive(operands[0], in), ts.derive(operands[1], in))
	case opExists:
		r = ts.erase(int32(operands[0]), ts.derive(operands[1], in))
	}
	ts.derived.Put(ts.b, int32(t>>1), int32(in), r)
	return r ^ edge(t&1)
}

// deriveAll derives a conjunction by halves, so that long ones make few long terms.
func (ts *terms) deriveAll(conjuncts []term, in scope) edge {
	switch len(conjuncts) {
	case 0:
		return toAlways
	case 1:
		return ts.derive(conjuncts[0], in)
	}
	half := len(conjuncts) / 2
	first := ts.deriveAll(conjuncts[:half], in)
	if first == toNever {
		return first
	}
	return ts.applyAnd(first, ts.deriveAll(conjuncts[half:], in))
}

// copy returns the diagram r of a leaf's automaton as an edge.
func (ts *terms) copy(leaf int32, r dd.Ref, in scope) edge {
	if r.IsLeaf() {
		return to(ts.state(leaf, r.Value()))
	}
	a := ts.leaves[leaf]
	e, ok := ts.copied.Get(a.base+int32(r), int32(in))
	if ok {
		return e
	}
	n := a.Nodes()[r]
	e = ts.copy(leaf, n.Lo, in)
	if track := a.Tracks()[n.Level]; ts.tracks[track].height <= in {
		e = ts.node(int32(track), e, ts.copy(leaf, n.Hi, in))
	}
	ts.copied.Put(ts.b, a.base+int32(r), int32(in), e)
	return e
}

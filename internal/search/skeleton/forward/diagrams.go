package forward

import (
	"slices"

	"github.com/selkie-solver/selkie/internal/dd"
	"github.com/selkie-solver/selkie/internal/dfa"
)

// A diagram maps letters to residuals, and has tracks for levels. It is twice the
// index of a node or, if negative, the complement of a residual's bits. Either way
// its lowest bit negates every leaf.
type diagram int32

const (
	toAlways = diagram(^always)
	toNever  = diagram(^never)
)

func to(r residual) diagram { return diagram(^r) }

func (d diagram) isLeaf() bool       { return d < 0 }
func (d diagram) residual() residual { return residual(^d) }
func (d diagram) not() diagram       { return d ^ 1 }

func (d diagram) notIf(negate bool) diagram {
	if negate {
		return d.not()
	}
	return d
}

// node returns the diagram that tests a level. A node's low side has its lowest bit
// clear, so that a diagram and its negation are one node.
func (s *store) node(level int32, lo, hi diagram) diagram {
	if lo == hi {
		return lo
	}
	negation := lo & 1
	r := s.table.Make(s.b, level, dd.Ref(lo^negation), dd.Ref(hi^negation))
	return diagram(r)<<1 | negation
}

func (s *store) level(d diagram) int32 {
	if d.isLeaf() {
		return dd.LeafLevel
	}
	return s.table.Nodes[d>>1].Level
}

// sides returns what d is when the track at level, which nothing in d precedes, is 0 and 1.
func (s *store) sides(d diagram, level int32) (lo, hi diagram) {
	if d.isLeaf() || s.level(d) != level {
		return d, d
	}
	n, negation := s.table.Nodes[d>>1], d&1
	return diagram(n.Lo) ^ negation, diagram(n.Hi) ^ negation
}

// onZero returns the residual that the zero letter leads to.
func (s *store) onZero(d diagram) residual {
	for !d.isLeaf() {
		d, _ = s.sides(d, s.level(d))
	}
	return d.residual()
}

func (s *store) applyAnd(x, y diagram) diagram {
	switch {
	case x == y || y == toAlways:
		return x
	case x == toAlways:
		return y
	case x == toNever || y == toNever || x == y.not():
		return toNever
	}
	return s.apply(opAnd, &s.ands, min(x, y), max(x, y))
}

func (s *store) applyOr(x, y diagram) diagram { return s.applyAnd(x.not(), y.not()).not() }

func (s *store) applyIff(x, y diagram) diagram {
	switch {
	case x == y || x == y.not():
		return toAlways.notIf(x != y)
	case x == toAlways || x == toNever:
		return y.notIf(x == toNever)
	case y == toAlways || y == toNever:
		return x.notIf(y == toNever)
	}
	return s.apply(opIff, &s.iffs, min(x, y), max(x, y))
}

// apply is the recursive case of applyAnd and applyIff, for x < y. So if y is a leaf, both are.
func (s *store) apply(op residual, memo *dd.Memo[diagram, diagram], x, y diagram) diagram {
	s.b.Step(1)
	d, ok := memo.Get(x, y)
	if ok {
		return d
	}
	level := min(s.level(x), s.level(y))
	x0, x1 := s.sides(x, level)
	y0, y1 := s.sides(y, level)
	switch {
	case y.isLeaf() && op == opAnd:
		d = to(s.and(x.residual(), y.residual()))
	case y.isLeaf():
		d = to(s.iff(x.residual(), y.residual()))
	case op == opAnd:
		d = s.node(level, s.applyAnd(x0, y0), s.applyAnd(x1, y1))
	default:
		d = s.node(level, s.applyIff(x0, y0), s.applyIff(x1, y1))
	}
	s.b.Step(1)
	memo.Put(s.b, x, y, d)
	return d
}

// erase turns the derivative of a residual into that of a binder over it. The
// quantifier ends when its tracks have nothing more to say: after the first letter
// for Booleans, and after the first 1 for a number.
func (s *store) erase(binder int32, d diagram) diagram {
	q := &s.binders[binder]
	level := s.level(d)
	if level > q.tracks[len(q.tracks)-1] {
		return s.eraseUnread(binder, d)
	}
	s.b.Step(1)
	erased, ok := s.erased.Get(int32(d), binder)
	if ok {
		return erased
	}
	lo, hi := s.sides(d, level)
	_, bound := slices.BinarySearch(q.tracks, level)
	switch {
	case !bound:
		erased = s.node(level, s.erase(binder, lo), s.erase(binder, hi))
	case q.kind == dfa.Number:
		erased = s.applyOr(s.wrap(binder, lo), hi)
	default:
		erased = s.erase(binder, lo)
		if erased != toAlways {
			erased = s.applyOr(erased, s.erase(binder, hi))
		}
	}
	s.erased.Put(s.b, int32(d), binder, erased)
	return erased
}

// eraseUnread is erase for a diagram that tests none of the binder's tracks.
func (s *store) eraseUnread(binder int32, d diagram) diagram {
	switch s.binders[binder].kind {
	case dfa.Bit:
		return d
	case dfa.Number:
		return s.applyOr(s.wrap(binder, d), d)
	}
	return s.wrap(binder, d)
}

// wrap puts a binder over each leaf of d.
func (s *store) wrap(binder int32, d diagram) diagram {
	s.b.Step(1)
	if d.isLeaf() {
		return to(s.exists(binder, d.residual()))
	}
	wrapped, ok := s.wrapped.Get(int32(d), binder)
	if ok {
		return wrapped
	}
	lo, hi := s.sides(d, s.level(d))
	wrapped = s.node(s.level(d), s.wrap(binder, lo), s.wrap(binder, hi))
	s.wrapped.Put(s.b, int32(d), binder, wrapped)
	return wrapped
}

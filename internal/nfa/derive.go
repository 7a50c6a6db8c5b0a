package nfa

// The derivative of a term by a symbol has the words that are left of the term's
// once that symbol is taken off their front. It comes with a span of symbols that
// all have this derivative, so no alphabet is ever listed: to find every transition,
// derive by 0, and then by the symbol after each span.

import (
	"slices"
	"unsafe"

	"github.com/selkie-solver/selkie/internal/budget"
)

// A span is the symbols from first to last.
type span struct{ first, last Symbol }

var everySymbol = span{0, lastSymbol}

func (x span) meet(y span) span { return span{max(x.first, y.first), min(x.last, y.last)} }

// locate reports whether c is in one of some ranges, which are given by their ends.
// It returns that range, or else the gap that c is in. The last gap ends with the
// largest alphabet.
func locate[T ~int32](ends []T, c Symbol) (in bool, around span) {
	i, isEnd := slices.BinarySearch(ends, T(c))
	if isEnd || i%2 == 1 {
		return true, span{Symbol(ends[i&^1]), Symbol(ends[i|1])}
	}
	around = everySymbol
	if i > 0 {
		around.first = Symbol(ends[i-1]) + 1
	}
	if i < len(ends) {
		around.last = Symbol(ends[i]) - 1
	}
	return false, around
}

// An edge leads to a term on the symbols of a span.
type edge struct {
	span
	to Term
}

// derive returns the derivative of t by c, in a context.
func (s *Store) derive(t Term, in context, c Symbol) edge {
	n := &s.nodes[t]
	switch n.op {
	case opEpsilon, opAhead, opBehind:
		return edge{everySymbol, Empty}
	case opClass, opText:
		return s.deriveAtom(t, c)
	case opGroup:
		return s.derive(s.operands(t)[0], in, c)
	case opConcat:
		// Most states are of this kind, and too cheap to be worth their edges.
		if operands := s.operands(t); s.op(operands[0]) == opClass || s.op(operands[0]) == opText {
			e := s.deriveAtom(operands[0], c)
			return edge{e.span, s.concat(e.to, operands[1])}
		}
	}
	if !n.behindFirst {
		in = afterOther
	}

	// The edges of all contexts are in one list, each context with an alphabet of its own.
	offset := Symbol(in) * (lastSymbol + 1)
	s.b.Step(1)
	i := firstEndingFrom(n.edges, c+offset)
	if i < len(n.edges) && n.edges[i].first <= c+offset {
		e := n.edges[i]
		return edge{span{e.first - offset, e.last - offset}, e.to}
	}
	e := s.deriveAnew(t, in, c)
	s.remember(t, i, edge{span{e.first + offset, e.last + offset}, e.to})
	return e
}

// firstEndingFrom returns the index of the first edge that does not end before c.
func firstEndingFrom(edges []edge, c Symbol) int {
	low, high := 0, len(edges)
	for low < high {
		if middle := (low + high) / 2; edges[middle].last < c {
			low = middle + 1
		} else {
			high = middle
		}
	}
	return low
}

// remember makes e the edge number i of t, less what it shares with its neighbours.
func (s *Store) remember(t Term, i int, e edge) {
	edges := s.nodes[t].edges
	if i > 0 {
		e.first = max(e.first, edges[i-1].last+1)
	}
	if i < len(edges) {
		e.last = min(e.last, edges[i].first-1)
	}
	if len(edges) == cap(edges) {
		more := max(4, len(edges))
		s.keep(int64(more) * int64(unsafe.Sizeof(e)))
		edges = append(make([]edge, 0, len(edges)+more), edges...)
	}
	s.nodes[t].edges = slices.Insert(edges, i, e)
}

// deriveAtom is derive for a class or a text.
func (s *Store) deriveAtom(t Term, c Symbol) edge {
	operands := s.operands(t)
	if s.op(t) == opClass {
		in, around := locate(operands, c)
		if in {
			return edge{around, epsilon}
		}
		return edge{around, Empty}
	}
	switch text := s.textOf(operands); {
	case c < text[0]:
		return edge{span{0, text[0] - 1}, Empty}
	case c > text[0]:
		return edge{span{text[0] + 1, lastSymbol}, Empty}
	case len(text) == 1:
		return edge{span{c, c}, epsilon}
	}
	return edge{span{c, c}, s.intern(opText, operands[0], operands[1]+1)}
}

// deriveAnew is derive for a term that is not an atom, without looking at its edges.
func (s *Store) deriveAnew(t Term, in context, c Symbol) edge {
	if !s.b.Enter() {
		return budget.OnNewStack(s.b, func() edge { return s.deriveAnew(t, in, c) })
	}
	defer s.b.Leave()
	switch operands := s.operands(t); s.op(t) {
	case opUnion:
		return s.deriveUnion(operands, in, c)
	case opIntersection:
		return s.deriveIntersection(operands, c)
	case opSearch:
		return s.deriveSearch(operands[0], operands[1], c)
	case opComplement:
		e := s.derive(operands[0], in, c)
		return edge{e.span, s.Complement(e.to)}
	case opConcat:
		return s.deriveConcat(operands[0], operands[1], in, c)
	case opRepeat:
		return s.deriveRepeat(operands[0], int32(operands[1]), int32(operands[2]), in, c)
	default: // opAfter
		e := s.derive(operands[1], context(operands[0]), c)
		next, around := contextOf(c)
		if s.nodes[e.to].behindFirst {
			e.span = e.meet(around)
		}
		return edge{e.span, s.after(next, e.to)}
	}
}

func (s *Store) deriveUnion(members []Term, in context, c Symbol) edge {
	s.b.Step(len(members) / budget.TestsPerStep)
	base, around := len(s.stack), everySymbol
	for _, member := range members {
		e := s.derive(member, in, c)
		around = around.meet(e.span)
		if e.to != Empty {
			s.push(e.to)
		}
	}
	return edge{around, s.unite(base)}
}

func (s *Store) deriveIntersection(operands []Term, c Symbol) edge {
	base, around := len(s.stack), everySymbol
	for _, operand := range operands {
		e := s.derive(operand, afterOther, c)
		if e.to == Empty {
			s.stack = s.stack[:base]
			return e // its span holds whatever the others do
		}
		around = around.meet(e.span)
		s.push(e.to)
	}
	return edge{around, s.intersect(base)}
}

// deriveConcat lets the head read c, or else match nothing and leave c to the tail.
func (s *Store) deriveConcat(head, tail Term, in context, c Symbol) edge {
	first := s.derive(head, in, c)
	read := s.join(first.to, tail)
	skip := s.skip(head, in, c)
	if skip.to == Empty {
		return edge{first.meet(skip.span), read}
	}
	second := s.derive(tail, in, c)
	return edge{first.meet(skip.span).meet(second.span), s.Union(read, s.join(s.ahead(skip.to), second.to))}
}

// deriveRepeat lets one round read c. If rounds can match nothing here, any number
// of them may have come before it.
func (s *Store) deriveRepeat(body Term, least, most int32, in context, c Symbol) edge {
	if most != unbounded {
		most--
	}
	e := s.derive(body, in, c)
	if e.to == Empty {
		return e
	}
	read := s.join(e.to, s.repeat(body, max(least-1, 0), most))
	if least <= 1 {
		return edge{e.span, read}
	}
	skip := s.skip(body, in, c)
	if skip.to != Empty {
		read = s.Union(read, s.join(s.ahead(skip.to), s.join(e.to, s.repeat(body, 0, most))))
	}
	return edge{e.meet(skip.span), read}
}

// join is concat with a state for each member of head or, after a lookahead, of tail.
func (s *Store) join(head, tail Term) Term {
	base := len(s.stack)
	switch {
	case s.op(head) == opUnion:
		for _, member := range s.operands(head) {
			s.push(s.concat(member, tail))
		}
	case s.op(head) == opAhead && s.op(tail) == opUnion:
		for _, member := range s.operands(tail) {
			s.push(s.concat(head, member))
		}
	default:
		return s.concat(head, tail)
	}
	return s.unite(base)
}

// skip returns what must follow c for t to match the empty word before c.
func (s *Store) skip(t Term, in context, c Symbol) edge {
	switch n := &s.nodes[t]; {
	case n.optional:
		return edge{everySymbol, Full}
	case n.least > 0:
		return edge{everySymbol, Empty}
	}
	if !s.b.Enter() {
		return budget.OnNewStack(s.b, func() edge { return s.skip(t, in, c) })
	}
	defer s.b.Leave()

	// Only a test of the surroundings makes the empty word uncertain.
	operands := s.operands(t)
	switch s.op(t) {
	case opAhead:
		return s.derive(operands[0], in, c)
	case opBehind:
		if contexts(operands[0]).has(in) {
			return edge{everySymbol, Full}
		}
		return edge{everySymbol, Empty}
	case opRepeat, opGroup:
		return s.skip(operands[0], in, c)
	}
	base, around := len(s.stack), everySymbol
	for _, operand := range operands {
		e := s.skip(operand, in, c)
		around = around.meet(e.span)
		s.push(e.to)
	}
	if s.op(t) == opUnion {
		return edge{around, s.unite(base)}
	}
	return edge{around, s.intersect(base)} // a concatenation
}

// Next returns the derivative of a language by c, and the last symbol up to which
// that stays the same.
func (s *Store) Next(t Term, c Symbol) (to Term, last Symbol) {
	e := s.derive(t, afterOther, c)
	return e.to, e.last
}

// Has reports whether word is in t.
func (s *Store) Has(t Term, word []Symbol) bool {
	for _, c := range word {
		if t == Empty || t == Full {
			break
		}
		s.b.Step(1)
		t, _ = s.Next(t, c)
	}
	return s.accepts(t)
}

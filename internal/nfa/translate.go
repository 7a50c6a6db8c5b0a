package nfa

import (
	"slices"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/pattern"
)

// Term returns the language of p. It takes time linear in p, and only once.
func (s *Store) Term(p *pattern.Pattern) Term {
	defer s.scratch()()
	return s.term(p)
}

func (s *Store) term(p *pattern.Pattern) Term {
	switch p.Op {
	case pattern.OpRange:
		if p.Min > p.Max {
			return Empty
		}
		return s.class(p.Min, p.Max)
	case pattern.OpLiteral:
		return s.Literal(p.Word)
	}
	if t, known := s.patterns[p]; known {
		return t
	}
	if !s.b.Enter() {
		return budget.OnNewStack(s.b, func() Term { return s.term(p) })
	}
	defer s.b.Leave()
	t := s.translate(p)
	s.keep(entryBytes)
	s.patterns[p] = t
	return t
}

func (s *Store) translate(p *pattern.Pattern) Term {
	switch p.Op {
	case pattern.OpRegexp:
		return s.regexp(p.Source)
	case pattern.OpGlob:
		return s.glob(p.Source)
	case pattern.OpComplement:
		return s.Complement(s.term(p.Operands[0]))
	case pattern.OpRepeat:
		return s.repeat(s.term(p.Operands[0]), p.Min, p.Max)
	}
	operands := s.flatten(p)
	switch p.Op {
	case pattern.OpConcat:
		return s.sequence(operands...)
	case pattern.OpUnion:
		return s.trie(s.mergeClasses(operands))
	}
	return s.Intersection(operands...)
}

// flatten returns the terms of the operands of p, and in place of an operand with the
// same operator those of its own. A long chain of pairs would else take quadratic time.
// An operand that is met again stays whole, since a shared one may double at each level.
func (s *Store) flatten(p *pattern.Pattern) (terms []Term) {
	opened := map[*pattern.Pattern]bool{}
	for pending := []*pattern.Pattern{p}; len(pending) > 0; {
		s.b.Step(1)
		q := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		if _, known := s.patterns[q]; known || q.Op != p.Op || opened[q] {
			terms = budget.Append(s.b, terms, s.term(q))
			continue
		}
		opened[q] = true
		for _, operand := range slices.Backward(q.Operands) {
			pending = budget.Append(s.b, pending, operand)
		}
	}
	return terms
}

// mergeClasses returns the operands of a union with one class in place of all. It
// overwrites its argument.
func (s *Store) mergeClasses(operands []Term) []Term {
	var spans []span
	others := operands[:0]
	for _, t := range operands {
		if s.op(t) != opClass {
			others = append(others, t)
			continue
		}
		for ends := range slices.Chunk(s.operands(t), 2) {
			spans = budget.Append(s.b, spans, span{Symbol(ends[0]), Symbol(ends[1])})
		}
	}
	return append(others, s.class(s.endsOf(spans)...))
}

// endsOf returns the ends of the ranges that some spans cover, as class takes them.
// It sorts its argument.
func (s *Store) endsOf(spans []span) (ends []Symbol) {
	budget.SortFunc(s.b, spans, func(x, y span) int { return int(x.first - y.first) })
	for _, x := range spans {
		switch last := len(ends) - 1; {
		case x.first > x.last:
		case last >= 0 && x.first <= ends[last]+1:
			ends[last] = max(ends[last], x.last)
		default:
			ends = append(budget.Grow(s.b, ends, 2), x.first, x.last)
		}
	}
	return ends
}

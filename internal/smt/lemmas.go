package smt

import (
	"github.com/selkie-solver/selkie/internal/audit"
	"github.com/selkie-solver/selkie/internal/core"
	"github.com/selkie-solver/selkie/internal/sat"
)

// lemmas are what a round has found. They are added only after it, since a new
// clause ends the assignment.
type lemmas struct {
	clashes    [][2]point // memberships of one position that disagree
	instances  []instance
	extensions []Term
	clause     []sat.Lit // from the automata
}

type instance struct {
	quantifier *quantifier
	bound      Operand
}

func (l *lemmas) empty() bool {
	return len(l.clashes) == 0 && len(l.instances) == 0 && len(l.extensions) == 0 && l.clause == nil
}

func (r *report) lemmas(finite bool) *lemmas {
	if finite {
		return &r.finite
	}
	return &r.nonlocal
}

func (c *candidate) noteClash(p, q point) {
	c.contradicted = true
	c.finite.clashes = append(c.finite.clashes, [2]point{p, q})
}

// noteInstance notes the instance of q at bound, and reports whether that is new.
func (c *candidate) noteInstance(q *quantifier, bound Operand, finite bool) bool {
	c.b.Step(1)
	i := instance{q, bound}
	if q.bound[bound] || c.noted[i] {
		return false
	}
	c.b.Alloc(entryBytes)
	put(&c.noted, i, true)
	l := c.lemmas(finite)
	l.instances = append(l.instances, i)
	return true
}

func (c *candidate) noteExtension(position Term, finite bool) {
	if !c.extended[position] {
		l := c.lemmas(finite)
		l.extensions = append(l.extensions, position)
	}
}

func (s *Solver) learn(l lemmas) {
	for _, clash := range l.clashes {
		p, q := clash[0], clash[1]
		before, after := s.AtLeast(p.term, q.term).Not(), s.AtLeast(q.term, p.term).Not()
		for _, clause := range [][]sat.Lit{{before, after, p.lit.Not(), q.lit.Not()}, {before, after, p.lit, q.lit}} {
			if audit.On {
				s.auditClause(clause)
			}
			s.sat.Add(clause...)
		}
	}
	for _, i := range l.instances {
		s.instantiate(i.quantifier, i.bound)
	}
	for _, position := range l.extensions {
		s.b.Alloc(entryBytes)
		put(&s.extended, position, true)
	}
	if l.clause != nil {
		s.sat.Add(l.clause...)
	}
}

// instantiate adds the clause that q holds if its body does at bound. A term is a
// number only where it is not negative.
func (s *Solver) instantiate(q *quantifier, bound Operand) {
	body := s.encodeKid(q.shape.Kids[0], q.env.with(bound), Negative)
	if bound.sort == core.SortNumber {
		body = s.And(body, s.AtLeast(bound.Term(), Constant(0)))
	}
	if audit.On {
		s.auditInstance(q, bound, body)
	}
	s.sat.Add(q.lit, body.Not())
	s.b.Alloc(entryBytes)
	q.instances = append(q.instances, body.Not())
	put(&q.bound, bound, true)
}

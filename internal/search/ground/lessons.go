package ground

import (
	"github.com/selkie-solver/selkie/internal/core"
	"github.com/selkie-solver/selkie/internal/sat"
)

// lessons are what a round has found. They are learnt only after it, since a new
// clause ends the assignment.
type lessons struct {
	clashes   [][2]point // memberships of one position that disagree
	instances []instance
	stretches []term
	clause    []sat.Lit // from the theory
}

type instance struct {
	quantifier *quantifier
	bound      operand
}

func (l *lessons) empty() bool {
	return len(l.clashes) == 0 && len(l.instances) == 0 && len(l.stretches) == 0 && l.clause == nil
}

func (r *report) lessons(certain bool) *lessons {
	if certain {
		return &r.certain
	}
	return &r.doubtful
}

func (c *candidate) noteClash(p, q point) {
	c.contradicted = true
	c.certain.clashes = append(c.certain.clashes, [2]point{p, q})
}

// noteInstance notes the instance of q at bound, and reports whether that is new.
func (c *candidate) noteInstance(q *quantifier, bound operand, certain bool) bool {
	c.b.Step(1)
	i := instance{q, bound}
	if q.bound[bound] || c.noted[i] {
		return false
	}
	c.b.Alloc(entryBytes)
	put(&c.noted, i, true)
	l := c.lessons(certain)
	l.instances = append(l.instances, i)
	return true
}

func (c *candidate) noteStretch(position term, certain bool) {
	if !c.stretched[position] {
		l := c.lessons(certain)
		l.stretches = append(l.stretches, position)
	}
}

func (s *solver) learn(l lessons) {
	for _, clash := range l.clashes {
		p, q := clash[0], clash[1]
		before, after := s.atLeast(p.term, q.term).Not(), s.atLeast(q.term, p.term).Not()
		s.sat.Add(before, after, p.lit.Not(), q.lit.Not())
		s.sat.Add(before, after, p.lit, q.lit)
	}
	for _, i := range l.instances {
		s.instantiate(i.quantifier, i.bound)
	}
	for _, position := range l.stretches {
		s.b.Alloc(entryBytes)
		put(&s.stretched, position, true)
	}
	if l.clause != nil {
		s.sat.Add(l.clause...)
	}
}

// instantiate adds the clause that q holds if its body does at bound. A term is a
// number only where it is not negative.
func (c *circuit) instantiate(q *quantifier, bound operand) {
	body := c.encodeKid(q.shape.Kids[0], q.env.with(bound), negative)
	if bound.sort == core.SortNumber {
		body = c.and(body, c.atLeast(bound.term(), constant(0)))
	}
	c.sat.Add(q.lit, body.Not())
	c.b.Alloc(entryBytes)
	q.instances = append(q.instances, body.Not())
	put(&q.bound, bound, true)
}

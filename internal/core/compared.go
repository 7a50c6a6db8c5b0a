package core

import (
	"encoding/binary"
	"slices"

	"github.com/selkie-solver/selkie/internal/budget"
)

// EliminateCompared returns f without its quantifiers over numbers that are only
// compared, however large that makes it: the cost can be exponential in their
// number. It leaves those that say "there is" and stand under no "for all", since
// a search for a model can simply drop them.
//
// What it has done is remembered, so after a stop it goes on where it was.
func (c *Builder) EliminateCompared(f Formula) Formula {
	if !c.Uses(TestPoints) {
		return f
	}
	return c.eliminateCompared(f, positive)
}

// eliminateCompared takes the polarity of f in the whole, which is mixed under a
// universal quantifier too.
func (c *Builder) eliminateCompared(f Formula, polarity role) Formula {
	if f.Height == 0 {
		return f
	}
	if !c.b.Enter() {
		return budget.OnNewStack(c.b, func() Formula { return c.eliminateCompared(f, polarity) })
	}
	defer c.b.Leave()
	c.b.Scan(len(f.Args))
	inner := polarity.negateIf(f.Neg)
	key := string(binary.AppendUvarint([]byte{'c', byte(inner)}, uint64(f.id)))
	g, ok := c.rewrites[key]
	if !ok {
		outer := c.Origin
		c.Origin = f.Origin
		g = c.eliminateInKids(f.Shape, inner)
		c.Origin = outer
		c.remember(key, g)
	}
	return g.With(f.Args).negateIf(f.Neg)
}

func (c *Builder) eliminateInKids(s *Shape, polarity role) Formula {
	if s.Op == Iff || s.Op == Exists && polarity != positive {
		polarity = mixed
	}
	kids := make([]Formula, len(s.Kids))
	for i, kid := range s.Kids {
		kids[i] = c.eliminateCompared(kid, polarity)
	}
	body := kids[0]
	switch {
	case s.Op == And:
		return c.And(kids...)
	case s.Op == Iff:
		return c.Iff(kids[0], kids[1])
	case polarity == positive || s.Bound.Sort() != SortNumber:
		return c.bindAll([]Var{s.Bound}, body)
	}
	i := slices.Index(body.Args, s.Bound)
	if i < 0 || body.roles[i]&tested != 0 {
		return c.bindAll([]Var{s.Bound}, body)
	}
	q := block{Builder: c, bound: make([]bool, len(s.Params)+1), insist: true}
	q.bound[s.Bound.Index()] = true
	return q.over(body)
}

package core

import (
	"cmp"
	"slices"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/dfa"
)

// A link is an element of a circular list whose head is element 0.
type link struct {
	v          Var
	prev, next int32
}

// interleave returns the variables of kids in a good order of tracks.
//
// A diagram is small when variables that constrain each other are close. So
// the widest kid lays down its own order, and each other kid puts its new
// variables next to the neighbours that they have in its order.
//
// Numbers come first. A number selects what the other tracks are tested for, and
// below them it would make the diagram remember them all.
func (c *Builder) interleave(kids []Formula) []Var {
	wider := func(f, g Formula) int { return cmp.Compare(len(g.Args), len(f.Args)) }
	if !slices.IsSortedFunc(kids, wider) {
		c.kids = append(c.kids[:0], kids...)
		kids = c.kids
		budget.SortStable(c.b, kids, wider)
	}
	c.table.reset()
	c.links = append(c.links[:0], link{})
	numbers := 0
	for _, kid := range kids {
		c.b.Step(1 + len(kid.Args)/4)
		n := 0
		for n < len(kid.Args) && kid.Args[n].Kind() == dfa.Number {
			n++
		}
		numbers += c.weave(kid.Args[:n])
		c.weave(kid.Args[n:])
	}
	order := make([]Var, len(c.links)-1)
	next := [2]int{numbers, 0}
	for i := c.links[0].next; i != 0; i = c.links[i].next {
		v := c.links[i].v
		place := &next[index(v.Kind() == dfa.Number)]
		order[*place] = v
		*place++
	}
	return order
}

// weave links in the new variables among vars, and returns their number.
func (c *Builder) weave(vars []Var) (added int) {
	after := c.links[0].prev
	for _, v := range vars {
		if i, ok := c.table.get(v); ok {
			after = c.links[i].prev
			break
		}
	}
	for _, v := range vars {
		i, ok := c.table.get(v)
		if !ok {
			i = int32(len(c.links))
			before := c.links[after].next
			c.links = append(c.links, link{v, after, before})
			c.links[after].next, c.links[before].prev = i, i
			c.table.set(v, i)
			added++
		}
		after = i
	}
	return added
}

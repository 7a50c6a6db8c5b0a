package core

// A selector says which of many other variables matter. Above them it keeps a
// diagram narrow, and below them it makes the diagram remember them all:
//
//	d₀ ∧ ¬s ∧ ¬t ∨ d₁ ∧ s ∧ ¬t ∨ d₂ ∧ ¬s ∧ t ∨ d₃ ∧ s ∧ t     wants s t d₀ d₁ d₂ d₃
//
// The variables that most kids share are taken for selectors, and go first. They
// might not be any: in x = y ∧ y = z over vectors, the bits of y belong among the
// others. Moving h variables widens a diagram at most 2^h times, so it is done only
// if that is little, or if the kids have hardly any variables of their own.

import (
	"math/bits"

	"github.com/selkie-solver/selkie/internal/tuning"
)

// hoistSelectors moves the selectors of kids to the front of order, after the numbers.
func (c *Builder) hoistSelectors(order []Var, kids []Formula) {
	vars := withoutNumbers(order)
	if len(vars) < tuning.MinArranged {
		return
	}
	c.table.reset()
	widest, voters := 0, int32(0)
	for _, kid := range kids {
		own := withoutNumbers(kid.Args)
		c.b.Scan(len(own))
		widest = max(widest, len(own))
		voters += int32(oneIf(len(own) > 0))
		for _, v := range own {
			n, _ := c.table.get(v)
			c.table.set(v, n+1)
		}
	}
	sharedBy := func(least int32) (n int) {
		for _, v := range vars {
			kids, _ := c.table.get(v)
			n += oneIf(kids >= least)
		}
		return n
	}
	most, allButOne := voters/2+1, voters-1
	// A kid that has nearly all variables keeps its order. Otherwise each operator of a
	// deep formula might move a few, and the factors would multiply.
	balanced := 4*widest <= 3*len(vars)
	switch {
	case balanced && sharedBy(most) <= bits.Len(uint(len(vars))):
		c.moveForward(vars, most)
	case voters >= tuning.ManyCases && widest-sharedBy(allButOne) <= tuning.MaxEdge:
		c.moveForward(vars, allButOne)
	}
}

// moveForward puts first the variables that have at least the given count in c.table.
func (c *Builder) moveForward(vars []Var, least int32) {
	last := len(vars)
	c.vars = c.vars[:0]
	for i := len(vars) - 1; i >= 0; i-- {
		if n, _ := c.table.get(vars[i]); n >= least {
			c.vars = append(c.vars, vars[i])
			continue
		}
		last--
		vars[last] = vars[i]
	}
	for i, v := range c.vars {
		vars[last-1-i] = v
	}
}

package smt

// After n writes to an array there are n equations Sₖ₊₁ = Sₖ ∪ {xₖ}. Guessing each
// set from its memberships would take an instance of each equation at each xₖ.
// Computing Sₖ₊₁ from Sₖ takes none, except where a membership of it is read.

import (
	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/core"
)

// A definition is a relevant ∀p: p ∈ S ⇔ φ, where side is the kid of ⇔ that is p ∈ S.
type definition struct {
	quantifier *quantifier
	side       int
}

// definedBy returns the set that a side of the universal q would define, if any.
func definedBy(q *quantifier, side int) (SetID, bool) {
	body := q.shape.Kids[0]
	if body.Op != core.Iff {
		return 0, false
	}
	member := body.Kids[side]
	if member.Op != core.In || member.K != 0 || body.Args[member.Args[0].Index()] != q.shape.Bound {
		return 0, false
	}
	return q.env[body.Args[member.Args[1].Index()].Index()].Set(), true
}

// chooseDefinitions gives each set at most one definition. An equation S = T can
// go either way, and is directed away from the sets that something else defines.
func (c *candidate) chooseDefinitions() {
	type alias struct {
		set        SetID
		definition definition
	}
	var aliases map[SetID][]alias
	var sources, others []SetID
	for _, q := range c.relevant.universals {
		c.b.Step(1)
		left, isLeft := definedBy(q, 0)
		right, isRight := definedBy(q, 1)
		switch {
		case isLeft && isRight:
			c.b.Alloc(2 * entryBytes)
			put(&aliases, left, append(aliases[left], alias{right, definition{q, 1}}))
			put(&aliases, right, append(aliases[right], alias{left, definition{q, 0}}))
			others = append(others, left)
		case isLeft:
			c.guesses[left].definition = definition{q, 0}
			sources = append(sources, left)
		case isRight:
			c.guesses[right].definition = definition{q, 1}
			sources = append(sources, right)
		}
	}
	if aliases == nil {
		return
	}
	reached := budget.Make[bool](c.b, len(c.guesses))
	spread := func(queue ...SetID) {
		for _, set := range queue {
			reached[set] = true
		}
		for i := 0; i < len(queue); i++ {
			for _, a := range aliases[queue[i]] {
				c.b.Step(1)
				if !reached[a.set] {
					reached[a.set] = true
					c.guesses[a.set].definition = a.definition
					queue = append(queue, a.set)
				}
			}
		}
	}
	spread(sources...)
	for _, set := range others {
		if !reached[set] {
			spread(set)
		}
	}
}

// compute returns the set that d defines. If that has no end, its last run is left
// out, and the check of the quantifier finds the fault.
func (c *candidate) compute(d definition) stepFunction {
	if !c.b.Enter() {
		return budget.OnNewStack(c.b, func() stepFunction { return c.compute(d) })
	}
	defer c.b.Leave()
	body := d.quantifier.shape.Kids[0]
	defer c.frames.popTo(c.frames.height())
	env := c.frames.push(c.b, body, d.quantifier.env.with(OfTerm(Term{number: varying})))
	// The universal says that the body is false everywhere.
	l := c.evaluateKid(body.Kids[1-d.side], env).notIf(!body.Neg).natural()
	if l.last() {
		l.breakpoints = l.breakpoints[:len(l.breakpoints)-1]
	}
	return l
}

// checkComputed notes the memberships of a computed set that it does not satisfy.
func (c *candidate) checkComputed(set SetID) {
	g := &c.guesses[set]
	for _, p := range g.points {
		c.b.Step(1)
		if g.value.at(p.at) != p.in() {
			c.contradicted = true
			c.readThrough(set, p.term)
		}
	}
}

// readThrough notes the instance of a set's definition at a position, and those of
// the definitions that it reads in turn. Each would otherwise take a round.
func (c *candidate) readThrough(set SetID, position Term) {
	for stack := []SetID{set}; len(stack) > 0; {
		q := c.guesses[stack[len(stack)-1]].definition.quantifier
		stack = stack[:len(stack)-1]
		if q == nil || !c.noteInstance(q, OfTerm(position), true) || !c.traitsOf(q.shape).negative {
			continue
		}
		for _, o := range q.env {
			if o.sort == core.SortSet {
				stack = append(stack, o.Set())
			}
		}
	}
}

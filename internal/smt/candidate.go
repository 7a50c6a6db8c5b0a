package smt

// A candidate takes its Booleans and numbers from the assignment, and guesses sets.
//
// A set that a relevant equation defines is computed from that (definitions.go). Any
// other has the positions of its relevant memberships. It would take a billion
// instances to fill a range of a billion like that. So once a quantifier has failed
// on more than one position in a row, the membership at their start is extended:
// it lasts until the next position that anything speaks of.

import (
	"cmp"
	"slices"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/core"
	"github.com/selkie-solver/selkie/internal/sat"
	"github.com/selkie-solver/selkie/internal/search"
)

type candidate struct {
	*Solver
	theoryValues map[SetID]search.Runs // of the sets that a theory reads
	guesses      []guess               // by set
	breakpoints  []breakpoint          // all that may end an extended membership, once one has asked
	report
	noted map[instance]bool // those in the report
	// contradicted reports that the sets do not satisfy a relevant membership.
	contradicted bool
}

// A guess is the value of a set.
type guess struct {
	points     []point // ascending
	definition definition
	value      stepFunction
	state      guessState
}

type guessState uint8

const (
	unguessed guessState = iota
	computing
	guessed
)

// A point is a relevant membership.
type point struct {
	breakpoint
	lit sat.Lit // negated if the position is not in the set
}

func (p point) in() bool { return !p.lit.Negated() }

// newCandidate guesses all sets, and notes where the memberships disagree with them.
func (s *Solver) newCandidate() *candidate {
	c := &candidate{Solver: s, guesses: budget.Make[guess](s.b, int(s.sets))}
	for _, l := range s.relevant.memberships {
		m := s.memberships[s.nodeOf(l).index]
		p := point{c.breakpointAt(m.position), l}
		if p.at >= 0 { // it is negative only in an instance, which then says nothing
			g := &c.guesses[m.set]
			g.points = budget.Append(s.b, g.points, p)
		}
	}
	for i := range c.guesses {
		slices.SortFunc(c.guesses[i].points, func(p, q point) int {
			s.b.Step(1)
			return cmp.Or(cmp.Compare(p.at, q.at), cmp.Compare(p.lit, q.lit))
		})
	}
	c.chooseDefinitions()
	for set := range s.sets {
		c.setValue(set)
	}
	return c
}

// setValue returns the value of a set.
func (c *candidate) setValue(set SetID) stepFunction {
	g := &c.guesses[set]
	if g.state == guessed {
		return g.value
	}
	if g.state == unguessed && g.definition.quantifier != nil {
		g.state = computing
		computed := c.compute(g.definition)
		if g.state == computing { // else it depends on itself, and has been guessed on the way
			g.value = computed
			g.state = guessed
			c.checkComputed(set)
		}
		return g.value
	}
	g.definition = definition{}
	g.value = c.connect(g.points)
	g.state = guessed
	return g.value
}

// connect returns the set of some points.
func (c *candidate) connect(points []point) stepFunction {
	var breakpoints []breakpoint
	for len(points) > 0 {
		c.b.Step(1)
		n := 1
		for n < len(points) && points[n].at == points[0].at {
			n++
		}
		here := points[:n]
		points = points[n:]
		c.checkAgreement(here)
		if !here[0].in() {
			continue
		}
		if len(breakpoints) > 0 && breakpoints[len(breakpoints)-1].at == here[0].at {
			breakpoints = breakpoints[:len(breakpoints)-1]
		} else {
			breakpoints = budget.Append(c.b, breakpoints, here[0].breakpoint)
		}
		breakpoints = budget.Append(c.b, breakpoints, c.endOf(here))
	}
	return stepFunction{breakpoints: breakpoints}
}

// checkAgreement notes the memberships of one position that contradict each other.
func (c *candidate) checkAgreement(here []point) {
	other := slices.IndexFunc(here, func(p point) bool { return p.in() != here[0].in() })
	if other < 0 {
		return
	}
	for i, p := range here {
		switch {
		case p.in() != here[0].in():
			c.noteClash(here[0], p)
		case i > 0:
			c.noteClash(here[other], p)
		}
	}
}

// endOf returns where the run of the true memberships at one position ends.
func (c *candidate) endOf(here []point) breakpoint {
	if slices.ContainsFunc(here, func(p point) bool { return c.extended[p.term] }) {
		breakpoints := c.allBreakpoints()
		if i := breakpointsUpTo(breakpoints, here[0].at); i < len(breakpoints) {
			return breakpoints[i]
		}
	}
	end := c.breakpointAt(here[0].term.Plus(1))
	end.endsPoint = true
	return end
}

// allBreakpoints returns the positions of all relevant memberships, and those that the
// relevant quantifiers read at their test points.
func (c *candidate) allBreakpoints() []breakpoint {
	if c.breakpoints != nil {
		return c.breakpoints
	}
	for i := range c.guesses {
		for _, p := range c.guesses[i].points {
			c.breakpoints = budget.Append(c.b, c.breakpoints, p.breakpoint)
		}
	}
	for _, q := range c.relevant.universals {
		offset := c.traitsOf(q.shape).maxOffset
		for _, test := range c.boundariesOf(q.shape).testPoints {
			if test.anchor == anchorZero || q.env[test.anchor].sort == core.SortNumber {
				c.breakpoints = budget.Append(c.b, c.breakpoints, c.breakpointAt(test.Term(q.env).Plus(offset)))
			}
		}
	}
	c.breakpoints = sortBreakpoints(c.b, c.breakpoints)
	return c.breakpoints
}

// value returns the value of a variable.
func (c *candidate) value(o Operand) search.Value {
	switch {
	case o.sort == core.SortNumber:
		if n, ok := c.chosenNumbers[o.Term().number]; ok {
			return search.Value{N: sum(n, o.offset)}
		}
		return search.Value{N: c.valueOf(o.Term())}
	case o.sort == core.SortSet:
		if runs, ok := c.theoryValues[o.Set()]; ok {
			return search.Value{Set: runs}
		}
		return search.Value{Set: c.setValue(o.Set()).runs()}
	case c.sat.Holds(o.Lit()):
		return search.Value{N: 1}
	}
	return search.Value{}
}

// values returns the values of vars, in a slice that is never nil.
func (c *candidate) values(vars []Operand) []search.Value {
	c.b.Step(len(vars) / budget.ItemsPerStep)
	values := make([]search.Value, len(vars))
	for i, o := range vars {
		values[i] = c.value(o)
	}
	return values
}

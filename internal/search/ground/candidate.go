package ground

// A candidate takes its Booleans and numbers from the assignment, and guesses sets.
//
// A set that a needed equation defines is computed from that (definitions.go). Any
// other has the positions of its needed memberships. It would take a billion
// instances to fill a range of a billion like that. So once a quantifier has failed
// on more than one position in a row, the membership at their start is stretched:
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
	*solver
	guesses []guess  // by set
	borders []border // all that end a stretch, once one has asked
	report
	noted map[instance]bool // those in the report
	// contradicted reports that the sets do not satisfy a needed membership.
	contradicted bool
}

// A guess is the value of a set.
type guess struct {
	points     []point // ascending
	definition definition
	line       line
	state      guessState
}

type guessState uint8

const (
	unguessed guessState = iota
	computing
	guessed
)

// A point is a needed membership.
type point struct {
	border
	lit sat.Lit // negated if the position is not in the set
}

func (p point) in() bool { return !p.lit.Negated() }

// newCandidate guesses all sets, and notes where the memberships disagree with them.
func (s *solver) newCandidate() *candidate {
	c := &candidate{solver: s, guesses: budget.Make[guess](s.b, int(s.sets))}
	for _, l := range s.needs.memberships {
		m := s.memberships[s.nodes[l.Var()].index]
		p := point{c.borderAt(m.position), l}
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
		c.lineOf(set)
	}
	return c
}

// lineOf returns the value of a set.
func (c *candidate) lineOf(set setID) line {
	g := &c.guesses[set]
	if g.state == guessed {
		return g.line
	}
	if g.state == unguessed && g.definition.quantifier != nil {
		g.state = computing
		computed := c.compute(g.definition)
		if g.state == computing { // else it depends on itself, and has been guessed on the way
			g.line = computed
			g.state = guessed
			c.checkComputed(set)
		}
		return g.line
	}
	g.definition = definition{}
	g.line = c.connect(g.points)
	g.state = guessed
	return g.line
}

// connect returns the set of some points.
func (c *candidate) connect(points []point) line {
	var borders []border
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
		if len(borders) > 0 && borders[len(borders)-1].at == here[0].at {
			borders = borders[:len(borders)-1]
		} else {
			borders = budget.Append(c.b, borders, here[0].border)
		}
		borders = budget.Append(c.b, borders, c.endOf(here))
	}
	return line{borders: borders}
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
func (c *candidate) endOf(here []point) border {
	if slices.ContainsFunc(here, func(p point) bool { return c.stretched[p.term] }) {
		borders := c.allBorders()
		if i := bordersUpTo(borders, here[0].at); i < len(borders) {
			return borders[i]
		}
	}
	end := c.borderAt(here[0].term.plus(1))
	end.endsPoint = true
	return end
}

// allBorders returns the positions of all needed memberships, and those that the
// needed quantifiers read at their landmarks.
func (c *candidate) allBorders() []border {
	if c.borders != nil {
		return c.borders
	}
	for i := range c.guesses {
		for _, p := range c.guesses[i].points {
			c.borders = budget.Append(c.b, c.borders, p.border)
		}
	}
	for _, q := range c.needs.universals {
		offset := c.classifier.of(q.shape).maxOffset
		for _, mark := range c.wallsOf(q.shape).landmarks {
			if mark.anchor == anchorZero || q.env[mark.anchor].sort == core.SortNumber {
				c.borders = budget.Append(c.b, c.borders, c.borderAt(mark.term(q.env).plus(offset)))
			}
		}
	}
	c.borders = sortBorders(c.b, c.borders)
	return c.borders
}

// value returns the value of a variable.
func (c *candidate) value(o operand) search.Value {
	switch {
	case o.sort == core.SortNumber:
		return search.Value{N: c.valueOf(o.term())}
	case o.sort == core.SortSet:
		return search.Value{Set: c.lineOf(o.set()).runs()}
	case c.sat.Holds(o.lit()):
		return search.Value{N: 1}
	}
	return search.Value{}
}

// values returns the values of vars, in a slice that is never nil.
func (c *candidate) values(vars []operand) []search.Value {
	c.b.Step(len(vars) / scansPerStep)
	values := make([]search.Value, len(vars))
	for i, o := range vars {
		values[i] = c.value(o)
	}
	return values
}

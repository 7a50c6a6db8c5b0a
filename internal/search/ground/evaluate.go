package ground

// A formula is evaluated on a candidate for all values of one number at once, as a
// line. An atom is a line with a border or two, or the line of its set, and the
// connectives combine lines. So the cost follows the number of runs, and not the
// size of the constants. A quantifier inside is evaluated at each of its walls.

import (
	"slices"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/core"
	"github.com/selkie-solver/selkie/internal/sat"
)

func (c *candidate) valueOf(t term) int64 { return sum(c.graph.Value(t.number), t.offset) }

func (c *candidate) borderAt(t term) border { return border{at: c.valueOf(t), term: t} }

// evaluateKid returns the line of a kid of a shape whose environment is env.
func (c *candidate) evaluateKid(kid core.Formula, env environment) line {
	height := c.frames.height()
	l := c.evaluate(kid.Shape, c.frames.push(c.b, kid, env))
	c.frames.popTo(height)
	return l.notIf(kid.Neg)
}

// evaluate returns the line of a shape. At most one operand is varying, and the
// line means nothing at negative positions.
func (c *candidate) evaluate(s *core.Shape, env environment) line {
	switch s.Op {
	case core.Bool:
		return line{first: c.sat.Holds(env[0].lit())}
	case core.Has, core.In:
		t, set := memberOf(s, env)
		if t.number == varying {
			return c.lineOf(set).shifted(c.b, t.offset)
		}
		return line{first: c.lineOf(set).at(c.valueOf(t))}
	case core.AtMost, core.At, core.Less, core.Equal:
		return c.compare(comparison(s, env))
	}
	if !c.b.Enter() {
		return budget.OnNewStack(c.b, func() line { return c.evaluate(s, env) })
	}
	defer c.b.Leave()
	switch s.Op {
	case core.And:
		return c.evaluateAll(s.Kids, env)
	case core.Iff:
		same := func(x, y bool) bool { return x == y }
		return combine(c.b, same, c.evaluateKid(s.Kids[0], env), c.evaluateKid(s.Kids[1], env))
	}
	return c.evaluateExists(s, env)
}

// compare returns the line of left < right or, with equal set, of left = right.
func (c *candidate) compare(left, right term, equal bool) line {
	switch {
	case left.number != varying && right.number != varying && equal:
		return line{first: c.valueOf(left) == c.valueOf(right)}
	case left.number != varying && right.number != varying:
		return line{first: c.valueOf(left) < c.valueOf(right)}
	}
	meeting := right.plus(-left.offset) // the value at which the sides are equal
	if right.number == varying {
		meeting = left.plus(-right.offset)
	}
	switch {
	case equal:
		return line{borders: []border{c.borderAt(meeting), c.borderAt(meeting.plus(1))}}
	case right.number == varying:
		return line{borders: []border{c.borderAt(meeting.plus(1))}}
	}
	return line{first: true, borders: []border{c.borderAt(meeting)}}
}

// evaluateAll evaluates a conjunction by halves, so that n borders take n log n steps.
func (c *candidate) evaluateAll(kids []core.Formula, env environment) line {
	switch len(kids) {
	case 0:
		return line{first: true}
	case 1:
		return c.evaluateKid(kids[0], env)
	}
	half := len(kids) / 2
	first := c.evaluateAll(kids[:half], env)
	if first.is(false) {
		return first
	}
	return combine(c.b, func(x, y bool) bool { return x && y }, first, c.evaluateAll(kids[half:], env))
}

func (c *candidate) evaluateExists(s *core.Shape, env environment) line {
	body := s.Kids[0]
	if s.Bound.Sort() == core.SortBool {
		ifFalse := c.evaluateKid(body, env.with(ofLit(sat.False)))
		ifTrue := c.evaluateKid(body, env.with(ofLit(sat.True)))
		return combine(c.b, func(x, y bool) bool { return x || y }, ifFalse, ifTrue)
	}
	holds := func(env environment) bool { return !c.witnesses(s, env).is(false) }
	x := slices.Index(env, ofTerm(term{number: varying}))
	if x < 0 {
		return line{first: holds(env)}
	}
	fixed := slices.Clone(env)
	fixed[x] = ofTerm(constant(0))
	result := line{first: holds(fixed)}
	for _, next := range c.bordersOf(s, env, anchor(x)) {
		fixed[x] = ofTerm(next.term)
		if holds(fixed) != result.last() {
			result.borders = budget.Append(c.b, result.borders, next)
		}
	}
	return result
}

// witnesses returns the numbers at which the body of a quantifier holds. No operand is varying.
func (c *candidate) witnesses(s *core.Shape, env environment) line {
	return c.evaluateKid(s.Kids[0], env.with(ofTerm(term{number: varying}))).natural()
}

// bordersOf returns the positive positions, ascending, at which a quantifier may
// change as its parameter x varies.
func (c *candidate) bordersOf(s *core.Shape, env environment, x anchor) []border {
	var borders []border
	for _, w := range c.outsideOf(s) {
		c.b.Step(1)
		mark, about := w.landmarkOf(x)
		switch {
		case !about:
		case mark.anchor != anchorZero && env[mark.anchor].sort == core.SortSet:
			ends := c.lineOf(env[mark.anchor].set()).shifted(c.b, -mark.k).borders
			borders = append(budget.Grow(c.b, borders, len(ends)), ends...)
		default:
			borders = budget.Append(c.b, borders, c.borderAt(mark.term(env)))
		}
	}
	borders = sortBorders(c.b, borders)
	return borders[bordersUpTo(borders, 0):]
}

// term returns the place of a landmark that is not anchored at a set.
func (l landmark) term(env environment) term {
	if l.anchor == anchorZero {
		return constant(l.k)
	}
	return env[l.anchor].term().plus(l.k)
}

// sortBorders sorts borders, and keeps the first at each position.
func sortBorders(b *budget.Budget, borders []border) []border {
	budget.SortStable(b, borders, compareBorders)
	return slices.CompactFunc(borders, func(c, d border) bool { return c.at == d.at })
}

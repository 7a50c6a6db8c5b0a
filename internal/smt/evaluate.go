package smt

// A formula is evaluated on a candidate for all values of one number at once, as a
// step function. That of an atom has a breakpoint or two, or is that of its set, and the
// connectives combine them. So the cost follows the number of runs, and not the size of
// the constants. A quantifier inside is evaluated at each of its boundaries.

import (
	"slices"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/core"
	"github.com/selkie-solver/selkie/internal/sat"
)

func (c *candidate) valueOf(t Term) int64 { return sum(c.graph.Value(t.number), t.offset) }

func (c *candidate) breakpointAt(t Term) breakpoint { return breakpoint{at: c.valueOf(t), term: t} }

// evaluateKid returns the step function of a kid of a shape whose environment is env.
func (c *candidate) evaluateKid(kid core.Formula, env environment) stepFunction {
	height := c.frames.height()
	l := c.evaluate(kid.Shape, c.frames.push(c.b, kid, env))
	c.frames.popTo(height)
	return l.notIf(kid.Neg)
}

// evaluate returns the step function of a shape. At most one operand is varying, and the
// step function means nothing at negative positions.
func (c *candidate) evaluate(s *core.Shape, env environment) stepFunction {
	switch s.Op {
	case core.Bool:
		return stepFunction{first: c.sat.Holds(env[0].Lit())}
	case core.Has, core.In:
		t, set := memberOf(s, env)
		if t.number == varying {
			return c.setValue(set).shifted(c.b, t.offset)
		}
		return stepFunction{first: c.setValue(set).at(c.valueOf(t))}
	case core.AtMost, core.At, core.Less, core.Equal:
		return c.compare(comparison(s, env))
	}
	if !c.b.Enter() {
		return budget.OnNewStack(c.b, func() stepFunction { return c.evaluate(s, env) })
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

// compare returns the step function of left < right or, with equal set, of left = right.
func (c *candidate) compare(left, right Term, equal bool) stepFunction {
	switch {
	case left.number != varying && right.number != varying && equal:
		return stepFunction{first: c.valueOf(left) == c.valueOf(right)}
	case left.number != varying && right.number != varying:
		return stepFunction{first: c.valueOf(left) < c.valueOf(right)}
	}
	meeting := right.Plus(-left.offset) // the value at which the sides are equal
	if right.number == varying {
		meeting = left.Plus(-right.offset)
	}
	switch {
	case equal:
		return stepFunction{breakpoints: []breakpoint{c.breakpointAt(meeting), c.breakpointAt(meeting.Plus(1))}}
	case right.number == varying:
		return stepFunction{breakpoints: []breakpoint{c.breakpointAt(meeting.Plus(1))}}
	}
	return stepFunction{first: true, breakpoints: []breakpoint{c.breakpointAt(meeting)}}
}

// evaluateAll evaluates a conjunction by halves, so that n breakpoints take n log n steps.
func (c *candidate) evaluateAll(kids []core.Formula, env environment) stepFunction {
	switch len(kids) {
	case 0:
		return stepFunction{first: true}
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

func (c *candidate) evaluateExists(s *core.Shape, env environment) stepFunction {
	body := s.Kids[0]
	if s.Bound.Sort() == core.SortBool {
		ifFalse := c.evaluateKid(body, env.with(OfLit(sat.False)))
		ifTrue := c.evaluateKid(body, env.with(OfLit(sat.True)))
		return combine(c.b, func(x, y bool) bool { return x || y }, ifFalse, ifTrue)
	}
	holds := func(env environment) bool { return !c.witnesses(s, env).is(false) }
	x := slices.Index(env, OfTerm(Term{number: varying}))
	if x < 0 {
		return stepFunction{first: holds(env)}
	}
	fixed := slices.Clone(env)
	fixed[x] = OfTerm(Constant(0))
	result := stepFunction{first: holds(fixed)}
	for _, next := range c.breakpointsOf(s, env, anchor(x)) {
		fixed[x] = OfTerm(next.term)
		if holds(fixed) != result.last() {
			result.breakpoints = budget.Append(c.b, result.breakpoints, next)
		}
	}
	return result
}

// witnesses returns the numbers at which the body of a quantifier holds. No operand is varying.
func (c *candidate) witnesses(s *core.Shape, env environment) stepFunction {
	return c.evaluateKid(s.Kids[0], env.with(OfTerm(Term{number: varying}))).natural()
}

// breakpointsOf returns the positive positions, ascending, at which a quantifier may
// change as its parameter x varies.
func (c *candidate) breakpointsOf(s *core.Shape, env environment, x anchor) []breakpoint {
	var breakpoints []breakpoint
	for _, w := range c.outsideOf(s) {
		c.b.Step(1)
		test, about := w.testPointOf(x)
		switch {
		case !about:
		case test.anchor != anchorZero && env[test.anchor].sort == core.SortSet:
			ends := c.setValue(env[test.anchor].Set()).shifted(c.b, -test.k).breakpoints
			breakpoints = append(budget.Grow(c.b, breakpoints, len(ends)), ends...)
		default:
			breakpoints = budget.Append(c.b, breakpoints, c.breakpointAt(test.Term(env)))
		}
	}
	breakpoints = sortBreakpoints(c.b, breakpoints)
	return breakpoints[breakpointsUpTo(breakpoints, 0):]
}

// Term returns the place of a test point that is not anchored at a set.
func (l testPoint) Term(env environment) Term {
	if l.anchor == anchorZero {
		return Constant(l.k)
	}
	return env[l.anchor].Term().Plus(l.k)
}

// sortBreakpoints sorts breakpoints, and keeps the first at each position.
func sortBreakpoints(b *budget.Budget, breakpoints []breakpoint) []breakpoint {
	budget.SortStable(b, breakpoints, compareBreakpoints)
	return slices.CompactFunc(breakpoints, func(c, d breakpoint) bool { return c.at == d.at })
}

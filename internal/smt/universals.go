package smt

import (
	"cmp"
	"math"
	"slices"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/core"
	"github.com/selkie-solver/selkie/internal/sat"
)

// checkUniversals notes instances where the relevant universals fail, and returns those that do.
func (c *candidate) checkUniversals() (failed []*quantifier) {
	for _, q := range c.relevant.universals {
		if !c.checkUniversal(q) {
			failed = append(failed, q)
		}
	}
	return failed
}

// checkUniversal reports whether the body of q is false for every value.
func (c *candidate) checkUniversal(q *quantifier) bool {
	defer c.b.Release(c.b.Held())
	local := c.traitsOf(q.shape).negative
	if q.shape.Bound.Sort() == core.SortBool {
		for _, value := range []Operand{OfLit(sat.False), OfLit(sat.True)} {
			if c.evaluateKid(q.shape.Kids[0], q.env.with(value)).first {
				c.noteInstance(q, value, local)
				return false
			}
		}
		return true
	}
	failures := c.witnesses(q.shape, q.env)
	if failures.last() && q.shape.Height == 1 {
		// Sets are finite, so there is a position beyond them all. An inner
		// quantifier could look further still.
		c.noteInstance(q, OfTerm(Term{number: infinity}), true)
		return false
	}
	for run := range slices.Chunk(failures.breakpoints, 2) {
		end := int64(math.MaxInt64)
		if len(run) == 2 {
			end = run[1].at
		}
		c.noteRun(q, run[0], end, local)
		if len(run) == 2 && !local {
			// From the start alone, instances might creep along the run one by one.
			c.noteInstance(q, OfTerm(run[1].term.Plus(-1)), false)
		}
	}
	return failures.is(false)
}

// noteRun notes instances for the positions from start up to end, at which q
// fails: at the start, and wherever q would read a relevant membership.
func (c *candidate) noteRun(q *quantifier, start breakpoint, end int64, local bool) {
	offset := c.traitsOf(q.shape).maxOffset
	var places []breakpoint
	for _, o := range q.env {
		if o.sort != core.SortSet {
			continue
		}
		points := c.guesses[o.Set()].points
		i, _ := slices.BinarySearchFunc(points, start.at, func(p point, at int64) int { return cmp.Compare(p.at-offset, at) })
		for ; i < len(points) && points[i].at-offset < end; i++ {
			places = budget.Append(c.b, places, c.breakpointAt(points[i].term.Plus(-offset)))
		}
	}
	places = sortBreakpoints(c.b, append(places, start))
	for i, place := range places {
		next := end
		if i+1 < len(places) {
			next = places[i+1].at
		}
		// Unless the end of a point is extended, the next round may find its end in turn.
		if next-place.at > 1 || place.endsPoint {
			c.noteExtension(place.term.Plus(offset), local)
		}
		c.noteInstance(q, OfTerm(place.term), local)
	}
}

package smt

// A formula without set quantifiers depends on its numbers only through finitely
// many boundaries u ≥ v + k, where u and v are numbers, zero, or any end of a run of a
// set. That carries over to ∃x: between given boundaries there is an x just if each
// lower bound lies before each upper bound, and those comparisons are boundaries again.
//
// So ∃x: y < x ∧ x ∈ S has the boundaries x ≥ y + 1 and x ≥ end(S) inside, and y ≥
// end(S) - 1 among those outside. As y varies, the formula can change only there.

import (
	"cmp"
	"slices"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/core"
)

// An anchor is a parameter of a quantifier, its bound variable, or zero.
type anchor int32

const anchorZero anchor = -1

// A boundary is u ≥ v + k.
type boundary struct {
	u, v anchor
	k    int64
}

// A testPoint is a place where a formula may change as a number reaches it.
type testPoint struct {
	anchor anchor
	k      int64
}

// boundaries describes a quantifier.
type boundaries struct {
	testPoints []testPoint // of the bound number
	kept       []boundary  // those of the body that are not about it
	outside    []boundary  // all of the quantifier, once a quantifier around it has asked
	complete   bool        // whether outside is known
}

// testPointOf returns where x meets w, if w is about x.
func (w boundary) testPointOf(x anchor) (testPoint, bool) {
	switch x {
	case w.u:
		return testPoint{w.v, w.k}, true
	case w.v:
		return testPoint{w.u, sum(1, -w.k)}, true
	}
	return testPoint{}, false
}

// boundariesOf returns the boundaries of an evaluable quantifier.
func (c *circuit) boundariesOf(s *core.Shape) *boundaries {
	w, ok := c.boundaries[s]
	if ok {
		return w
	}
	anchors := make([]anchor, len(s.Params)+1)
	for i := range anchors {
		anchors[i] = anchor(i)
	}
	w = new(boundaries)
	for _, inner := range c.distinct(c.collectBoundaries(nil, s.Kids[0], anchors)) {
		if test, about := inner.testPointOf(anchor(len(s.Params))); about {
			w.testPoints = budget.Append(c.b, w.testPoints, test)
		} else {
			w.kept = budget.Append(c.b, w.kept, inner)
		}
	}
	c.b.Alloc(entryBytes)
	put(&c.boundaries, s, w)
	return w
}

// outsideOf returns the boundaries among the parameters of an evaluable quantifier.
func (c *circuit) outsideOf(s *core.Shape) []boundary {
	w := c.boundariesOf(s)
	if w.complete {
		return w.outside
	}
	isNumber := func(a anchor) bool { return a != anchorZero && s.Params[a].Sort() == core.SortNumber }
	outside := budget.Clone(c.b, w.kept)
	for _, upper := range w.testPoints {
		c.b.Step(1 + len(w.testPoints))
		for _, lower := range append(slices.Clip(w.testPoints), testPoint{anchorZero, 0}) {
			if upper.anchor != lower.anchor && (isNumber(upper.anchor) || isNumber(lower.anchor)) {
				outside = budget.Append(c.b, outside, boundary{upper.anchor, lower.anchor, sum(sum(lower.k, -upper.k), 1)})
			}
		}
	}
	w.outside = c.distinct(outside)
	w.complete = true
	return w.outside
}

// collectBoundaries appends the boundaries of f, whose parent's parameters are outer.
func (c *circuit) collectBoundaries(list []boundary, f core.Formula, outer []anchor) []boundary {
	if !c.b.Enter() {
		return budget.OnNewStack(c.b, func() []boundary { return c.collectBoundaries(list, f, outer) })
	}
	defer c.b.Leave()
	c.b.Step(len(f.Args) / budget.ItemsPerStep)
	own := make([]anchor, len(f.Args))
	for i, v := range f.Args {
		own[i] = outer[v.Index()]
	}
	add := func(u, v anchor, k int64) { list = budget.Append(c.b, list, boundary{u, v, k}) }
	switch f.Op {
	case core.AtMost:
		add(anchorZero, own[0], -f.K)
	case core.At:
		add(own[0], anchorZero, f.K)
		add(anchorZero, own[0], -f.K)
	case core.Less:
		add(own[0], own[1], -f.K)
	case core.Equal:
		add(own[0], own[1], -f.K)
		add(own[1], own[0], f.K)
	case core.In:
		add(own[0], own[1], -f.K)
	case core.Exists:
		rename := func(a anchor) anchor {
			if a == anchorZero {
				return a
			}
			return own[a]
		}
		for _, w := range c.outsideOf(f.Shape) {
			add(rename(w.u), rename(w.v), w.k)
		}
	default:
		for _, kid := range f.Kids {
			list = c.collectBoundaries(list, kid, own)
		}
	}
	return list
}

func (c *circuit) distinct(list []boundary) []boundary {
	slices.SortFunc(list, func(x, y boundary) int {
		c.b.Step(1)
		return cmp.Or(cmp.Compare(x.u, y.u), cmp.Compare(x.v, y.v), cmp.Compare(x.k, y.k))
	})
	return slices.Compact(list)
}

package automata

import (
	"iter"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/dd"
	"github.com/selkie-solver/selkie/internal/dfa"
)

// conditions turns a state's diagram into a Boolean condition for each
// successor, and a condition into a sum of products.
type conditions struct {
	b       *budget.Budget
	a       *dfa.DFA
	table   dd.Table
	and, or dd.Operator
	minus   dd.Operator
}

// The constant conditions: dd.Leaf(0) and dd.Leaf(1).
const (
	noLetter    dd.Ref = ^0
	everyLetter dd.Ref = ^1
)

func newConditions(b *budget.Budget, a *dfa.DFA) *conditions {
	c := &conditions{b: b, a: a}
	lattice := func(unit, zero dd.Ref) dd.Operator {
		return dd.Operator{Table: &c.table, Base: func(x, y dd.Ref) (dd.Ref, bool) {
			if x == unit || y == zero {
				return y, true
			}
			return x, x == y || x == zero || y == unit
		}}
	}
	c.and, c.or = lattice(everyLetter, noLetter), lattice(noLetter, everyLetter)
	c.minus = dd.Operator{Table: &c.table, Base: func(x, y dd.Ref) (dd.Ref, bool) {
		if x == y || y == everyLetter {
			return noLetter, true
		}
		return x, x == noLetter || y == noLetter
	}}
	return c
}

func (c *conditions) not(x dd.Ref) dd.Ref { return c.minus.Apply(c.b, everyLetter, x) }

// A guard is the condition under which a state goes to another.
type guard struct {
	to   int32
	when dd.Ref
}

// guards returns a guard for each successor of q, in their order. A node's
// guards come from its children's, so it costs only the successors that it reaches.
func (c *conditions) guards(q int32) []guard {
	var lists [][]guard
	add := func(list []guard) int32 {
		lists = budget.Append(c.b, lists, list)
		return int32(len(lists) - 1)
	}
	root := dd.Fold(c.b, c.a.Nodes(), func(to int32) int32 {
		return add(append(budget.Make[guard](c.b, 1)[:0], guard{to, everyLetter}))
	}, func(level, lo, hi int32) int32 {
		return add(c.merge(level, lists[lo], lists[hi]))
	})(c.a.Root(q))
	return lists[root]
}

func (c *conditions) merge(level int32, lo, hi []guard) []guard {
	merged := budget.Make[guard](c.b, len(lo)+len(hi))[:0]
	for len(lo)+len(hi) > 0 {
		c.b.Step(1)
		fromLo := len(hi) == 0 || len(lo) > 0 && lo[0].to <= hi[0].to
		fromHi := len(lo) == 0 || len(hi) > 0 && hi[0].to <= lo[0].to
		to, zero, one := int32(0), noLetter, noLetter
		if fromLo {
			to, zero, lo = lo[0].to, lo[0].when, lo[1:]
		}
		if fromHi {
			to, one, hi = hi[0].to, hi[0].when, hi[1:]
		}
		merged = append(merged, guard{to, c.table.Make(c.b, level, zero, one)})
	}
	return merged
}

// A literal says that a track is 1, or that it is 0.
type literal struct {
	track int
	one   bool
}

// products yields the products of an irredundant sum for the condition x. Each
// is valid until the next, and is found only when it is asked for.
func (c *conditions) products(x dd.Ref) iter.Seq[[]literal] {
	return func(yield func([]literal) bool) {
		(&cover{conditions: c, yield: yield}).between(x, x)
	}
}

// A cover is a run of the algorithm of Minato and Morreale.
type cover struct {
	*conditions
	prefix  []literal
	yield   func([]literal) bool
	stopped bool
}

// between yields products, after the prefix, whose sum includes lower and is
// included in upper. It returns that sum.
func (c *cover) between(lower, upper dd.Ref) dd.Ref {
	b := c.b
	b.Step(1)
	if lower == noLetter || c.stopped {
		return noLetter
	}
	if upper == everyLetter {
		b.Step(len(c.prefix))
		c.stopped = !c.yield(c.prefix)
		return everyLetter
	}
	// A product needs the literal only for letters that upper lacks on the other side.
	level, lower0, lower1, upper0, upper1 := dd.Split(c.table.Nodes, lower, upper)
	c.prefix = append(c.prefix, literal{c.a.Tracks()[level], true})
	sum1 := c.between(c.minus.Apply(b, lower1, upper0), upper1)
	c.prefix[len(c.prefix)-1].one = false
	sum0 := c.between(c.minus.Apply(b, lower0, upper1), upper0)
	c.prefix = c.prefix[:len(c.prefix)-1]
	if c.stopped {
		return noLetter
	}
	rest := c.or.Apply(b, c.minus.Apply(b, lower0, sum0), c.minus.Apply(b, lower1, sum1))
	if rest != noLetter {
		rest = c.between(rest, c.and.Apply(b, upper0, upper1))
	}
	return c.table.Make(b, level, c.or.Apply(b, sum0, rest), c.or.Apply(b, sum1, rest))
}

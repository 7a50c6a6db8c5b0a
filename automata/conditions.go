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

	listOf func(dd.Ref) int32 // finds the list of guards for a diagram of a
	lists  []guard            // one after another
	starts []int32            // of each list, and of the next
}

// The constant conditions: dd.Leaf(0) and dd.Leaf(1).
const (
	noLetter    dd.Ref = ^0
	everyLetter dd.Ref = ^1
)

func newConditions(b *budget.Budget, a *dfa.DFA) *conditions {
	c := &conditions{b: b, a: a, starts: budget.Make[int32](b, 1)}
	c.listOf = dd.Fold(b, a.Nodes(), c.leafList, c.mergeLists)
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
func (c *conditions) guards(q int32) []guard { return c.list(c.listOf(c.a.Root(q))) }

func (c *conditions) list(i int32) []guard { return c.lists[c.starts[i]:c.starts[i+1]] }

// endList ends the list that is being added to c.lists, and returns its number.
func (c *conditions) endList() int32 {
	c.starts = budget.Append(c.b, c.starts, int32(len(c.lists)))
	return int32(len(c.starts) - 2)
}

// leafList returns the list for a diagram that leads to one state.
func (c *conditions) leafList(to int32) int32 {
	c.lists = budget.Append(c.b, c.lists, guard{to, everyLetter})
	return c.endList()
}

// mergeLists returns the list for a node, from those of its children.
func (c *conditions) mergeLists(level, loList, hiList int32) int32 {
	lo, hi := c.list(loList), c.list(hiList)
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
		c.lists = budget.Append(c.b, c.lists, guard{to, c.table.Make(c.b, level, zero, one)})
	}
	return c.endList()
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

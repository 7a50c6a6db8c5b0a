package core

import (
	"math"
	"slices"

	"github.com/selkie-solver/selkie/internal/budget"
)

// A tie is the sets and Booleans of a small sub-formula, padded with NoVar. Each
// tie that spans a level of a diagram costs about a bit of memory there, and so
// may double its width.
type tie [4]Var

// Orders of fewer variables cannot be very bad, and of more take too long to mend.
const (
	minArranged = 12
	maxArranged = 400
)

// arrange mends order, the variables of kids, if many ties span one level.
// Interleaving lets one kid lay down an order that it may not care about, and
// that is exponential for another.
func (c *Builder) arrange(order []Var, kids []Formula) {
	vars := withoutNumbers(order)
	if !c.Uses(Arrangement) || len(vars) < minArranged || len(vars) > maxArranged {
		return
	}
	ties := c.tiesOfAll(c.graph.ties[:0], kids, len(vars))
	c.table.reset()
	for i, v := range vars {
		c.table.set(v, int32(i))
	}
	g := &c.graph
	g.reset(ties, len(vars))
	for i, t := range ties {
		for _, v := range t.vars() {
			j, _ := c.table.get(v)
			g.of[j] = append(g.of[j], i)
		}
	}
	const harmless, margin = 16, 4
	_, current := g.layOut(func() int { return len(g.order) })
	if current <= harmless*float64(len(vars)) {
		return
	}
	c.b.Step(len(vars) * (len(vars) + len(ties)) / 16)
	if better, cost := g.layOut(g.cheapest); cost*margin < current {
		old := slices.Clone(vars)
		for i, j := range better {
			vars[i] = old[j]
		}
	}
}

func withoutNumbers(vars []Var) []Var {
	for len(vars) > 0 && vars[0].Sort() == SortNumber {
		vars = vars[1:]
	}
	return vars
}

func (t *tie) vars() []Var {
	if i := slices.Index(t[:], NoVar); i >= 0 {
		return t[:i]
	}
	return t[:]
}

// newTie returns the tie of vars, if they are enough to tie anything.
func newTie(vars []Var) (tie, bool) {
	t := tie{NoVar, NoVar, NoVar, NoVar}
	slices.Sort(t[:copy(t[:], vars)])
	return t, len(vars) > 1
}

// tiesOfAll appends the distinct ties in kids to ties, but only so many for each of n variables.
func (c *Builder) tiesOfAll(ties []tie, kids []Formula, n int) []tie {
	add := func(vars []Var) {
		c.b.Step(1)
		if t, ok := newTie(vars); ok && len(ties) < 16*n {
			ties = append(ties, t)
		}
	}
	for _, kid := range kids {
		if vars := withoutNumbers(kid.Args); len(vars) <= len(tie{}) {
			add(vars)
			continue
		}
		for _, t := range c.tiesOf(kid.Shape) {
			var renamed tie
			vars := renamed[:0]
			for _, v := range t.vars() {
				if v.Index() < len(kid.Args) { // not the bound variable
					vars = append(vars, kid.Args[v.Index()])
				}
			}
			add(vars)
		}
	}
	slices.SortFunc(ties, func(s, t tie) int { return slices.Compare(s[:], t[:]) })
	return slices.Compact(ties)
}

func (c *Builder) tiesOf(s *Shape) []tie {
	ties, ok := c.ties[s]
	if ok {
		return ties
	}
	if !c.b.Enter() {
		return budget.OnNewStack(c.b, func() []tie { return c.tiesOf(s) })
	}
	defer c.b.Leave()
	ties = c.tiesOfAll(nil, s.Kids, len(s.Params))
	c.Keep(64 + budget.SizeOf(ties))
	if c.ties == nil {
		c.ties = map[*Shape][]tie{}
	}
	c.ties[s] = ties
	return ties
}

// A tieGraph lays out variables. It keeps its slices from one use to the next.
type tieGraph struct {
	ties []tie
	of   [][]int // by variable: its ties

	order  []int  // the variables placed so far
	placed []bool // by variable
	counts []int  // by tie: how many of its variables are placed
}

func (g *tieGraph) reset(ties []tie, vars int) {
	g.ties, g.of = ties, slices.Grow(g.of[:0], vars)[:vars]
	for v := range g.of {
		g.of[v] = g.of[v][:0]
	}
}

// layOut places the variables as choose picks them. It returns their order, and
// the sum of the widths that the spanning ties suggest.
func (g *tieGraph) layOut(choose func() int) (order []int, cost float64) {
	g.order = g.order[:0]
	g.placed, g.counts = append(g.placed[:0], make([]bool, len(g.of))...), append(g.counts[:0], make([]int, len(g.ties))...)
	spanning := 0
	for range g.of {
		v := choose()
		spanning += g.growth(v)
		for _, t := range g.of[v] {
			g.counts[t]++
		}
		g.order, g.placed[v] = append(g.order, v), true
		cost += math.Ldexp(1, min(spanning, len(g.order), len(g.of)-len(g.order)))
	}
	return g.order, cost
}

// growth returns how many more ties span the level after v than the one before.
func (g *tieGraph) growth(v int) (n int) {
	for _, t := range g.of[v] {
		n += index(g.counts[t] == 0) - index(g.counts[t] == len(g.ties[t].vars())-1)
	}
	return n
}

// cheapest picks the variable that adds the fewest spanning ties, and one that
// continues a tie if it can.
func (g *tieGraph) cheapest() int {
	best, least := 0, math.MaxInt
	for v, ties := range g.of {
		if g.placed[v] {
			continue
		}
		score := g.growth(v)
		if !slices.ContainsFunc(ties, func(t int) bool { return g.counts[t] > 0 }) {
			score += len(g.ties) + 1
		}
		if score < least {
			best, least = v, score
		}
	}
	return best
}

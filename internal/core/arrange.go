package core

import (
	"math"
	"slices"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/dfa"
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
	if len(vars) < minArranged || len(vars) > maxArranged {
		return
	}
	ties := c.tiesOfAll(kids, len(vars))
	c.table.reset()
	for i, v := range vars {
		c.table.set(v, int32(i))
	}
	g := tieGraph{of: make([][]int, len(vars))}
	for i, t := range ties {
		g.sizes = append(g.sizes, len(t.vars()))
		for _, v := range t.vars() {
			j, _ := c.table.get(v)
			g.of[j] = append(g.of[j], i)
		}
	}
	const harmless, margin = 16, 4
	next := 0
	_, current := g.layOut(func([]int, []bool) int { next++; return next - 1 })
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
	for len(vars) > 0 && vars[0].Kind() == dfa.Number {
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

// tiesOfAll returns the distinct ties in kids, but only so many for each of n variables.
func (c *Builder) tiesOfAll(kids []Formula, n int) (ties []tie) {
	seen := map[tie]bool{}
	add := func(vars []Var) {
		c.b.Step(2)
		if t, ok := newTie(vars); ok && !seen[t] && len(ties) < 8*n {
			seen[t], ties = true, append(ties, t)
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
	return ties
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
	ties = c.tiesOfAll(s.Kids, len(s.Params))
	c.Keep(64 + int(budget.SizeOf(ties)))
	if c.ties == nil {
		c.ties = map[*Shape][]tie{}
	}
	c.ties[s] = ties
	return ties
}

type tieGraph struct {
	of    [][]int // by variable: its ties
	sizes []int   // by tie
}

// layOut places the variables as choose picks them, given how many of each tie
// are placed and which variables are. It returns their order, and the sum of the
// widths that the spanning ties suggest.
func (g tieGraph) layOut(choose func(counts []int, placed []bool) int) (order []int, cost float64) {
	counts, placed := make([]int, len(g.sizes)), make([]bool, len(g.of))
	spanning := 0
	for range g.of {
		v := choose(counts, placed)
		spanning += g.growth(v, counts)
		for _, t := range g.of[v] {
			counts[t]++
		}
		order, placed[v] = append(order, v), true
		cost += math.Ldexp(1, min(spanning, len(order), len(g.of)-len(order)))
	}
	return order, cost
}

// growth returns how many more ties span the level after v than the one before.
func (g tieGraph) growth(v int, counts []int) (n int) {
	for _, t := range g.of[v] {
		n += index(counts[t] == 0) - index(counts[t] == g.sizes[t]-1)
	}
	return n
}

// cheapest picks the variable that adds the fewest spanning ties, and one that
// continues a tie if it can.
func (g tieGraph) cheapest(counts []int, placed []bool) int {
	best, least := 0, math.MaxInt
	for v, ties := range g.of {
		if placed[v] {
			continue
		}
		score := g.growth(v, counts)
		if !slices.ContainsFunc(ties, func(t int) bool { return counts[t] > 0 }) {
			score += len(g.sizes) + 1
		}
		if score < least {
			best, least = v, score
		}
	}
	return best
}

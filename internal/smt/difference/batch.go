package difference

import (
	"cmp"
	"slices"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/sat"
)

// inGoodOrder returns lits in an order in which their edges raise each number few
// times. A chain x₁ < x₂ < … < xₙ takes n raises from its start, and n² from its end.
//
// Sorting costs about as much as raising every number once, so it is for batches
// that are large, also beside the graph.
func (g *Graph) inGoodOrder(lits []sat.Lit) []sat.Lit {
	const (
		minBatch          = 256 // even the worst order of fewer is quick
		numbersPerLiteral = 4
	)
	if len(lits) < max(minBatch, len(g.values)/numbersPerLiteral) {
		return lits
	}
	defer g.budget().Release(g.budget().Held())
	type ranked struct {
		lit    sat.Lit
		from   Number
		weight int64
	}
	var edges []ranked
	// Only an edge that is not negative tends to raise its target.
	successors := budget.Make[[]Number](g.budget(), len(g.values))
	for _, l := range lits {
		d, weight, ok := g.edgeOf(l)
		if !ok {
			continue
		}
		g.budget().Step(1)
		slot := &g.slots[d]
		edges = budget.Append(g.budget(), edges, ranked{l, slot.from, weight})
		if weight >= 0 {
			successors[slot.from] = append(successors[slot.from], slot.to)
		}
	}
	finished := finishingOrder(g.budget(), successors)
	slices.SortFunc(edges, func(e, f ranked) int {
		g.budget().Step(1)
		return cmp.Or(cmp.Compare(finished[f.from], finished[e.from]), cmp.Compare(f.weight, e.weight), cmp.Compare(e.lit, f.lit))
	})
	g.ordered = g.ordered[:0]
	for _, e := range edges {
		g.ordered = append(g.ordered, e.lit)
	}
	return g.ordered
}

// finishingOrder numbers the vertices of a graph so that each is above its
// successors, unless a cycle prevents that. It uses up the lists.
func finishingOrder(b *budget.Budget, successors [][]Number) []int32 {
	const unseen, entered = 0, -1
	finished := budget.Make[int32](b, len(successors))
	count := int32(0)
	var stack []Number
	enter := func(x Number) {
		if finished[x] == unseen {
			finished[x] = entered
			stack = append(stack, x)
		}
	}
	for start := range successors {
		enter(Number(start))
		for len(stack) > 0 {
			b.Step(1)
			x := stack[len(stack)-1]
			if rest := successors[x]; len(rest) > 0 {
				successors[x] = rest[1:]
				enter(rest[0])
				continue
			}
			count++
			finished[x] = count
			stack = stack[:len(stack)-1]
		}
	}
	return finished
}

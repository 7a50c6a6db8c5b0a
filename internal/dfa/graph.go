package dfa

import "github.com/selkie-solver/selkie/internal/budget"

// A graph lists the targets of each vertex, all in one slice.
type graph struct{ starts, targets []int32 }

// newGraph returns the graph on n vertices of the edges that list, which it
// calls twice, reports.
func newGraph(b *budget.Budget, n int, list func(edge func(from, to int32))) graph {
	g := graph{starts: budget.Make[int32](b, n+1)}
	edges := 0
	list(func(from, _ int32) {
		g.starts[from]++
		edges++
		b.Step(edges & 1)
	})
	g.targets = budget.Make[int32](b, edges)
	for v := range n {
		g.starts[v+1] += g.starts[v]
	}
	list(func(from, to int32) {
		g.starts[from]--
		g.targets[g.starts[from]] = to
		b.Step(int(g.starts[from] & 1))
	})
	return g
}

func (g graph) at(v int32) []int32 { return g.targets[g.starts[v]:g.starts[v+1]] }

// spread sets every vertex that can be reached from one that is set.
func (g graph) spread(b *budget.Budget, set []bool) {
	var work []int32
	for v, in := range set {
		if in {
			work = budget.Append(b, work, int32(v))
		}
	}
	for i := 0; i < len(work); i++ {
		b.Step(1)
		for _, w := range g.at(work[i]) {
			if !set[w] {
				set[w] = true
				work = budget.Append(b, work, w)
			}
		}
	}
}

package dfa

import "github.com/selkie-solver/selkie/internal/budget"

// A graph lists the targets of each vertex, all in one slice.
type graph struct{ starts, targets []int32 }

// newGraph returns the graph on n vertices of the edges that list, which it
// calls twice, reports.
func newGraph(s *budget.Scratch, n int, list func(edge func(from, to int32))) graph {
	b := s.Budget()
	g := graph{starts: budget.Make[int32](s, n+1)}
	edges := 0
	list(func(from, _ int32) {
		b.StepEvery(budget.ItemsPerStep, edges)
		g.starts[from]++
		edges++
	})
	g.targets = budget.Make[int32](s, edges)
	for v := range n {
		g.starts[v+1] += g.starts[v]
	}
	list(func(from, to int32) {
		edges--
		b.StepEvery(budget.ItemsPerStep, edges)
		g.starts[from]--
		g.targets[g.starts[from]] = to
	})
	return g
}

func (g graph) at(v int32) []int32 { return g.targets[g.starts[v]:g.starts[v+1]] }

// spread sets every vertex that can be reached from one that is set.
func (g graph) spread(s *budget.Scratch, set []bool) {
	var work []int32
	for v, in := range set {
		if in {
			work = budget.Append(s, work, int32(v))
		}
	}
	for i := 0; i < len(work); i++ {
		s.Budget().Step(1)
		for _, w := range g.at(work[i]) {
			if !set[w] {
				set[w] = true
				work = budget.Append(s, work, w)
			}
		}
	}
}

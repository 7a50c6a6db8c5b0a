package core

import "slices"

// LeastSolution solves conjuncts over n parameters without automata, if all are
// equalities and inequalities of numbers. Those have a least solution if they
// have any: the longest paths in the graph of "is at least this much larger".
func (c *Builder) LeastSolution(conjuncts []Formula, n int) (values []int64, satisfiable, applies bool) {
	if !c.Uses(Differences) {
		return nil, false, false
	}
	var all []inequality
	for _, f := range conjuncts {
		c.b.Step(2)
		if in, ok := asInequality(f); ok {
			all = append(all, in)
			continue
		}
		if f.Neg || f.K > maxK || f.Op != At && f.Op != Equal {
			return nil, false, false
		}
		t, u := Number(f.K), Sum{f.Args[len(f.Args)-1], 0}
		if f.Op == Equal {
			t.Var = f.Args[0]
		}
		all = append(all, inequality{t, u.Plus(1)}, inequality{u, t.Plus(1)})
	}
	// Vertex n is the constant 0, which must not be raised.
	vertex := func(t Sum) int {
		if t.Var == NoVar {
			return n
		}
		return t.Var.Index()
	}
	from := make([][]inequality, n+1)
	for _, in := range all {
		from[vertex(in.small)] = append(from[vertex(in.small)], in)
	}
	queue := topological(len(from), func(v, i int) (int, bool) {
		if c.b.Step(1); i == len(from[v]) {
			return 0, false
		}
		return vertex(from[v][i].large), true
	})
	values, queued, pathLength := make([]int64, n+1), slices.Repeat([]bool{true}, n+1), make([]int, n+1)
	for ; len(queue) > 0; queue = queue[1:] {
		v := queue[0]
		queued[v] = false
		c.b.Step(1 + len(from[v]))
		for _, in := range from[v] {
			w, least := vertex(in.large), Number(values[v]).Plus(in.small.K+1).K-in.large.K
			if least <= values[w] {
				continue
			}
			if values[w], pathLength[w] = least, pathLength[v]+1; w == n || pathLength[w] > n {
				return nil, false, true
			}
			if !queued[w] {
				queued[w], queue = true, append(queue, w)
			}
		}
	}
	return values[:n], true, true
}

// topological returns the n vertices of a graph, each before its successors
// unless a cycle prevents that. next gives successor number i of v.
func topological(n int, next func(v, i int) (int, bool)) []int {
	var order, stack []int
	tried, seen := make([]int, n), make([]bool, n)
	for start := range n {
		if !seen[start] {
			seen[start], stack = true, append(stack, start)
		}
		for len(stack) > 0 {
			v := stack[len(stack)-1]
			w, ok := next(v, tried[v])
			switch tried[v]++; {
			case !ok:
				order, stack = append(order, v), stack[:len(stack)-1]
			case !seen[w]:
				seen[w], stack = true, append(stack, w)
			}
		}
	}
	slices.Reverse(order)
	return order
}

package core

import "slices"

// betweenBounds eliminates ∃x from conjuncts that only bound x from below and
// above: there is such an x if each lower bound leaves room under each upper
// bound. It declines if there are many of both.
func (c *Builder) betweenBounds(x Var, conjuncts []Formula) (gaps []Formula, ok bool) {
	var lower, upper []inequality
	for _, f := range conjuncts {
		switch in, ok := asInequality(f); {
		case !ok:
			return nil, false
		case in.large.Var == x:
			lower = append(lower, in)
		default:
			upper = append(upper, in)
		}
	}
	if !slices.ContainsFunc(lower, func(l inequality) bool { return l.small.K+1 >= l.large.K }) {
		lower = append(lower, inequality{Number(0), Term{x, 1}}) // x is not negative
	}
	if len(lower) > 2 && len(upper) > 2 {
		return nil, false
	}
	for _, l := range lower {
		for _, u := range upper {
			gaps = append(gaps, c.Less(l.small.Plus(u.small.K).Plus(1), u.large.Plus(l.large.K)))
		}
	}
	return gaps, true
}

// maxK bounds the constants of an inequality, so that a few can be added.
const maxK = 1 << 60

// An inequality is small < large.
type inequality struct{ small, large Term }

func asInequality(f Formula) (inequality, bool) {
	var in inequality
	switch {
	case f.K > maxK:
		return in, false
	case f.Op == Below:
		in = inequality{Term{f.Args[0], 0}, Number(f.K + 1)}
	case f.Op == Less:
		in = inequality{Term{f.Args[0], f.K}, Term{f.Args[1], 0}}
	default:
		return in, false
	}
	if f.Neg {
		in = inequality{in.large, in.small.Plus(1)}
	}
	return in, true
}

// LeastSolution solves conjuncts over n parameters without automata, if all are
// equalities and inequalities of numbers. Those have a least solution if they
// have any: the longest paths in the graph of "is at least this much larger".
func (c *Builder) LeastSolution(conjuncts []Formula, n int) (values []int64, satisfiable, applies bool) {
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
		t, u := Number(f.K), Term{f.Args[len(f.Args)-1], 0}
		if f.Op == Equal {
			t.Var = f.Args[0]
		}
		all = append(all, inequality{t, u.Plus(1)}, inequality{u, t.Plus(1)})
	}
	// Vertex n is the constant 0, which must not be raised.
	vertex := func(t Term) int {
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

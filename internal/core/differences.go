package core

// A system of equalities and inequalities of numbers has a least solution if it has
// any. Each says that one number is at least so much larger than another, which is
// an edge of a graph, and the least solution is the longest paths. So
//
//	x + 2 < y ∧ y = z ∧ 4 ≤ x     has the edges 0 →4→ x →3→ y →0→ z →0→ y
//
// and the solution x = 4, y = z = 7. There is none if a cycle has a positive length,
// or a path raises the constant 0.

import (
	"math"
	"math/bits"
	"slices"
)

// An edge says that the vertex to is at least length larger than the one it leaves.
type edge struct {
	to     int
	length int64
}

// LeastSolution solves conjuncts over n parameters without automata. It applies
// if all are equalities and inequalities of numbers.
func (c *Builder) LeastSolution(conjuncts []Formula, n int) (values []int64, satisfiable, applies bool) {
	if !c.Uses(Differences) || slices.ContainsFunc(conjuncts, isNoDifference) {
		return nil, false, false
	}
	zero := n // the vertex of the constant
	edges := make([][]edge, n+1)
	for _, f := range conjuncts {
		c.b.Scan(len(f.Args))
		d := comparisonOf(f, f.Args[0])
		x, y := f.Args[0].Index(), zero
		if d.bound.Var != NoVar {
			y = d.bound.Var.Index()
		}
		switch {
		case d.neg:
			edges[y] = append(edges[y], edge{x, d.bound.K + 1})
		case d.equal:
			edges[y] = append(edges[y], edge{x, d.bound.K})
			fallthrough
		default:
			edges[x] = append(edges[x], edge{y, -d.bound.K})
		}
	}
	lengths, ok := c.longestPaths(edges, zero)
	if !ok {
		return nil, false, true
	}
	values = make([]int64, n)
	for v := range values {
		if lengths[v].high != 0 || lengths[v].low > math.MaxInt64 {
			overflow()
		}
		values[v] = int64(lengths[v].low)
	}
	return values, true, true
}

// isNoDifference reports whether f is anything but an equality or an inequality, or
// has a constant to which 1 cannot be added.
func isNoDifference(f Formula) bool {
	return !f.isComparison() || f.Neg && (f.Op == At || f.Op == Equal) || f.K == math.MaxInt64
}

// longestPaths returns for each vertex the length of the longest path that ends
// there, by the method of Bellman and Ford. It fails if there is no longest, or if
// that to the vertex zero is not 0.
func (c *Builder) longestPaths(edges [][]edge, zero int) (lengths []int128, ok bool) {
	lengths = make([]int128, len(edges))
	hops := make([]int, len(edges)) // the edges on that path
	queued := slices.Repeat([]bool{true}, len(edges))
	for queue := c.topological(edges); len(queue) > 0; queue = queue[1:] {
		v := queue[0]
		queued[v] = false
		c.b.Step(1 + len(edges[v]))
		for _, e := range edges[v] {
			length := lengths[v].plus(e.length)
			if !lengths[e.to].less(length) {
				continue
			}
			lengths[e.to] = length
			hops[e.to] = hops[v] + 1
			if e.to == zero || hops[e.to] >= len(edges) {
				return nil, false
			}
			if !queued[e.to] {
				queued[e.to] = true
				queue = append(queue, e.to)
			}
		}
	}
	return lengths, true
}

// topological returns the vertices of a graph, each before its successors unless a
// cycle prevents that.
func (c *Builder) topological(edges [][]edge) []int {
	var order, stack []int
	tried := make([]int, len(edges)) // by vertex: how many of its edges
	seen := make([]bool, len(edges))
	visit := func(v int) {
		if !seen[v] {
			seen[v] = true
			stack = append(stack, v)
		}
	}
	for start := range edges {
		visit(start)
		for len(stack) > 0 {
			c.b.Step(1)
			v := stack[len(stack)-1]
			if tried[v] == len(edges[v]) {
				order = append(order, v)
				stack = stack[:len(stack)-1]
				continue
			}
			tried[v]++
			visit(edges[v][tried[v]-1].to)
		}
	}
	slices.Reverse(order)
	return order
}

// An int128 holds the length of any path, so that a system without a solution is
// refuted even if its sums overflow an int64.
type int128 struct {
	high int64
	low  uint64
}

func (a int128) plus(k int64) int128 {
	low, carry := bits.Add64(a.low, uint64(k), 0)
	signExtension := k >> 63
	return int128{a.high + signExtension + int64(carry), low}
}

func (a int128) less(b int128) bool { return a.high < b.high || a.high == b.high && a.low < b.low }

package difference

// A new edge that the solution breaks raises its target, and that may raise others.
// Taking the largest increase first, as in Dijkstra's algorithm, raises each number
// once: the old solution satisfied the old edges, so along them an increase can
// only shrink (Cotton and Maler, "Fast and Flexible Difference Constraint
// Propagation for DPLL(T)").

import (
	"math"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/sat"
)

// raising is the scratch space for restoring the solution.
type raising struct {
	pending []pending // by number
	queue   []queued  // a heap, the largest increase first
	path    []direction
	clause  []sat.Lit
	ordered []sat.Lit
}

// pending is what is about to happen to a number. It is zero between two uses.
type pending struct {
	increase int64
	by       direction
	onPath   int32 // 1 + its place in raising.path
}

type queued struct {
	increase int64
	number   Number
}

// restore makes the solution satisfy the new edge in direction d, or returns a conflict.
func (g *Graph) restore(d direction) (conflict []sat.Lit) {
	slot := &g.slots[d]
	source := slot.from
	conflict = g.relax(source, edge{slot.weight, slot.to, d}, source)
	for len(g.queue) > 0 {
		x := g.pop()
		p := g.pending[x]
		g.pending[x] = pending{}
		if conflict == nil && p.increase > 0 { // else it was queued again, and is done
			conflict = g.raise(x, p, source)
		}
	}
	return conflict
}

// raise raises x, and queues the numbers that must follow.
func (g *Graph) raise(x Number, p pending, source Number) (conflict []sat.Lit) {
	v := &g.vertices[x]
	g.budget().Step(1 + len(v.out)/budget.ReadsPerStep)
	if len(g.levels) > 0 {
		g.raises = budget.Append(g.budget(), g.raises, raise{x, v.parent, g.values[x]})
	}
	g.values[x] += p.increase
	v.parent = p.by
	value := g.values[x]
	for _, e := range v.out {
		if g.values[e.to]-value >= e.weight {
			continue
		}
		if conflict := g.relax(x, e, source); conflict != nil {
			return conflict
		}
	}
	return nil
}

// relax queues the target of an edge from x if that is too low. The source of
// the new edge must not rise.
func (g *Graph) relax(x Number, e edge, source Number) (conflict []sat.Lit) {
	gap := g.values[e.to] - g.values[x]
	switch {
	case gap >= e.weight:
		return nil
	case e.to == source || g.isPinned(e.to):
		return g.explain(e.direction)
	case e.weight > math.MaxInt64-g.values[x]: // the target would overflow
		return g.explain(e.direction)
	}
	if p := &g.pending[e.to]; e.weight-gap > p.increase {
		p.increase = e.weight - gap
		p.by = e.direction
		g.push(queued{p.increase, e.to})
	}
	return nil
}

// isPinned reports whether x cannot rise, since no number is below it.
func (g *Graph) isPinned(x Number) bool { return x == Zero && !g.signed }

// explain returns the conflict of an edge whose target cannot rise. It follows the
// parents back from there. That ends in a cycle, or at a number that is 0 for no
// other reason than that none is negative.
func (g *Graph) explain(last direction) []sat.Lit {
	target := g.slots[last].to
	path := g.path[:0]
	start := 0 // of the cycle in path
	isCycle := false
	g.pending[target].onPath = 1
	for d := last; d != none && !isCycle; {
		path = append(path, d)
		from := g.slots[d].from
		if place := g.pending[from].onPath; place > 0 {
			start = int(place - 1)
			isCycle = true
		}
		g.pending[from].onPath = int32(len(path) + 1)
		d = g.vertices[from].parent
	}
	g.budget().Step(len(path))
	g.pending[target].onPath = 0
	for _, d := range path {
		g.pending[g.slots[d].from].onPath = 0
	}
	g.path = path

	if !isCycle && !g.isPinned(target) {
		g.port.Overflow("positions")
		return g.weaken(path, 0)
	}
	return g.weaken(path[start:], g.slack(path[start:]))
}

// slack returns by how much a cycle could be lighter and still be positive, or 0
// if that is too large to tell.
func (g *Graph) slack(cycle []direction) int64 {
	var sum int64
	for _, d := range cycle {
		weight := g.slots[d].weight
		if weight > 0 && sum > math.MaxInt64-weight || weight < 0 && sum < math.MinInt64-weight {
			return 0
		}
		sum += weight
	}
	return sum - 1
}

// weaken returns the clause that not all of some edges hold. It spends the slack on
// lighter edges that they imply, which makes the clause rule out more. After n
// branches that each add 1 or 2 to a number, it is then "adds at most 2" that the
// solver learns about, and not each of the 2ⁿ paths.
func (g *Graph) weaken(edges []direction, slack int64) []sat.Lit {
	g.clause = g.clause[:0]
	for _, d := range edges {
		l := g.slots[d].lit
		if slack > 0 {
			// A new atom need not be true yet.
			if weaker, lighter := g.weakest(d, slack); g.solver.Holds(weaker) {
				l = weaker
				slack -= lighter
			}
		}
		g.clause = append(g.clause, l.Not())
	}
	return g.clause
}

func (r *raising) push(q queued) {
	i := len(r.queue)
	r.queue = append(r.queue, q)
	for ; i > 0 && r.queue[(i-1)/2].increase < q.increase; i = (i - 1) / 2 {
		r.queue[i] = r.queue[(i-1)/2]
	}
	r.queue[i] = q
}

func (r *raising) pop() Number {
	top, last := r.queue[0], r.queue[len(r.queue)-1]
	n := len(r.queue) - 1
	i := 0
	for child := 1; child < n; child = 2*i + 1 {
		if child+1 < n && r.queue[child+1].increase > r.queue[child].increase {
			child++
		}
		if r.queue[child].increase <= last.increase {
			break
		}
		r.queue[i] = r.queue[child]
		i = child
	}
	r.queue[i] = last
	r.queue = r.queue[:n]
	return top.number
}

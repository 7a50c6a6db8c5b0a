package core

// Interleaving lets one kid lay down an order that it may not care about, and that
// is exponential for another. In
//
//	(a₁ ∨ … ∨ aₙ) ∧ (a₁ ∧ b₁ ∨ … ∨ aₙ ∧ bₙ)
//
// the order a₁ … aₙ b₁ … bₙ makes a diagram remember every a. Take the hypergraph
// whose edges are the variables of each small sub-formula. An edge that spans a level of
// the diagram costs about a bit of memory there, which may double its width. If the
// cutwidth is large, the variables are laid out again, each time with the one that opens
// the fewest edges. That gives a₁ b₁ … aₙ bₙ.

import (
	"container/heap"
	"math"
	"slices"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/tuning"
)

// edges is a list of hyperedges: the sets and Booleans of each, and then NoVar.
type edges []Var

// all yields the variables of each edge.
func (t edges) all(yield func([]Var) bool) {
	for len(t) > 0 {
		n := slices.Index(t, NoVar)
		if !yield(t[:n]) {
			return
		}
		t = t[n+1:]
	}
}

// Arrange returns f with a better order of its variables, if many edges span one
// level. The outermost order decides those of all sub-formulas, so this is needed
// only for the body of a quantifier, which gets it when it is bound, and for a
// formula that is about to become an automaton.
func (c *Builder) Arrange(f Formula) Formula {
	vars := withoutNumbers(f.Params)
	if len(vars) < tuning.MinArranged || f.Op != And && f.Op != Iff || !c.Uses(Arrangement) {
		return f
	}
	numbers := len(f.Params) - len(vars)
	g := &c.graph
	g.edges = c.edgesOfAll(g.edges[:0], f.Kids, len(vars))
	g.reset(len(vars), numbers)
	current := g.width(g.given())
	if current <= tuning.HarmlessWidth {
		return f
	}
	better := g.greedy(c.b)
	if g.width(better)+tuning.WidthMargin >= current {
		return f
	}
	order := slices.Clone(f.Params)
	for i, j := range better {
		order[numbers+i] = vars[j]
	}
	return c.intern(&Shape{Op: f.Op}, order, f.Kids).With(f.Args).negateIf(f.Neg)
}

func withoutNumbers(vars []Var) []Var {
	for len(vars) > 0 && vars[0].Sort() == SortNumber {
		vars = vars[1:]
	}
	return vars
}

// edgesOfAll appends the distinct edges in kids, which have n variables, to list. One
// more edge stands for the operator itself. It has a variable of each kid if they are
// few, and otherwise the kids that are a single variable.
func (c *Builder) edgesOfAll(list edges, kids []Formula, n int) edges {
	for _, kid := range kids {
		if len(withoutNumbers(kid.Args)) > tuning.MaxEdge {
			c.edgesOf(kid.Shape) // first, since it uses the same scratch space
		}
	}
	if c.seenEdges == nil {
		c.seenEdges = map[uint64]struct{}{}
	}
	seen := c.seenEdges
	defer func() {
		if len(seen) > maxCleared {
			c.seenEdges = nil
		}
		clear(seen)
	}()
	start := len(list)
	// end keeps the variables since start as an edge, or drops them.
	end := func() {
		c.b.Scan(len(list) - start)
		hash := hashOfSet(list[start:]) // a collision only loses an edge
		if _, repeated := seen[hash]; repeated || len(list)-start < 2 || start > tuning.EdgesPerVar*n {
			list = list[:start]
			return
		}
		seen[hash] = struct{}{}
		list = append(list, NoVar)
		start = len(list)
	}
	for _, kid := range kids {
		if vars := withoutNumbers(kid.Args); len(vars) == 1 || len(vars) > 0 && len(kids) <= tuning.MaxEdge {
			list = append(list, vars[0])
		}
	}
	slices.Sort(list[start:])
	list = list[:start+len(slices.Compact(list[start:]))]
	end()
	for _, kid := range kids {
		if vars := withoutNumbers(kid.Args); len(vars) <= tuning.MaxEdge {
			list = append(list, vars...)
			end()
			continue
		}
		for edge := range c.edges[kid.Shape].all {
			for _, v := range edge {
				if v.Index() < len(kid.Args) { // not the bound variable
					list = append(list, kid.Args[v.Index()])
				}
			}
			end()
		}
	}
	return list
}

// maxCleared is the size up to which a map is kept for reuse. Clearing takes as long
// as the largest that it has been.
const maxCleared = 1 << 8

// hashOfSet returns a hash of vars that does not depend on their order.
func hashOfSet(vars []Var) (hash uint64) {
	for _, v := range vars {
		hash += combine(combine(0, uint64(v)), 0)
	}
	return hash
}

// edgesOf returns the edges in s, and keeps them in c.edges.
func (c *Builder) edgesOf(s *Shape) edges {
	list, ok := c.edges[s]
	if ok {
		return list
	}
	if !c.b.Enter() {
		return budget.OnNewStack(c.b, func() edges { return c.edgesOf(s) })
	}
	defer c.b.Leave()
	list = c.edgesOfAll(nil, s.Kids, len(s.Params))
	c.Keep(mapEntryBytes + budget.SizeOf(list))
	if c.edges == nil {
		c.edges = map[*Shape]edges{}
	}
	c.edges[s] = list
	return list
}

// A hypergraph lays out the variables 0, 1, …. It keeps its slices from one use to the next.
type hypergraph struct {
	edges   edges
	members [][]Var   // by edge: its variables, by their numbers
	of      [][]int32 // by variable: its edges
	placed  []int32   // by edge: how many of its variables are placed
	open    []int32   // by variable: how many of its edges are not yet closed
	order   []int32
}

// reset makes the graph of g.edges, which are over n parameters from number first on.
func (g *hypergraph) reset(n, first int) {
	g.of = slices.Grow(g.of[:0], n)[:n]
	for v := range g.of {
		g.of[v] = g.of[v][:0]
	}
	g.members = g.members[:0]
	for edge := range g.edges.all {
		for i, v := range edge {
			number := v.Index() - first
			edge[i] = Var(number)
			g.of[number] = append(g.of[number], int32(len(g.members)))
		}
		g.members = append(g.members, edge)
	}
}

// given returns the order in which the variables are numbered.
func (g *hypergraph) given() []int32 {
	g.order = g.order[:0]
	for v := range g.of {
		g.order = append(g.order, int32(v))
	}
	return g.order
}

func zeros(s []int32, n int) []int32 { return append(s[:0], make([]int32, n)...) }

// width returns the logarithm of the mean width that the edges suggest for an order.
// A level remembers a bit for each edge that spans it, or for each variable above it
// that is in such an edge, and no more than the variables below it can ask for.
func (g *hypergraph) width(order []int32) float64 {
	g.placed = zeros(g.placed, len(g.members))
	g.open = zeros(g.open, len(g.of))
	spanning, waiting := 0, 0
	most, sum := 0, 0.0 // the sum of the widths is sum·2^most
	for level, v := range order {
		g.open[v] = int32(len(g.of[v]))
		waiting += oneIf(g.open[v] > 0)
		for _, t := range g.of[v] {
			spanning += g.growth(t)
			g.placed[t]++
			if int(g.placed[t]) < len(g.members[t]) {
				continue
			}
			for _, w := range g.members[t] {
				g.open[w]--
				waiting -= oneIf(g.open[w] == 0)
			}
		}
		bits := min(spanning, waiting, len(order)-1-level)
		if bits > most {
			most, sum = bits, math.Ldexp(sum, most-bits)
		}
		sum += math.Ldexp(1, bits-most)
	}
	// Unlike math.Log2, a straight line between powers of 2 is the same on every machine.
	fraction, exponent := math.Frexp(sum / float64(len(order)))
	return float64(most+exponent) + 2*(fraction-1)
}

// growth returns 1 if the next variable of an edge opens it, and -1 if it closes it.
func (g *hypergraph) growth(t int32) int {
	return oneIf(g.placed[t] == 0) - oneIf(int(g.placed[t]) == len(g.members[t])-1)
}

// greedy returns an order that always takes the variable that adds the fewest
// spanning edges, and one that continues an edge if it can.
func (g *hypergraph) greedy(b *budget.Budget) []int32 {
	g.placed = zeros(g.placed, len(g.members))
	apart := len(g.members) + 1 // more than any growth
	scores := make([]int, len(g.of))
	continues, done := make([]bool, len(g.of)), make([]bool, len(g.of))
	var queue candidates
	for v, edges := range g.of {
		scores[v] = len(edges) + apart
		queue = append(queue, candidate{Var(v), scores[v]})
	}
	heap.Init(&queue)
	g.order = g.order[:0]
	for len(g.order) < len(g.of) {
		b.Step(1)
		v := heap.Pop(&queue).(candidate).v // scores only fall, so its best comes first
		if done[v] {
			continue
		}
		done[v] = true
		g.order = append(g.order, int32(v))
		for _, t := range g.of[v] {
			before := g.growth(t)
			g.placed[t]++
			change := g.growth(t) - before
			if change >= 0 {
				continue
			}
			b.Scan(len(g.members[t]))
			for _, w := range g.members[t] {
				if done[w] {
					continue
				}
				scores[w] += change - apart*oneIf(!continues[w])
				continues[w] = true
				heap.Push(&queue, candidate{w, scores[w]})
			}
		}
	}
	return g.order
}

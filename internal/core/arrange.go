package core

// Interleaving lets one kid lay down an order that it may not care about, and that
// is exponential for another. In
//
//	(a₁ ∨ … ∨ aₙ) ∧ (a₁ ∧ b₁ ∨ … ∨ aₙ ∧ bₙ)
//
// the order a₁ … aₙ b₁ … bₙ makes a diagram remember every a. A small sub-formula
// ties its variables together, and each tie that spans a level of the diagram costs
// about a bit of memory there, which may double its width. If many span one level,
// the variables are laid out again, each time with the one that opens the fewest
// ties. That gives a₁ b₁ … aₙ bₙ.

import (
	"container/heap"
	"math"
	"slices"

	"github.com/selkie-solver/selkie/internal/budget"
)

const (
	// minArranged is the least number of variables whose order can be very bad.
	minArranged = 12
	// maxWhole is the most variables of a sub-formula that is one tie, whatever is in it.
	maxWhole = 4
	// tiedPerVar keeps the ties of a formula linear in its variables. Where there
	// are more, no order is narrow.
	tiedPerVar = 48
	// harmless is the mean width, as a power of 2, up to which an order is left alone.
	harmless = 4
	// margin is the power of 2 by which a new order must be narrower, since the
	// widths are guesses.
	margin = 2
)

// ties is a list of ties: the sets and Booleans of each, and then NoVar.
type ties []Var

// all yields the variables of each tie.
func (t ties) all(yield func([]Var) bool) {
	for len(t) > 0 {
		n := slices.Index(t, NoVar)
		if !yield(t[:n]) {
			return
		}
		t = t[n+1:]
	}
}

// Arrange returns f with a better order of its variables, if many ties span one
// level. The outermost order decides those of all sub-formulas, so this is needed
// only for the body of a quantifier, which gets it when it is bound, and for a
// formula that is about to become an automaton.
func (c *Builder) Arrange(f Formula) Formula {
	vars := withoutNumbers(f.Params)
	if len(vars) < minArranged || f.Op != And && f.Op != Iff || !c.Uses(Arrangement) {
		return f
	}
	numbers := len(f.Params) - len(vars)
	g := &c.graph
	g.ties = c.tiesOfAll(g.ties[:0], f.Kids, len(vars))
	g.reset(len(vars), numbers)
	current := g.width(g.given())
	if current <= harmless {
		return f
	}
	better := g.greedy(c.b)
	if g.width(better)+margin >= current {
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

// tiesOfAll appends the distinct ties in kids, which have n variables, to list. One
// more tie stands for the operator itself. It has a variable of each kid if they are
// few, and otherwise the kids that are a single variable.
func (c *Builder) tiesOfAll(list ties, kids []Formula, n int) ties {
	for _, kid := range kids {
		if len(withoutNumbers(kid.Args)) > maxWhole {
			c.tiesOf(kid.Shape) // first, since it uses the same scratch space
		}
	}
	if c.tied == nil {
		c.tied = map[uint64]struct{}{}
	}
	seen := c.tied
	defer func() {
		if len(seen) > maxCleared {
			c.tied = nil
		}
		clear(seen)
	}()
	start := len(list)
	// end keeps the variables since start as a tie, or drops them.
	end := func() {
		c.b.Scan(len(list) - start)
		hash := hashOfSet(list[start:]) // a collision only loses a tie
		if _, repeated := seen[hash]; repeated || len(list)-start < 2 || start > tiedPerVar*n {
			list = list[:start]
			return
		}
		seen[hash] = struct{}{}
		list = append(list, NoVar)
		start = len(list)
	}
	for _, kid := range kids {
		if vars := withoutNumbers(kid.Args); len(vars) == 1 || len(vars) > 0 && len(kids) <= maxWhole {
			list = append(list, vars[0])
		}
	}
	slices.Sort(list[start:])
	list = list[:start+len(slices.Compact(list[start:]))]
	end()
	for _, kid := range kids {
		if vars := withoutNumbers(kid.Args); len(vars) <= maxWhole {
			list = append(list, vars...)
			end()
			continue
		}
		for tie := range c.ties[kid.Shape].all {
			for _, v := range tie {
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

// tiesOf returns the ties in s, and keeps them in c.ties.
func (c *Builder) tiesOf(s *Shape) ties {
	list, ok := c.ties[s]
	if ok {
		return list
	}
	if !c.b.Enter() {
		return budget.OnNewStack(c.b, func() ties { return c.tiesOf(s) })
	}
	defer c.b.Leave()
	list = c.tiesOfAll(nil, s.Kids, len(s.Params))
	c.Keep(mapEntryBytes + budget.SizeOf(list))
	if c.ties == nil {
		c.ties = map[*Shape]ties{}
	}
	c.ties[s] = list
	return list
}

// A tieGraph lays out the variables 0, 1, …. It keeps its slices from one use to the next.
type tieGraph struct {
	ties    ties
	members [][]Var   // by tie: its variables, by their numbers
	of      [][]int32 // by variable: its ties
	placed  []int32   // by tie: how many of its variables are placed
	open    []int32   // by variable: how many of its ties are not yet closed
	order   []int32
}

// reset makes the graph of g.ties, which are over n parameters from number first on.
func (g *tieGraph) reset(n, first int) {
	g.of = slices.Grow(g.of[:0], n)[:n]
	for v := range g.of {
		g.of[v] = g.of[v][:0]
	}
	g.members = g.members[:0]
	for tie := range g.ties.all {
		for i, v := range tie {
			number := v.Index() - first
			tie[i] = Var(number)
			g.of[number] = append(g.of[number], int32(len(g.members)))
		}
		g.members = append(g.members, tie)
	}
}

// given returns the order in which the variables are numbered.
func (g *tieGraph) given() []int32 {
	g.order = g.order[:0]
	for v := range g.of {
		g.order = append(g.order, int32(v))
	}
	return g.order
}

func zeros(s []int32, n int) []int32 { return append(s[:0], make([]int32, n)...) }

// width returns the logarithm of the mean width that the ties suggest for an order.
// A level remembers a bit for each tie that spans it, or for each variable above it
// that is in such a tie, and no more than the variables below it can ask for.
func (g *tieGraph) width(order []int32) float64 {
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

// growth returns 1 if the next variable of a tie opens it, and -1 if it closes it.
func (g *tieGraph) growth(t int32) int {
	return oneIf(g.placed[t] == 0) - oneIf(int(g.placed[t]) == len(g.members[t])-1)
}

// greedy returns an order that always takes the variable that adds the fewest
// spanning ties, and one that continues a tie if it can.
func (g *tieGraph) greedy(b *budget.Budget) []int32 {
	g.placed = zeros(g.placed, len(g.members))
	apart := len(g.members) + 1 // more than any growth
	scores := make([]int, len(g.of))
	continues, done := make([]bool, len(g.of)), make([]bool, len(g.of))
	var queue candidates
	for v, ties := range g.of {
		scores[v] = len(ties) + apart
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

// Package difference is the theory of natural numbers, or of integers, with atoms
// y ≥ x + k, for the clause learner.
//
// Each true literal is an edge of a graph, from x to y with weight k. The negation
// of the atom is the edge x ≥ y + 1 - k. The edges have a solution unless a cycle
// has a positive weight, and then they have a least one: each number is the
// heaviest path to it. The graph keeps that solution up to date. With
//
//	y ≥ x + 3    z ≥ y + 2
//
// it is x = 0, y = 3, z = 5. The new edge x ≥ z - 4 would raise x to 1, so y to 4,
// and so z, where it started. The three edges are a conflict.
//
// Among integers zero is a vertex like any other, and may rise. The value of a number
// is how far it is above that.
//
// A stop of the budget leaves a graph in no state to be used again.
package difference

import (
	"slices"

	"github.com/selkie-solver/selkie/internal/audit"
	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/sat"
)

// A Number is a variable of the theory, and a vertex of the graph.
type Number int32

// Zero is the constant 0.
const Zero Number = 0

// A Graph holds numbers, the atoms on them, and the edges that are true.
type Graph struct {
	solver *sat.Solver
	port   *sat.Port
	signed bool // whether numbers may be negative
	atoms
	raising
	closure

	values     []int64 // by number: the least solution
	vertices   []vertex
	spareEdges slab[edge]

	// The changes to undo, and for each level their numbers at its start.
	raises      []raise
	tightenings []tightening
	levels      []level
}

type vertex struct {
	out    []edge    // at most one for each pair of numbers: the heaviest
	parent direction // whose edge gave the number its value, or none if that is 0
}

// An edge says that to is at least weight more than the number that it leaves.
type edge struct {
	weight    int64
	to        Number
	direction direction
}

// A raise is the state of a number before it was raised.
type raise struct {
	number Number
	parent direction
	value  int64
}

// A tightening is the state of a direction before a heavier edge took it.
type tightening struct {
	direction direction
	lit       sat.Lit // or inactive
	weight    int64
}

type level struct{ raises, tightenings, arcs, changes int }

// numberBytes is what a number takes in the graph's slices, with their spare room.
const numberBytes = 160

// New returns an empty graph of natural numbers, which is a theory of the solver.
func New(solver *sat.Solver) *Graph {
	g := &Graph{solver: solver}
	g.port = solver.AddTheory(g)
	g.NewNumber()
	return g
}

// NewSigned is [New] for integers. While every constant is within ±2³², no number
// can overflow.
func NewSigned(solver *sat.Solver) *Graph {
	g := New(solver)
	g.signed = true
	return g
}

func (g *Graph) budget() *budget.Budget { return g.solver.Budget() }

// Reserve makes room for so many more variables of the solver, and so many numbers.
// Both must be few, as for [sat.Solver.Reserve].
func (g *Graph) Reserve(variables, numbers int) {
	g.values = slices.Grow(g.values, numbers)
	g.vertices = slices.Grow(g.vertices, numbers)
	g.pending = slices.Grow(g.pending, numbers)
	pairs := min(2*numbers, variables) // most numbers have a bound, and one neighbour
	g.slots = slices.Grow(g.slots, 2*pairs)
	g.ladders = slices.Grow(g.ladders, pairs)
	g.changed = slices.Grow(g.changed, pairs)
	g.byVar = slices.Grow(g.byVar, min(variables, 4*pairs))
	if g.pairs == nil {
		g.reserved = pairs
	}
}

// NewNumber returns a new number.
func (g *Graph) NewNumber() Number {
	g.budget().Alloc(numberBytes)
	g.values = append(g.values, 0)
	g.vertices = append(g.vertices, vertex{parent: none})
	g.pending = append(g.pending, pending{})
	return Number(len(g.values) - 1)
}

// Value returns x in a solution of the true literals: the least, unless g is signed.
func (g *Graph) Value(x Number) int64 { return g.values[x] - g.values[Zero] }

// Push implements [sat.Theory].
func (g *Graph) Push() {
	g.levels = append(g.levels, level{len(g.raises), len(g.tightenings), len(g.arcs), len(g.changes)})
}

// Backtrack implements [sat.Theory].
func (g *Graph) Backtrack(levels int) {
	start := g.levels[levels]
	g.levels = g.levels[:levels]
	g.budget().Step((len(g.raises) - start.raises + len(g.tightenings) - start.tightenings) / budget.ItemsPerStep)
	for i := len(g.raises) - 1; i >= start.raises; i-- {
		r := g.raises[i]
		g.values[r.number] = r.value
		g.vertices[r.number].parent = r.parent
	}
	g.raises = g.raises[:start.raises]
	g.undoChanges(start)
	for i := len(g.tightenings) - 1; i >= start.tightenings; i-- {
		g.loosen(g.tightenings[i])
	}
	g.tightenings = g.tightenings[:start.tightenings]
}

// Suggest implements [sat.Theory]. The literal that the present solution
// satisfies raises nothing, and cannot conflict. With a closure hardly any guess
// can, and the solver does better to repeat its last one.
func (g *Graph) Suggest(v sat.Var) (sat.Lit, bool) {
	d, weight, ok := g.edgeOf(v.Lit())
	if !ok || g.size > 0 {
		return 0, false
	}
	slot := &g.slots[d]
	return v.Lit().NotIf(g.values[slot.to]-g.values[slot.from] < weight), true
}

// FinalCheck implements [sat.Theory]. Propagate misses no conflict.
func (g *Graph) FinalCheck() bool {
	if audit.On {
		g.checkSolution()
	}
	return true
}

// Propagate implements [sat.Theory].
func (g *Graph) Propagate(lits []sat.Lit) []sat.Lit {
	g.linkNewAtoms()
	if g.wanted && len(g.levels) == 0 {
		g.buildClosure()
	}
	g.budget().Step(len(lits) / budget.ItemsPerStep)
	for _, l := range g.inGoodOrder(lits) {
		d, weight, ok := g.edgeOf(l)
		if !ok || g.isOutweighed(l) || g.hasPath(d, weight) || !g.tighten(d, weight, l) {
			continue
		}
		if conflict := g.restore(d); conflict != nil {
			g.countConflict()
			return conflict
		}
		g.extendClosure(d)
	}
	return nil
}

// tighten makes l the edge in direction d, unless that has one that is as heavy.
func (g *Graph) tighten(d direction, weight int64, l sat.Lit) bool {
	slot := &g.slots[d]
	if slot.lit != inactive && slot.weight >= weight {
		return false
	}
	g.budget().Step(1)
	g.tightenings = budget.Append(g.budget(), g.tightenings, tightening{d, slot.lit, slot.weight})
	from := &g.vertices[slot.from]
	if slot.lit == inactive {
		slot.index = int32(len(from.out))
		from.out = append(g.spareEdges.orCut(from.out), edge{to: slot.to, direction: d})
	}
	slot.lit = l
	slot.weight = weight
	from.out[slot.index].weight = weight
	return true
}

// loosen undoes the latest tightening.
func (g *Graph) loosen(t tightening) {
	slot := &g.slots[t.direction]
	slot.lit = t.lit
	slot.weight = t.weight
	from := &g.vertices[slot.from]
	from.out[slot.index].weight = t.weight
	if t.lit == inactive {
		from.out = from.out[:slot.index]
	}
}

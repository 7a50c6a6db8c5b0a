package difference

// Theory propagation. The closure holds the heaviest path between every two numbers,
// and implies each atom that such a path decides. From y ≥ x + 3 and z ≥ y + 2 it
// has z ≥ x + 5, so the solver never guesses x ≥ z.
//
// A new edge from u to v makes heavier only paths from those numbers whose path to
// v it improves, to those whose path from u it improves. Finding them reads a row
// and a column of a square table. That pays only where many pairs have atoms, as in
// a schedule, and only once the search has shown that it is not easy.
//
// The graph finds all conflicts by itself, so the closure may leave out any edge.

import (
	"math"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/sat"
	"github.com/selkie-solver/selkie/internal/tuning"
)

type closure struct {
	conflicts int  // that the graph has found
	wanted    bool // whether to build the table at level 0

	size    int     // the table has the first so many numbers
	weights []int64 // by cell, which is from*size + to: of the heaviest path, or noPath
	cells   []cell

	arcs    []arc
	changes []change

	targets []target // scratch
	parts   []int32  // scratch
}

// No sum of two paths and an edge of at most maxWeight comes near noPath.
const (
	maxWeight = 1 << 48
	noPath    = math.MinInt64 / 2
)

// A cell is what the table holds beside a weight.
type cell struct {
	latest    int32     // change, or unchanged
	direction direction // or none if no atom is on the two numbers
}

const unchanged = -1

// An arc is an edge that has made some path heavier.
type arc struct {
	from, to Number
	lit      sat.Lit
}

// A change says that the path of a cell came to lead through an arc.
type change struct {
	cell, arc int32
	// What the cell held before.
	latest int32
	weight int64
}

// A target is a number, with the weight of a path to it.
type target struct {
	number int
	weight int64
}

// countConflict counts a conflict, and asks for a closure if the graph suits one. It
// looks again whenever the conflicts have doubled, since the graph may have grown.
func (g *Graph) countConflict() {
	g.conflicts++
	if g.conflicts < tuning.ConflictsBeforeClosure || g.conflicts&(g.conflicts-1) != 0 {
		return
	}
	n, pairs := len(g.values), len(g.ladders)
	if n > g.size && n <= tuning.MaxClosureNumbers && pairs >= tuning.MinPairsPerNumber*n && pairs >= n*n/tuning.MaxCellsPerPair {
		g.wanted = true
		g.port.Restart()
	}
}

// buildClosure makes a new table. No conflict asks for the reasons of level 0, so
// those of the old one are not missed.
func (g *Graph) buildClosure() {
	b := g.budget()
	b.Free(budget.SizeOf(g.weights) + budget.SizeOf(g.cells))
	n := min(len(g.values), tuning.MaxClosureNumbers)
	g.wanted = false
	g.size = n
	g.weights = budget.Make[int64](b, n*n)
	g.cells = budget.Make[cell](b, n*n)
	g.arcs = g.arcs[:0]
	g.changes = g.changes[:0]
	b.Step(n * n / budget.ReadsPerStep)
	for i := range g.cells {
		g.weights[i] = noPath
		g.cells[i] = cell{unchanged, none}
	}
	for x := range n {
		g.weights[x*n+x] = 0
		if !g.signed {
			g.weights[x] = 0 // from zero
		}
	}
	for pair := range g.ladders {
		g.enterPair(direction(2 * pair))
	}
	for d, s := range g.slots {
		if s.lit != inactive && !g.hasPath(direction(d), s.weight) {
			g.extendClosure(direction(d))
		}
	}
}

// cellOf returns the cell of a direction, if the table has its numbers.
func (g *Graph) cellOf(d direction) (index int, ok bool) {
	s := &g.slots[d]
	return int(s.from)*g.size + int(s.to), int(max(s.from, s.to)) < g.size
}

// enterPair tells the table that the pair of an even direction has atoms.
func (g *Graph) enterPair(even direction) {
	for d := even; d <= even+1; d++ {
		if index, ok := g.cellOf(d); ok {
			g.cells[index].direction = d
		}
	}
}

// hasPath reports whether the closure has a path in direction d that is so heavy.
func (g *Graph) hasPath(d direction, weight int64) bool {
	index, ok := g.cellOf(d)
	return ok && g.weights[index] >= weight && g.weights[index] != noPath
}

// extendClosure adds the edge in direction d, which must close no positive cycle.
func (g *Graph) extendClosure(d direction) {
	s := g.slots[d]
	if _, ok := g.cellOf(d); !ok || max(s.weight, -s.weight) > maxWeight || len(g.changes) > tuning.MaxClosureChanges {
		return
	}
	n, u, v := g.size, int(s.from), int(s.to)
	g.budget().Step(1 + n/budget.ReadsPerStep)
	g.arcs = budget.Append(g.budget(), g.arcs, arc{s.from, s.to, s.lit})
	g.targets = g.targets[:0]
	fromU := g.weights[u*n:][:n]
	for y, fromV := range g.weights[v*n:][:n] {
		if s.weight+fromV > fromU[y] && fromV != noPath {
			g.targets = append(g.targets, target{y, s.weight + fromV})
		}
	}
	weights := g.weights
	for row := 0; row < len(weights); row += n {
		if toU := weights[row+u]; toU+s.weight > weights[row+v] && toU != noPath {
			g.extendRow(row, toU)
		}
	}
}

// extendRow leads the paths of one number through the latest arc, which it reaches
// with the given weight, wherever that makes them heavier.
func (g *Graph) extendRow(row int, toArc int64) {
	g.budget().Step(1 + len(g.targets)/budget.ItemsPerStep)
	if cap(g.changes)-len(g.changes) < len(g.targets) {
		g.changes = budget.Grow(g.budget(), g.changes, len(g.targets))
	}
	weights, cells, changes := g.weights[row:], g.cells[row:], g.changes
	arc := int32(len(g.arcs) - 1)
	for _, t := range g.targets {
		old, weight := weights[t.number], toArc+t.weight
		if weight <= old {
			continue
		}
		c := &cells[t.number]
		changes = append(changes, change{int32(row + t.number), arc, c.latest, old})
		weights[t.number] = weight
		c.latest = int32(len(changes) - 1)
		if c.direction != none {
			g.imply(c, weight)
		}
	}
	g.changes = changes
}

// imply makes true the heaviest edge of a cell that its path outweighs. The clauses
// of the ladder do the rest. If it is false, its negation is yet to enter the graph,
// which finds the conflict then.
func (g *Graph) imply(c *cell, weight int64) {
	l, ok := g.heaviestWithin(c.direction, weight)
	if ok && !g.solver.Assigned(l.Var()) {
		g.byVar[l.Var()].impliedBy = c.latest
		g.port.Imply(l)
	}
}

// Explain implements [sat.Theory]. The path of a change is its arc, between the paths
// that two other cells had at the time.
func (g *Graph) Explain(l sat.Lit) []sat.Lit {
	n := int32(g.size)
	g.clause = append(g.clause[:0], l)
	g.parts = append(g.parts[:0], g.byVar[l.Var()].impliedBy)
	for i := 0; i < len(g.parts); i++ {
		at := g.parts[i]
		c := g.changes[at]
		a := g.arcs[c.arc]
		g.clause = append(g.clause, a.lit.Not())
		from, to := c.cell/n, c.cell%n
		g.addPart(from*n+int32(a.from), at)
		g.addPart(int32(a.to)*n+to, at)
	}
	return g.clause
}

// addPart adds the last change of a cell before a given one, if it had any, to g.parts.
func (g *Graph) addPart(cell, before int32) {
	at := g.cells[cell].latest
	later := 0
	for ; at >= before; later++ {
		at = g.changes[at].latest
	}
	g.budget().Step(1 + later/budget.ItemsPerStep)
	if at != unchanged {
		g.parts = append(g.parts, at)
	}
}

// undoChanges makes the table what it was at the start of a level.
func (c *closure) undoChanges(start level) {
	for i := len(c.changes) - 1; i >= start.changes; i-- {
		undone := &c.changes[i]
		c.weights[undone.cell] = undone.weight
		c.cells[undone.cell].latest = undone.latest
	}
	c.changes = c.changes[:start.changes]
	c.arcs = c.arcs[:start.arcs]
}

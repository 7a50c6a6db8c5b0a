package plan

// Some strategies take a formula whole: clause learning needs no splitting, and loses by
// it. They have such a goal alone at first. After that they race with the splitting, which
// has races of its own on the parts:
//
//	unsplit goal ─┬─ clause learning ────────────────────────────
//	              └─ lower, split ─┬─ part ─┬─ explicit ─────────
//	                               │        └─ skeleton ─────────
//	                               └─ part ─ …

import (
	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/search"
)

// passIsOver is the answer with which the splitting ends a race that has had its turn.
var passIsOver = new(search.Answer)

func (a *agenda) visitUnsplit(g *goal) {
	at := asShape
	if g.root != nil {
		at = asExpression
	}
	a.tryAlone(g, at)
	if g.status != open {
		return
	}
	rivals := a.entrants(g, at)
	switch {
	case len(rivals) == 0:
		a.visitWithoutRivals(g)
	case g.parts == nil || g.parts[0].status != abandoned:
		entrants := append([]entrant{{splitting{a, g}, fixed(whole)}}, rivals...)
		a.raceWithSplitting(g, entrants)
	case a.search(g, a.steps, func() []entrant { return rivals }):
		// The parts may have failed only for want of the memory that the rivals held.
		g.withdrawn = ^Strategy(0)
		g.parts = nil
		clear(a.goals)
		a.pending++
	default:
		a.pending++
	}
}

func (a *agenda) visitWithoutRivals(g *goal) {
	g.site.learning = g.root == nil // or else the shape has yet to be offered
	if g.parts == nil {
		a.splitWithin(g, budget.Unlimited)
	}
	g.status = a.visit(g.parts[0].goal)
	if g.status == satisfied {
		g.adopt(a.b, g.parts[0])
	}
}

// raceWithSplitting gives the parts of g one pass, and its rivals their shares of that.
func (a *agenda) raceWithSplitting(g *goal, entrants []entrant) {
	kept := a.kept()
	a.search(g, budget.Unlimited, func() []entrant { return entrants })
	a.b.Keep(a.kept() - kept) // its lane has paid for that so far
	a.pending = max(a.pending, 1)
}

// splitWithin gives g its one part, unless that takes more than the given steps.
func (a *agenda) splitWithin(g *goal, steps int64) {
	err := search.Attempt(a.b, steps, func() { g.parts = []part{a.part(a.shapeOf(g), g.site)} })
	if err != nil {
		g.parts = []part{{goal: &goal{status: abandoned}}}
		a.outOfMemory = err
	}
}

// splitting is the strategy of lowering and splitting a goal, and of one pass over its
// parts. It leads its race, and so may use the planner.
type splitting struct {
	*agenda
	*goal
}

// Search implements [search.Strategy].
func (s splitting) Search(w *search.Worker, _ search.Problem) *search.Answer {
	a, g := s.agenda, s.goal
	defer a.use(a.worker)
	a.use(w)
	if g.parts == nil {
		a.splitWithin(g, max(a.steps, likeLowering(a)))
	}
	if g.parts == nil {
		a.pending += 2 // this and the rivals, so that neither gets unlimited steps
		return passIsOver
	}
	switch a.visit(g.parts[0].goal) {
	case satisfied:
		return &search.Answer{Satisfiable: true, Model: g.combine(a.b, g.parts)}
	case refuted:
		return &search.Answer{}
	}
	return passIsOver
}

package plan

import (
	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/search"
)

// A solver settles the goals of one formula, in passes over all that are open.
type solver struct {
	splitter

	lowering    int64 // the steps before the solver was made
	pass        int
	steps       int64 // for each search in this pass
	pending     int   // searches that this pass left open
	outOfMemory error // why a goal was abandoned
	above       *goal // the nearest grounded goal that is being visited, or nil
}

func (s *Session) newSolver() *solver {
	return &solver{splitter: splitter{s, map[goalKey]*goal{}}, lowering: s.b.Steps(), pass: 1, steps: s.options.FirstRound}
}

// settleAll works on goals until one is refuted or none is open, and returns the
// status of their conjunction.
func (v *solver) settleAll(parts []part) status {
	for {
		if status := v.visitAll(parts); status != open {
			return status
		}
		v.steps = stepsInPass(v.steps, v.pending)
		v.pass++
		v.pending = 0
	}
}

// visit works on g for one pass, and returns its status.
func (v *solver) visit(g *goal) status {
	if g.status != open || g.pass == v.pass {
		return g.status
	}
	if !v.b.Enter() {
		return budget.OnNewStack(v.b, func() status { return v.visit(g) })
	}
	defer v.b.Leave()
	g.pass = v.pass
	before := v.pending
	switch g.kind {
	case searched:
		v.visitSearched(g)
	case grounded:
		v.visitGrounded(g)
	case anyOf:
		v.visitAny(g)
	case noneOf:
		g.status = v.visit(g.parts[0].goal).negated()
	case allOf, substituted:
		g.status = v.visitAll(g.parts)
		if g.status == satisfied {
			g.adopt(v.b, g.parts...)
		}
	}
	if g.status != open {
		v.pending = before // the searches below it no longer matter
	}
	return g.status
}

func (v *solver) visitAny(g *goal) {
	var count [abandoned + 1]int
	var best part
	for _, p := range g.parts {
		status := v.visit(p.goal)
		count[status]++
		if status != satisfied {
			continue
		}
		if best.goal == nil || p.extent() < best.extent() {
			best = p
		}
		if !g.Shortest || best.extent() < 0 {
			g.adopt(v.b, best)
			return
		}
	}
	switch {
	case count[open] > 0:
	case count[abandoned] > 0: // it might have a model, or a shorter one
		g.status = abandoned
	case count[satisfied] > 0:
		g.adopt(v.b, best)
	default:
		g.status = refuted
	}
}

// visitAll returns the status of the conjunction of parts that share no variable.
func (v *solver) visitAll(parts []part) status {
	var count [abandoned + 1]int
	for _, p := range parts {
		status := v.visit(p.goal)
		if status == refuted {
			return refuted
		}
		count[status]++
	}
	switch {
	case count[open] > 0:
		return open
	case count[abandoned] > 0:
		return abandoned
	}
	return satisfied
}

func (v *solver) visitSearched(g *goal) {
	if v.above != nil && v.above.status != open {
		return // it no longer matters
	}
	if answer := v.answers.get(g.Problem); answer != nil {
		g.settle(v.b, answer)
		return
	}
	if v.triesEmptySets(g) && v.satisfyWithEmptySets(g) {
		return
	}
	failed := v.search(v.steps, func() []entrant { return v.entrants(g) })
	switch {
	case failed && !v.hasMoreEntrants():
		g.status = abandoned
	case g.status == open:
		v.pending++
	}
}

// satisfyWithEmptySets reports whether it has quickly found a model of g in which
// all sets are empty. That folds every membership, so little is left of the formula.
func (v *solver) satisfyWithEmptySets(g *goal) bool {
	defer v.b.Release(v.b.Held())
	// Running out of memory only leaves g as it was.
	_ = search.Attempt(v.b, emptySetsSteps, func() {
		inner := v.newSolver()
		p := inner.withEmptySets(g.Problem, site{})
		if inner.visit(p.goal) == satisfied {
			g.adopt(v.b, p)
		}
	})
	return g.status == satisfied
}

// visitGrounded gives g to the ground strategy, first alone. After that it also
// works on the split formula, and the ground strategy joins the races there.
func (v *solver) visitGrounded(g *goal) {
	if g.parts == nil {
		steps := v.groundAloneSteps()
		v.groundAlone(g, steps)
		if g.status != open || v.refuteByRewrites(g, steps) {
			return
		}
		err := search.Attempt(v.b, steps, func() { g.parts = []part{v.part(g.Formula, g.site)} })
		if err != nil {
			g.parts = []part{{goal: &goal{status: abandoned}}}
			v.outOfMemory = err
		}
	}
	if g.parts == nil {
		v.pending += 2 // the ground strategy and the splitting, so that neither gets unlimited steps
		return
	}

	outer := v.above
	v.above = g
	status := v.visit(g.parts[0].goal)
	v.above = outer
	switch {
	case g.status != open:
	case status == satisfied:
		g.adopt(v.b, g.parts[0])
	case status != abandoned:
		g.status = status
	case v.search(v.steps, g.groundOnly):
		g.status = abandoned
	default:
		v.pending++
	}
}

// groundAlone gives g to the ground strategy for about so many steps.
func (v *solver) groundAlone(g *goal, steps int64) {
	v.worker.Leave = v.b.Steps() + steps
	defer func() { v.worker.Leave = 0 }()
	v.search(steps+graceSteps, g.groundOnly)
}

func (g *goal) groundOnly() []entrant { return []entrant{{g, g.ground, fixed(whole)}} }

// refuteByRewrites reports whether the rewrites find, within the given steps, that g
// has no model once its variables are bound. Eliminating numbers one by one is
// linear on some formulas on which clause learning is exponential.
func (v *solver) refuteByRewrites(g *goal, steps int64) bool {
	defer v.b.Release(v.b.Held())
	// Running out of memory only leaves g as it was.
	_ = search.Attempt(v.b, steps, func() {
		if v.Exists(g.Formula.Args, g.Formula).Is(false) {
			g.status = refuted
		}
	})
	return g.status == refuted
}

// search runs a race for at most the given steps, and settles the goal of its
// winner. It reports whether all ran out of memory, or gave up.
func (v *solver) search(steps int64, entrants func() []entrant) (failed bool) {
	var winner *goal
	var answer *search.Answer
	mark := v.b.Held()
	err := search.Attempt(v.b, steps, func() { winner, answer = v.race(entrants()) })
	v.b.Release(mark)
	if err != nil {
		v.outOfMemory = err
		return true
	}
	if answer != nil {
		winner.settle(v.b, answer)
		if winner.kind == searched && v.pass > 1 && !v.inTheory {
			v.answers.put(v.b, winner.Problem, answer)
		}
	}
	return false
}

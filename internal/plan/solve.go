package plan

import (
	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/search"
)

// A solver settles the goals of one formula, in passes over all that are open.
type solver struct {
	splitter

	pass        int
	steps       int64 // for each search in this pass
	pending     int   // searches that this pass left open
	outOfMemory error // why a goal was abandoned
}

func (s *Session) newSolver() *solver {
	return &solver{splitter: splitter{s, map[goalKey]*goal{}}, pass: 1, steps: s.options.FirstRound}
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
		v.search(g)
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

// search gives g to its strategies, for the steps of this pass.
func (v *solver) search(g *goal) {
	strategies := v.strategies()
	var answer *search.Answer
	mark := v.b.Held()
	err := search.Attempt(v.b, v.steps, func() { answer = v.race(g.Problem, strategies) })
	v.b.Release(mark)
	moreToTry := v.options.Engine == Auto && v.pass == 1
	switch {
	case answer != nil:
		g.settle(v.b, answer)
	case err != nil && !moreToTry:
		g.status = abandoned
		v.outOfMemory = err
	default:
		v.pending++
	}
}

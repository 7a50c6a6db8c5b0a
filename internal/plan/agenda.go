package plan

import (
	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/core"
	"github.com/selkie-solver/selkie/internal/search"
	"github.com/selkie-solver/selkie/internal/smt"
)

// An agenda settles the goals of one question, in passes over all that are open.
type agenda struct {
	splitter
	classifier smt.Classifier

	lowering    int64 // the steps that the latest lowering of a root took
	pass        int
	steps       int64 // for each search in this pass
	pending     int   // searches that this pass left open
	resting     int64 // the bytes of the circuits that wait for their next turn
	outOfMemory error // why a goal was abandoned
}

func (p *planner) newAgenda() *agenda {
	a := &agenda{pass: 1, steps: p.options.FirstRound}
	a.splitter = splitter{planner: p, agenda: a}
	return a
}

// decide looks for any model of f, with a value for each of its arguments.
func (p *planner) decide(f core.Formula) *search.Answer {
	defer p.b.Release(p.b.Held())
	a := p.newAgenda()
	whole := a.part(f, site{})
	if a.settleAll([]part{whole}) == abandoned {
		budget.Stop(a.outOfMemory)
	}
	return whole.answer()
}

// settleAll works on goals until one is refuted or none is open, and returns the
// status of their conjunction.
func (a *agenda) settleAll(parts []part) status {
	for {
		if status := a.visitAll(parts); status != open {
			return status
		}
		a.steps = stepsInPass(a.steps, a.pending)
		a.pass++
		a.pending = 0
	}
}

// visit works on g for one pass, and returns its status.
func (a *agenda) visit(g *goal) status {
	if g.status != open || g.pass == a.pass {
		return g.status
	}
	if !a.b.Enter() {
		return budget.OnNewStack(a.b, func() status { return a.visit(g) })
	}
	defer a.b.Leave()
	g.pass = a.pass
	before := a.pending
	switch g.kind {
	case searched:
		a.visitSearched(g)
	case unsplit:
		a.visitUnsplit(g)
	case anyOf:
		a.visitAny(g)
	case noneOf:
		g.status = a.visit(g.parts[0].goal).negated()
	case allOf, substituted:
		g.status = a.visitAll(g.parts)
		if g.status == satisfied {
			g.adopt(a.b, g.parts...)
		}
	}
	a.rest(g)
	if g.status != open {
		a.pending = before // the searches below it no longer matter
	}
	return g.status
}

func (a *agenda) visitAny(g *goal) {
	var count [abandoned + 1]int
	var best part
	for _, p := range g.parts {
		status := a.visit(p.goal)
		count[status]++
		if status != satisfied {
			continue
		}
		if best.goal == nil || p.extent() < best.extent() {
			best = p
		}
		if !g.Shortest || best.extent() < 0 {
			g.adopt(a.b, best)
			return
		}
	}
	switch {
	case count[open] > 0:
	case count[abandoned] > 0: // it might have a model, or a shorter one
		g.status = abandoned
	case count[satisfied] > 0:
		g.adopt(a.b, best)
	default:
		g.status = refuted
	}
}

// visitAll returns the status of the conjunction of parts that share no variable.
func (a *agenda) visitAll(parts []part) status {
	var count [abandoned + 1]int
	for _, p := range parts {
		status := a.visit(p.goal)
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

func (a *agenda) visitSearched(g *goal) {
	if answer := a.answers.get(g.Problem); answer != nil {
		g.settle(a.b, answer)
		return
	}
	at := inLaterPasses
	if a.pass == 1 {
		at = inFirstPass
	}
	a.tryAlone(g, at)
	if g.status != open {
		return
	}
	failed := a.search(g, a.steps, func() []entrant { return a.entrants(g, at) })
	switch {
	case g.status != open && a.pass > 1:
		a.answers.put(a.b, g.Problem, g.answer())
	case failed && (a.pass > 1 || a.options.Engine != Auto):
		g.status = abandoned
	case g.status == open:
		a.pending++
	}
}

// tryAlone gives g to each strategy that first has it to itself.
func (a *agenda) tryAlone(g *goal, at stage) {
	if g.tried&at != 0 {
		return
	}
	g.tried |= at
	for _, r := range schedule() {
		if g.status != open || r.alone == nil || !r.applies(a, g, at) {
			continue
		}
		if strategy := r.start(a, g); strategy != nil {
			a.search(g, r.alone(a), func() []entrant { return []entrant{{strategy, fixed(whole)}} })
		}
	}
}

// entrants returns the strategies that race on g at a stage, the leader first.
func (a *agenda) entrants(g *goal, at stage) (entrants []entrant) {
	if a.options.Only != 0 && g.kind == searched {
		return []entrant{{a.strategyForTests(g), fixed(whole)}}
	}
	for _, r := range schedule() {
		if r.share == nil || !r.applies(a, g, at) {
			continue
		}
		if strategy := r.start(a, g); strategy != nil {
			entrants = append(entrants, entrant{strategy, r.share(a, g)})
		}
	}
	return entrants
}

// search runs a race on g for about the given steps, and settles g if it has a winner.
// It reports whether all ran out of memory, or gave up.
func (a *agenda) search(g *goal, steps int64, entrants func() []entrant) (failed bool) {
	var answer *search.Answer
	mark := a.b.Held()
	err := search.Attempt(a.b, budget.Unlimited, func() { answer = a.race(g.Problem, steps, entrants()) })
	a.b.Release(mark)
	if err != nil {
		a.outOfMemory = err
		return true
	}
	if answer != nil && answer != passIsOver {
		g.settle(a.b, answer)
	}
	return false
}

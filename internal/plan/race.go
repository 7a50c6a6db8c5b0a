package plan

import (
	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/race"
	"github.com/selkie-solver/selkie/internal/search"
	"github.com/selkie-solver/selkie/internal/tuning"
)

// An entrant is a strategy in a race.
type entrant struct {
	strategy search.Strategy
	share    share
}

// A share of the steps counts beside the shares of the others. It follows the
// progress of the leader, which is the first entrant of a race.
type share struct {
	flowing int64 // while the leader keeps finishing automata
	stalled int64 // once it has spent half of all its steps on one, or has ended
	delay   int64 // the steps of the race before it gets any
}

func fixed(n int64) share { return share{flowing: n, stalled: n} }

// at returns the share after so many steps of a race.
func (s share) at(elapsed int64, leader *lane) int64 {
	switch {
	case leader.ended:
		return s.stalled
	case elapsed < s.delay:
		return 0
	case leader.Budget != nil && leader.Budget.Steps() > 2*leader.Progressed:
		return s.stalled
	}
	return s.flowing
}

// A lane is what an entrant works with, and what it has found.
type lane struct {
	search.Worker
	answer *search.Answer
	ended  bool
}

// race returns the first answer to a problem, or nil if there is none within about the
// given steps. Each entrant has a cache of its own, from which the others get its automata
// at the meetings.
func (p *planner) race(problem search.Problem, steps int64, entrants []entrant) (answer *search.Answer) {
	if len(entrants) == 1 {
		return p.runAlone(problem, steps, entrants[0].strategy)
	}
	outer := p.worker // the leader may put its own in the planner
	lanes := make([]lane, len(entrants))
	defer func() {
		for _, l := range lanes {
			outer.Hardest.Consider(l.Hardest) // a loser is blamed for what it was in the middle of
		}
	}()
	field := make([]race.Entrant, len(entrants))
	for i, e := range entrants {
		field[i] = e.enter(problem, outer, &lanes[i], &lanes[0])
		if _, nests := entrants[0].strategy.(splitting); !nests { // or else the inner races need them
			field[i].Arena = &p.arenas[i]
		}
	}
	rules := race.Rules{FirstStride: min(tuning.MinStride, p.options.FirstRound)}
	outer.Budget.Try(steps, func() { answer = lanes[race.Run(outer.Budget, rules, field...)].answer })
	return answer
}

// runAlone is race for one entrant, which needs no lane.
func (p *planner) runAlone(problem search.Problem, steps int64, strategy search.Strategy) (answer *search.Answer) {
	w := p.worker
	end := p.b.Steps() + steps
	if _, learns := strategy.(*learner); learns {
		defer func(earlier int64) { w.Leave = earlier }(w.Leave)
		w.Leave = end
		steps += race.Grace
	}
	finished := p.b.Try(steps, func() { answer = strategy.Search(w, problem) })
	if finished && answer == nil && p.b.Steps() < end {
		budget.Stop(race.ErrGaveUp)
	}
	return answer
}

// enter puts e in the lane l.
func (e entrant) enter(problem search.Problem, outer *search.Worker, l, leader *lane) race.Entrant {
	l.Cache = outer.Cache.Fork()
	entry := race.Entrant{
		Run: func(b *budget.Budget) bool {
			defer func() { l.ended = true }()
			l.Budget = b
			l.answer = e.strategy.Search(&l.Worker, problem)
			return l.answer != nil
		},
		Share: func(elapsed int64) int64 { return e.share.at(elapsed, leader) },
		Meet: func(b *budget.Budget) {
			l.Cache.Publish(b, outer.Budget)
			outer.Hardest.Consider(l.Hardest)
		},
	}
	if _, learns := e.strategy.(*learner); learns {
		entry.Interrupt = func() { l.Leave = 1 } // at once
	}
	return entry
}

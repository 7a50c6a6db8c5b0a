package plan

import (
	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/race"
	"github.com/selkie-solver/selkie/internal/search"
)

// An entrant is a strategy that works on a goal.
type entrant struct {
	goal     *goal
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

// graceSteps is how long a strategy may take to leave, once it is asked to.
const graceSteps = race.Grace

// A lane is what an entrant works with, and what it has found.
type lane struct {
	search.Worker
	answer *search.Answer
	ended  bool
}

// race returns the first answer, and the goal that it is for. Each entrant has a cache
// of its own, from which the others get its automata at the meetings.
func (s *Session) race(entrants []entrant) (*goal, *search.Answer) {
	if len(entrants) == 1 {
		e := entrants[0]
		answer := e.strategy.Search(&s.worker, e.goal.Problem)
		if answer == nil {
			budget.Stop(race.ErrGaveUp)
		}
		return e.goal, answer
	}
	lanes := make([]lane, len(entrants))
	defer func() {
		for _, l := range lanes {
			s.worker.Hardest.Consider(l.Hardest) // a loser is blamed for what it was in the middle of
		}
	}()
	field := make([]race.Entrant, len(entrants))
	for i, e := range entrants {
		field[i] = s.enter(e, &lanes[i], &lanes[0])
		field[i].Arena = &s.arenas[i]
	}
	winner := race.Run(s.b, race.Rules{FirstStride: min(race.MinStride, s.options.FirstRound)}, field...)
	return entrants[winner].goal, lanes[winner].answer
}

// enter puts e in the lane l.
func (s *Session) enter(e entrant, l, leader *lane) race.Entrant {
	l.Cache = s.worker.Cache.Fork()
	entry := race.Entrant{
		Run: func(b *budget.Budget) bool {
			defer func() { l.ended = true }()
			l.Budget = b
			l.answer = e.strategy.Search(&l.Worker, e.goal.Problem)
			return l.answer != nil
		},
		Share: func(elapsed int64) int64 { return e.share.at(elapsed, leader) },
		Meet: func(b *budget.Budget) {
			l.Cache.Publish(b, s.b)
			s.worker.Hardest.Consider(l.Hardest)
		},
	}
	if e.goal.learns() {
		entry.Interrupt = func() { l.Leave = 1 } // at once
	}
	return entry
}

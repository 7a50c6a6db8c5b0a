package plan

// This file says which strategy searches a goal when, and for how long.

import (
	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/search"
	"github.com/selkie-solver/selkie/internal/search/backward"
	"github.com/selkie-solver/selkie/internal/search/explicit"
	"github.com/selkie-solver/selkie/internal/search/forward"
	"github.com/selkie-solver/selkie/internal/search/skeleton"
)

// firstRound is the number of steps that a search gets in the first pass: a
// fraction of a millisecond.
const firstRound = 1 << 15

// stepsInPass returns the steps for each search in the next pass, given those of
// the last, and the number of searches that it left open. One easy goal may
// settle the formula, so no search gets all the time while another waits.
func stepsInPass(last int64, open int) int64 {
	const growth = 8 // what a pass builds is cached, but its last operation is lost
	if open == 1 {
		return budget.Unlimited / growth
	}
	return min(growth*last, budget.Unlimited/growth)
}

// strategies returns the strategies that search a goal in a pass. Several race.
func (v *solver) strategies() []search.Strategy {
	first := v.options.FirstRound
	switch {
	case v.options.Engine == Explicit:
		return []search.Strategy{explicit.Strategy{}}
	case v.options.Engine == Lazy:
		return []search.Strategy{rounds{firstLazyRound, lazyRound}}
	case v.options.Only == Forward:
		return []search.Strategy{rounds{first, oneWayRound(forward.Search)}}
	case v.options.Only == Backward:
		return []search.Strategy{rounds{first, oneWayRound(backward.Search)}}
	case v.pass == 1:
		// Most goals are easy, and are not worth the setting up of a race.
		return []search.Strategy{explicit.Strategy{}}
	}
	return []search.Strategy{
		rounds{first, combinedRound},
		explicit.Strategy{LargeFirst: true},
	}
}

// combinedRound builds every automaton that is cheap, and searches the rest
// forward and then backward.
func combinedRound(steps int64) skeleton.Strategy {
	return skeleton.Strategy{
		Searches:       []skeleton.Search{forward.Search, backward.Search},
		OperationSteps: steps / 16, // so that a few that explode leave most of the steps to the others
		AutomataSteps:  steps,
		SkeletonSteps:  4*steps + firstRound,
		SearchSteps:    steps,
	}
}

// oneWayRound is combinedRound with one search, for tests.
func oneWayRound(only skeleton.Search) func(int64) skeleton.Strategy {
	return func(steps int64) skeleton.Strategy {
		s := combinedRound(steps)
		s.Searches = []skeleton.Search{only}
		s.SearchSteps = max(steps, firstRound)
		return s
	}
}

// firstLazyRound is the number of steps that the Lazy engine first allows for one
// operation on automata: a few milliseconds.
const firstLazyRound = 1 << 16

// lazyRound is the paper's procedure: automata for the quantifier-free
// sub-formulas and the innermost quantifiers, and language terms above them. Even
// those automata can explode, so one that is costly stays a term too, until the
// search has proved to be costlier.
func lazyRound(steps int64) skeleton.Strategy {
	return skeleton.Strategy{
		Innermost:      true,
		Searches:       []skeleton.Search{backward.Search},
		OperationSteps: steps,
		AutomataSteps:  budget.Unlimited,
		SkeletonSteps:  budget.Unlimited,
		SearchSteps:    4 * steps,
	}
}

// rounds repeats a strategy with ever more steps. The automata of a round are
// cached for the next, and the searches start again.
type rounds struct {
	first int64
	round func(steps int64) skeleton.Strategy
}

// Search implements [search.Strategy]. It never gives up.
func (r rounds) Search(w *search.Worker, p search.Problem) *search.Answer {
	const growth = 4 // all earlier rounds together then cost a third of the last
	for steps := r.first; ; steps = min(growth*steps, budget.Unlimited/growth) {
		if answer := r.round(steps).Search(w, p); answer != nil {
			return answer
		}
	}
}

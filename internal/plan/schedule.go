package plan

// This file says which strategy searches a goal when, and for how long.

import (
	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/core"
	"github.com/selkie-solver/selkie/internal/search"
	"github.com/selkie-solver/selkie/internal/search/backward"
	"github.com/selkie-solver/selkie/internal/search/buckets"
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

// groundComesFirst reports whether the ground strategy gets f before it is split.
func (s *Session) groundComesFirst(f core.Formula) bool {
	return s.options.Engine == Auto && s.options.Only == 0 && s.profile(f).Complete
}

// groundAloneSteps returns the steps for which the ground strategy has a goal to
// itself. Most formulas take it a few times what it took to lower them.
func (v *solver) groundAloneSteps() int64 {
	const timesLowering = 4
	if v.options.FirstRound != firstRound {
		return v.steps
	}
	return v.steps + timesLowering*v.lowering
}

// triesEmptySets reports whether to try empty sets on g now: once, before its first race.
func (v *solver) triesEmptySets(g *goal) bool {
	return v.options.Engine == Auto && v.options.Only == 0 && v.pass == 2 && !g.Shortest && has(g.Formula, core.SortSet)
}

// emptySetsSteps is what that may take: as much as the first pass.
const emptySetsSteps = firstRound

// hasMoreEntrants reports whether a later pass has other strategies than this one.
func (v *solver) hasMoreEntrants() bool { return v.options.Engine == Auto && v.pass == 1 }

// entrants returns the strategies that search g in this pass.
func (v *solver) entrants(g *goal) []entrant {
	only := func(s search.Strategy) []entrant { return []entrant{{g, s, 1}} }
	first := v.options.FirstRound
	switch {
	case v.options.Engine == Lazy:
		return only(rounds{firstLazyRound, v.options.lazyRound})
	case v.options.Only != 0:
		return only(v.strategyForTests(g))
	case v.pass == 1:
		// Most goals are easy, and are not worth the setting up of a race.
		return only(explicit.Strategy{})
	case v.options.Engine == Explicit:
		return v.withBuckets(g, only(explicit.Strategy{}))
	}
	entrants := v.withBuckets(g, []entrant{
		{g, rounds{first, combinedRound}, 1},
		{g, explicit.Strategy{LargeFirst: true}, 1},
	})
	switch {
	case v.above != nil:
		entrants = append(entrants, entrant{v.above, v.above.ground, groundShare(v.above.Formula)})
	case !v.inTheory && v.groundMayHelp(g.Formula):
		entrants = append(entrants, entrant{g, v.groundStrategy(g.Problem), 1})
	}
	return entrants
}

// withBuckets adds the elimination of free variables, if that saves many tracks.
func (v *solver) withBuckets(g *goal, entrants []entrant) []entrant {
	const minSaved = 6 // fewer tracks seldom make a product explode
	n := len(g.Formula.Args)
	if g.Shortest || n <= minSaved {
		return entrants
	}
	plan, ok := buckets.NewPlan(v.b, g.Formula, min(n-minSaved, n/2))
	if !ok {
		return entrants
	}
	return append(entrants, entrant{g, plan, 1})
}

// LargeConstant is where an automaton that counts to a constant starts to be slow:
// two of them take 65,536 states.
const LargeConstant = 1 << 8

// groundShare returns the share of the ground strategy on a formula that it can
// decide. Automata are better at some circuits, such as long chains of exclusive
// or, but seldom where they must count far.
func groundShare(f core.Formula) int64 {
	if f.Largest >= LargeConstant {
		return 32
	}
	return 4
}

// groundMayHelp reports whether the ground strategy is worth a lane on a formula
// that also needs the theory.
func (s *Session) groundMayHelp(f core.Formula) bool {
	const manyAtoms = 32
	return f.Largest >= LargeConstant || s.profile(f).Atoms >= manyAtoms
}

// strategyForTests returns the one strategy that the tuning asks for.
func (v *solver) strategyForTests(g *goal) search.Strategy {
	switch v.options.Only {
	case Forward:
		return rounds{v.options.FirstRound, oneWayRound(forward.Search)}
	case Backward:
		return rounds{v.options.FirstRound, oneWayRound(backward.Search)}
	case Ground:
		return v.groundStrategy(g.Problem)
	}
	if plan, ok := buckets.NewPlan(v.b, g.Formula, len(g.Formula.Args)); ok && !g.Shortest {
		return plan
	}
	return explicit.Strategy{}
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
func (t Tuning) lazyRound(steps int64) skeleton.Strategy {
	return skeleton.Strategy{
		Innermost:      true,
		Searches:       []skeleton.Search{backward.Without(t.LazyWithout)},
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

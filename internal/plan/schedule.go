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
	"github.com/selkie-solver/selkie/internal/search/induction"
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
		return v.steps // a test wants the race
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

// entrants returns the strategies that search g in this pass, the leader first.
func (v *solver) entrants(g *goal) []entrant {
	only := func(s search.Strategy) []entrant { return []entrant{{g, s, fixed(whole)}} }
	first := v.options.FirstRound
	switch {
	case v.options.Engine == Lazy:
		return only(rounds[skeleton.Strategy]{firstLazyRound, v.options.lazyRound})
	case v.options.Only != 0:
		return only(v.strategyForTests(g))
	case v.pass == 1:
		// Most goals are easy, and are not worth the setting up of a race.
		return only(explicit.Strategy{})
	case v.options.Engine == Explicit:
		return v.withBuckets(g, only(explicit.Strategy{}))
	}
	entrants := v.withBuckets(g, []entrant{
		{g, explicit.Strategy{LargeFirst: true}, fixed(whole)},
		{g, rounds[skeleton.Strategy]{first, combinedRound}, searchesShare()},
	})
	switch {
	case v.above != nil:
		entrants = append(entrants, entrant{v.above, v.above.ground, groundShare(v.above.Formula)})
	case !v.inTheory && v.groundMayHelp(g.Formula):
		entrants = append(entrants, entrant{g, v.groundStrategy(g.Problem), fixed(whole)})
	}
	if !g.Shortest {
		entrants = append(entrants, entrant{g, rounds[induction.Strategy]{first, inductionRound}, inductionShare(g.Formula, first)})
	}
	return entrants
}

// maxLanes is the most strategies that entrants returns.
const maxLanes = 5

// whole is the share of the explicit strategy, which leads a race. While it keeps
// finishing automata it is the likeliest to win, so the others then get less.
const whole = 6

func searchesShare() share { return share{flowing: whole / 3, stalled: whole} }

// inductionShare returns the share of the search by induction. On a wide formula it
// is the best hope, and three of its steps take the time of one in a wide product.
// On another it wins only by a lucky approximation, which comes early.
func inductionShare(f core.Formula, firstRound int64) share {
	const (
		wide  = 24 // variables, whose letters no search can list
		delay = 16 // first rounds, in which most races end
	)
	if len(f.Args) >= wide {
		return share{flowing: 3 * whole / 2, stalled: 3 * whole, delay: delay * firstRound}
	}
	return share{flowing: whole / 6, stalled: whole / 6, delay: delay * firstRound}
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
	return append(entrants, entrant{g, plan, share{flowing: whole / 2, stalled: whole}})
}

// LargeConstant is where an automaton that counts to a constant starts to be slow:
// two of them take 65,536 states.
const LargeConstant = 1 << 8

// groundShare returns the share of the ground strategy on a formula that it can
// decide. It wins nearly all of those. Automata are better at some circuits, such
// as long chains of exclusive or, but seldom where they must count far.
func groundShare(f core.Formula) share {
	if f.Largest >= LargeConstant {
		return fixed(32 * whole)
	}
	return fixed(4 * whole)
}

// groundMayHelp reports whether the ground strategy is worth a lane on a formula
// that also needs the theory.
func (s *Session) groundMayHelp(f core.Formula) bool {
	const manyAtoms = 32 // the cases of fewer fit in a diagram
	return f.Largest >= LargeConstant || s.profile(f).Atoms >= manyAtoms
}

// strategyForTests returns the one strategy that the tuning asks for, or the
// explicit one if that cannot take g.
func (v *solver) strategyForTests(g *goal) search.Strategy {
	first := v.options.FirstRound
	switch only := v.options.Only; {
	case only == Forward:
		return rounds[skeleton.Strategy]{first, oneWayRound(forward.Search)}
	case only == Backward:
		return rounds[skeleton.Strategy]{first, oneWayRound(backward.Search)}
	case only == Ground:
		return v.groundStrategy(g.Problem)
	case g.Shortest:
	case only == Induction:
		return rounds[induction.Strategy]{first, inductionRound}
	case only == Buckets:
		plan, ok := buckets.NewPlan(v.b, g.Formula, len(g.Formula.Args))
		if ok {
			return plan
		}
	}
	return explicit.Strategy{}
}

// operationFraction is the part of a round that one operation on automata may take,
// so that a few that explode leave most of the steps to the others.
const operationFraction = 16

// combinedRound builds every automaton that is cheap, and searches the rest forward
// and then backward. Forward tends to win early or never. Backward wins the long
// searches, and its steps are quicker.
func combinedRound(steps int64) skeleton.Strategy {
	s := oneWayRound(forward.Search)(steps)
	s.Turns = []skeleton.Turn{
		{Search: forward.Search, Steps: steps},
		{Search: backward.Search, Steps: steps + steps/2},
	}
	return s
}

// oneWayRound returns the round of one search.
func oneWayRound(only skeleton.Search) func(int64) skeleton.Strategy {
	return func(steps int64) skeleton.Strategy {
		return skeleton.Strategy{
			OperationSteps: steps / operationFraction,
			AutomataSteps:  steps,
			SkeletonSteps:  4*steps + firstRound, // a round without a skeleton is lost, so it gets plenty
			ShortWords:     skeleton.Turn{Search: forward.Search, Steps: steps / 4},
			Turns:          []skeleton.Turn{{Search: only, Steps: max(steps, firstRound)}},
		}
	}
}

func inductionRound(steps int64) induction.Strategy {
	return induction.Strategy{OperationSteps: steps / operationFraction, Steps: steps}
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
		OperationSteps: steps,
		AutomataSteps:  budget.Unlimited,
		SkeletonSteps:  budget.Unlimited,
		Turns:          []skeleton.Turn{{Search: backward.Without(t.LazyWithout), Steps: 4 * steps}},
	}
}

// rounds repeats a strategy with ever more steps. The automata of a round are
// cached for the next, and the searches start again.
type rounds[S search.Strategy] struct {
	first int64
	round func(steps int64) S
}

// Search implements [search.Strategy]. It never gives up.
func (r rounds[S]) Search(w *search.Worker, p search.Problem) *search.Answer {
	const growth = 4 // all earlier rounds together then cost a third of the last
	for steps := r.first; ; steps = min(growth*steps, budget.Unlimited/growth) {
		answer := r.round(steps).Search(w, p)
		if answer != nil {
			return answer
		}
	}
}

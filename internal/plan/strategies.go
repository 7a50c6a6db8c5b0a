package plan

// This file sets up the strategies that the schedule names.

import (
	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/search"
	"github.com/selkie-solver/selkie/internal/search/buckets"
	"github.com/selkie-solver/selkie/internal/search/explicit"
	"github.com/selkie-solver/selkie/internal/search/ic3"
	"github.com/selkie-solver/selkie/internal/search/skeleton"
	"github.com/selkie-solver/selkie/internal/search/skeleton/backward"
	"github.com/selkie-solver/selkie/internal/search/skeleton/forward"
	"github.com/selkie-solver/selkie/internal/tuning"
)

func (a *agenda) explicit(*goal) search.Strategy {
	return explicit.Strategy{LargeFirst: a.options.Engine == Auto && a.pass > 1}
}

func (a *agenda) lazyRounds(*goal) search.Strategy {
	return rounds[skeleton.Strategy]{tuning.FirstLazyRound, a.options.lazyRound}
}

func (a *agenda) combinedRounds(*goal) search.Strategy {
	return rounds[skeleton.Strategy]{a.options.FirstRound, combinedRound}
}

func (a *agenda) ic3Rounds(*goal) search.Strategy {
	return rounds[ic3.Strategy]{a.options.FirstRound, ic3Round}
}

// buckets eliminates the free variables one by one, if that saves many tracks.
func (a *agenda) buckets(g *goal) search.Strategy {
	n := len(g.Formula.Args)
	if plan, ok := buckets.NewPlan(a.b, g.Formula, min(n-tuning.MinTracksSaved, n/2)); ok {
		return plan
	}
	return nil
}

// A byPlanner strategy works with the planner's own builder, and so never in a race.
type byPlanner func() *search.Answer

// Search implements [search.Strategy].
func (f byPlanner) Search(*search.Worker, search.Problem) *search.Answer { return f() }

// elimination refutes g if the rewrites do, once its variables are bound. On a chain of
// twenty if-else diamonds that add constants, eliminating the numbers one by one is linear,
// and clause learning exponential.
func (a *agenda) elimination(g *goal) search.Strategy {
	return byPlanner(func() *search.Answer {
		if f := a.shapeOf(g); !a.Exists(f.Args, f).Is(false) {
			return nil
		}
		return &search.Answer{}
	})
}

// emptySets looks for a model of g in which all sets are empty. That folds every
// membership, so little is left of the formula.
func (a *agenda) emptySets(g *goal) search.Strategy {
	return byPlanner(func() *search.Answer {
		inner := a.newAgenda()
		p := inner.withEmptySets(g.Problem, site{})
		if inner.visit(p.goal) != satisfied {
			return nil
		}
		return &search.Answer{Satisfiable: true, Model: p.model}
	})
}

// strategyForTests returns the one strategy that the tuning asks for, or the
// explicit one if that cannot take g.
func (a *agenda) strategyForTests(g *goal) search.Strategy {
	first := a.options.FirstRound
	switch only := a.options.Only; {
	case only == Forward:
		return rounds[skeleton.Strategy]{first, oneWayRound(forward.Search)}
	case only == Backward:
		return rounds[skeleton.Strategy]{first, oneWayRound(backward.Search)}
	case only == Clauses:
		return a.shapeLearner(g)
	case g.Shortest:
	case only == IC3:
		return rounds[ic3.Strategy]{first, ic3Round}
	case only == Buckets:
		plan, ok := buckets.NewPlan(a.b, g.Formula, len(g.Formula.Args))
		if ok {
			return plan
		}
	}
	return explicit.Strategy{}
}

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
			OperationSteps: steps / tuning.OperationFraction,
			AutomataSteps:  steps,
			SkeletonSteps:  4*steps + tuning.FirstRound, // a round without a skeleton is lost, so it gets plenty
			ShortWords:     skeleton.Turn{Search: forward.Search, Steps: steps / 4},
			Turns:          []skeleton.Turn{{Search: only, Steps: max(steps, tuning.FirstRound)}},
		}
	}
}

func ic3Round(steps int64) ic3.Strategy {
	return ic3.Strategy{OperationSteps: steps / tuning.OperationFraction, Steps: steps}
}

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
	for steps := r.first; ; steps = min(tuning.TurnGrowth*steps, budget.Unlimited/tuning.TurnGrowth) {
		answer := r.round(steps).Search(w, p)
		if answer != nil {
			return answer
		}
	}
}

package plan

// This file is the one place that says who works on a goal, when, and for how long.

import (
	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/core"
	"github.com/selkie-solver/selkie/internal/expr"
	"github.com/selkie-solver/selkie/internal/lower"
	"github.com/selkie-solver/selkie/internal/presburger"
	"github.com/selkie-solver/selkie/internal/search"
	"github.com/selkie-solver/selkie/internal/tuning"
)

// A stage is a point in the life of a goal.
type stage uint8

const (
	// The goal is the user's expression, or else a shape that is not split yet. Its
	// entrants race with the lowering, the splitting, and all that follows from those.
	asExpression stage = 1 << iota
	asShape
	// The goal cannot be split further. Most are easy, and not worth setting up a race,
	// so the first pass has one entrant.
	inFirstPass
	inLaterPasses
)

// A row enters a strategy.
type row struct {
	name    Strategy // its switch: see [Tuning]
	engines engines
	stages  stage
	when    func(*agenda, *goal) bool // nil for always
	// start returns the strategy, or nil if that turns out not to apply.
	start func(*agenda, *goal) search.Strategy
	// alone, if not nil, is the steps for which it has the goal to itself, once.
	alone func(*agenda) int64
	// share, if not nil, is its part of the race that follows.
	share func(*agenda, *goal) share
}

// schedule returns the table. Of the rows that apply, the first leads the race.
func schedule() [13]row {
	const searching = inFirstPass | inLaterPasses
	return [...]row{
		{Zeros, auto, asExpression, holdsAtZero, (*agenda).zeros, likeFirstPass, nil},
		{Presburger, auto, asExpression, isPresburger, (*agenda).presburger, likeFirstPass, wholeShare},
		{Clauses, auto, asExpression, suitsGates, (*agenda).rootLearner, likeLowering, clausesShare},
		{Clauses, auto, asShape, isComplete, (*agenda).shapeLearner, likeLowering, clausesShare},
		{Elimination, auto, asExpression | asShape, hasLearnerOfNumbers, (*agenda).elimination, likeLowering, nil},
		{Presburger, auto, asExpression, onlyComparesNumbers, (*agenda).presburgerOfNumbers, nil, afterFirstPass},

		{Terms, lazyOnly, searching, nil, (*agenda).lazyRounds, nil, wholeShare},
		{Automata, auto | explicitOnly, searching, nil, (*agenda).explicit, nil, wholeShare},
		{EmptySets, auto, inLaterPasses, hasSetsOfAnySize, (*agenda).emptySets, likeFirstPass, nil},
		{Skeleton, auto, inLaterPasses, nil, (*agenda).combinedRounds, nil, searchesShare},
		{Buckets, auto | explicitOnly, inLaterPasses, isWide, (*agenda).buckets, nil, bucketsShare},
		{Clauses, auto, inLaterPasses, clausesMayHelp, (*agenda).shapeLearner, nil, wholeShare},
		{IC3, auto, inLaterPasses, wantsAnyModel, (*agenda).ic3Rounds, nil, ic3Share},
	}
}

// maxLanes is the most rows that race at one stage.
const maxLanes = 5

// applies reports whether r is for g at a stage.
func (r *row) applies(a *agenda, g *goal, at stage) bool {
	isOn := (a.options.Off|g.withdrawn)&r.name == 0 && a.options.Only == 0
	return r.stages&at != 0 && r.engines.have(a.options.Engine) && isOn && (r.when == nil || r.when(a, g))
}

// stepsInPass returns the steps for each search in the next pass, given those of
// the last, and the number of searches that it left open. One easy goal may
// settle the formula, so no search gets all the time while another waits.
func stepsInPass(last int64, open int) int64 {
	if open == 1 {
		return budget.Unlimited / tuning.PassGrowth
	}
	return min(tuning.PassGrowth*last, budget.Unlimited/tuning.PassGrowth)
}

// The conditions.

// suitsGates reports whether a root may well do without automata. If it cannot, a circuit
// still helps with theories, and with terms that the automata would have to count far for.
func suitsGates(a *agenda, g *goal) bool {
	f := g.root.formula
	switch {
	case len(g.root.vars) == 0 && !f.Has(expr.Quantifiers|expr.Machines):
		return false // it is a constant
	case !f.Has(expr.DeepQuantifiers):
		return true
	}
	return f.Has(expr.Indirect) && f.Has(expr.LargeConstants) || lower.HasTheoryAtoms(a.b, f)
}

func isPresburger(a *agenda, g *goal) bool {
	return !g.Shortest && g.root.formula.Has(expr.Machines) && presburger.Suits(a.b, g.root.formula)
}

func onlyComparesNumbers(a *agenda, g *goal) bool {
	return !g.Shortest && !g.root.formula.Has(expr.Machines) && presburger.Suits(a.b, g.root.formula)
}

func isComplete(a *agenda, g *goal) bool {
	return g.kind == unsplit || !g.site.learning && a.classifier.Profile(a.b, g.Formula).Complete
}

func hasLearnerOfNumbers(_ *agenda, g *goal) bool {
	return g.learner != nil && g.learner.solver != nil && g.learner.solver.Complete() && !g.hasMachines()
}

// clausesMayHelp reports whether clause learning is worth a lane on a formula that also
// needs automata.
func clausesMayHelp(a *agenda, g *goal) bool {
	return !g.site.learning && (g.hasLargeConstants() || a.classifier.Profile(a.b, g.Formula).Atoms >= tuning.ManyAtoms)
}

func wantsAnyModel(_ *agenda, g *goal) bool { return !g.Shortest }

func hasSetsOfAnySize(_ *agenda, g *goal) bool { return !g.Shortest && has(g.Formula, core.SortSet) }

func isWide(_ *agenda, g *goal) bool {
	return !g.Shortest && len(g.Formula.Args) > tuning.MinTracksSaved
}

// The steps alone.

// likeLowering is a few times what it took to lower the formula.
func likeLowering(a *agenda) int64 {
	if a.options.FirstRound != tuning.FirstRound {
		return a.steps // a test wants the race
	}
	return min(a.steps, tuning.MaxStepsAlone) + tuning.AloneTimesLowering*a.lowering
}

func likeFirstPass(*agenda) int64 { return tuning.FirstRound }

// The shares.

// whole is the share of the leader: the explicit strategy, or the splitting. While it
// keeps finishing automata it is the likeliest to win, so the others then get less.
const whole = 6

// wholeShare also suits package presburger: automata win where it must try many residues.
func wholeShare(*agenda, *goal) share { return fixed(whole) }

func searchesShare(*agenda, *goal) share { return share{flowing: whole / 3, stalled: whole} }

func bucketsShare(*agenda, *goal) share { return share{flowing: whole / 2, stalled: whole} }

// afterFirstPass lets the rewrites and small automata go first. They settle most formulas
// over numbers in a tenth of the steps of package presburger.
func afterFirstPass(a *agenda, _ *goal) share {
	return share{flowing: whole, stalled: whole, delay: 2 * a.options.FirstRound}
}

// clausesShare is large on a formula that clause learning can decide, since it wins nearly
// all of those. Automata are better at some circuits, such as long chains of exclusive or,
// but seldom where they must count far, or do arithmetic.
func clausesShare(_ *agenda, g *goal) share {
	switch {
	case g.learner.solver != nil && !g.learner.solver.Complete():
		return fixed(whole / 3)
	case g.hasLargeConstants() || g.hasMachines():
		return fixed(32 * whole)
	}
	return fixed(4 * whole)
}

// ic3Share is large on a wide formula, where IC3 is the best hope, and three of its steps
// take the time of one in a product. On another it wins only by a lucky approximation,
// which comes early.
func ic3Share(a *agenda, g *goal) share {
	if len(g.Formula.Args) >= tuning.WideVariables {
		return share{flowing: 3 * whole / 2, stalled: 3 * whole, delay: tuning.RoundsBeforeIC3 * a.options.FirstRound}
	}
	return share{flowing: whole / 6, stalled: whole / 6, delay: tuning.RoundsBeforeIC3 * a.options.FirstRound}
}

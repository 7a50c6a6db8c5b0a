// Package ic3 searches the product of many small automata without building
// it. It learns clauses about the combinations of their states that cannot be
// reached, until those are an inductive invariant or a word is found. The method is
// Bradley's IC3, also called property-directed reachability.
//
// It wins on wide conjunctions, such as temporal specifications, where the other
// searches must list the letters or the states of the product. It has no rule for a
// universal quantifier: that has to become an automaton, or be approximated by one.
package ic3

import (
	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/core"
	"github.com/selkie-solver/selkie/internal/dfa"
	"github.com/selkie-solver/selkie/internal/search"
	"github.com/selkie-solver/selkie/internal/search/explicit"
	"github.com/selkie-solver/selkie/internal/search/skeleton"
	"github.com/selkie-solver/selkie/internal/tuning"
)

// Strategy is one round of the search. It gives up on a problem that asks for a
// shortest model.
type Strategy struct {
	// The steps for one operation on the automata of universal quantifiers, and for
	// each of the skeleton, an approximation of it, and a search of that. The search
	// of an exact skeleton has no limit.
	OperationSteps, Steps int64
}

// Search implements [search.Strategy]. It gives up if more steps might help.
func (s Strategy) Search(w *search.Worker, p search.Problem) *search.Answer {
	b := w.Budget
	defer b.Release(b.Held())
	if p.Shortest {
		return nil
	}
	k, ok := s.skeleton(w, p)
	if !ok {
		return nil
	}
	approximator := skeleton.NewApproximator(b, k.Problem, s.OperationSteps)
	for _, side := range []skeleton.Side{skeleton.Lower, skeleton.Upper} {
		approximation := k.Problem
		if !b.Try(s.Steps, func() { approximation.Root = approximator.Node(k.Root, side) }) {
			continue
		}
		steps := s.Steps
		if approximator.Exact() {
			steps = budget.Unlimited
		}
		var word dfa.Word
		var found bool
		if !b.Try(steps, func() { word, found = findWord(b, approximation) }) {
			continue
		}
		if approximator.Exact() || found == (side == skeleton.Lower) {
			return k.Answer(b, word, found)
		}
	}
	return nil
}

// skeleton opens every outermost existential quantifier of p.
func (s Strategy) skeleton(w *search.Worker, p search.Problem) (k skeleton.Skeleton, ok bool) {
	b := w.Budget
	needed, optional := explicit.New(w), explicit.New(w)
	defer needed.Allow(s.OperationSteps, b.Steps()+s.Steps/2)()
	defer optional.Allow(tuning.SmallOperation, b.Steps()+s.Steps/2)()
	leaves := func(shape *core.Shape, order []int, polarity skeleton.Polarity) explicit.Partial {
		switch {
		case shape.IsAtom(), polarity == skeleton.Inner, shape.Op == core.Exists && polarity == skeleton.Negative:
			return needed.BuildPartly(shape, order)
		case shape.Height == 0 || shape.Op == core.Exists:
			if whole := optional.BuildPartly(shape, order); isSmall(whole) {
				return whole
			}
		}
		return explicit.Partial{}
	}
	ok = b.Try(s.Steps, func() { k = skeleton.Build(b, p, leaves, core.MaxVars) })
	return k, ok
}

func isSmall(p explicit.Partial) bool {
	return len(p.Automata) == 1 && len(p.Rest) == 0 && p.Automata[0].States()+len(p.Automata[0].Nodes()) <= tuning.SmallAutomaton
}

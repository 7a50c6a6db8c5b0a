package skeleton

import (
	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/core"
	"github.com/selkie-solver/selkie/internal/dfa"
	"github.com/selkie-solver/selkie/internal/search"
	"github.com/selkie-solver/selkie/internal/search/explicit"
	"github.com/selkie-solver/selkie/internal/tuning"
)

// A Search returns a word that solves p, if there is one.
type Search func(b *budget.Budget, p Problem) (dfa.Word, bool)

// Strategy is the paper's combination of the explicit and the lazy procedure. It
// builds the automata that are cheap, and searches the skeleton above them.
type Strategy struct {
	// Innermost builds automata only for quantifier-free sub-formulas and
	// innermost quantifiers.
	Innermost bool
	// The steps for one operation on automata, for all of them, and for making the skeleton.
	OperationSteps, AutomataSteps, SkeletonSteps int64

	// ShortWords, if it has steps, first looks for a word of a few letters.
	ShortWords Turn
	// Turns follow, in order.
	Turns []Turn
}

// A Turn is a search, and the steps that it gets.
type Turn struct {
	Search Search
	Steps  int64
}

// Search implements [search.Strategy]. It gives up if more steps might help.
func (s Strategy) Search(w *search.Worker, p search.Problem) *search.Answer {
	b := w.Budget
	defer b.Release(b.Held())
	k, ok := s.Skeleton(w, p)
	if !ok {
		return nil
	}
	// Without quantifiers, a search never looks ahead of the letter that it picks.
	if s.ShortWords.Steps > 0 && len(k.Free) < len(k.Kinds) {
		if answer := k.searchShortWords(b, s.ShortWords); answer != nil {
			return answer
		}
	}
	return k.searchInTurn(b, s.Turns)
}

// Skeleton builds the automata that s has steps for, and the skeleton above them,
// unless that takes too many steps as well. The caller releases its memory.
func (s Strategy) Skeleton(w *search.Worker, p search.Problem) (k Skeleton, ok bool) {
	b := w.Budget
	c := explicit.New(w)
	lift := c.Allow(s.OperationSteps, b.Steps()+s.AutomataSteps)
	defer lift()
	if !s.Innermost {
		// What does not fit in memory is left to the searches.
		_ = search.Attempt(b, budget.Unlimited, func() { c.BuildPartly(p.Formula.Shape, search.Identity(len(p.Formula.Args))) })
	}
	ok = b.Try(s.SkeletonSteps, func() { k = Build(b, p, s.leaves(c), tuning.MaxOpenedQuantifiers) })
	k.final = s.Innermost && !c.GaveUp()
	return k, ok
}

func (s Strategy) leaves(c *explicit.Compiler) Leaves {
	return func(shape *core.Shape, order []int, _ Polarity) explicit.Partial {
		innermost := shape.Height == 0 || shape.Height == 1 && shape.Op == core.Exists
		if s.Innermost && !innermost {
			return explicit.Partial{}
		}
		return c.BuildPartly(shape, order)
	}
}

// searchShortWords returns a model of a few letters, or nil.
func (k Skeleton) searchShortWords(b *budget.Budget, turn Turn) (answer *search.Answer) {
	defer b.Release(b.Held())
	_ = search.Attempt(b, turn.Steps, func() { // the other searches may need less memory
		for length := int32(1); length <= tuning.MaxShortWord && answer == nil; length++ {
			if word, found := turn.Search(b, k.Within(b, length)); found {
				answer = k.Answer(b, word, found)
			}
		}
	})
	return answer
}

// searchInTurn returns the first answer. If every search runs out of memory, so does it.
func (k Skeleton) searchInTurn(b *budget.Budget, turns []Turn) *search.Answer {
	var answer *search.Answer
	var outOfMemory []error
	for _, turn := range turns {
		if k.final {
			turn.Steps = budget.Unlimited
		}
		err := search.Attempt(b, turn.Steps, func() {
			word, found := turn.Search(b, k.Problem)
			answer = k.Answer(b, word, found)
		})
		if answer != nil {
			return answer
		}
		if err != nil {
			outOfMemory = append(outOfMemory, err)
		}
	}
	if len(outOfMemory) == len(turns) {
		budget.Stop(outOfMemory[len(outOfMemory)-1])
	}
	return nil
}

// Answer returns the answer for the formula from the result of a search.
func (k Skeleton) Answer(b *budget.Budget, word dfa.Word, found bool) *search.Answer {
	if !found {
		return &search.Answer{}
	}
	values := search.Decode(b, word, k.Kinds)
	model := make([]search.Value, len(k.Params))
	for i, track := range k.Params {
		model[i] = values[track]
	}
	return &search.Answer{Satisfiable: true, Model: model}
}

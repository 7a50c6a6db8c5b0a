package skeleton

import (
	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/core"
	"github.com/selkie-solver/selkie/internal/dfa"
	"github.com/selkie-solver/selkie/internal/search"
	"github.com/selkie-solver/selkie/internal/search/explicit"
)

// A Search returns a word that solves p, if there is one.
type Search func(b *budget.Budget, p Problem) (dfa.Word, bool)

// Strategy is the paper's combination of the explicit and the lazy procedure. It
// builds the automata that are cheap, and searches the skeleton above them.
type Strategy struct {
	// Innermost builds automata only for quantifier-free sub-formulas and
	// innermost quantifiers.
	Innermost bool
	// Searches are tried in turn.
	Searches []Search

	// The steps for one operation on automata, for all of them, for making the
	// skeleton, and for each search.
	OperationSteps, AutomataSteps, SkeletonSteps, SearchSteps int64
}

// Search implements [search.Strategy]. It gives up if more steps might help.
func (s Strategy) Search(w *search.Worker, p search.Problem) *search.Answer {
	defer w.Budget.Release(w.Budget.Held())
	k, ok := s.Skeleton(w, p)
	if !ok {
		return nil
	}
	steps := s.SearchSteps
	if k.final {
		steps = budget.Unlimited
	}
	return k.searchInTurn(w.Budget, s.Searches, steps)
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
	ok = b.Try(s.SkeletonSteps, func() { k = Build(b, p, s.leaves(c)) })
	k.final = s.Innermost && !c.GaveUp()
	return k, ok
}

func (s Strategy) leaves(c *explicit.Compiler) Leaves {
	if s.Innermost {
		return InnermostLeaves(c)
	}
	return c.BuildPartly
}

// InnermostLeaves returns the paper's choice of leaves: quantifier-free
// sub-formulas and innermost quantifiers, as far as the allowance of c goes.
func InnermostLeaves(c *explicit.Compiler) Leaves {
	return func(s *core.Shape, order []int) explicit.Partial {
		if s.Height == 0 || s.Height == 1 && s.Op == core.Exists {
			return c.BuildPartly(s, order)
		}
		return explicit.Partial{}
	}
}

// searchInTurn returns the first answer. If every search runs out of memory, so does it.
func (k Skeleton) searchInTurn(b *budget.Budget, searches []Search, steps int64) *search.Answer {
	var answer *search.Answer
	var outOfMemory []error
	for _, find := range searches {
		err := search.Attempt(b, steps, func() {
			word, found := find(b, k.Problem)
			answer = k.answer(b, word, found)
		})
		if answer != nil {
			return answer
		}
		if err != nil {
			outOfMemory = append(outOfMemory, err)
		}
	}
	if len(outOfMemory) == len(searches) {
		budget.Stop(outOfMemory[len(outOfMemory)-1])
	}
	return nil
}

// answer returns the answer for the formula from the result of a search.
func (k Skeleton) answer(b *budget.Budget, word dfa.Word, found bool) *search.Answer {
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

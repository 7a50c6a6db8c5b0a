package ws1s

import (
	"slices"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/choice"
	"github.com/selkie-solver/selkie/internal/dfa"
	"github.com/selkie-solver/selkie/internal/plan"
	"github.com/selkie-solver/selkie/internal/tuning"
)

// A uniformSampler draws a size, and then each model of that size with the same chance.
type uniformSampler struct {
	formula *node
	words   *modelWords
	census  *dfa.Census
	lengths []int // of the words that the census has

	complete bool // whether no word is longer
	// missesLargeNumbers says that the sizes beyond the census are more than longer
	// values of the same kind.
	missesLargeNumbers bool
}

// newUniform returns nil if that is too costly, or if only encodings that are not
// canonical satisfy f.
func (s *sampler) newUniform(f Formula, free Vars) (u *uniformSampler, err error) {
	conjuncts := []Formula{f}
	for _, w := range wholesOf(free) {
		conjuncts = append(conjuncts, encodingOf(w).Canonical())
	}
	canonical := And(conjuncts...)
	if err := Validate(canonical); err != nil {
		return nil, err
	}
	u = &uniformSampler{formula: nodeOf(f)}
	_, err = NewSolver(s.within(budget.Unlimited)...).run(s.ctx, func(session *session) {
		steps := int64(tuning.UniformSteps)
		if countsFar(session.b, f) {
			steps = tuning.FirstAutomatonSteps
		}
		u.words = session.modelWordsWithin(canonical, steps)
		if u.words != nil {
			u.count(session.b)
		}
	})
	if err != nil || len(u.lengths) == 0 {
		return nil, unlessLimit(err)
	}
	const cellBytes = 8
	s.held += u.words.automaton.Size() + cellBytes*u.census.Cells()
	return u, nil
}

func (u *uniformSampler) count(b *budget.Budget) {
	a := u.words.automaton
	if a.IsConst(false) {
		return
	}
	longest, finite := dfa.LongestWord(b, a)
	u.census = dfa.NewCensus(b, a, u.words.kinds)
	u.complete = finite && u.census.Cells()*int64(longest) <= tuning.MaxCensusCells
	for !finite || u.census.Longest() < longest {
		if !u.complete && (len(u.lengths) == tuning.UsualSizes || u.census.Cells() > tuning.MaxCensusCells) {
			break
		}
		u.census.Extend(b)
		if length := u.census.Longest(); u.census.Has(length) {
			u.lengths = append(u.lengths, length)
		}
	}
	isPlainNumber := func(v Var) bool {
		_, isNumber := v.(*NatVar)
		return isNumber && v.expr().Whole() == nil
	}
	u.missesLargeNumbers = !u.complete && (finite || len(u.lengths) < tuning.UsualSizes || slices.ContainsFunc(u.words.free, isPlainNumber))
}

// drawLength favours small sizes among endless ones. Among few it favours the largest,
// which has a limit's edge and, for a signed word, all negative values.
func (u *uniformSampler) drawLength(source choice.Source) int {
	n := len(u.lengths)
	if !u.complete {
		return u.lengths[source.Small(n)]
	}
	const oneIn = 8 // draws that are added for the largest
	return u.lengths[min(source.Below(n+n/oneIn), n-1)]
}

func (u *uniformSampler) draw(b *budget.Budget, length int, source choice.Source) *plan.Model {
	return &plan.Model{Values: u.words.model(b, u.census.Draw(b, length, source)).values}
}

package plan

import (
	"slices"

	"github.com/selkie-solver/selkie/internal/core"
	"github.com/selkie-solver/selkie/internal/dd"
	"github.com/selkie-solver/selkie/internal/dfa"
	"github.com/selkie-solver/selkie/internal/search"
	"github.com/selkie-solver/selkie/internal/search/explicit"
	"github.com/selkie-solver/selkie/internal/tuning"
)

// usePrefixes finds the sets that one of the conjuncts keeps free of gaps, as
// the positions of a string are, and lets the others read them only up to the
// first gap. Their automata then stop at the end of the string, instead of
// following every set with holes that the conjunction rules out in the end.
func (s *splitter) usePrefixes(conjuncts []core.Formula) []core.Formula {
	var witness map[core.Var]int // the conjunct that rules out gaps
	for i, f := range conjuncts {
		if len(conjuncts) > 1 && s.rulesOutGaps(f) {
			if witness == nil {
				witness = map[core.Var]int{}
			}
			witness[f.Args[0]] = i
		}
	}
	if witness == nil {
		return conjuncts
	}
	for i, f := range conjuncts {
		values := core.Identity(f.Args)
		for j, v := range f.Args {
			if w, ok := witness[v]; ok && w != i {
				values[j].Prefix = true
			}
		}
		conjuncts[i] = s.Substitute(f, values)
	}
	return conjuncts
}

func (s *splitter) rulesOutGaps(f core.Formula) (yes bool) {
	if len(f.Args) != 1 || f.Args[0].Sort() != core.SortSet || f.Height == 0 || f.Size > tuning.MaxGapFormula || !relatesPositions(f) {
		return false
	}
	// The automaton of 1*0+1, followed by anything.
	gap := dfa.New([]int{0},
		[]dd.Node{{Lo: dd.Leaf(1), Hi: dd.Leaf(0)}, {Lo: dd.Leaf(1), Hi: dd.Leaf(2)}},
		[]dd.Ref{0, 1, dd.Leaf(2)}, []bool{false, false, true})
	// With a large constant the automaton may not fit, and the answer is then no.
	_ = search.Attempt(s.b, tuning.MaxGapSteps, func() {
		_, found := dfa.Witness(s.b, dfa.And, explicit.New(s.worker).Build(f.Local(), []int{0}), gap)
		yes = !found
	})
	return yes
}

// relatesPositions reports whether the small formula f has an atom on two
// positions. Without one it can only fix a set, which is not worth an automaton.
func relatesPositions(f core.Formula) bool {
	if f.Op == core.Less || f.Op == core.Equal || f.Op == core.In && f.K > 0 {
		return true
	}
	return slices.ContainsFunc(f.Kids, relatesPositions)
}

package dfa

import (
	"slices"

	"github.com/selkie-solver/selkie/internal/budget"
)

// Projections returns each method of a projection on its own, by name.
func Projections(a *DFA, kind Kind, tracks ...int) map[string]func(*budget.Budget) *DFA {
	methods := map[string]func(*budget.Budget) *DFA{
		"subsets": func(b *budget.Budget) *DFA {
			s := b.Scratch()
			defer s.Close()
			return Minimize(b, erase(s, a, tracks, kind).subsets(a.tracks))
		},
		"reversal": func(b *budget.Budget) *DFA {
			s := b.Scratch()
			defer s.Close()
			return erase(s, a, tracks, kind).reversal(a.tracks)(b)
		},
	}
	if len(tracks) > 1 {
		methods["one by one"] = func(b *budget.Budget) *DFA { return projectOneByOne(b, a, tracks) }
	}
	return methods
}

// MinimizeColliding is one attempt of [Minimize], in which all states get one label.
func MinimizeColliding(b *budget.Budget, a *DFA) *DFA { return minimizeFrom(b, a, 1, 1) }

// Same reports whether x and y are built alike. Two results of [Minimize] are
// exactly when their languages are equal.
func Same(x, y *DFA) bool {
	return slices.Equal(x.tracks, y.tracks) && slices.Equal(x.accept, y.accept) &&
		slices.Equal(x.roots, y.roots) && slices.Equal(x.nodes, y.nodes)
}

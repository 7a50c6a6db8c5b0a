package regular

import (
	"slices"

	"github.com/selkie-solver/selkie/internal/check/emptiness"
	"github.com/selkie-solver/selkie/internal/sat"
)

// CheckLemma implements [sat.Theory].
func (t *Theory) CheckLemma(clause []sat.Lit) error {
	var denied emptiness.Literals
	for _, l := range clause {
		switch a, isAtom := t.atoms[l.Var()]; {
		case !isAtom:
		case a.Y == None:
			denied.Matches = append(denied.Matches, emptiness.Match{X: int(a.X), Machine: a.Matcher, Pattern: a.Matcher.Pattern, Holds: l.Negated()})
		default:
			denied.Equalities = append(denied.Equalities, emptiness.Equality{X: int(a.X), Y: int(a.Y), Holds: l.Negated()})
		}
	}
	for _, b := range t.bounds {
		// A constant has no literal in the clause, and is what it is.
		if holds := b.lit == sat.True || slices.Contains(clause, b.lit.Not()); holds || b.lit == sat.False || slices.Contains(clause, b.lit) {
			denied.Bounds = append(denied.Bounds, emptiness.Bound{X: int(b.x), Y: int(b.y), K: b.k, Holds: holds})
		}
	}
	return denied.Refute()
}

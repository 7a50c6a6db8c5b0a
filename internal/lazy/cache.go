package lazy

import (
	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/dd"
	"github.com/selkie-solver/selkie/internal/tuning"
)

// A cache holds recent tests of subsumption. There are quadratically many, so a
// new one evicts the old one in its slot, and the slots grow with the terms.
type cache []outcome

// An outcome says whether b subsumes a. It holds the complement of b's bits if not.
type outcome struct{ a, b Term }

// cacheSlots returns the least size of a cache for n terms.
func cacheSlots(n int) int {
	return max(min(tuning.SubsumptionSlotsPerTerm*n, tuning.SubsumptionSlots), n/tuning.TermsPerSubsumptionSlot)
}

func (c cache) slot(a, b Term) *outcome {
	return &c[dd.Node{Lo: dd.Ref(a), Hi: dd.Ref(b)}.Hash()&uint32(len(c)-1)]
}

// recall looks up a ⊑ b.
func (s *Store) recall(a, b Term) (holds, ok bool) {
	if len(s.subsumes) == 0 {
		return false, false
	}
	v := *s.subsumes.slot(a, b)
	return v.b == b, v.a == a && (v.b == b || v.b == ^b)
}

func (s *Store) remember(a, b Term, holds bool) {
	if !s.uses(Caching) {
		return
	}
	if n := len(s.nodes); len(s.subsumes) < cacheSlots(n) {
		grown := budget.Make[outcome](s.b, dd.SlotsFor(cacheSlots(n)))
		s.b.Free(budget.SizeOf(s.subsumes))
		s.subsumes = grown
	}
	v := outcome{a, b}
	if !holds {
		v.b = ^b
	}
	*s.subsumes.slot(a, b) = v
}

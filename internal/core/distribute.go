package core

// A quantifier goes into the cases of a disjunction, and takes the atoms beside it,
// its guards, along:
//
//	∃x: x < y ∧ (x ∈ S ∨ x + 1 ∈ T)   is   (∃x: x < y ∧ x ∈ S) ∨ (∃x: x < y ∧ x + 1 ∈ T)
//
// Each projection then has fewer tracks, and a case that defines x needs none.

import (
	"slices"

	"github.com/selkie-solver/selkie/internal/tuning"
)

// guardedDisjunction returns the index of the only conjunct that is not an atom,
// if it is a disjunction and it is cheap to copy the others into it; or else -1.
func (c *Builder) guardedDisjunction(conjuncts []Formula) int {
	compound := func(f Formula) bool { return !f.IsAtom() }
	i := slices.IndexFunc(conjuncts, compound)
	if i < 0 || !conjuncts[i].IsOr() || slices.ContainsFunc(conjuncts[i+1:], compound) {
		return -1
	}
	// The copies differ from path to path, so the cost follows the size as a tree.
	copies := int64(len(conjuncts)-1) * int64(conjuncts[i].Size)
	if copies > max(tuning.DistributionGrowth*c.written, tuning.FreeDistribution) {
		return -1
	}
	return i
}

// distribute returns ∃q: guards ∧ or, by ∃x: G ∧ (A ∨ B) = (∃x: G ∧ A) ∨ (∃x: G ∧ B).
//
// Cases over the same variables stay together, if each would keep its quantifier.
// In their joint subset construction the first to hold ends all the others, and
// apart each could grow exponentially. If that is all of them, it declines. Closed
// cases go apart all the same: each is decided once for all that are like it, and
// again the first to hold ends the others.
func (q block) distribute(guards []Formula, or Formula) (Formula, bool) {
	var cases []Formula
	var groups [][]Formula
	groupOf := map[uint64]int{}
	guarded := func(f Formula) Formula { return q.And(append(guards, f)...) }
	for _, kid := range or.Kids {
		f := kid.With(or.Args).Not()
		g := q.over(guarded(f))
		if g.Is(true) {
			return g, true
		}
		if g.Height <= f.Height || len(g.Args) == 0 {
			cases = append(cases, g)
			continue
		}
		key := hashOfSet(guarded(f).Args) // a collision only keeps more cases together
		i, ok := groupOf[key]
		if !ok {
			i = len(groups)
			groups = append(groups, nil)
			groupOf[key] = i
		}
		groups[i] = append(groups[i], f)
	}
	if len(groups) == 1 && len(cases) == 0 {
		return Formula{}, false
	}
	for _, group := range groups {
		cases = append(cases, q.over(guarded(q.Or(group...))))
	}
	return q.Or(cases...), true
}

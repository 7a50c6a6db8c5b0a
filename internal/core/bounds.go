package core

import (
	"math"
	"slices"

	"github.com/selkie-solver/selkie/internal/tuning"
)

// betweenBounds eliminates ∃x from conjuncts that only bound x from below and
// above, as Fourier and Motzkin did: there is such an x if each lower bound
// leaves room under each upper bound. So
//
//	∃x: y < x ∧ x < z ∧ x ≤ 9   is   y + 1 < z ∧ y < 9
//
// It declines if a constant would overflow, and if there would be many more
// conjuncts than before, unless q insists.
func (q block) betweenBounds(x Var, conjuncts []Formula) (gaps []Formula, ok bool) {
	var lower, upper []Sum // lower < x ≤ upper
	for _, f := range conjuncts {
		if f.Op != AtMost && f.Op != Less || f.K == math.MaxInt64 {
			return nil, false
		}
		c := comparisonOf(f, x)
		if c.neg {
			lower = append(lower, c.bound)
		} else {
			upper = append(upper, c.bound)
		}
	}
	if !slices.ContainsFunc(lower, func(l Sum) bool { return l.K >= -1 }) {
		lower = append(lower, Number(-1)) // no other bound says that x is not negative
	}
	lower = q.tightest(lower, func(a, b int64) int64 { return max(a, b) })
	upper = q.tightest(upper, func(a, b int64) int64 { return min(a, b) })
	if len(lower) > tuning.FewBounds && len(upper) > tuning.FewBounds && !q.insist {
		return nil, false
	}
	for _, l := range lower {
		for _, u := range upper {
			if _, fits := add(l.K, -u.K); !fits {
				return nil, false
			}
			q.b.Alloc(formulaBytes)
			gaps = append(gaps, q.Less(l, u))
		}
	}
	return gaps, true
}

// tightest leaves one of bounds for each variable, and one for the constants.
func (c *Builder) tightest(bounds []Sum, tighter func(a, b int64) int64) []Sum {
	c.b.Step(len(bounds))
	c.table.reset()
	kept := bounds[:0]
	for _, bound := range bounds {
		if i, ok := c.table.get(bound.Var); ok {
			kept[i].K = tighter(kept[i].K, bound.K)
			continue
		}
		c.table.set(bound.Var, int32(len(kept)))
		kept = append(kept, bound)
	}
	return kept
}

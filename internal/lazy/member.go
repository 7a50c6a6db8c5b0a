package lazy

import "github.com/selkie-solver/selkie/internal/budget"

// HasEmptyWord reports whether ε ∈ e. Every search comes down to this test. It
// unfolds the stars in e until both approximations agree on ε, which then
// decides: [mem:approx]. The other rules of membership apply to terms without
// quotients, as those are made: see [Store.hasEmptyWord].
func (s *Store) HasEmptyWord(e *Expr) bool {
	s.improveUntil(func() bool { return s.hasEmptyWord(e.lower) == s.hasEmptyWord(e.upper) }, e)
	return s.hasEmptyWord(e.lower)
}

// hasEmptyWord reports whether ε ∈ t. It is the length 0 in the bounds of t, which
// [Store.leaf] and [Store.inner] set, and [Store.bounds] complements.
func (s *Store) hasEmptyWord(t Term) bool { return s.bounds(t).must&emptyWord != 0 }

// improveUntil improves some expressions in rounds, until their approximations
// decide a question. The stride doubles from round to round, so the work on
// approximations that turn out too weak is in proportion to the work that was needed.
func (s *Store) improveUntil(decided func() bool, es ...*Expr) {
	if decided() {
		s.b.Counts.CacheHits++
		return
	}
	stride := max(s.config.Stride, 1)
	if !s.uses(Approximation) {
		stride = budget.Unlimited
	}
	for {
		s.beginRound(stride)
		for _, e := range es {
			s.improve(e)
		}
		if decided() {
			return
		}
		stride = min(2*stride, budget.Unlimited)
	}
}

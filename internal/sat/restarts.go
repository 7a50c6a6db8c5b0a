package sat

// A restart takes back the guesses, so that early ones that were bad do not last.
// Refutations and models want different policies, so the solver takes turns between
// two modes, as CaDiCaL does.
//
// The focused mode restarts whenever the latest learnt clauses have more glue than
// is usual, and soon forgets old conflicts. The stable mode restarts seldom, and
// guesses each variable as it was in the longest trail that had no conflict.

import (
	"math/bits"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/tuning"
)

type restarts struct {
	stable   bool
	turns    int64 // of either mode, that have ended
	inTurn   int64 // conflicts
	sinceOne int64 // conflicts since the last restart
	afresh   bool  // see Port.Restart

	// Averages of the glue, and the number of clauses that they have seen.
	recentGlue, usualGlue float64
	learnt                int64

	stableRestarts uint64 // in this turn
	targetSize     int    // the length of the trail that the targets come from
}

// count counts a conflict, whose learnt clause has the given glue.
func (r *restarts) count(glue int) {
	r.inTurn++
	r.sinceOne++
	r.learnt++
	// The conversions forbid fused operations, which would round differently on some machines.
	r.recentGlue += float64((float64(glue) - r.recentGlue) / float64(min(r.learnt, tuning.RecentGlueWindow)))
	r.usualGlue += float64((float64(glue) - r.usualGlue) / float64(min(r.learnt, tuning.UsualGlueWindow)))
}

func (r *restarts) decay() float64 {
	if r.stable {
		return tuning.StableDecay
	}
	return tuning.FocusedDecay
}

func (r *restarts) turnIsOver() bool { return r.inTurn >= tuning.ModeConflicts*(1+r.turns/2) }

func (r *restarts) due() bool {
	switch {
	case r.sinceOne < tuning.FocusedInterval:
		return false
	case r.turnIsOver():
		return true
	case r.stable:
		return r.sinceOne >= tuning.StableInterval && uint64(r.sinceOne) >= tuning.StableInterval*luby(r.stableRestarts+1)
	}
	return r.recentGlue >= tuning.GlueMargin*r.usualGlue
}

// luby returns member i, from 1 up, of the sequence 1, 1, 2, 1, 1, 2, 4, 1, …, which
// is within a logarithmic factor of the best fixed interval. Its first 2^k - 1
// members are the first 2^(k-1) - 1 twice, and then 2^(k-1).
func luby(i uint64) uint64 {
	half := uint64(1) << (bits.Len64(i) - 1)
	if i == 2*half-1 {
		return half
	}
	return luby(i - half + 1)
}

// restart takes back the guesses, but for so many assumptions and those that would
// be made again at once.
func (s *Solver) restart(assumptions int) {
	r := &s.restarts
	r.sinceOne = 0
	r.targetSize = 0
	r.stableRestarts++
	if r.turnIsOver() {
		r.stable = !r.stable
		r.turns++
		r.inTurn = 0
		r.stableRestarts = 0
	}
	if len(s.trail) == s.Vars() {
		return
	}
	next := s.mostActive()
	level := assumptions
	for level < s.level() && !s.order.before(next, s.trail[s.levels[level]].Var()) {
		level++
	}
	s.backtrack(level)
}

// saveTargets is called at a conflict of the present level, so the levels before had none.
func (s *Solver) saveTargets() {
	size := int(s.levels[s.level()-1])
	if !s.restarts.stable || size <= s.restarts.targetSize {
		return
	}
	s.restarts.targetSize = size
	s.b.Step(size / budget.ReadsPerStep)
	for _, l := range s.trail[:size] {
		s.vars[l.Var()].target = s.truth[l.Var().Lit()]
	}
}

// startAfresh goes back to level 0, and forgets all activities and phases.
func (s *Solver) startAfresh() {
	s.backtrack(0)
	s.b.Step(s.Vars())
	s.restarts = restarts{}
	s.order.reset()
	for v := range s.vars {
		s.SetPhase(Var(v).Lit().Not())
	}
}

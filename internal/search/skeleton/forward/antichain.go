package forward

import (
	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/dd"
	"github.com/selkie-solver/selkie/internal/tuning"
)

// To show that one automaton is included in another, the search visits residuals
// such as p ∧ ¬∃q ∧ ¬∃r: a state of the first, and states of the second that must
// all reject. Every word of that residual is one of p ∧ ¬∃q too, so once the search
// has that, it needs no other with p and more negated conjuncts beside ¬∃q.

// An antichain holds the residuals with negated conjuncts that the search has
// taken up, in lists by their other conjuncts.
type antichain struct {
	lists       dd.Lists[residual] // the other conjuncts
	latest      []int32            // by list: a member
	members     []member
	all, others []residual // scratch
}

type member struct {
	residual residual
	earlier  int32 // in the same list, or none
}

// admit adds r to a, and reports true, unless a member has only some of its conjuncts.
func (a *antichain) admit(s *store, r residual) bool {
	a.all = s.appendConjuncts(a.all[:0], r)
	a.others = budget.Grow(s.b, a.others[:0], len(a.all))
	s.b.Step(len(a.all) / budget.ItemsPerStep)
	for _, c := range a.all {
		if !c.negated() {
			a.others = append(a.others, c)
		}
	}
	if len(a.others) == len(a.all) {
		return true
	}
	list, added := a.lists.Add(s.b, a.others)
	if added {
		a.latest = budget.Append(s.b, a.latest, none)
	}
	i := a.latest[list]
	for compared := 0; i != none && compared < tuning.MaxComparedResiduals; compared++ {
		a.others = s.appendConjuncts(a.others[:0], a.members[i].residual)
		s.b.Scan(len(a.others))
		if isSubset(a.others, a.all) {
			s.b.Counts.Pruned++
			return false
		}
		i = a.members[i].earlier
	}
	a.members = budget.Append(s.b, a.members, member{r, a.latest[list]})
	a.latest[list] = int32(len(a.members) - 1)
	return true
}

// isSubset compares two ascending lists.
func isSubset(few, many []residual) bool {
	for _, r := range many {
		if len(few) > 0 && few[0] == r {
			few = few[1:]
		}
	}
	return len(few) == 0
}

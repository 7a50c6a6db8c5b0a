package sat

import (
	"fmt"
	"slices"

	"github.com/selkie-solver/selkie/internal/audit"
	"github.com/selkie-solver/selkie/internal/check/drup"
)

// An auditor checks a proof as it comes.
type auditor struct{ clauses drup.Checker[Lit] }

func (a *auditor) Input(clause []Lit) { a.clauses.Add(clause) }

func (a *auditor) Lemma(theory Theory, clause []Lit) {
	if err := theory.CheckLemma(clause); err != nil {
		audit.Fail(fmt.Sprintf("a lemma of %T is wrong: %v", theory, err))
	}
	a.clauses.Add(clause)
}

func (a *auditor) Learn(clause []Lit) {
	if !a.clauses.Implies(clause) {
		audit.Fail(fmt.Sprintf("the learnt clause %v does not follow by unit propagation", clause))
	}
	a.clauses.Add(clause)
}

func (a *auditor) Delete(clause []Lit) {
	audit.Assert(a.clauses.Delete(clause), "a deleted clause is in the proof")
}

// checkAnswer ends the proof of a refutation, or checks a model.
func (s *Solver) checkAnswer(satisfiable bool, assumptions []Lit) {
	switch {
	case satisfiable:
		s.checkInvariants()
		if a, ok := s.proof.(*auditor); ok {
			audit.Assert(a.clauses.SatisfiedBy(s.Holds), "a model satisfies the clauses")
		}
		for _, l := range assumptions {
			audit.Assert(s.Holds(l), "a model satisfies the assumptions")
		}
	case s.refuted:
		s.proof.Learn(nil)
	default:
		if s.level() > 0 {
			s.recordImplied(s.trail[s.levels[0]:])
		}
		denial := slices.Clone(assumptions)
		for i, l := range denial {
			denial[i] = l.Not()
		}
		s.proof.Learn(denial)
	}
}

func (s *Solver) checkInvariants() {
	s.checkTrail()
	s.checkWatches()
	s.checkOrder()
}

func (s *Solver) checkTrail() {
	seen := make([]bool, s.Vars())
	level := 0
	for i, l := range s.trail {
		for level < s.level() && int(s.levels[level]) <= i {
			level++
		}
		audit.Assert(s.truth[l] == yes && s.truth[l.Not()] == no, "the trail is true")
		audit.Assert(s.levelOf(l) == level && !seen[l.Var()], "a variable is on the trail once, at its level")
		if why := s.vars[l.Var()].reason; level > 0 && why != noReason && !why.isTheory() {
			for _, cause := range s.explain(l, why)[1:] {
				audit.Assert(s.truth[cause] == no && seen[cause.Var()], "a reason was false before its literal was true")
			}
		}
		seen[l.Var()] = true
	}
	for v, state := range s.vars {
		audit.Assert(seen[v] == s.Assigned(Var(v)), "what is set is on the trail")
		audit.Assert(state.mark == unmarked, "no mark outlasts an analysis")
	}
}

func (s *Solver) checkWatches() {
	watches := make([]int8, len(s.pool))
	for l, list := range s.watches {
		for _, w := range list {
			if w.clause != binary {
				audit.Assert(slices.Contains(s.lits(w.clause)[:2], Lit(l)), "a clause is watched at its first two literals")
				watches[w.clause]++
			}
		}
	}
	for at := clause(0); int(at) < len(s.pool); at = s.after(at) {
		audit.Assert(watches[at] == 2 || s.pool[at+glueField] == explanation, "a clause has two watches")
	}
}

func (s *Solver) checkOrder() {
	o := &s.order
	for i, v := range o.heap {
		audit.Assert(int(o.ranks[v].place) == i && !o.before(v, o.heap[max(i-1, 0)/2]), "the order is a heap")
	}
	for v, r := range o.ranks {
		audit.Assert(r.place != absent || s.Assigned(Var(v)), "a variable that is not set may be guessed")
	}
}

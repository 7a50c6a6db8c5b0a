package counting

// Where a cap is loose, plain search is the quicker, and where it is tight, the search
// for cores. So the two take ever longer turns. The sum whose cores are sought is the
// one that has taken most of the plain search's conflicts.

import (
	"github.com/selkie-solver/selkie/internal/sat"
	"github.com/selkie-solver/selkie/internal/tuning"
)

// solve steers [sat.Solver.Solve].
func (t *Theory) solve(assumptions []sat.Lit) (satisfiable bool) {
	t.lift(nil) // in case the last call was interrupted
	var descents map[*side]*descent
	for conflicts := t.firstTurn; ; conflicts = 2*conflicts + 1 {
		t.forgive()
		start := t.budget().Steps()
		if outcome, _ := t.port.Search(conflicts, assumptions, nil); outcome != sat.Undecided {
			return outcome == sat.Satisfiable
		}
		s := t.mostBlamed(len(assumptions), tuning.MinBlamePerConflict*conflicts)
		if s == nil {
			continue
		}
		if descents == nil {
			descents = map[*side]*descent{}
		}
		if descents[s] == nil {
			descents[s] = t.newDescent(s, assumptions)
		}
		if d := descents[s]; !d.ended {
			t.lift(s.sum)
			t.port.Forget(tuning.MaxClauseAmongCores)
			found := d.run(tuning.CoresShare*(t.budget().Steps()-start), tuning.CoresShare*conflicts)
			t.lift(nil)
			if found && t.confirm(s.sum, conflicts, assumptions) {
				return true
			}
		}
	}
}

// lift has the bounds on a sum ignored, and those on the last such sum hold again. A
// new search must follow, which looks at that one at level 0.
func (t *Theory) lift(s *sum) {
	if t.lifted != nil {
		t.touch(t.lifted.side(false))
		t.touch(t.lifted.side(true))
	}
	t.lifted = s
}

// confirm looks for a model that gives the terms of s the values that they have.
func (t *Theory) confirm(s *sum, conflicts int64, assumptions []sat.Lit) bool {
	values := make([]sat.Lit, len(s.terms))
	for i, term := range s.terms {
		values[i] = term.Lit.NotIf(!t.solver.Holds(term.Lit))
	}
	outcome, _ := t.port.Search(conflicts, assumptions, values)
	return outcome == sat.Satisfiable
}

// blame counts the literals of a clause that the cap of a side has led to.
func (t *Theory) blame(s *side, literals int) {
	if len(t.levels) == 0 || s.sum.ofCore {
		return
	}
	if s.blame == 0 {
		t.blamed = append(t.blamed, s)
	}
	s.blame += int64(literals)
}

func (t *Theory) forgive() {
	for _, s := range t.blamed {
		s.blame = 0
	}
	t.blamed = t.blamed[:0]
}

// mostBlamed returns the side that has at least some blame, and more than all others
// together, if there is one and the first so many levels give it its cap.
func (t *Theory) mostBlamed(levels int, least int64) *side {
	var total int64
	for _, s := range t.blamed {
		total += s.blame
	}
	for _, s := range t.blamed {
		if s.blame >= least && 2*s.blame > total && s.cap != uncapped && int(s.level) <= levels {
			return s
		}
	}
	return nil
}

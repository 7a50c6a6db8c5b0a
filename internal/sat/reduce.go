package sat

// Learnt clauses slow propagation down, so from time to time most of them go.

import (
	"cmp"
	"slices"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/tuning"
)

// The glues of clauses that the next compaction drops.
const (
	deleted     = -1
	explanation = -2 // from a theory; it has no watches
)

type reductions struct {
	done int64
	// The conflicts and the steps at the last one.
	conflicts, steps int64
}

func (s *Solver) reductionDue() bool {
	const harmless = 1 << 20 // literals of explanations
	r := &s.reductions
	return s.conflicts-r.conflicts >= tuning.FirstReduction+r.done*tuning.ReductionGrowth || s.explained > harmless+len(s.pool)/2
}

// reduce drops the worst three quarters of the learnt clauses that nothing protects,
// and all clauses that are true for good. It works at level 0, where no reason is ever read.
func (s *Solver) reduce() {
	s.backtrack(0)
	s.vivify(s.b.Steps() - s.reductions.steps)
	s.reductions = reductions{s.reductions.done + 1, s.conflicts, s.b.Steps()}

	s.dropSatisfied()
	var unprotected []clause
	for at := clause(0); int(at) < len(s.pool); at = s.after(at) {
		if glue := s.pool[at+glueField]; glue > tuning.GoodGlue || glue > tuning.KeptGlue && s.pool[at+usedField] == 0 {
			unprotected = append(unprotected, at)
		}
	}
	budget.SortStable(s.b, unprotected, s.worseFirst)
	for _, at := range unprotected[:len(unprotected)-len(unprotected)/4] {
		s.pool[at+glueField] = deleted
	}
	s.compact()
	if s.proof != nil {
		s.checkInvariants()
	}
}

// dropSatisfied marks the clauses that are true, at level 0. Compaction relies on it, since
// only such a clause may keep watching a literal that is false.
func (s *Solver) dropSatisfied() {
	for at := clause(0); int(at) < len(s.pool); at = s.after(at) {
		s.b.Step(1 + len(s.lits(at))/budget.ReadsPerStep)
		if s.pool[at+glueField] >= 0 && slices.ContainsFunc(s.lits(at), s.Holds) {
			s.pool[at+glueField] = deleted
		}
	}
}

func (c *clauseStore) after(at clause) clause { return at + headerSize + clause(c.pool[at+sizeField]) }

func (c *clauseStore) worseFirst(x, y clause) int {
	return cmp.Or(
		cmp.Compare(c.pool[x+usedField], c.pool[y+usedField]),
		cmp.Compare(c.pool[y+glueField], c.pool[x+glueField]),
		cmp.Compare(c.pool[y+sizeField], c.pool[x+sizeField]))
}

// compact closes the gaps of deleted clauses, and watches the others anew.
func (s *Solver) compact() {
	for l, list := range s.watches {
		s.b.Step(1 + len(list)/budget.ReadsPerStep)
		s.watches[l] = slices.DeleteFunc(list, func(w watch) bool { return w.clause != binary })
	}
	end := clause(0)
	for at := clause(0); int(at) < len(s.pool); {
		s.b.Step(1)
		next := s.after(at)
		if glue := s.pool[at+glueField]; glue < 0 {
			if glue == deleted {
				s.b.Free(watchBytes)
			}
			if s.proof != nil {
				s.proof.Delete(s.lits(at))
			}
		} else {
			copy(s.pool[end:], s.pool[at:next])
			s.pool[end+usedField] = max(0, s.pool[end+usedField]-1)
			s.watch(end, s.lits(end)[0], s.lits(end)[1])
			end += next - at
		}
		at = next
	}
	s.pool = s.pool[:end]
	s.explained = 0
	s.vivified = int(end)
}

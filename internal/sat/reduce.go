package sat

import (
	"cmp"
	"slices"

	"github.com/selkie-solver/selkie/internal/budget"
)

// Learnt clauses slow propagation down, so from time to time half of them go. The
// interval grows, which lets the solver keep all that a proof needs in the end.
const (
	firstReduction  = 2000 // conflicts
	reductionGrowth = 300
	keptGlue        = 2 // a clause of no more glue is kept for ever
)

// The glues of clauses that the next compaction drops.
const (
	deleted     = -1
	explanation = -2 // which has no watches
)

func (s *Solver) reductionDue() bool {
	const harmless = 1 << 20 // literals of explanations
	return s.conflicts >= firstReduction+s.nextReduction || s.explained > harmless+len(s.pool)/2
}

// reduce drops the worse half of the learnt clauses, and all that are true for
// good. It works at level 0, where no reason is ever read.
func (s *Solver) reduce() {
	s.backtrack(0)
	s.reductions++
	s.nextReduction = s.conflicts + s.reductions*reductionGrowth

	var learnt []clause
	for at := clause(0); int(at) < len(s.pool); at = s.after(at) {
		s.b.Step(1 + len(s.lits(at))/scansPerStep)
		switch {
		case s.pool[at+glueField] == explanation:
		case slices.ContainsFunc(s.lits(at), s.Holds):
			s.pool[at+glueField] = deleted
		case s.pool[at+glueField] > keptGlue:
			learnt = append(learnt, at)
		}
	}
	budget.SortStable(s.b, learnt, s.worseFirst)
	for _, at := range learnt[:len(learnt)/2] {
		s.pool[at+glueField] = deleted
	}
	s.compact()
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
		s.b.Step(1 + len(list)/scansPerStep)
		s.watches[l] = slices.DeleteFunc(list, func(w watch) bool { return w.clause != binary })
	}
	end := clause(0)
	for at := clause(0); int(at) < len(s.pool); {
		s.b.Step(1)
		next := s.after(at)
		switch s.pool[at+glueField] {
		case explanation:
		case deleted:
			s.b.Free(watchBytes)
		default:
			copy(s.pool[end:], s.pool[at:next])
			s.pool[end+usedField] = 0
			s.watch(end, s.lits(end)[0], s.lits(end)[1])
			end += next - at
		}
		at = next
	}
	s.pool = s.pool[:end]
	s.explained = 0
}

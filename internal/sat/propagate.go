package sat

// A clause is watched at its first two literals. It needs a look only when one of
// those becomes false: then another literal takes its place, or else the other
// watched one must be true. Backtracking leaves the watches as they are.

import "github.com/selkie-solver/selkie/internal/budget"

// propagate sets the last literal of each clause whose others are false, and
// returns a false clause if it finds one.
func (s *Solver) propagate() []Lit {
	for s.propagated < len(s.trail) {
		falsified := s.trail[s.propagated].Not()
		s.propagated++
		s.b.Step(1 + len(s.watches[falsified])/budget.ItemsPerStep)
		if conflict := s.visitWatches(falsified); conflict != nil {
			return conflict
		}
	}
	return nil
}

// visitWatches looks at the clauses that watch a literal which has become false.
// Most of the solver's time is spent here.
func (s *Solver) visitWatches(falsified Lit) (conflict []Lit) {
	truth, pool := s.truth, s.pool
	list := s.watches[falsified]
	kept := 0
	for i, w := range list {
		list[kept] = w
		kept++
		if truth[w.blocker] == yes {
			continue
		}
		other, why := w.blocker, binaryReason(falsified)
		if w.clause != binary {
			head := (*[headerSize + 2]Lit)(pool[w.clause:])
			other = head[headerSize] ^ head[headerSize+1] ^ falsified // the other of the first two
			why = reason(w.clause)
			list[kept-1].blocker = other
			if truth[other] == yes {
				continue
			}
			lits := pool[w.clause+headerSize:][:head[sizeField]]
			head[headerSize] = other
			if j := notFalse(truth, lits, int(head[searchField])); j > 0 {
				next := lits[j]
				head[searchField] = Lit(j)
				head[headerSize+1] = next
				lits[j] = falsified
				s.watches[next] = append(s.watches[next], watch{other, w.clause})
				kept--
				continue
			}
			head[headerSize+1] = falsified
		}
		if truth[other] == no {
			conflict = s.explain(other, why)
			kept += copy(list[kept:], list[i+1:])
			break
		}
		s.assign(other, why)
	}
	s.watches[falsified] = list[:kept]
	return conflict
}

// notFalse returns the index of an unwatched literal that is not false, or else 0.
// It goes round from where the last search has ended, or a long clause would take
// quadratic time to become false.
func notFalse(truth []truth, lits []Lit, start int) int {
	for j := start; j < len(lits); j++ {
		if truth[lits[j]] != no {
			return j
		}
	}
	for j := 2; j < start; j++ {
		if truth[lits[j]] != no {
			return j
		}
	}
	return 0
}

package sat

// A clause is watched at its first two literals. It needs a look only when one of
// those becomes false: then another literal takes its place, or else the other
// watched one must be true. Backtracking leaves the watches as they are.

import (
	"math"

	"github.com/selkie-solver/selkie/internal/budget"
)

// A clause of three or more literals is its offset in the pool. One of two
// literals lives in its watches alone.
type clause int32

// A clause in the pool is these fields, and then its literals.
const (
	sizeField = iota
	glueField // 0 unless it is learnt: see analysis.go
	usedField // 1 if a conflict has used it since the last reduction
	headerSize
)

// A reason is why a literal is true: a clause that starts with it or, if negative,
// the complement of the other literal in a binary clause. The very lowest stand for
// the theories, until one is asked to explain.
type reason int32

// noReason marks a guess. As a binary clause it would have the literal True.
const noReason reason = -1

func binaryReason(other Lit) reason { return reason(^other) }

func theoryReason(p *Port) reason { return math.MinInt32 + reason(p.index) }

func (r reason) isTheory() bool { return r < math.MinInt32+maxTheories }

// A watch is a clause, with a literal that makes a look needless while it is true.
type watch struct {
	blocker Lit
	clause  clause // or binary
}

const binary clause = -1

type clauseStore struct {
	pool    []Lit
	watches [][]watch // by literal
	spare   []watch   // room for new lists
	pair    [2]Lit    // scratch: a binary clause
	sorted  []Lit     // scratch: a clause being added

	postponed []Lit // clauses from the theories, each after its length
	explained int   // what their explanations take of the pool

	reductions, nextReduction int64
}

// watchBytes is what the two watches of a clause take, with their spare room.
const watchBytes = 32

func (c *clauseStore) lits(at clause) []Lit {
	return c.pool[at+headerSize:][:c.pool[at+sizeField]]
}

// shortWatchList is a number of watches that most literals never pass.
const shortWatchList = 4

// newWatchList cuts a short list from a larger slice, since a small problem would
// otherwise spend its time in the allocator.
func (c *clauseStore) newWatchList() []watch {
	const (
		minLists = 2       // those of True
		maxLists = 1 << 10 // so that little of the last slice goes unused
	)
	if len(c.spare) == 0 {
		c.spare = make([]watch, shortWatchList*min(minLists+len(c.watches), maxLists))
	}
	list := c.spare[:0:shortWatchList]
	c.spare = c.spare[shortWatchList:]
	return list
}

// store adds a clause of two or more literals, and returns it as the reason of the first.
func (s *Solver) store(lits []Lit, glue int) reason {
	s.b.Alloc(watchBytes)
	if len(lits) == 2 {
		s.watch(binary, lits[0], lits[1])
		return binaryReason(lits[1])
	}
	at := s.allocate(lits, glue)
	s.watch(at, lits[0], lits[1])
	return reason(at)
}

func (s *Solver) allocate(lits []Lit, glue int) clause {
	at := clause(len(s.pool))
	s.pool = budget.Grow(s.b, s.pool, headerSize+len(lits))
	s.pool = append(s.pool, Lit(len(lits)), Lit(glue), 0)
	s.pool = append(s.pool, lits...)
	return at
}

// reasonOf returns why the variable of l is set. It asks a theory only once, and keeps
// its explanation as a clause that is not watched.
func (s *Solver) reasonOf(l Lit) reason {
	v := l.Var()
	why := s.causes[v].reason
	if why.isTheory() {
		lits := s.ports[why-math.MinInt32].explain(s.phaseOf(v))
		why = reason(s.allocate(lits, explanation))
		s.explained += headerSize + len(lits)
		s.causes[v].reason = why
	}
	return why
}

func (c *clauseStore) watch(at clause, first, second Lit) {
	c.watches[first] = append(c.watches[first], watch{second, at})
	c.watches[second] = append(c.watches[second], watch{first, at})
}

// propagate sets the last literal of each clause whose others are false, and
// returns a false clause if it finds one.
func (s *Solver) propagate() []Lit {
	for s.propagated < len(s.trail) {
		falsified := s.trail[s.propagated].Not()
		s.propagated++
		s.b.Step(1 + len(s.watches[falsified])/watchesPerStep)
		if conflict := s.visitWatches(falsified); conflict != nil {
			return conflict
		}
	}
	return nil
}

// visitWatches looks at the clauses that watch a literal which has become false.
// Most of the solver's time is spent here.
func (s *Solver) visitWatches(falsified Lit) (conflict []Lit) {
	truth := s.truth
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
			lits := s.lits(w.clause)
			other = lits[0] ^ lits[1] ^ falsified // the other of the first two
			why = reason(w.clause)
			list[kept-1].blocker = other
			if truth[other] == yes {
				continue
			}
			lits[0], lits[1] = other, falsified
			if j := firstNotFalse(truth, lits); j < len(lits) {
				lits[1], lits[j] = lits[j], falsified
				s.watches[lits[1]] = append(s.watches[lits[1]], watch{other, w.clause})
				kept--
				continue
			}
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

// firstNotFalse returns the index of the first unwatched literal that is not
// false, or the length of lits.
func firstNotFalse(truth []truth, lits []Lit) int {
	j := 2
	for j < len(lits) && truth[lits[j]] == no {
		j++
	}
	return j
}

// explain returns the clause of a reason for l, with l first. It is valid until the next call.
func (c *clauseStore) explain(l Lit, why reason) []Lit {
	if why < 0 {
		c.pair = [2]Lit{l, Lit(^why)}
		return c.pair[:]
	}
	return c.lits(clause(why))
}

package sat

import (
	"math"

	"github.com/selkie-solver/selkie/internal/budget"
)

// A clause of three or more literals is its offset in the pool. One of two
// literals lives in its watches alone.
type clause int32

// A clause in the pool is these fields, and then its literals.
const (
	sizeField   = iota
	glueField   // 0 unless it is learnt: see analysis.go
	usedField   // for how many more reductions it counts as used by a conflict
	searchField // where the last search for a literal to watch has ended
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

func (r reason) port() int { return int(r - math.MinInt32) }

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
	vivified  int   // where the clauses start that are new since the last reduction
}

// firstLiterals is the first room of a list of clauses, which spares a small problem its copies.
const firstLiterals = 64

// watchBytes is what the two watches of a clause take, with their spare room.
const watchBytes = 32

func (c *clauseStore) lits(at clause) []Lit {
	return c.pool[at+headerSize:][:c.pool[at+sizeField]]
}

// addWatch appends to the watches of l. It cuts short lists from a larger slice, since
// a small problem would otherwise spend its time in the allocator.
func (c *clauseStore) addWatch(l Lit, w watch) {
	const (
		short    = 4       // watches, which most literals never pass
		maxLists = 1 << 10 // so that little of the last slice goes unused
	)
	if c.watches[l] == nil {
		if len(c.spare) == 0 {
			c.spare = make([]watch, short*min(cap(c.watches)/2, maxLists))
		}
		c.watches[l] = c.spare[:0:short]
		c.spare = c.spare[short:]
	}
	c.watches[l] = append(c.watches[l], w)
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
	s.pool = budget.Grow(s.b, s.pool, max(headerSize+len(lits), firstLiterals-len(s.pool)))
	s.pool = append(s.pool, Lit(len(lits)), Lit(glue), 0, 2)
	s.pool = append(s.pool, lits...)
	return at
}

// keepExplanation copies a clause of a theory to the pool, without watches.
func (s *Solver) keepExplanation(lits []Lit) clause {
	s.explained += headerSize + len(lits)
	return s.allocate(lits, explanation)
}

// reasonOf returns why the variable of l is set. It asks a theory only once.
func (s *Solver) reasonOf(l Lit) reason {
	why := s.vars[l.Var()].reason
	if why.isTheory() {
		why = s.askTheory(l.Var())
	}
	return why
}

func (s *Solver) askTheory(v Var) reason {
	lits := s.ports[s.vars[v].reason.port()].explain(s.trueLit(v))
	why := reason(s.keepExplanation(lits))
	s.vars[v].reason = why
	return why
}

func (c *clauseStore) watch(at clause, first, second Lit) {
	c.addWatch(first, watch{second, at})
	c.addWatch(second, watch{first, at})
}

// explain returns the clause of a reason for l, with l first. It is valid until the next call.
func (c *clauseStore) explain(l Lit, why reason) []Lit {
	if why < 0 {
		c.pair = [2]Lit{l, Lit(^why)}
		return c.pair[:]
	}
	return c.lits(clause(why))
}

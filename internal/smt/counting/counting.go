// Package counting is the theory of weighted sums of literals, with atoms such as
// 3a + 2b + ¬c ≥ 4, for the clause learner. They are also called pseudo-Boolean
// constraints.
//
// A sum has two sides: the weight of its true literals, and that of its false ones.
// An atom that is false caps the first, and one that is true the second. The atom
// above lets the false literals weigh at most 2. So it implies a, and once c is true
// it implies b as well.
//
// Clause learning alone is poor at showing that a long sum cannot be small. For that
// the theory looks for cores: see cores.go.
package counting

import (
	"math"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/sat"
	"github.com/selkie-solver/selkie/internal/tuning"
)

// A Theory holds sums and the atoms on them.
type Theory struct {
	solver *sat.Solver
	port   *sat.Port

	byKey map[string]*sum
	vars  []variable // by variable, up to the last that the theory watches
	fresh []*sum     // that are yet to be attached

	history []snapshot
	levels  []int // where each level starts in history
	touched []*side

	clause      []sat.Lit
	certificate certificate // of the latest clause

	firstTurn int64   // in conflicts
	lifted    *sum    // whose bounds are ignored, or nil
	blamed    []*side // whose blame is not 0
}

// A side is the true literals of a sum, or the false ones.
type side struct {
	sum     *sum
	negated bool // whether it is the false ones
	state
	counted []Term // whose weights it has, in order, as true literals
	touched bool
	blame   int64 // see turns.go

	rewriting *rewriting // or nil
}

// A state is what backtracking restores of a side.
type state struct {
	weight  int64
	cap     int64   // the least of the true bounds on weight
	bound   sat.Lit // that says so
	level   int32   // of bound
	count   int32   // the length of counted
	scanned int32   // the first so many terms are set
}

type snapshot struct {
	side *side
	state
}

// A variable is what the theory knows of one.
type variable struct {
	uses []use
	// If it is an atom, it says sum ≥ k.
	sum *sum
	k   int64
	why reason // if the theory has implied it
}

// A use is a term of a sum.
type use struct {
	sum  *sum
	term Term
}

// A reason says that the first count literals of a side weigh more than most, which a
// bound forbids together with the negation of the implied literal.
type reason struct {
	side  *side
	bound sat.Lit
	count int32
	most  int64
}

// New returns a theory of the solver that has no sums.
func New(solver *sat.Solver) *Theory {
	t := &Theory{solver: solver, byKey: map[string]*sum{}, firstTurn: tuning.ConflictsBeforeCores}
	t.port = solver.AddTheory(t)
	return t
}

func (t *Theory) budget() *budget.Budget { return t.solver.Budget() }

// Push implements [sat.Theory].
func (t *Theory) Push() { t.levels = append(t.levels, len(t.history)) }

// Backtrack implements [sat.Theory].
func (t *Theory) Backtrack(levels int) {
	start := t.levels[levels]
	t.budget().Step((len(t.history) - start) / budget.ItemsPerStep)
	for i := len(t.history) - 1; i >= start; i-- {
		old := &t.history[i]
		old.side.state = old.state
		old.side.counted = old.side.counted[:old.count]
	}
	t.history = t.history[:start]
	t.levels = t.levels[:levels]
}

// Suggest implements [sat.Theory].
func (t *Theory) Suggest(sat.Var) (sat.Lit, bool) { return 0, false }

// FinalCheck implements [sat.Theory]. Propagate misses no conflict.
func (t *Theory) FinalCheck() bool { return true }

// Propagate implements [sat.Theory].
func (t *Theory) Propagate(lits []sat.Lit) (conflict []sat.Lit) {
	for _, l := range lits {
		v := &t.vars[l.Var()]
		t.budget().Step(1 + len(v.uses)/budget.ItemsPerStep)
		for _, u := range v.uses {
			t.count(u, l)
		}
		if v.sum != nil {
			t.tighten(l)
		}
	}
	t.attachFresh()
	for _, s := range t.touched {
		s.touched = false
		switch {
		case conflict != nil || s.sum == t.lifted:
		case s.weight > s.cap:
			conflict = t.explain(s.bound.Not(), reason{s, s.bound, s.count, s.cap})
		default:
			t.implyTerms(s)
			t.implyAtoms(s)
		}
	}
	t.touched = t.touched[:0]
	return conflict
}

// touch is called before a side changes. Propagate then looks at it.
func (t *Theory) touch(s *side) {
	if !s.touched {
		s.touched = true
		t.touched = append(t.touched, s)
		t.history = budget.Append(t.budget(), t.history, snapshot{s, s.state})
	}
}

// count puts a term on its side, now that l is true.
func (t *Theory) count(u use, l sat.Lit) {
	s := u.sum.side(l != u.term.Lit)
	t.touch(s)
	s.counted = append(s.counted, Term{l, u.term.Weight})
	s.count++
	s.weight += u.term.Weight
}

// capOf returns the side that a literal of an atom caps, and the cap.
func (t *Theory) capOf(bound sat.Lit) (*side, int64) {
	v := &t.vars[bound.Var()]
	if bound.Negated() {
		return v.sum.side(false), v.k - 1
	}
	return v.sum.side(true), v.sum.total - v.k
}

func (t *Theory) tighten(bound sat.Lit) {
	if s, most := t.capOf(bound); most < s.cap {
		t.touch(s)
		s.cap = most
		s.bound = bound
		s.level = int32(len(t.levels))
	}
}

// uncapped is the cap of a side that has no bound.
const uncapped = math.MaxInt64

// implyTerms keeps from a side the terms that are too heavy for it.
func (t *Theory) implyTerms(s *side) {
	terms := s.sum.terms
	for ; int(s.scanned) < len(terms) && terms[s.scanned].Weight > s.cap-s.weight; s.scanned++ {
		t.budget().StepEvery(budget.ItemsPerStep, int(s.scanned))
		term := terms[s.scanned]
		t.imply(term.Lit.NotIf(!s.negated), reason{s, s.bound, s.count, s.cap - term.Weight})
	}
}

// implyAtoms denies the loosest bound that a side has outgrown. The clauses between
// the atoms of the sum do the rest.
func (t *Theory) implyAtoms(s *side) {
	if bound, ok := s.loosestBroken(); ok {
		_, most := t.capOf(bound)
		t.imply(bound.Not(), reason{s, bound, s.count, most})
	}
}

// imply leaves a false literal alone. Its negation has yet to be counted, and the
// conflict shows then.
func (t *Theory) imply(l sat.Lit, why reason) {
	if !t.solver.Assigned(l.Var()) {
		t.vars[l.Var()].why = why
		t.port.Imply(l)
	}
}

// Explain implements [sat.Theory].
func (t *Theory) Explain(l sat.Lit) []sat.Lit { return t.explain(l, t.vars[l.Var()].why) }

// explain returns the clause of a reason for l. It leaves out the latest literals
// that it can do without.
func (t *Theory) explain(l sat.Lit, why reason) []sat.Lit {
	counted := why.side.counted[:why.count]
	t.budget().Step(1 + len(counted)/budget.ItemsPerStep)
	t.clause = append(t.clause[:0], l)
	if why.bound != l.Not() {
		t.clause = append(t.clause, why.bound.Not())
	}
	spare := -why.most - 1
	for _, term := range counted {
		spare += term.Weight
	}
	for i := len(counted) - 1; i >= 0; i-- {
		if term := counted[i]; term.Weight <= spare {
			spare -= term.Weight
		} else {
			t.clause = append(t.clause, term.Lit.Not())
		}
	}
	t.certificate = certificate{bounds: [2]sat.Lit{why.bound}}
	t.blame(why.side, len(t.clause))
	return t.clause
}

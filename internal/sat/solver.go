// Package sat decides sets of clauses by conflict-driven clause learning, with
// theories that give a meaning to some of the variables.
//
// The solver guesses a literal, and propagates the clauses that have one literal
// left. When a clause is false, it resolves that with the reasons of its literals
// until one literal of the last guess's level remains, and learns the result. With
//
//	¬a ∨ b    ¬b ∨ c    ¬b ∨ ¬c
//
// the guess a gives b and c, and falsifies the third clause. Resolving on c leaves
// ¬b, which is learnt, and gives ¬a with no guess at all.
//
// A stop of the budget leaves a solver in no state to be used again, unless it is
// [ErrInterrupted].
package sat

import (
	"errors"
	"math"
	"slices"

	"github.com/selkie-solver/selkie/internal/audit"
	"github.com/selkie-solver/selkie/internal/budget"
)

// ErrInterrupted is the stop that [Solver.Interrupt] asked for.
var ErrInterrupted = errors.New("interrupted")

// A Solver holds clauses, and what it has learnt from them.
type Solver struct {
	// Interrupt, if not nil, is asked before each guess whether to stop. A later
	// Solve goes on with all that was learnt.
	Interrupt func() bool

	b *budget.Budget
	clauseStore
	theories
	analysis
	order      order
	restarts   restarts
	reductions reductions
	group      group
	proof      proof // or nil

	searching bool    // whether a search is running
	refuted   bool    // whether the clauses have no model
	truth     []truth // by literal
	vars      []variable

	trail      []Lit   // the true literals, oldest first
	levels     []int32 // where each level starts in trail
	propagated int     // the literals of trail whose clauses have been visited

	conflicts int64
}

type variable struct {
	// When and why it was set.
	level  int32
	reason reason

	watchers theorySet
	mark     mark
	phase    bool  // its last value
	target   truth // its value in the longest trail of late: see restarts.go
}

// varBytes is what a variable takes in the solver's slices, with their spare room.
const varBytes = 224

// New returns a solver without clauses, paid for from b.
func New(b *budget.Budget) *Solver {
	s := &Solver{b: b}
	s.contested = noLit
	s.order.increment = 1
	if audit.On {
		s.proof = &auditor{}
	}
	s.NewVar()
	s.Add(True)
	return s
}

// Resume makes b pay for all further work.
func (s *Solver) Resume(b *budget.Budget) { s.b = b }

// Budget returns what pays for the solver's work, and for that of its theories.
func (s *Solver) Budget() *budget.Budget { return s.b }

// Reserve makes room for n more variables at once, which a small problem would
// otherwise spend much of its time on. NewVar pays for them, so n must be small.
func (s *Solver) Reserve(n int) {
	s.truth = slices.Grow(s.truth, 2*n)
	s.vars = slices.Grow(s.vars, n)
	s.trail = slices.Grow(s.trail, s.Vars()+n-len(s.trail))
	s.watches = slices.Grow(s.watches, 2*n)
	s.order.reserve(n)
}

// Vars returns the number of variables.
func (s *Solver) Vars() int { return len(s.vars) }

// NewVar returns a new variable.
func (s *Solver) NewVar() Var {
	const (
		maxVars   = 1 << 29 // a reason holds a literal beside a sign
		firstRoom = 16      // variables, which most checks of an analyser stay below
	)
	if s.Vars() == maxVars {
		budget.Overflow("Boolean variables")
	}
	s.b.Alloc(varBytes)
	s.b.Step(2)
	if len(s.vars) == cap(s.vars) {
		s.Reserve(max(firstRoom, s.Vars()))
	}
	v := Var(s.Vars())
	s.truth = append(s.truth, unset, unset)
	s.vars = append(s.vars, variable{})
	s.watches = append(s.watches, nil, nil)
	s.order.grow()
	return v
}

// Prefer has v guessed before the variables that no conflict has had yet.
func (s *Solver) Prefer(v Var) {
	const fraction = 1e-9 // of what a conflict adds, so that the first one outweighs it
	s.order.add(v, fraction)
}

// SetPhase has the next guess of the variable of l make l true, unless a theory
// suggests otherwise.
func (s *Solver) SetPhase(l Lit) {
	v := &s.vars[l.Var()]
	v.phase = !l.Negated()
	v.target = unset
}

// Holds reports whether l is true in the model that Solve has just found or, for a
// theory, in the present assignment.
func (s *Solver) Holds(l Lit) bool { return s.truth[l] == yes }

// Assigned reports whether v is true or false in the present assignment.
func (s *Solver) Assigned(v Var) bool { return s.truth[v.Lit()] != unset }

// Fixed reports whether l is known to be true in every model.
func (s *Solver) Fixed(l Lit) bool { return s.Holds(l) && s.levelOf(l) == 0 }

// trueLit returns the true literal of a variable that is set.
func (s *Solver) trueLit(v Var) Lit { return v.Lit().NotIf(!s.Holds(v.Lit())) }

func (s *Solver) levelOf(l Lit) int { return int(s.vars[l.Var()].level) }

// Solve reports whether the clauses have a model that the theories accept, and in
// which the assumptions are true. What it learns does not depend on those.
func (s *Solver) Solve(assumptions ...Lit) bool {
	var satisfiable bool
	if s.steer != nil {
		satisfiable = s.steer(assumptions)
	} else {
		satisfiable = s.search(math.MaxInt64, assumptions, nil) == Satisfiable
	}
	if s.proof != nil {
		s.checkAnswer(satisfiable, assumptions)
	}
	if !satisfiable && s.overflowed != "" {
		budget.Overflow(s.overflowed)
	}
	return satisfiable
}

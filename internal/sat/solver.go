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
	"slices"

	"github.com/selkie-solver/selkie/internal/budget"
)

// ErrInterrupted is the stop that [Solver.Interrupt] asked for.
var ErrInterrupted = errors.New("interrupted")

// A Var is a Boolean variable. They are numbered from 0 up.
type Var int32

// A Lit is twice a variable, plus one if it is negated.
type Lit int32

// Variable 0 is true from the start.
const (
	True  Lit = 0
	False Lit = 1
)

// noLit is no literal.
const noLit Lit = -1

// Lit returns the literal that is true when v is.
func (v Var) Lit() Lit { return Lit(v << 1) }

// Var returns the variable of l.
func (l Lit) Var() Var { return Var(l >> 1) }

// Negated reports whether l is true when its variable is false.
func (l Lit) Negated() bool { return l&1 == 1 }

// Not returns the negation of l.
func (l Lit) Not() Lit { return l ^ 1 }

// NotIf returns l, negated if negate is set.
func (l Lit) NotIf(negate bool) Lit {
	if negate {
		return l.Not()
	}
	return l
}

// A truth is the value of a literal.
type truth int8

const (
	unset truth = iota
	yes
	no
)

// A Solver holds clauses, and what it has learnt from them.
type Solver struct {
	// Interrupt, if not nil, is asked before each guess whether to stop. A later
	// Solve goes on with all that was learnt.
	Interrupt func() bool

	b *budget.Budget
	theories
	clauseStore
	analysis
	order order

	searching bool    // whether Solve is running
	refuted   bool    // whether the clauses have no model
	truth     []truth // by literal
	causes    []cause // by variable
	phases    []Lit   // by variable: the literal that was last true

	trail      []Lit   // the true literals, oldest first
	levels     []int32 // where each level starts in trail
	propagated int     // the literals of trail whose clauses have been visited

	conflicts int64
	restarts  restarts
}

// A cause says when and why a variable was set.
type cause struct {
	level  int32
	reason reason
}

// A step of the budget is about one hash-table operation. These are the amounts of
// cheaper work that take as long.
const (
	literalsPerStep = 2 // whose variables are looked up or changed
	watchesPerStep  = 4 // that propagation visits
	scansPerStep    = 8 // literals or watches that are only read, in order
)

// varBytes is what a variable takes in the solver's slices, with their spare room.
const varBytes = 224

// New returns a solver without clauses, paid for from b.
func New(b *budget.Budget) *Solver {
	s := &Solver{b: b}
	s.contested = noLit
	s.order.increment = 1
	s.assign(s.NewVar().Lit(), noReason)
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
	s.causes = slices.Grow(s.causes, n)
	s.phases = slices.Grow(s.phases, n)
	s.marks = slices.Grow(s.marks, n)
	s.watchers = slices.Grow(s.watchers, n)
	s.trail = slices.Grow(s.trail, n)
	s.watches = slices.Grow(s.watches, 2*n)
	s.spare = make([]watch, 2*n*shortWatchList)
	s.order.reserve(n)
}

// Vars returns the number of variables.
func (s *Solver) Vars() int { return len(s.causes) }

// NewVar returns a new variable.
func (s *Solver) NewVar() Var {
	const maxVars = 1 << 29 // a reason holds a literal beside a sign
	if s.Vars() == maxVars {
		budget.Overflow("Boolean variables")
	}
	s.b.Alloc(varBytes)
	s.b.Step(2)
	v := Var(s.Vars())
	s.truth = append(s.truth, unset, unset)
	s.causes = append(s.causes, cause{})
	s.phases = append(s.phases, v.Lit().Not())
	s.marks = append(s.marks, unmarked)
	s.watches = append(s.watches, s.newWatchList(), s.newWatchList())
	s.watchers = append(s.watchers, 0)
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
func (s *Solver) SetPhase(l Lit) { s.phases[l.Var()] = l }

// Holds reports whether l is true in the model that Solve has just found or, for a
// theory, in the present assignment.
func (s *Solver) Holds(l Lit) bool { return s.truth[l] == yes }

// Assigned reports whether v is true or false in the present assignment.
func (s *Solver) Assigned(v Var) bool { return s.truth[v.Lit()] != unset }

// Fixed reports whether l is known to be true in every model.
func (s *Solver) Fixed(l Lit) bool { return s.Holds(l) && s.levelOf(l) == 0 }

// phaseOf returns the true literal of a variable that is set.
func (s *Solver) phaseOf(v Var) Lit { return v.Lit().NotIf(!s.Holds(v.Lit())) }

// Solve reports whether the clauses have a model that the theories accept, and in
// which the assumptions are true. What it learns does not depend on those.
func (s *Solver) Solve(assumptions ...Lit) bool {
	s.searching = true
	defer func() { s.searching = false }()
	satisfiable := s.search(assumptions)
	if !satisfiable && s.overflowed != "" {
		budget.Overflow(s.overflowed)
	}
	return satisfiable
}

func (s *Solver) search(assumptions []Lit) bool {
	s.backtrack(0)
	for !s.refuted {
		if !s.propagateAll() {
			continue
		}
		if s.restarts.due() {
			s.backtrack(min(s.level(), len(assumptions)))
		}
		if s.reductionDue() {
			s.reduce()
			continue
		}
		if s.Interrupt != nil && s.Interrupt() {
			budget.Stop(ErrInterrupted)
		}
		next := s.nextGuess(assumptions)
		switch {
		case next == noLit:
			if s.finalCheck() {
				return true
			}
		case s.truth[next] == no: // an assumption
			return false
		default:
			s.guess(next)
		}
	}
	return false
}

// nextGuess returns the literal of the next level, or noLit if all variables are
// set. Each assumption has a level, even if it is true already.
func (s *Solver) nextGuess(assumptions []Lit) Lit {
	if s.level() < len(assumptions) {
		return assumptions[s.level()]
	}
	for !s.order.empty() {
		s.b.Step(1)
		v := s.order.pop()
		if s.truth[v.Lit()] != unset {
			continue
		}
		if l, ok := s.suggest(v); ok {
			return l
		}
		return s.phases[v]
	}
	return noLit
}

func (s *Solver) level() int { return len(s.levels) }

func (s *Solver) guess(l Lit) {
	s.b.Step(1)
	s.levels = append(s.levels, int32(len(s.trail)))
	for _, p := range s.ports {
		if p.active {
			p.theory.Push()
		}
	}
	if s.truth[l] == unset {
		s.assign(l, noReason)
	}
}

func (s *Solver) assign(l Lit, why reason) {
	s.truth[l] = yes
	s.truth[l.Not()] = no
	s.causes[l.Var()] = cause{int32(s.level()), why}
	s.trail = append(s.trail, l)
}

// propagateAll draws consequences of the trail, and learns from a conflict if it
// finds one. It reports whether there is nothing more to draw. The theories come
// last, since they are the slower.
func (s *Solver) propagateAll() (settled bool) {
	if len(s.postponed) > 0 {
		s.addPostponed()
		return false
	}
	if conflict := s.propagate(); conflict != nil {
		s.resolve(conflict)
		return false
	}
	assigned := len(s.trail)
	for i := 0; i < len(s.ports); i++ { // a theory may add another
		p := s.ports[i]
		if !p.active {
			continue
		}
		if conflict := p.propagate(); conflict != nil {
			s.resolve(conflict)
			return false
		}
		if len(s.trail) != assigned || len(s.postponed) > 0 {
			return false
		}
	}
	return !s.theoriesWait()
}

// backtrack undoes all but so many levels.
func (s *Solver) backtrack(levels int) {
	if levels >= s.level() {
		return
	}
	end := int(s.levels[levels])
	s.b.Step(1 + (len(s.trail)-end)/literalsPerStep)
	for _, l := range s.trail[end:] {
		s.truth[l] = unset
		s.truth[l.Not()] = unset
		s.phases[l.Var()] = l
		s.order.insert(l.Var())
	}
	s.trail = s.trail[:end]
	s.levels = s.levels[:levels]
	s.propagated = end
	for _, p := range s.ports {
		if p.active {
			p.told = min(p.told, end)
			p.theory.Backtrack(levels)
		}
	}
}

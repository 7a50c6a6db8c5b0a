// Package ground decides formulas by clause learning, as an SMT solver does. It
// builds no automaton, so constants cost nothing, and neither do many free numbers.
//
// A formula becomes a circuit over Booleans, differences of numbers, memberships
// and quantifiers (encode.go). The clause learner finds an assignment, with
// numbers that satisfy its differences. Then each round
//
//  1. picks the literals that the assignment needs (justify.go),
//  2. builds sets that agree with the needed memberships (candidate.go), and
//  3. checks each needed universal quantifier on those, exactly (evaluate.go).
//
// What fails becomes a clause (lessons.go), and the learner goes on. Take
//
//	(∀i: i < n ⇒ i ∈ S) ∧ x < n ∧ x ∉ S
//
// The first candidate is x = 0, n = 1, S = {}. The quantifier fails at the position
// x, and its instance there, x < n ⇒ x ∈ S, refutes the formula.
//
// What instances cannot settle goes to the other strategies (theory.go). A model
// is returned only once it has passed these checks, so the ways in which
// candidates and instances are chosen affect the speed alone.
package ground

import (
	"errors"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/core"
	"github.com/selkie-solver/selkie/internal/sat"
	"github.com/selkie-solver/selkie/internal/search"
)

// Strategy answers one problem, which is the conjunction of Facts and Assumed, with
// Vars for its parameters.
type Strategy struct {
	// Memory keeps what is learnt for later problems. It may be nil.
	Memory *Memory
	// Facts hold in every later problem with the same Memory. Assumed need not.
	Facts, Assumed []core.Formula
	Vars           []core.Var
	// Length is needed only for a shortest model.
	Length Length
	// Classifier has seen all these formulas.
	Classifier *Classifier
	// Theory decides what instances cannot. Without one the strategy then gives up.
	Theory Theory
}

// A Memory holds a circuit and its learnt clauses between problems. The zero value
// is empty and ready.
type Memory struct {
	solver *solver
	bytes  int64
	vars   int // of the clause learner, after the first problem
}

// Size returns the bytes that m holds.
func (m *Memory) Size() int64 { return m.bytes }

// littered reports whether most of the circuit is from later problems than the
// first. Each search assigns all of it, so a new one is then the quicker.
func (m *Memory) littered() bool {
	const harmless = 256 // variables, which take microseconds to assign
	return m.solver != nil && m.solver.sat.Vars() > 2*m.vars+harmless
}

// Search implements [search.Strategy].
func (st Strategy) Search(w *search.Worker, p search.Problem) *search.Answer {
	b := w.Budget
	mark := b.Held()
	defer b.Release(mark)

	// A stop leaves the solver torn, so the memory gets it back only at the end, or
	// when it leaves in time.
	var kept Memory
	if st.Memory != nil {
		kept = *st.Memory
		*st.Memory = Memory{}
	}
	if kept.solver == nil || kept.littered() {
		kept = Memory{solver: newSolver(b)}
		kept.solver.reserve(p.Formula)
	}
	b.Alloc(kept.bytes)
	s := kept.solver
	s.resume(w, st)

	var answer *search.Answer
	err := budget.Run(func() { answer = s.answer(st, p.Shortest) })
	if err != nil && !errors.Is(err, sat.ErrInterrupted) {
		budget.Stop(err)
	}

	if st.Memory != nil {
		if kept.vars == 0 {
			kept.vars = s.sat.Vars()
		}
		kept.bytes = b.Held() - mark
		*st.Memory = kept
	}
	return answer
}

// A solver is a circuit, with the state of a search in it.
type solver struct {
	circuit
	w      *search.Worker
	theory Theory
	begin  int64 // the step count at the start of this problem

	requirements []*requirement // of this problem
	assumptions  []sat.Lit
	needs        needs
	// stretched holds the positions from which a membership lasts until the next border.
	stretched map[term]bool
	// The rounds of this problem with doubtful lessons, and how many there may be
	// before the theory is asked.
	doubtfulRounds, patience int
}

func newSolver(b *budget.Budget) *solver { return &solver{circuit: newCircuit(b)} }

func (s *solver) resume(w *search.Worker, st Strategy) {
	s.w = w
	s.b = w.Budget
	s.sat.Resume(w.Budget)
	s.sat.Interrupt = func() bool { return w.Leave > 0 && w.Budget.Steps() >= w.Leave }
	s.classifier = st.Classifier
	s.theory = st.Theory
	s.begin = s.b.Steps()
	s.requirements = s.requirements[:0]
	s.assumptions = s.assumptions[:0]
	s.doubtfulRounds = 0
	s.patience = firstPatience
}

func (s *solver) answer(st Strategy, shortest bool) *search.Answer {
	for _, f := range st.Facts {
		s.requirements = append(s.requirements, s.require(f, true))
	}
	for _, f := range st.Assumed {
		s.assume(f)
	}
	vars := s.operands(st.Vars)
	if shortest {
		return s.shortest(st.Length, vars)
	}
	return s.search(vars)
}

func (s *solver) assume(f core.Formula) {
	r := s.require(f, false)
	s.requirements = append(s.requirements, r)
	s.assumptions = append(s.assumptions, r.guard)
}

// search returns the values of vars in a model, that there is none, or nil if it gives up.
func (s *solver) search(vars []operand) *search.Answer {
	for s.sat.Solve(s.assumptions...) {
		r := s.check(vars)
		if r.model != nil {
			return &search.Answer{Satisfiable: true, Model: r.model}
		}
		if r.certain.empty() && r.doubtful.empty() {
			return nil
		}
		s.learn(r.certain)
		s.learn(r.doubtful)
	}
	return &search.Answer{}
}

// A report is the outcome of a round: a model, or else what to learn.
type report struct {
	model []search.Value
	// There are only finitely many certain lessons. Doubtful ones, which are the
	// instances of quantifiers that are not local, may never end.
	certain, doubtful lessons
}

// firstPatience is the number of doubtful rounds after which the theory is first
// asked. Most quantifiers that instances can settle need fewer.
const firstPatience = 8

// check tries to extend the present assignment to a model. It leaves the
// assignment as it is.
func (s *solver) check(vars []operand) report {
	defer s.b.Release(s.b.Held())
	s.justify()
	c := s.newCandidate()
	unsettled := append(c.checkUniversals(), s.needs.opaque...)
	switch {
	case len(unsettled) == 0 && !c.contradicted:
		return report{model: c.values(vars)}
	case !c.doubtful.empty() && s.doubtfulRounds < s.patience:
		s.doubtfulRounds++
		return c.report
	case !c.certain.empty():
		return report{certain: c.certain}
	case c.contradicted || s.theory == nil:
		return c.report
	}
	steps := budget.Unlimited
	if !c.doubtful.empty() {
		// Instances and the theory take turns, for ever longer.
		s.patience *= 2
		steps = minTheorySteps + s.b.Steps() - s.begin
	}
	r := c.report
	err := search.Attempt(s.b, steps, func() { r = c.askTheory(unsettled, vars) })
	if err != nil && r.doubtful.empty() {
		budget.Stop(err)
	}
	return r
}

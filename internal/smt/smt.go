// Package smt decides formulas by clause learning over theories. It builds no
// automaton, so constants cost nothing, and neither do many free numbers.
//
// A formula becomes a circuit over Booleans, differences of numbers, memberships,
// quantifiers and the atoms of further theories (circuit.go, theories.go). The clause
// learner finds an assignment that the theories accept. Then each round
//
//  1. picks the literals that are relevant to the assignment (relevancy.go),
//  2. builds sets that agree with the relevant memberships (candidate.go), and
//  3. checks each relevant universal quantifier on those, exactly (evaluate.go).
//
// What fails becomes a lemma (lemmas.go), and the learner goes on. That is model-based
// instantiation. Take
//
//	(∀i: i < n ⇒ i ∈ S) ∧ x < n ∧ x ∉ S
//
// The first candidate is x = 0, n = 1, S = {}. The quantifier fails at the position
// x, and its instance there, x < n ⇒ x ∈ S, refutes the formula.
//
// What instances cannot settle goes to the automata (automata.go). A model is returned
// only once it has passed these checks, so the ways in which candidates and instances
// are chosen affect the speed alone.
package smt

import (
	"errors"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/core"
	"github.com/selkie-solver/selkie/internal/nfa"
	"github.com/selkie-solver/selkie/internal/sat"
	"github.com/selkie-solver/selkie/internal/search"
	"github.com/selkie-solver/selkie/internal/smt/difference"
	"github.com/selkie-solver/selkie/internal/tuning"
)

// A Solver is a circuit, with all that has been learnt about it. That depends on
// nothing but its facts. It may be used only within [Solver.Work].
type Solver struct {
	circuit
	theories [theoryCount]theory            // each once it has an atom
	builder  *core.Builder                  // of the questions to the automata, once there is one
	answers  map[signedShape]*search.Answer // to those that have no sets
	patterns *nfa.Store                     // of the theory of strings, once there is one
	onWords

	bytes int64
	torn  bool

	// Of the present problem:
	w                       *search.Worker
	automata, secondOpinion Automata
	required                []*Requirement
	relevant                relevant
	begin                   int64 // the step count at its start
	// The rounds that only added instances which are not local, and how many there
	// may be before the automata are asked.
	nonlocalRounds, maxNonlocalRounds int

	// extended holds the positions from which a membership lasts until the next breakpoint.
	extended map[Term]bool
	// chosenNumbers has values that a theory prefers to the graph's in this round. Those
	// numbers are in no relevant literals but its own and bounds, which they satisfy.
	chosenNumbers map[difference.Number]int64
}

// Size returns the bytes that s holds.
func (s *Solver) Size() int64 {
	if s.builder == nil {
		return s.bytes
	}
	return s.bytes + s.builder.Size()
}

// Torn reports that a stop has left s in no state to be used again.
func (s *Solver) Torn() bool { return s.torn }

// Work calls f, which uses s, and has b pay for all that s holds meanwhile. The zero
// Solver is empty and ready for that.
func (s *Solver) Work(b *budget.Budget, f func()) {
	mark := b.Held()
	defer b.Release(mark)
	b.Alloc(s.bytes)
	defer func() { s.bytes = b.Held() - mark }()
	s.b = b
	s.torn = true
	if s.sat == nil {
		s.sat = sat.New(b)
		s.graph = difference.New(s.sat)
		s.gates = sat.Gates{Solver: s.sat, OnNew: s.describeGate}
	}
	s.sat.Resume(b)
	if s.words != nil {
		s.words.Resume(b)
	}
	f()
	s.torn = false
}

// A Problem is the question whether some requirements have a model.
type Problem struct {
	Required []*Requirement // all facts are among them
	Vars     []Operand      // the variables of the model
	Shortest bool           // whether only a shortest model will do
	// Automata, if not nil, decide what the theories cannot.
	Automata Automata
	// SecondOpinion, if not nil, checks their conflicts under the audit.
	SecondOpinion Automata
}

// Load returns the problem of f alone, as a fact. It has a [Solver.Work] of its own.
func (s *Solver) Load(b *budget.Budget, f core.Formula) (p Problem) {
	s.Work(b, func() {
		s.Reserve(int(f.Size), len(f.Args))
		p.Vars = budget.Make[Operand](b, len(f.Args))
		for i, v := range f.Args {
			p.Vars[i] = s.Fresh(v.Sort())
		}
		p.Required = []*Requirement{s.NewRequirement(true)}
		s.RequireShape(p.Required[0], f, p.Vars)
	})
	return p
}

// Search answers p, in a [Solver.Work] of its own. It returns nil if it gives up, or
// when w is to leave. A later search then goes on with what this one has learnt.
func (s *Solver) Search(w *search.Worker, p Problem) (answer *search.Answer) {
	s.Work(w.Budget, func() {
		s.w = w
		s.sat.Interrupt = func() bool { return w.Leave > 0 && w.Budget.Steps() >= w.Leave }
		s.automata = p.Automata
		s.secondOpinion = p.SecondOpinion
		s.required = append(s.required[:0], p.Required...)
		s.begin = s.b.Steps()
		s.nonlocalRounds = 0
		s.maxNonlocalRounds = tuning.FirstNonlocalRounds
		err := budget.Run(func() {
			answer = s.search(p.Vars)
			if p.Shortest && answer != nil && answer.Satisfiable {
				answer = s.shorten(answer, p.Vars)
			}
		})
		if errors.Is(err, sat.ErrInterrupted) {
			answer = nil
		} else if err != nil {
			budget.Stop(err)
		}
	})
	return answer
}

// search returns the values of vars in a model, that there is none, or nil if it gives up.
func (s *Solver) search(vars []Operand) *search.Answer {
	var assumptions []sat.Lit
	for _, r := range s.required {
		if r.guard != sat.True {
			assumptions = append(assumptions, r.guard)
		}
	}
	for s.sat.Solve(assumptions...) {
		r := s.check(vars)
		if r.model != nil {
			return &search.Answer{Satisfiable: true, Model: r.model}
		}
		if r.finite.empty() && r.nonlocal.empty() && !r.again {
			return nil
		}
		s.learn(r.finite)
		s.learn(r.nonlocal)
	}
	return &search.Answer{}
}

// A report is the outcome of a round: a model, or else what to learn.
type report struct {
	model []search.Value
	// There are only finitely many lemmas of the first kind. Instantiating a
	// quantifier that is not local may not terminate.
	finite, nonlocal lemmas
	again            bool // whether a theory wants another round
}

// check tries to extend the present assignment to a model.
func (s *Solver) check(vars []Operand) report {
	s.justify()
	if !s.checkWords() {
		return report{again: true}
	}
	found := s.completeTheories() // which may add to the circuit
	if found.refined {
		return report{again: true}
	}
	defer s.b.Release(s.b.Held())
	c := s.newCandidate()
	c.theoryValues = found.values
	c.again = found.stuck
	unsettled := found.unsettled
	for _, q := range append(c.checkUniversals(), s.relevant.opaque...) {
		unsettled = append(unsettled, s.asAssigned(q.lit))
	}
	switch {
	case len(unsettled) == 0 && !c.contradicted:
		return report{model: c.values(vars)}
	case !c.nonlocal.empty() && s.nonlocalRounds < s.maxNonlocalRounds:
		s.nonlocalRounds++
		return c.report
	case !c.finite.empty():
		return report{finite: c.finite}
	case c.contradicted || s.automata == nil:
		return c.report
	}
	steps := budget.Unlimited
	hasOtherWays := !c.nonlocal.empty() || c.again
	if hasOtherWays {
		// Those and the automata take turns, for ever longer.
		s.maxNonlocalRounds = max(s.maxNonlocalRounds, 2*s.nonlocalRounds)
		steps = tuning.MinAutomataSteps + s.b.Steps() - s.begin
	}
	r := c.report
	s.torn = false // the automata change nothing here
	err := search.Attempt(s.b, steps, func() { r = c.askAutomata(unsettled, vars) })
	if err != nil && !hasOtherWays {
		budget.Stop(err)
	}
	s.torn = true
	return r
}

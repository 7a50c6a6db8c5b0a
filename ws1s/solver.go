package ws1s

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/selkie-solver/selkie/internal/expr"
	"github.com/selkie-solver/selkie/internal/plan"
)

// A Solver answers a run of related questions under a stack of assertions. A
// question pays only for the assertions that share variables with it, directly or
// through others. The solver keeps the automata and the clauses that earlier
// questions led to, also across [Solver.Pop], and forgets them once they are
// mostly about formulas that are gone. After an error it is still usable.
//
// The zero Solver has the default options. A Solver is for one goroutine at a
// time. It must not be copied, since the copy would share its assertions; go vet
// reports a copy.
type Solver struct {
	_ noCopy

	options    []Option
	assertions []Formula
	scopes     []int // the number of assertions at each Push
	session    *session
}

// noCopy looks like a lock, whose copies go vet reports.
type noCopy struct{}

func (*noCopy) Lock()   {}
func (*noCopy) Unlock() {}

var errNilSolver = errors.New("the solver is nil")

// NewSolver returns a solver without assertions.
func NewSolver(opts ...Option) *Solver { return &Solver{options: slices.Clone(opts)} }

// Assert adds formulas that every later question assumes, until the enclosing
// [Solver.Push] is popped. A malformed one is an error from each such question.
func (s *Solver) Assert(fs ...Formula) {
	if s != nil {
		s.assertions = append(s.assertions, fs...)
	}
}

// Push opens a scope of assertions.
func (s *Solver) Push() {
	if s != nil {
		s.scopes = append(s.scopes, len(s.assertions))
	}
}

// Pop closes the latest scope, and drops its assertions. It fails if none is open.
func (s *Solver) Pop() error {
	if s == nil || len(s.scopes) == 0 {
		return errors.New("there is no scope to pop")
	}
	last := len(s.scopes) - 1
	s.assertions = slices.Delete(s.assertions, s.scopes[last], len(s.assertions))
	s.scopes = s.scopes[:last]
	if s.session != nil {
		s.session.Retract(len(s.assertions))
	}
	return nil
}

// Reset drops all assertions and scopes, and all that s has learnt. It keeps the options.
func (s *Solver) Reset() {
	if s != nil {
		s.assertions = nil
		s.scopes = nil
		s.session = nil
	}
}

// Decide is [Decide] for the conjunction of the assertions and f. Pass [True] to
// check the assertions alone.
func (s *Solver) Decide(ctx context.Context, f Formula) (Result, error) {
	return s.ask(ctx, f, Satisfiable, Unsatisfiable)
}

// Prove reports whether f is [Valid] under the assertions, or else [Invalid],
// with a model of the assertions in which f is false.
func (s *Solver) Prove(ctx context.Context, f Formula) (Result, error) {
	if err := Validate(f); err != nil {
		return Result{}, err
	}
	return s.ask(ctx, (*formula)(expr.New(expr.Not, 0, nodeOf(f))), Invalid, Valid)
}

// ask looks for a model of the assertions and f.
func (s *Solver) ask(ctx context.Context, f Formula, found, notFound Verdict) (Result, error) {
	if err := cmp.Or(s.validate(), Validate(f)); err != nil {
		return Result{}, err
	}
	var model *Model
	stats, err := s.run(ctx, func(ss *session) {
		ss.assert(s.assertions)
		model = ss.solve(nodeOf(f))
	})
	switch {
	case err != nil:
		return Result{Stats: stats}, err
	case model == nil:
		return Result{Verdict: notFound, Stats: stats}, nil
	}
	return Result{Verdict: found, Model: model, Stats: stats}, nil
}

// validate returns the error of a nil solver, or of its first malformed assertion.
func (s *Solver) validate() error {
	if s == nil {
		return errNilSolver
	}
	unchecked := s.assertions
	if s.session != nil {
		unchecked = unchecked[s.session.Asserted():]
	}
	for _, f := range unchecked {
		if err := Validate(f); err != nil {
			return err
		}
	}
	return nil
}

// run does one call's work in the solver's session, with more options after the
// solver's own. If what the session held from earlier calls was in the way, it
// starts again without it, with the steps that are left.
func (s *Solver) run(ctx context.Context, work func(*session), more ...Option) (Stats, error) {
	options, err := plan.NewOptions(ctx, append(slices.Clip(s.options), more...))
	if err != nil {
		return Stats{}, err
	}
	if s.session != nil && s.session.spent(options.Memory) {
		s.session = nil
	}
	fresh := s.session == nil
	stats, err := s.try(ctx, options, work)
	if fresh || !errors.Is(err, ErrMemoryLimit) || stats.Steps >= options.Steps {
		return stats, err
	}
	options.Steps -= stats.Steps
	again, err := s.try(ctx, options, work)
	stats.add(again)
	return stats, err
}

// try does the work once, and drops a session that runs out of memory.
func (s *Solver) try(ctx context.Context, options plan.Options, work func(*session)) (Stats, error) {
	if s.session == nil {
		s.session = newSession()
	}
	stats, err := s.session.run(options.NewBudget(ctx), options, work)
	if errors.Is(err, ErrMemoryLimit) {
		s.session = nil
	}
	return stats, err
}

package ws1s

import (
	"context"
	"errors"
	"slices"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/core"
	"github.com/selkie-solver/selkie/internal/plan"
	"github.com/selkie-solver/selkie/internal/search"
)

// A Solver answers a run of related questions under a stack of assertions. It
// keeps the automata of earlier questions, within its memory limit, also across
// [Solver.Pop]. After an error it is still usable.
//
// The zero Solver has the default options. A Solver is for one goroutine at a time.
type Solver struct {
	options    []Option
	assertions []Formula
	scopes     []int // the number of assertions at each Push
	session    *session
}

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
	return nil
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
	// The negation is not the user's, so it does not count towards MaxDepth.
	n := f.expr()
	return s.ask(ctx, &formula{op: OpNot, args: []Expr{f}, depth: n.depth, size: n.size + 1}, Invalid, Valid)
}

// ask looks for a model of the assertions and f.
func (s *Solver) ask(ctx context.Context, f Formula, found, notFound Verdict) (Result, error) {
	if s == nil {
		return Result{}, errNilSolver
	}
	conjuncts := append(slices.Clip(s.assertions), f)
	for _, g := range conjuncts {
		if err := Validate(g); err != nil {
			return Result{}, err
		}
	}
	var model *Model
	stats, err := s.run(ctx, func(ss *session) { model = ss.solve(conjuncts) })
	switch {
	case err != nil:
		return Result{Stats: stats}, err
	case model == nil:
		return Result{Verdict: notFound, Stats: stats}, nil
	}
	return Result{Verdict: found, Model: model, Stats: stats}, nil
}

// progressEvery is the number of steps between two reports of progress.
const progressEvery = 1 << 20

// run does one call's work in the solver's session. If what the session held from
// earlier calls was in the way, it starts again without it.
func (s *Solver) run(ctx context.Context, work func(*session)) (Stats, error) {
	c, err := newOptions(ctx, s.options)
	if err != nil {
		return Stats{}, err
	}
	if s.session != nil && s.session.Size() > c.Memory/2 {
		s.session = nil
	}
	for {
		fresh := s.session == nil
		if fresh {
			s.session = newSession()
		}
		stats, err := s.session.run(newBudget(ctx, c), c, work)
		if errors.Is(err, ErrMemoryLimit) {
			if s.session = nil; !fresh {
				continue
			}
		}
		return stats, err
	}
}

// newBudget returns the budget of one call.
func newBudget(ctx context.Context, o plan.Options) *budget.Budget {
	b := budget.New(ctx, o.Memory-o.Memory/5) // a fifth is for the heap's fragmentation, which no table pays for
	b.LimitSteps(o.Steps)
	return b
}

func (s *session) run(b *budget.Budget, c plan.Options, work func(*session)) (Stats, error) {
	s.b = b
	if c.Progress != nil {
		due := int64(progressEvery)
		b.OnPoll = func() {
			if b.Steps() >= due {
				due = b.Steps() + progressEvery
				c.Progress(b, s.Hardest())
			}
		}
	}
	err := budget.Run(func() {
		s.Begin(b, c)
		b.Poll()
		work(s)
	})
	return newStats(b, s.Hardest()), err
}

// solve returns a model of the conjuncts, or nil if there is none.
func (s *session) solve(conjuncts []Formula) *Model {
	f, vars := s.lower(conjunctionOf(conjuncts))
	values, ok := s.Solve(f)
	if !ok {
		return nil
	}
	valueOf := make(map[core.Var]search.Value, len(values))
	for i, v := range f.Args {
		valueOf[v] = values[i]
	}
	return newModel(vars, func(i int) search.Value { return valueOf[s.variable(vars[i])] })
}

// conjunctionOf is And, except that it leaves a single formula as it is.
func conjunctionOf(fs []Formula) Formula {
	if len(fs) == 1 {
		return fs[0]
	}
	return And(fs...)
}

package ws1s

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/check"
	"github.com/selkie-solver/selkie/internal/expr"
	"github.com/selkie-solver/selkie/internal/optimum"
	"github.com/selkie-solver/selkie/internal/plan"
	"github.com/selkie-solver/selkie/internal/search"
)

// ErrUnbounded reports that there are models, and no best one.
var ErrUnbounded = optimum.ErrUnbounded

// Minimize is [Decide], with a model of f in which t is least. The model also holds the
// free variables of t, and [EvalNat] gives the value.
//
// All the work counts toward the limits of this one call. With an error the verdict is
// [Unknown], and the model is the best that was found, or nil if none was.
func Minimize(ctx context.Context, f Formula, t Nat, opts ...Option) (Result, error) {
	return NewSolver(opts...).Minimize(ctx, f, t)
}

// Maximize is [Minimize] for the greatest t. If f has models and t has no greatest value
// among them, the error is [ErrUnbounded].
func Maximize(ctx context.Context, f Formula, t Nat, opts ...Option) (Result, error) {
	return NewSolver(opts...).Maximize(ctx, f, t)
}

// Minimize is [Minimize] under the assertions.
func (s *Solver) Minimize(ctx context.Context, f Formula, t Nat) (Result, error) {
	if err := Validate(t); err != nil {
		return Result{}, err
	}
	return s.optimize(ctx, f, optimum.Goal{Term: nodeOf(t)})
}

// Maximize is [Maximize] under the assertions.
func (s *Solver) Maximize(ctx context.Context, f Formula, t Nat) (Result, error) {
	if err := Validate(t); err != nil {
		return Result{}, err
	}
	return s.optimize(ctx, f, optimum.Goal{Term: nodeOf(t), Maximize: true})
}

// Optimize is the way in for package nodes. No user can name the type of goal.
func (*formula) Optimize(ctx context.Context, s *Solver, f Formula, goal optimum.Goal) (Result, error) {
	return s.optimize(ctx, f, goal)
}

func (s *Solver) optimize(ctx context.Context, f Formula, goal optimum.Goal) (Result, error) {
	if err := cmp.Or(s.validate(), Validate(f)); err != nil {
		return Result{}, err
	}
	options, err := plan.NewOptions(ctx, s.options)
	if err != nil {
		return Result{}, err
	}
	// As an assertion, f is encoded once for all the questions.
	s.Push()
	defer s.Pop() // which cannot fail after Push
	s.Assert(f)
	o := optimizer{options: s.options}
	var seek *optimum.Search // which outlasts a session that runs out of memory
	var satisfiable bool
	stats, err := s.run(ctx, func(ss *session) {
		if seek == nil {
			if options.Engine == plan.Auto {
				goal = goal.Unnamed(ss.b, nodeOf(And(s.assertions...))).AsWeightedChoices(ss.b)
			}
			s.Assert((*formula)(goal.Mention()))
			seek = &optimum.Search{Goal: goal, Constraint: nodeOf(And(s.assertions...))}
		}
		ss.assert(s.assertions)
		o.session = ss
		satisfiable = seek.Run(ss.b, &o)
	})
	switch {
	case err != nil:
		return Result{Model: o.best, Stats: stats}, err
	case !satisfiable:
		return Result{Verdict: Unsatisfiable, Stats: stats}, nil
	}
	return Result{Verdict: Satisfiable, Model: o.best, Stats: stats}, nil
}

// An optimizer is an [optimum.Solver].
type optimizer struct {
	session *session
	options []Option
	best    *Model
}

func (o *optimizer) Solve(f *node) bool {
	m := o.session.solve(f)
	if m != nil {
		o.best = m
	}
	return m != nil
}

func (o *optimizer) Value(e *node) check.Value {
	b := o.session.b
	defer b.Release(b.Held())
	free := expr.FreeVars(b, e)
	given := valuesOf(o.best, free...)
	if value, known := check.Term(b, e, given.ValueOf, directSteps+b.Steps()); known {
		return value
	}
	// A condition in e has a quantifier.
	result := expr.NewVariable(e.Sort(), "value")
	conjuncts := []*node{optimum.Equal(result, e)}
	for _, v := range free {
		conjuncts = append(conjuncts, hasValue(b, v, given.Values[v]))
	}
	m, err := o.aside(expr.Conjunction(conjuncts...), budget.Unlimited)
	if err != nil {
		budget.Stop(err)
	}
	return valuesOf(m, result).ValueOf(result)
}

func valuesOf(m *Model, vars ...*node) *plan.Model {
	values := make(map[*node]search.Value, len(vars))
	for _, v := range vars {
		values[v] = checkedValue(m, varOf(v))
	}
	return &plan.Model{Values: values}
}

func (o *optimizer) SolveAside(f *node, steps int64) (satisfiable, done bool) {
	m, err := o.aside(f, steps)
	if err != nil && !errors.Is(err, ErrStepLimit) && !errors.Is(err, ErrMemoryLimit) {
		budget.Stop(err)
	}
	return m != nil, err == nil
}

// aside looks for a model of f in a session of its own, for which this one pays.
func (o *optimizer) aside(f *node, steps int64) (m *Model, err error) {
	b := o.session.b
	within := newOption(func(options *plan.Options) {
		options.Steps = min(steps, b.StepsLeft()+1)
		options.Memory = max(b.Room(), 1)
		options.Shortest = false
		options.Done = nil
		if report := options.Progress; report != nil {
			options.Progress = func(inner *budget.Budget, hardest fmt.Stringer) {
				total := *b
				total.Count(inner.Steps())
				report(&total, hardest)
			}
		}
	})
	stats, err := NewSolver(append(slices.Clip(o.options), within)...).run(b.Context, func(ss *session) { m = ss.solve(f) })
	b.Count(stats.Steps)
	peak := min(stats.PeakMemory, b.Room())
	b.Alloc(peak)
	b.Free(peak)
	b.Step(1)
	return m, err
}

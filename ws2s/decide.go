package ws2s

import (
	"context"
	"fmt"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/treeexpr"
	"github.com/selkie-solver/selkie/internal/treeplan"
	"github.com/selkie-solver/selkie/ws1s"
)

// A Result is a verdict with its evidence.
type Result struct {
	Verdict ws1s.Verdict
	// Model gives every free variable a value: a model if the verdict is Satisfiable, and a
	// counter-example if it is Invalid. Otherwise it is nil.
	Model *Model
	// Stats says how far the call got, even if it returned an error. Its Hardest is nil.
	Stats ws1s.Stats
}

// Decide reports whether f is [ws1s.Satisfiable], with a model, or [ws1s.Unsatisfiable].
//
// Its errors are those of [ws1s.Decide], and the verdict is then [ws1s.Unknown]. The same
// formula and options give the same model on every run. With [ws1s.WithShortestModel], the
// longest path of the model is as short as can be. [ws1s.WithEngine] has no effect.
func Decide(ctx context.Context, f Formula, opts ...ws1s.Option) (Result, error) {
	return answer(ctx, f, opts, ws1s.Satisfiable, ws1s.Unsatisfiable)
}

// Prove reports whether f is [ws1s.Valid], or [ws1s.Invalid] with a counter-example. It is
// otherwise like [Decide].
func Prove(ctx context.Context, f Formula, opts ...ws1s.Option) (Result, error) {
	if err := Validate(f); err != nil {
		return Result{}, err
	}
	x, _ := unwrap(f)
	return answer(ctx, (*formula)(join(treeexpr.Not, x)), opts, ws1s.Invalid, ws1s.Valid)
}

// Entails reports [ws1s.Valid] if every model of f is one of g, and otherwise [ws1s.Invalid],
// with a model of f in which g is false.
func Entails(ctx context.Context, f, g Formula, opts ...ws1s.Option) (Result, error) {
	return Prove(ctx, build("Entails", treeexpr.Implies, f, g).formula(), opts...)
}

// Equivalent reports [ws1s.Valid] if f and g have the same models, and otherwise
// [ws1s.Invalid], with a model in which just one of them is true.
func Equivalent(ctx context.Context, f, g Formula, opts ...ws1s.Option) (Result, error) {
	return Prove(ctx, build("Equivalent", treeexpr.Iff, f, g).formula(), opts...)
}

// A Report has the evidence on both sides of a formula.
type Report struct {
	// Example and Counterexample are models of the assumptions in which the formula is true,
	// and false. Each is nil if there is none, so both are if the assumptions contradict each other.
	Example, Counterexample *Model
	// Stats says how far the call got, even if it returned an error.
	Stats ws1s.Stats
}

// Examine looks for models of some assumptions in which f is true, and in which it is false.
// That tells a proof from one that holds only for want of any model. It takes about half as
// long as two calls of [Decide], and is otherwise like that.
func Examine(ctx context.Context, assumptions, f Formula, opts ...ws1s.Option) (Report, error) {
	var example, counterexample *Model
	stats, err := ask(ctx, build("Examine", treeexpr.And, assumptions, f).formula(), opts, func(q *question) {
		given, claim := q.formula.Args[0], q.formula.Args[1]
		lowered := q.lowerer.Lower(claim)
		yes, no := q.Examine(q.lower(given), lowered)
		example = q.publish(q.formula, yes)
		counterexample = q.publish(join(treeexpr.And, given, join(treeexpr.Not, claim)), no)
	})
	if err != nil {
		return Report{Stats: stats}, err
	}
	return Report{example, counterexample, stats}, nil
}

// Eval reports whether f is true in m, which must hold every free variable of f. The
// quantifiers of f still range over all nodes and sets, so it can take as long as [Decide].
func Eval(ctx context.Context, f Formula, m *Model, opts ...ws1s.Option) (holds bool, err error) {
	m = m.Clone()
	_, err = ask(ctx, f, opts, func(q *question) {
		values := treeplan.Model{}
		for _, v := range q.survey.Free {
			values[q.lowerer.Var(v)] = m.checked(v)
		}
		holds = q.Solve(treeplan.Fix(q.Builder, q.lower(q.formula), values)) != nil
		q.check(q.formula, m, holds)
	})
	return holds && err == nil, err
}

// checked returns the value of v, and stops the call if there is none, or it is not one.
func (m *Model) checked(v *treeexpr.Expr) treeexpr.Value {
	value, held := m.values[v]
	if !held {
		budget.Stop(fmt.Errorf("the model does not hold the variable %v", v))
	}
	for _, path := range value {
		if err := Path(path).check(); err != nil {
			budget.Stop(fmt.Errorf("the model gives the variable %v no node: %w", v, err))
		}
	}
	return value
}

// answer returns the verdict with if f has a model, and otherwise without.
func answer(ctx context.Context, f Formula, opts []ws1s.Option, with, without ws1s.Verdict) (Result, error) {
	var m *Model
	stats, err := ask(ctx, f, opts, func(q *question) { m = q.publish(q.formula, q.Solve(q.lower(q.formula))) })
	switch {
	case err != nil:
		return Result{Stats: stats}, err
	case m == nil:
		return Result{without, nil, stats}, nil
	}
	return Result{with, m, stats}, nil
}

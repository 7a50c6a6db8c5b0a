package ws2s

import (
	"context"
	"fmt"
	"slices"

	"github.com/selkie-solver/selkie/internal/audit"
	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/plan"
	"github.com/selkie-solver/selkie/internal/treecheck"
	"github.com/selkie-solver/selkie/internal/treecore"
	"github.com/selkie-solver/selkie/internal/treeexpr"
	"github.com/selkie-solver/selkie/internal/treelower"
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
	negation := &formula{Op: treeexpr.Not, Args: []*treeexpr.Expr{x}} // which the limit on depth does not count
	return answer(ctx, negation, opts, ws1s.Invalid, ws1s.Valid)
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

// Eval reports whether f is true in m, which must hold every free variable of f. The
// quantifiers of f still range over all nodes and sets, so it can take as long as [Decide].
func Eval(ctx context.Context, f Formula, m *Model, opts ...ws1s.Option) (holds bool, err error) {
	m = m.Clone()
	_, err = ask(ctx, f, opts, func(q *question) {
		values := treeplan.Model{}
		for _, v := range q.survey.Free {
			values[q.lowerer.Var(v)] = m.checked(v)
		}
		holds = q.solve(treeplan.Fix(q.builder, q.lowered, values)) != nil
		q.check(m, holds)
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
	stats, err := ask(ctx, f, opts, func(q *question) { m = q.findModel() })
	switch {
	case err != nil:
		return Result{Stats: stats}, err
	case m == nil:
		return Result{without, nil, stats}, nil
	}
	return Result{with, m, stats}, nil
}

// A question is the state of one call.
type question struct {
	b       *budget.Budget
	options plan.Options
	formula *treeexpr.Expr
	survey  *treeexpr.Survey
	builder *treecore.Builder
	lowerer *treelower.Lowerer
	lowered treecore.Formula
}

// ask lowers f, and runs work under the limits of a call.
func ask(ctx context.Context, f Formula, opts []ws1s.Option, work func(*question)) (stats ws1s.Stats, err error) {
	if err := Validate(f); err != nil {
		return stats, err
	}
	q := new(question)
	q.options, err = plan.NewOptions(ctx, append(slices.Clip(opts), ws1s.WithStats(&stats)))
	if err != nil {
		return stats, err
	}
	q.formula, _ = unwrap(f)
	b := q.options.NewBudget(ctx)
	b.Spare = new(budget.SpareCores)
	b.Spare.Set(q.options.UsableCores() - 1)
	err = q.options.Observe(b, func() fmt.Stringer { return nil }, func() {
		b.Poll()
		q.b, q.survey, q.builder = b, treeexpr.NewSurvey(b, q.formula), treecore.NewBuilder(b)
		q.lowerer = treelower.New(b, q.builder, q.survey)
		q.lowered = q.lowerer.Lower(q.formula)
		work(q)
	})
	return stats, err
}

func (q *question) solve(f treecore.Formula) treeplan.Model { return treeplan.Solve(q.b, q.builder, f) }

func (q *question) findModel() *Model {
	found := q.solve(q.lowered)
	if found == nil {
		return nil
	}
	vars := make([]treecore.Var, len(q.survey.Free))
	for i, v := range q.survey.Free {
		vars[i] = q.lowerer.Var(v)
	}
	if q.options.Shortest {
		found = treeplan.Shallowest(q.b, q.builder, q.lowered, vars, found)
	}
	m := new(Model)
	for i, v := range q.survey.Free {
		m.assign(v, found.Of(vars[i]))
	}
	q.check(m, true)
	return m
}

// check has a second opinion on whether the formula holds in m. Beyond a pass over the
// formula, it takes a small part of the steps so far.
func (q *question) check(m *Model, holds bool) {
	const leastSteps, stepsPerExpr, share = 1 << 13, 16, 16
	steps := leastSteps + stepsPerExpr*int64(q.survey.Size()) + q.b.Steps()/share
	truth := treecheck.Evaluate(q.b, q.formula, q.survey, m.values, steps)
	if truth != treecheck.Unknown && (truth == treecheck.True) != holds {
		audit.Fail("the formula has another value in the model than the automata say")
	}
}

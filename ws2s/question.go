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
	"github.com/selkie-solver/selkie/internal/tuning"
	"github.com/selkie-solver/selkie/ws1s"
)

// A question is the state of one call.
type question struct {
	treeplan.Planner
	shortest bool
	formula  *treeexpr.Expr
	survey   *treeexpr.Survey
	lowerer  *treelower.Lowerer
}

// ask runs work on f under the limits of a call.
func ask(ctx context.Context, f Formula, opts []ws1s.Option, work func(*question)) (stats ws1s.Stats, err error) {
	if err := Validate(f); err != nil {
		return stats, err
	}
	options, err := plan.NewOptions(ctx, append(slices.Clip(opts), ws1s.WithStats(&stats)))
	if err != nil {
		return stats, err
	}
	b := options.NewBudget(ctx)
	b.Spare = new(budget.SpareCores)
	b.Spare.Set(options.UsableCores() - 1)
	err = options.Observe(b, func() fmt.Stringer { return nil }, func() {
		b.Poll()
		q := &question{Planner: treeplan.Planner{Budget: b, Builder: treecore.NewBuilder(b)}, shortest: options.Shortest}
		q.formula, _ = unwrap(f)
		q.survey = treeexpr.NewSurvey(b, q.formula)
		q.lowerer = treelower.New(b, q.Builder, q.survey)
		work(q)
	})
	return stats, err
}

// join returns a formula that the limit on depth does not count.
func join(op treeexpr.Op, operands ...*treeexpr.Expr) *treeexpr.Expr {
	return &treeexpr.Expr{Op: op, Args: operands}
}

// lower returns a formula with the models of f, which is made of parts of the question.
func (q *question) lower(f *treeexpr.Expr) treecore.Formula {
	lowered := q.lowerer.Lower(f)
	return q.Builder.And(q.lowerer.Pins(), lowered)
}

// publish returns the public form of a model of f, which may be nil, once it is checked.
func (q *question) publish(f *treeexpr.Expr, found treeplan.Model) *Model {
	if found == nil {
		return nil
	}
	vars := make([]treecore.Var, len(q.survey.Free))
	for i, v := range q.survey.Free {
		vars[i] = q.lowerer.Var(v)
	}
	if q.shortest {
		found = q.Shallowest(q.lower(f), vars, found)
	}
	m := new(Model)
	for i, v := range q.survey.Free {
		m.assign(v, found.Of(vars[i]))
	}
	q.check(f, m, true)
	return m
}

// check has a second opinion on whether f holds in m.
func (q *question) check(f *treeexpr.Expr, m *Model, holds bool) {
	steps := tuning.LeastCheckSteps + tuning.CheckStepsPerExpr*int64(q.survey.Size()) + q.Budget.Steps()/tuning.CheckFraction
	truth := treecheck.Evaluate(q.Budget, f, q.survey, m.values, steps)
	if truth != treecheck.Unknown && (truth == treecheck.True) != holds {
		audit.Fail("a formula about trees has another value in a model than its automaton says")
	}
}

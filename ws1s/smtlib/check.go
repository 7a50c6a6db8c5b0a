package smtlib

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/nodes"
	"github.com/selkie-solver/selkie/ws1s"
)

// An outcome is what a check found. The zero value stands for no check.
type outcome struct {
	verdict     ws1s.Verdict
	model       *ws1s.Model
	assumptions []assertion
	reason      error // why the verdict is unknown
	completed   int   // the model has a value for the constants among so many definitions
}

// assumptions returns those of a check. They may be any Booleans, where the standard
// asks only for constants and their negations.
func (s *session) assumptions(e sexpr) (assumptions []assertion) {
	if commandName(e) == "check-sat" {
		e.match(1, "(check-sat)")
		return nil
	}
	for _, item := range e.match(2, "(check-sat-assuming (TERM...))").next().items() {
		assumptions = append(assumptions, assertion{s.formula(item), item.String()})
	}
	return assumptions
}

// check decides the assertions with the assumptions. The newest assertions are asked
// as a question, since most are popped before the next check, and the solver need not
// keep anything for them.
func (s *session) check(assumptions []assertion) string {
	s.last = outcome{assumptions: assumptions, reason: s.refusal}
	if s.refusal == nil {
		question := formulasOf(slices.Concat(s.assertions[s.given:], assumptions))
		res, err := s.solver.Decide(s.b.Context, conjunction(question))
		s.handOver()
		s.last.verdict, s.last.model, s.last.reason = res.Verdict, res.Model, err
		s.stats = res.Stats
	}
	switch s.last.verdict {
	case ws1s.Satisfiable:
		return "sat"
	case ws1s.Unsatisfiable:
		return "unsat"
	}
	if reason := s.last.reason; s.refusal == nil && !isLimit(reason) {
		budget.Stop(reason)
	}
	s.unknown++
	return "unknown"
}

func isLimit(err error) bool {
	limits := []error{ws1s.ErrMemoryLimit, ws1s.ErrStepLimit, context.DeadlineExceeded, context.Canceled}
	return slices.ContainsFunc(limits, func(limit error) bool { return errors.Is(err, limit) })
}

// model returns the model of the last check, with a value for every declared constant.
func (s *session) model(e sexpr) *ws1s.Model {
	if s.last.verdict != ws1s.Satisfiable {
		e.fail("%s must follow a check whose answer is sat", commandName(e))
	}
	m := s.last.model
	for _, d := range s.order[min(s.last.completed, len(s.order)):] {
		if d.variable != nil {
			nodes.Complete(m, d.variable.vars)
		}
	}
	s.last.completed = len(s.order)
	return m
}

func (s *session) getModel(e sexpr) string {
	e.match(1, "(get-model)")
	m := s.model(e)
	var b strings.Builder
	b.WriteString("(\n")
	for _, d := range s.order {
		if d.variable != nil {
			v := d.variable.value
			fmt.Fprintf(&b, "  (define-fun %s () %v %s)\n", d.written, v.sort(), v.format(s.newCall(e, d.written, nil, nil), m))
		}
	}
	b.WriteString(")")
	return b.String()
}

func (s *session) getValue(e sexpr) string {
	items := e.match(2, "(get-value (TERM...))").next().items()
	m := s.model(e)
	pairs := make([]string, len(items))
	for i, item := range items {
		v := s.term(item).value
		pairs[i] = fmt.Sprintf("(%v %s)", item, v.format(s.newCall(item, "get-value", nil, nil), m))
	}
	return "(" + strings.Join(pairs, "\n ") + ")"
}

// getCore returns a minimal conflict among the assumptions of the last check and, if
// named is set, the assertions that have names.
func (s *session) getCore(e sexpr, named bool) string {
	e.match(1, "("+commandName(e)+")")
	if s.last.verdict != ws1s.Unsatisfiable {
		e.fail("%s must follow a check whose answer is unsat", commandName(e))
	}
	var candidates, others []assertion
	for _, a := range s.assertions {
		if named && a.name != "" {
			candidates = append(candidates, a)
		} else {
			others = append(others, a)
		}
	}
	solver := s.solver
	if len(candidates) > 0 {
		solver = ws1s.NewSolver(s.options...)
		solver.Assert(formulasOf(others)...)
	}
	candidates = append(candidates, s.last.assumptions...)
	core, err := solver.UnsatCore(s.b.Context, formulasOf(candidates))
	if err != nil {
		e.fail("%w", err)
	}
	names := make([]string, len(core))
	for i, member := range core {
		names[i] = candidates[member].name
	}
	return "(" + strings.Join(names, " ") + ")"
}

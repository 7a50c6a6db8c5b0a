package ws1s

// Without an automaton, models are listed one largest number at a time. A question
// for a shortest model finds the next such number. Among the models that have it, each
// new one splits a case in two, by an atom that tells it from the model that the case
// already had:
//
//	case             has       another?
//	true             x = 5     x = 7, so split at x ≤ 5
//	x ≤ 5            x = 5     none
//	x > 5            x = 7     x = 6, so split at x ≤ 6
//
// So a model costs two questions, and neither grows with the models before it. That is
// still far more than an automaton takes for one, so the automaton is tried now and then,
// for as many steps as the questions have taken.

import (
	"context"
	"slices"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/expr"
	"github.com/selkie-solver/selkie/internal/plan"
	"github.com/selkie-solver/selkie/internal/search"
	"github.com/selkie-solver/selkie/internal/tuning"
)

// A lister lists models by questions, which share one limit on steps.
type lister struct {
	ctx    context.Context
	solver *Solver // asserts the formula
	steps  int64   // that are left
	yield  func(*Model, error) bool
}

func listByQuestions(ctx context.Context, f Formula, opts []Option, yield func(*Model, error) bool) error {
	options, err := plan.NewOptions(ctx, opts)
	if err != nil {
		return err
	}
	l := lister{ctx, NewSolver(opts...), options.Steps, yield}
	l.solver.Assert(f)
	due := int64(tuning.FirstAutomatonSteps)
	for rest := True(); ; {
		if spent := options.Steps - l.steps; due <= min(spent, tuning.LastAutomatonSteps) {
			if done, err := l.tryAutomaton(And(f, rest), due); done {
				return err
			}
			due *= 4
		}
		m, err := l.ask(rest, WithShortestModel())
		if m == nil {
			return err
		}
		within := atMostNumber(m.Vars(), max(m.largestNumber(), 0))
		if more, err := l.listAll(And(rest, within), m); !more {
			return err
		}
		rest = Not(within)
	}
}

// tryAutomaton lists the models of f if its automaton takes at most so many steps, and
// reports whether it did.
func (l *lister) tryAutomaton(f Formula, steps int64) (done bool, err error) {
	stats, err := NewSolver(l.solver.options...).run(l.ctx, func(s *session) {
		if words := s.modelWordsWithin(f, steps); words != nil {
			done = true
			words.list(s.b, l.yield)
		}
	}, WithStepLimit(max(l.steps, 1)))
	l.steps -= stats.Steps
	return done || unlessLimit(err) != nil, err
}

// atMostNumber returns the formula that vars hold no number above n.
func atMostNumber(vars Vars, n int) Formula {
	var bounds []Formula
	for _, v := range vars {
		switch v := v.(type) {
		case *NatVar:
			bounds = append(bounds, LessEq(v, Const(n)))
		case *SetVar:
			bounds = append(bounds, Subset(v, Range(Const(0), Const(n))))
		}
	}
	return And(bounds...)
}

// ask returns a model of the formula and g, or nil.
func (l *lister) ask(g Formula, length Option) (m *Model, err error) {
	if l.steps <= 0 {
		return nil, ErrStepLimit
	}
	stats, err := l.solver.run(l.ctx, func(s *session) {
		s.assert(l.solver.assertions)
		m = s.solve(nodeOf(g))
	}, length, WithStepLimit(l.steps))
	l.steps -= max(stats.Steps, 1)
	if err != nil {
		return nil, err
	}
	return m, nil
}

// A modelCase is a conjunction of literals, with the one model of it that was yielded.
type modelCase struct {
	literals []literal
	model    *Model
}

// A literal is an atom on one variable, or its negation.
type literal struct {
	v        Var
	atom     Formula
	positive bool
}

func (l literal) formula() Formula {
	if l.positive {
		return l.atom
	}
	return Not(l.atom)
}

// with returns the part of c in which l holds, and which has the model m.
func (c modelCase) with(l literal, m *Model) modelCase {
	_, isBound := l.v.(*NatVar)
	implied := func(k literal) bool { return isBound && k.v == l.v && k.positive == l.positive }
	return modelCase{append(slices.DeleteFunc(slices.Clone(c.literals), implied), l), m}
}

// listAll yields the models of g, of which first is one, and reports whether to go on.
func (l *lister) listAll(g Formula, first *Model) (more bool, err error) {
	if !l.yield(first.Clone(), nil) {
		return false, nil
	}
	for cases := []modelCase{{model: first}}; len(cases) > 0; {
		c := cases[len(cases)-1]
		cases = cases[:len(cases)-1]
		conjuncts := []Formula{g, Not(c.model.formula())}
		for _, literal := range c.literals {
			conjuncts = append(conjuncts, literal.formula())
		}
		other, err := l.ask(And(conjuncts...), anyModel())
		if err != nil || other != nil && !l.yield(other.Clone(), nil) {
			return false, err
		}
		if other != nil {
			split := separate(c.model, other)
			cases = append(cases, c.with(split, c.model))
			split.positive = !split.positive
			cases = append(cases, c.with(split, other))
		}
	}
	return true, nil
}

// formula returns the formula whose only model is m. Its size is that of m.
func (m *Model) formula() Formula {
	b := budget.New(context.Background(), budget.Unlimited)
	var conjuncts []*node
	for _, v := range m.Vars() {
		value, _ := m.value(v)
		conjuncts = append(conjuncts, hasValue(b, v.expr(), value))
	}
	return (*formula)(expr.New(expr.And, 0, conjuncts...))
}

// separate returns a literal that holds in m and not in other, which must differ from it.
func separate(m, other *Model) (l literal) {
	for _, v := range m.Vars() {
		switch v := v.(type) {
		case *BoolVar:
			if m.Bool(v) != other.Bool(v) {
				return literal{v, v, m.Bool(v)}
			}
		case *NatVar:
			if x, y := m.Nat(v), other.Nat(v); x != y {
				return literal{v, LessEq(v, Const(min(x, y))), x < y}
			}
		case *SetVar:
			if n, ok := firstDifference(m.runs(v), other.runs(v)); ok {
				return literal{v, In(Const(int(n)), v), m.runs(v).Contains(n)}
			}
		}
	}
	return l
}

// firstDifference returns the least number that is in just one of two sets, if any is.
func firstDifference(s, t search.Runs) (n int64, ok bool) {
	for len(s) > 0 && len(t) > 0 && s[0] == t[0] {
		s, t = s[1:], t[1:]
	}
	switch {
	case len(s) == 0 && len(t) == 0:
		return 0, false
	case len(s) == 0 || len(t) == 0:
		return slices.Concat(s, t)[0].First, true
	case s[0].First != t[0].First:
		return min(s[0].First, t[0].First), true
	}
	return min(s[0].Last, t[0].Last) + 1, true
}

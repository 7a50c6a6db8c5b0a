package ws1s

import (
	"context"
	"fmt"

	"github.com/selkie-solver/selkie/automata"
	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/dfa"
	"github.com/selkie-solver/selkie/internal/plan"
)

// Decide reports whether f is [Satisfiable], with a model, or [Unsatisfiable].
//
// Its error wraps [ErrMalformed], [ErrMemoryLimit] or the error of ctx, and the
// verdict is then [Unknown]. The same formula and options give the same model
// on every run.
func Decide(ctx context.Context, f Formula, opts ...Option) (Result, error) {
	return NewSolver(opts...).Decide(ctx, f)
}

// Prove reports whether f is [Valid], or [Invalid] with a counter-example. Its
// errors are those of [Decide].
func Prove(ctx context.Context, f Formula, opts ...Option) (Result, error) {
	return NewSolver(opts...).Prove(ctx, f)
}

// Entails reports [Valid] if every model of f is one of g, and otherwise
// [Invalid], with a model of f in which g is false.
func Entails(ctx context.Context, f, g Formula, opts ...Option) (Result, error) {
	return Prove(ctx, Implies(f, g), opts...)
}

// Equivalent reports [Valid] if f and g have the same models, and otherwise
// [Invalid], with a model in which just one of them is true.
func Equivalent(ctx context.Context, f, g Formula, opts ...Option) (Result, error) {
	return Prove(ctx, And(Implies(f, g), Implies(g, f)), opts...)
}

// Eval reports whether f is true in m, which must hold every free variable of f.
// The quantifiers of f still range over all numbers and sets, so it can take as
// long as [Decide].
func Eval(ctx context.Context, f Formula, m *Model, opts ...Option) (bool, error) {
	if err := Validate(f); err != nil {
		return false, err
	}
	var holds bool
	s := NewSolver(opts...)
	s.options = append(s.options, newOption(func(o *plan.Options) { o.Shortest = false }))
	_, err := s.run(ctx, func(ss *session) {
		conjuncts := []Formula{f}
		for _, v := range freeVars(ss.b, f, findSharing(ss.b, f)) {
			conjuncts = append(conjuncts, hasValue(ss.b, v, m))
		}
		holds = ss.solve(conjuncts) != nil
	})
	return holds, err
}

// hasValue returns the formula that gives v its value in m.
func hasValue(b *budget.Budget, v Var, m *Model) Formula {
	value, ok := m.value(v)
	if !ok {
		budget.Stop(fmt.Errorf("the model does not hold the variable %v", v))
	}
	if value.N < 0 || len(value.Set) > 0 && value.Set[0] < 0 {
		budget.Stop(fmt.Errorf("the model gives the variable %v a negative number", v))
	}
	switch v := v.(type) {
	case *NatVar:
		return Eq(v, Const(int(value.N)))
	case *BoolVar:
		if value.N == 0 {
			return Not(v)
		}
		return v
	}
	if len(value.Set) == 0 {
		return SetEq(v.(Set), Empty())
	}
	a := dfa.Exactly(b, 0, value.Set)
	b.Alloc(a.Size())
	return Accepts((*automata.DFA)(a), v)
}

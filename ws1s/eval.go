package ws1s

import (
	"context"
	"fmt"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/core"
	"github.com/selkie-solver/selkie/internal/search"
)

// Eval reports whether f is true in m, which must hold every free variable of f.
// The quantifiers of f still range over all numbers and sets, so it can take as
// long as [Decide].
func Eval(ctx context.Context, f Formula, m *Model, opts ...Option) (bool, error) {
	if err := Validate(f); err != nil {
		return false, err
	}
	extended, err := extend(ctx, m, f, nil, opts)
	return extended != nil, err
}

// EvalNat returns the value of t in m, which must hold every free variable of t.
func EvalNat(ctx context.Context, t Nat, m *Model, opts ...Option) (int, error) {
	if err := Validate(t); err != nil {
		return 0, err
	}
	value := NewNat("value")
	extended, err := extend(ctx, m, Eq(value, t), value, opts)
	return extended.Nat(value), err
}

// EvalSet returns the elements of s in m, in ascending order. m must hold every
// free variable of s. More than [MaxListed] elements are an [ErrMemoryLimit].
func EvalSet(ctx context.Context, s Set, m *Model, opts ...Option) ([]int, error) {
	if err := Validate(s); err != nil {
		return nil, err
	}
	value := NewSet("value")
	extended, err := extend(ctx, m, SetEq(value, s), value, opts)
	if err != nil {
		return nil, err
	}
	if n := extended.Len(value); n > MaxListed {
		return nil, fmt.Errorf("%w: a set of %d elements is too large to list", ErrMemoryLimit, n)
	}
	return extended.Set(value), nil
}

// extend returns a model of f that agrees with m on all variables but unknown,
// which may be nil. It returns nil if there is none.
func extend(ctx context.Context, m *Model, f Formula, unknown Var, opts []Option) (extended *Model, err error) {
	_, err = NewSolver(opts...).run(ctx, func(s *session) {
		g, free := s.lowerQuestion(f)
		conjuncts := []core.Formula{g}
		for _, v := range free {
			if v.expr() != nodeOf(unknown) {
				conjuncts = append(conjuncts, search.Equals(s.Builder, s.variable(v), checkedValue(m, v)))
			}
		}
		extended = s.model(s.Solve(s.And(conjuncts...)), free)
	}, anyModel())
	return extended, err
}

// checkedValue returns the value of v in m, and stops the call if that is no value of its sort.
func checkedValue(m *Model, v Var) search.Value {
	value, ok := m.value(v)
	if !ok {
		budget.Stop(fmt.Errorf("the model does not hold the variable %v", v))
	}
	if value.N < 0 || len(value.Set) > 0 && value.Set[0].First < 0 {
		budget.Stop(fmt.Errorf("the model gives the variable %v a negative number", v))
	}
	return value
}

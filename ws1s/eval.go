package ws1s

import (
	"context"
	"fmt"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/check"
	"github.com/selkie-solver/selkie/internal/expr"
	"github.com/selkie-solver/selkie/internal/plan"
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
		conjuncts := []*node{nodeOf(f)}
		given := plan.Model{Values: map[*node]search.Value{}}
		for _, v := range s.Shapes.FreeVars(nodeOf(f)) {
			if v != nodeOf(unknown) {
				given.Values[v] = checkedValue(m, varOf(v))
				conjuncts = append(conjuncts, hasValue(s.b, v, given.Values[v]))
			}
		}
		truth := check.Unknown
		if unknown == nil {
			truth = check.Formula(s.b, nodeOf(f), given.ValueOf, directSteps)
		}
		switch truth {
		case check.True:
			extended = new(Model)
		case check.Unknown:
			extended = s.solve(expr.Conjunction(conjuncts...))
		}
	}, anyModel())
	return extended, err
}

// directSteps is what Eval allows the costly parts of a direct evaluation, before it asks
// the engines: some milliseconds.
const directSteps = 1 << 18

// hasValue returns the formula that gives v a value.
func hasValue(b *budget.Budget, v *node, value search.Value) *node {
	switch {
	case v.Sort() == expr.SortNumber:
		return expr.New(expr.Eq, 0, v, expr.New(expr.Const, int(value.N)))
	case v.Sort() == expr.SortSet:
		return expr.New(expr.SetEq, 0, v, setOfRuns(b, value.Set))
	case value.N == 1:
		return v
	}
	return expr.New(expr.Not, 0, v)
}

// setOfRuns returns a set as a union of ranges.
func setOfRuns(b *budget.Budget, set search.Runs) *node {
	const rangeBytes = 320 // of its four nodes
	switch len(set) {
	case 0:
		return expr.New(expr.Empty, 0)
	case 1:
		b.Step(1)
		b.Alloc(rangeBytes)
		return expr.New(expr.Range, 0, expr.New(expr.Const, int(set[0].First)), expr.New(expr.Const, int(set[0].Last)))
	}
	half := len(set) / 2
	return expr.New(expr.Union, 0, setOfRuns(b, set[:half]), setOfRuns(b, set[half:]))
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

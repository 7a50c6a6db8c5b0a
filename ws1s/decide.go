package ws1s

import (
	"context"
)

// Decide reports whether f is [Satisfiable], with a model, or [Unsatisfiable].
//
// Its error wraps [ErrMalformed], [ErrMemoryLimit], [ErrStepLimit] or the error of
// ctx, and the verdict is then [Unknown]. The same formula and options give the
// same model on every run.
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
	return Prove(ctx, abbreviate("Entails", Implies(f, g), f, g), opts...)
}

// Equivalent reports [Valid] if f and g have the same models, and otherwise
// [Invalid], with a model in which just one of them is true.
func Equivalent(ctx context.Context, f, g Formula, opts ...Option) (Result, error) {
	return Prove(ctx, abbreviate("Equivalent", And(Implies(f, g), Implies(g, f)), f, g), opts...)
}

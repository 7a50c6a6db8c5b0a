// Package public holds what the public faces of the kernels share: the frame of a
// call, and the checks of its arguments.
package public

import (
	"context"
	"fmt"

	"github.com/selkie-solver/selkie/internal/budget"
)

// Call runs f as the body of the public function name, under the limits of ctx.
// It turns a stop into an error that names the function.
func Call[T any](ctx context.Context, name string, f func(b *budget.Budget) T) (T, error) {
	return CallWith(budget.Of(ctx), name, f)
}

// CallWith is [Call] under a given budget. It releases what f allocates.
func CallWith[T any](b *budget.Budget, name string, f func(b *budget.Budget) T) (result T, err error) {
	defer b.Release(b.Held())
	err = budget.Run(func() {
		b.Step(1)
		result = f(b)
	})
	if err != nil {
		err = fmt.Errorf("%s: %w", name, err)
	}
	return result, err
}

// Refuse stops a [Call] because of a bad argument.
func Refuse(format string, values ...any) { budget.Stop(fmt.Errorf(format, values...)) }

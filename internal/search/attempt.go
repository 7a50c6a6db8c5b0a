package search

import (
	"errors"

	"github.com/selkie-solver/selkie/internal/budget"
)

// Attempt runs f for at most the given steps. It returns the error of the memory
// limit, if that stopped f, and passes other stops on.
func Attempt(b *budget.Budget, steps int64, f func()) (outOfMemory error) {
	err := budget.Run(func() { b.Try(steps, f) })
	if err != nil && !errors.Is(err, budget.ErrMemory) {
		budget.Stop(err)
	}
	return err
}

package plan

// This file has the frame of a public call, which packages ws1s and ws2s share.

import (
	"context"
	"fmt"

	"github.com/selkie-solver/selkie/internal/budget"
)

// NewOptions applies list to the defaults, and checks the result.
func NewOptions[O ~struct{ apply func(*Options) }](ctx context.Context, list []O) (Options, error) {
	o := Options{Memory: budget.MemoryOf(ctx), Steps: budget.Unlimited}
	for _, option := range list {
		Option(option).Apply(&o)
	}
	o.Memory = budget.Within(ctx, o.Memory)
	switch {
	case o.Engine < Auto || o.Engine > Explicit:
		return o, fmt.Errorf("WithEngine: there is no Engine(%d)", o.Engine)
	case o.Memory <= 0:
		return o, fmt.Errorf("WithMemoryLimit: %w: the limit is %d bytes", budget.ErrMemory, o.Memory)
	case o.Steps <= 0:
		return o, fmt.Errorf("WithStepLimit: %w: the limit is %d steps", budget.ErrSteps, o.Steps)
	case o.Cores < 0:
		return o, fmt.Errorf("WithCores: the number of cores is %d", o.Cores)
	}
	return o, nil
}

// NewBudget returns the budget of one call.
func (o Options) NewBudget(ctx context.Context) *budget.Budget {
	b := budget.New(ctx, o.Memory-o.Memory/5) // a fifth is for the heap's fragmentation, which no table pays for
	b.LimitSteps(o.Steps)
	return b
}

// progressEvery is the number of steps between two reports of progress.
const progressEvery = 1 << 20

// Observe runs the work of a call, and tells the observers of its progress and its end. It
// returns the error that stopped b, if any.
func (o Options) Observe(b *budget.Budget, hardest func() fmt.Stringer, work func()) error {
	if o.Progress != nil {
		due := int64(progressEvery)
		b.OnPoll = func() {
			if b.Steps() >= due {
				due = b.Steps() + progressEvery
				o.Progress(b, hardest())
			}
		}
	}
	err := budget.Run(work)
	for _, done := range o.Done {
		done(b, hardest())
	}
	return err
}

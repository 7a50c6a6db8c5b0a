package crosscheck

import (
	"context"
	"errors"
	"sync/atomic"

	"pgregory.net/rapid"

	"github.com/selkie-solver/selkie/automata"
	"github.com/selkie-solver/selkie/internal/plan"
	"github.com/selkie-solver/selkie/ws1s"
)

// limits lets each call to one Solver have limits of its own.
type limits struct{ steps int64 }

func (l *limits) option() ws1s.Option {
	return ws1s.Option(plan.NewOption(func(o *plan.Options) { o.Steps = l.steps }))
}

// strike draws a low limit for the next call, and returns the error that it allows.
// Unless it is one on steps, the call gets the given steps.
func (l *limits) strike(t *rapid.T, steps int64) (ctx context.Context, allowed error) {
	ctx, l.steps = context.Background(), steps
	switch below(t, 3) {
	case 0:
		l.steps = int64(1+below(t, 8)) << below(t, 14)
		t.Log("with a limit of", l.steps, "steps:")
		return ctx, ws1s.ErrStepLimit
	case 1:
		bytes := int64(8+below(t, 8)) << (7 + below(t, 10))
		t.Log("with a limit of", bytes, "bytes:")
		return automata.WithMemoryLimit(ctx, bytes), ws1s.ErrMemoryLimit
	}
	f := &fuse{Context: ctx}
	f.polls.Store(int64(below(t, 8)))
	t.Log("cancelled after", f.polls.Load(), "polls:")
	return f, context.Canceled
}

// A fuse is a context that is cancelled once it has been polled often enough.
type fuse struct {
	context.Context
	polls atomic.Int64
}

func (f *fuse) Err() error {
	if f.polls.Add(-1) < 0 {
		return context.Canceled
	}
	return nil
}

// struck reports whether a limit has ended a call, and fails on any other error.
func struck(t *rapid.T, err, allowed error) bool {
	for _, limit := range []error{ws1s.ErrStepLimit, ws1s.ErrMemoryLimit, context.Canceled} {
		if errors.Is(err, limit) && errors.Is(allowed, limit) {
			return true
		}
	}
	if err != nil {
		t.Fatal(err)
	}
	return false
}

// Package budgettest measures how well long calls keep to their budgets.
package budgettest

import (
	"context"
	"errors"
	"math/rand/v2"
	"runtime/debug"
	"sync/atomic"
	"testing"
	"time"
)

// Cancellation runs a sub-benchmark that cancels call at random moments of its
// first second, and reports the mean and the worst time that it takes to return.
// A call that finishes is made again. Choose the number of moments with
// -benchtime, as in -benchtime 20x.
func Cancellation(b *testing.B, name string, call func(context.Context) error) {
	b.Run(name, func(b *testing.B) {
		random := rand.New(rand.NewPCG(1, 1))
		var total, worst time.Duration
		for b.Loop() {
			ctx, cancel := context.WithCancel(context.Background())
			cancelled := make(chan time.Time, 1)
			time.AfterFunc(time.Duration(random.Int64N(int64(time.Second))), func() {
				cancelled <- time.Now()
				cancel()
			})
			var err error
			for err == nil {
				err = call(ctx)
			}
			latency := time.Since(<-cancelled)
			if !errors.Is(err, context.Canceled) {
				b.Fatal(err)
			}
			total, worst = total+latency, max(worst, latency)
		}
		b.ReportMetric(0, "ns/op")
		b.ReportMetric(1000*total.Seconds()/float64(b.N), "mean-ms")
		b.ReportMetric(1000*worst.Seconds(), "worst-ms")
	})
}

// CancelledAt returns a context that is cancelled from the nth time on that it is
// asked for its error, counting from 0.
func CancelledAt(ctx context.Context, n int) context.Context {
	c := &countdown{Context: ctx}
	c.left.Store(int64(n))
	return c
}

type countdown struct {
	context.Context
	left atomic.Int64 // the lanes of a race ask at once
}

func (c *countdown) Err() error {
	if c.left.Add(-1) < 0 {
		return context.Canceled
	}
	return nil
}

// LimitStacks makes a stack of more than so many bytes fatal for the rest of the test,
// as a much deeper recursion would be with the default of a gigabyte.
func LimitStacks(t testing.TB, bytes int) {
	old := debug.SetMaxStack(bytes)
	t.Cleanup(func() { debug.SetMaxStack(old) })
}

// Package budget meters the steps and the memory of one computation, and stops
// it when a limit is reached or its context is done.
//
// A stop unwinds the stack with a private panic, so that the recursive inner
// loops carry no error values. Every public entry point defers [Catch]. Code
// that outlives a stop must be consistent at each call that can stop: store a
// result in a cache only once it is complete.
package budget

import (
	"context"
	"errors"
	"fmt"
	"math"
	"runtime"
)

// Unlimited is a number of steps that no computation reaches.
const Unlimited int64 = math.MaxInt64 / 4

// pollEvery is the number of steps between two looks at the context.
const pollEvery = 1 << 11

var (
	// ErrMemory reports that the memory limit, or the range of an index, was reached.
	ErrMemory = errors.New("memory limit reached")
	// ErrSteps reports that the step limit was reached.
	ErrSteps = errors.New("step limit reached")
)

// A Budget belongs to one goroutine at a time.
type Budget struct {
	Context context.Context

	left  int64 // steps until the next checkpoint
	next  int64 // the step count at that checkpoint
	limit int64 // the step count that must not be passed

	held, kept, peak, memory int64

	depth int // calls on the current goroutine's stack: see Enter

	Counts Counts

	// Spare, if set, lets a race run its entrants side by side.
	Spare *SpareCores

	// Arena, if set, serves each Scratch. Budgets may use one in turn.
	Arena *Arena

	// OnPoll, if set, runs at each checkpoint. It may block, or call Stop.
	OnPoll func()
	// OnFull, if set, runs before an allocation of n bytes fails. It may make
	// room, with Keep or SetMemory.
	OnFull func(n int64)
}

// New returns a budget of unlimited steps and the given bytes of memory, or those
// that ctx allows if they are fewer.
func New(ctx context.Context, memory int64) *Budget {
	if ctx == nil {
		ctx = context.Background()
	}
	memory = Within(ctx, memory)
	if math.MaxInt == math.MaxInt32 {
		memory = min(memory, 1<<30) // twice this is all the address space there is
	}
	return &Budget{Context: ctx, limit: Unlimited, memory: memory}
}

// Of returns a budget of unlimited steps, and of the memory that ctx allows.
func Of(ctx context.Context) *Budget { return New(ctx, MemoryOf(ctx)) }

// Fork returns a budget without memory, for a lane of a race. It has the context and
// the spare cores of b, and may go on on the same stack.
func (b *Budget) Fork() Budget {
	return Budget{Context: b.Context, Spare: b.Spare, limit: Unlimited, depth: b.depth}
}

// Step counts n steps of work. It may stop the computation.
func (b *Budget) Step(n int) {
	b.left -= int64(n)
	if b.left < 0 {
		b.checkpoint()
	}
}

// Scan counts the steps of one pass over a list of n variables, or of other small
// values.
func (b *Budget) Scan(n int) { b.Step(1 + n/ItemsPerStep) }

// StepEvery counts a step at every nth turn of a loop whose turns are cheap, where
// i is the number of this one.
func (b *Budget) StepEvery(n, i int) {
	if uint(i)%uint(n) == uint(n-1) {
		b.Step(1)
	}
}

// Count counts n steps that are already done, and never stops the computation.
func (b *Budget) Count(n int64) { b.left -= n }

// Poll stops the computation if its context is done.
func (b *Budget) Poll() {
	if runtime.GOARCH == "wasm" {
		// Nothing preempts a goroutine there, so a deadline's timer runs only if it is let.
		runtime.Gosched()
	}
	if err := b.Context.Err(); err != nil {
		Stop(err)
	}
}

func (b *Budget) checkpoint() {
	b.Poll()
	if b.OnPoll != nil {
		b.OnPoll()
	}
	if b.Steps() > b.limit {
		Stop(ErrSteps)
	}
	b.setLimit(b.limit)
}

// setLimit never postpones a checkpoint that is still ahead, so that a run of
// short attempts polls as often as one long one.
func (b *Budget) setLimit(limit int64) {
	steps := b.Steps()
	b.limit = limit
	if b.left < 0 {
		b.left = pollEvery
	}
	b.left = max(0, min(b.left, limit-steps))
	b.next = steps + b.left
}

// Steps returns the number of steps taken.
func (b *Budget) Steps() int64 { return b.next - b.left }

// StepsLeft returns the number of steps that the limit still allows.
func (b *Budget) StepsLeft() int64 { return max(0, b.limit-b.Steps()) }

// LimitSteps lets the computation take n more steps.
func (b *Budget) LimitSteps(n int64) { b.setLimit(b.Steps() + min(n, Unlimited)) }

// Try runs f for at most n steps, and reports whether it finished. Any other
// stop, and the end of an enclosing step limit, passes through.
func (b *Budget) Try(n int64, f func()) bool {
	outer, depth := b.limit, b.depth
	b.setLimit(min(outer, b.Steps()+min(n, Unlimited)))
	err := Run(f)
	b.depth = depth
	b.setLimit(outer)
	if err != nil && (!errors.Is(err, ErrSteps) || b.Steps() > outer) {
		Stop(err)
	}
	return err == nil
}

// stop is the panic that unwinds a computation.
type stop struct{ err error }

// Stop unwinds the computation to the nearest [Catch], which returns err.
func Stop(err error) { panic(stop{err}) }

// Overflow stops a computation that has more of something than its index holds.
func Overflow(what string) { Stop(fmt.Errorf("%w: too many %s to index", ErrMemory, what)) }

// Catch, when deferred, turns a stop into an error. Other panics go on.
func Catch(err *error) {
	switch r := recover().(type) {
	case nil:
	case stop:
		*err = r.err
	default:
		panic(r)
	}
}

// Run calls f and returns the error that stopped it, if any.
func Run(f func()) (err error) {
	defer Catch(&err)
	f()
	return nil
}

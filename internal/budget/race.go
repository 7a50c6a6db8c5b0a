package budget

// A race tries several methods for one result, when any of them may be exponentially
// slower than the others. The first runs on the caller's goroutine and budget, and
// pays nothing for the race if it ends within its head start. After that it meets
// the others, its alternatives, at its checkpoints:
//
//	first    ─ head start ─┬─ stride ─┬─ stride ─┬─ stride ─┬
//	alternatives           └─ A ──────┴─ B ──────┴─ A ──✓   ┘ A's result is taken here
//
// While it runs a stride, so does one alternative: on a second core if there is one,
// and otherwise at the meeting. Steps and memory are settled only at meetings, so the
// winner and the counts are the same either way.

import (
	"errors"
	"slices"
	"sync/atomic"
)

// A Method computes a result under a budget, or gives up and returns nil.
type Method[T any] func(*Budget) *T

// A stride is an eighth of the steps so far, which bounds both the number of
// meetings and the work that is done after an alternative has won.
const (
	strideShare = 8
	minStride   = 1 << 12
	maxStride   = 1 << 18
)

var errOvertaken = errors.New("another method was faster")

// A Race finds the result of the method that needs the fewest steps. The first method
// has a head start, half of the steps after that, and the first claim to memory.
type Race[T any] struct {
	b            *Budget
	methods      []Method[T]       // the alternatives that have yet to start
	alternatives []*alternative[T] // those that are still in the race
	running      *alternative[T]   // the one that has the current stride, or nil
	onSpare      bool              // whether that has a core of its own
	result       *T                // of an alternative

	begin, due int64 // the step counts of the start and of the next meeting
	lent       int64 // the memory that the running alternative may add to its own

	onPoll func() // the hooks that b had
	onFull func(int64)
}

// NewRace returns a race in which the first method has headStart steps to itself.
func NewRace[T any](b *Budget, headStart int64) *Race[T] {
	return &Race[T]{b: b, begin: b.Steps(), due: b.Steps() + headStart}
}

// Add enters an alternative. The first method may do that while it runs.
func (r *Race[T]) Add(alternative Method[T]) { r.methods = append(r.methods, alternative) }

// Run runs the race, once. It returns a result, or what stopped the first method,
// which must not give up.
func (r *Race[T]) Run(first Method[T]) (result *T, err error) {
	b := r.b
	r.onPoll, r.onFull = b.OnPoll, b.OnFull
	b.OnPoll, b.OnFull = r.poll, r.full
	defer func() {
		b.OnPoll, b.OnFull = r.onPoll, r.onFull
		r.DropAlternatives()
	}()
	err = Run(func() { result = first(b) })
	if r.result != nil {
		return r.result, nil
	}
	return result, err
}

// poll holds a meeting if one is due. The budget's own hook may look at its memory,
// so it waits while an alternative runs.
func (r *Race[T]) poll() {
	due := r.b.Steps() >= r.due
	if due {
		r.collect()
	}
	if r.onPoll != nil && r.running == nil {
		r.onPoll()
	}
	if due {
		r.startStride()
	}
}

// full makes room for n bytes of the first method, if need be without the alternatives.
func (r *Race[T]) full(n int64) {
	r.collect()
	if r.onFull != nil && n > r.b.Room() {
		r.onFull(n)
	}
	if n > r.b.Room() {
		r.DropAlternatives()
	}
}

// startStride gives the next stride to the alternative that has had the fewest steps.
func (r *Race[T]) startStride() {
	b := r.b
	for _, method := range r.methods {
		r.alternatives = append(r.alternatives, newAlternative(b, method))
	}
	r.methods = nil
	if len(r.alternatives) == 0 {
		return
	}
	stride := min(max((b.Steps()-r.begin)/strideShare, minStride), maxStride)
	r.due = b.Steps() + stride
	a := r.alternatives[0]
	for _, other := range r.alternatives {
		if other.until < a.until {
			a = other
		}
	}
	r.running = a
	r.lent = max(0, b.Room()/2)
	b.memory -= r.lent
	a.b.memory = a.b.InUse() + r.lent
	a.b.peak = a.b.InUse()
	a.until += stride
	r.onSpare = b.Spare.Take()
	if r.onSpare {
		a.resume()
	}
}

// collect ends the stride of the running alternative, and charges it. It stops the first
// method if the alternative has won.
func (r *Race[T]) collect() {
	b, a := r.b, r.running
	if a == nil {
		return
	}
	a.finishStride()
	r.reclaim()
	b.Count(a.b.Steps() - a.steps)
	b.peak = max(b.peak, b.InUse()+a.b.peak-a.bytes)
	b.kept += a.b.InUse() - a.bytes
	a.steps, a.bytes = a.b.Steps(), a.b.InUse()
	if !a.done {
		return
	}
	r.drop(a)
	if a.result != nil {
		r.result = a.result
		Stop(errOvertaken)
	}
	if a.err != nil && !errors.Is(a.err, ErrMemory) {
		Stop(a.err)
	}
}

func (r *Race[T]) reclaim() {
	if r.onSpare {
		r.b.Spare.Return()
	}
	r.b.memory += r.lent
	r.running, r.onSpare, r.lent = nil, false, 0
}

// drop takes a out of the race, and waits for its goroutine.
func (r *Race[T]) drop(a *alternative[T]) {
	r.alternatives = slices.DeleteFunc(r.alternatives, func(other *alternative[T]) bool { return other == a })
	r.b.kept -= a.bytes
	a.dropped.Store(true)
	for !a.done {
		a.finishStride()
	}
	if a.fault != nil {
		r.DropAlternatives()
		a.fault()
	}
}

// DropAlternatives leaves the first method alone, as when it is sure to finish soon. It
// charges nothing for a stride that it cuts short, whose length is a matter of chance.
func (r *Race[T]) DropAlternatives() {
	r.methods = nil
	r.reclaim()
	for len(r.alternatives) > 0 {
		r.drop(r.alternatives[0])
	}
}

// An alternative runs a method on a goroutine and a budget of its own, a stride at a time.
type alternative[T any] struct {
	b            *Budget
	until        int64 // the step count at which it pauses
	steps, bytes int64 // what has been charged for it
	busy         bool  // resumed, and not yet waited for
	wake         chan struct{}
	paused       chan bool // with true once the goroutine ends
	dropped      atomic.Bool

	done   bool
	result *T
	err    error
	fault  func() // repeats a panic that was no stop
}

func newAlternative[T any](outer *Budget, method Method[T]) *alternative[T] {
	a := &alternative[T]{b: New(outer.Context, 0), wake: make(chan struct{}, 1), paused: make(chan bool, 1)}
	a.b.Spare = outer.Spare
	a.b.OnPoll = func() {
		if a.b.Steps() >= a.until {
			a.paused <- false
			<-a.wake
		}
		if a.dropped.Load() {
			Stop(errOvertaken)
		}
	}
	Go(func() {
		<-a.wake
		a.err = Run(func() { a.result = method(a.b) })
	}, func(fault func()) {
		a.fault = fault
		a.paused <- true
	})
	return a
}

func (a *alternative[T]) resume() {
	a.busy = true
	a.wake <- struct{}{}
}

// finishStride runs the stride of a, unless that is under way, and waits for its end.
func (a *alternative[T]) finishStride() {
	if !a.busy {
		a.resume()
	}
	a.done = <-a.paused
	a.busy = false
}

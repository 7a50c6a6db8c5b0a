package budget

// A race tries several methods for one result, when any of them may be exponentially
// slower than the others. The first runs on the caller's goroutine and budget, and
// pays nothing for the race if it ends within its head start. After that it meets
// the rivals at its checkpoints:
//
//	first    ─ head start ─┬─ stride ─┬─ stride ─┬─ stride ─┬
//	rivals                 └─ A ──────┴─ B ──────┴─ A ──✓   ┘ A's result is taken here
//
// While it runs a stride, so does one rival: on a second core if there is one, and
// otherwise at the meeting. Steps and memory are settled only at meetings, so the
// winner and the counts are the same either way.

import (
	"errors"
	"slices"
	"sync/atomic"
)

// A Method computes a result under a budget, or gives up and returns nil.
type Method[T any] func(*Budget) *T

// A stride is an eighth of the steps so far, which bounds both the number of
// meetings and the work that is done after a rival has won.
const (
	strideShare = 8
	minStride   = 1 << 12
	maxStride   = 1 << 18
)

var errOvertaken = errors.New("another method was faster")

// A Race finds the result of the method that needs the fewest steps. The first method
// has a head start, half of the steps after that, and the first claim to memory.
type Race[T any] struct {
	b       *Budget
	methods []Method[T] // the rivals that have yet to start
	rivals  []*rival[T] // those that are still in the race
	running *rival[T]   // the one that has the current stride, or nil
	onSpare bool        // whether that has a core of its own
	result  *T          // of a rival

	begin, due int64 // the step counts of the start and of the next meeting
	lent       int64 // the memory that the running rival may add to its own

	onPoll func() // the hooks that b had
	onFull func(int64)
}

// NewRace returns a race in which the first method has headStart steps to itself.
func NewRace[T any](b *Budget, headStart int64) *Race[T] {
	return &Race[T]{b: b, begin: b.Steps(), due: b.Steps() + headStart}
}

// Add enters a rival. The first method may do that while it runs.
func (r *Race[T]) Add(rival Method[T]) { r.methods = append(r.methods, rival) }

// Run runs the race, once. It returns a result, or what stopped the first method,
// which must not give up.
func (r *Race[T]) Run(first Method[T]) (result *T, err error) {
	b := r.b
	r.onPoll, r.onFull = b.OnPoll, b.OnFull
	b.OnPoll, b.OnFull = r.poll, r.full
	defer func() {
		b.OnPoll, b.OnFull = r.onPoll, r.onFull
		r.DropRivals()
	}()
	err = Run(func() { result = first(b) })
	if r.result != nil {
		return r.result, nil
	}
	return result, err
}

// poll holds a meeting if one is due. The budget's own hook may look at its memory,
// so it waits while a rival runs.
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

// full makes room for n bytes of the first method, if need be without the rivals.
func (r *Race[T]) full(n int64) {
	r.collect()
	if r.onFull != nil && n > r.b.Room() {
		r.onFull(n)
	}
	if n > r.b.Room() {
		r.DropRivals()
	}
}

// startStride gives the next stride to the rival that has had the fewest steps.
func (r *Race[T]) startStride() {
	b := r.b
	for _, method := range r.methods {
		r.rivals = append(r.rivals, newRival(b, method))
	}
	r.methods = nil
	if len(r.rivals) == 0 {
		return
	}
	stride := min(max((b.Steps()-r.begin)/strideShare, minStride), maxStride)
	r.due = b.Steps() + stride
	v := r.rivals[0]
	for _, other := range r.rivals {
		if other.until < v.until {
			v = other
		}
	}
	r.running = v
	r.lent = max(0, b.Room()/2)
	b.memory -= r.lent
	v.b.memory = v.b.InUse() + r.lent
	v.b.peak = v.b.InUse()
	v.until += stride
	r.onSpare = b.Spare.Take()
	if r.onSpare {
		v.resume()
	}
}

// collect ends the stride of the running rival, and charges it. It stops the first
// method if the rival has won.
func (r *Race[T]) collect() {
	b, v := r.b, r.running
	if v == nil {
		return
	}
	v.finishStride()
	r.reclaim()
	b.Count(v.b.Steps() - v.steps)
	b.peak = max(b.peak, b.InUse()+v.b.peak-v.bytes)
	b.kept += v.b.InUse() - v.bytes
	v.steps, v.bytes = v.b.Steps(), v.b.InUse()
	if !v.done {
		return
	}
	r.drop(v)
	if v.result != nil {
		r.result = v.result
		Stop(errOvertaken)
	}
	if v.err != nil && !errors.Is(v.err, ErrMemory) {
		Stop(v.err)
	}
}

func (r *Race[T]) reclaim() {
	if r.onSpare {
		r.b.Spare.Return()
	}
	r.b.memory += r.lent
	r.running, r.onSpare, r.lent = nil, false, 0
}

// drop takes v out of the race, and waits for its goroutine.
func (r *Race[T]) drop(v *rival[T]) {
	r.rivals = slices.DeleteFunc(r.rivals, func(other *rival[T]) bool { return other == v })
	r.b.kept -= v.bytes
	v.dropped.Store(true)
	for !v.done {
		v.finishStride()
	}
	if v.fault != nil {
		r.DropRivals()
		v.fault()
	}
}

// DropRivals leaves the first method alone, as when it is sure to finish soon. It
// charges nothing for a stride that it cuts short, whose length is a matter of chance.
func (r *Race[T]) DropRivals() {
	r.methods = nil
	r.reclaim()
	for len(r.rivals) > 0 {
		r.drop(r.rivals[0])
	}
}

// A rival runs a method on a goroutine and a budget of its own, a stride at a time.
type rival[T any] struct {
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

func newRival[T any](outer *Budget, method Method[T]) *rival[T] {
	v := &rival[T]{b: New(outer.Context, 0), wake: make(chan struct{}, 1), paused: make(chan bool, 1)}
	v.b.Spare = outer.Spare
	v.b.OnPoll = func() {
		if v.b.Steps() >= v.until {
			v.paused <- false
			<-v.wake
		}
		if v.dropped.Load() {
			Stop(errOvertaken)
		}
	}
	Go(func() {
		<-v.wake
		v.err = Run(func() { v.result = method(v.b) })
	}, func(fault func()) {
		v.fault = fault
		v.paused <- true
	})
	return v
}

func (v *rival[T]) resume() {
	v.busy = true
	v.wake <- struct{}{}
}

// finishStride runs the stride of v, unless that is under way, and waits for its end.
func (v *rival[T]) finishStride() {
	if !v.busy {
		v.resume()
	}
	v.done = <-v.paused
	v.busy = false
}

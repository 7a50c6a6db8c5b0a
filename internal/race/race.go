// Package race runs several methods for one result, when any of them may be
// exponentially slower than the others. It is the only scheduler.
//
// Each entrant runs in a lane, on a budget of its own. Time is cut into strides,
// and in each an entrant gets its share of steps. Then all lanes meet: their steps
// and memory are charged to the caller, and the free memory is dealt out again.
//
//	          meeting     meeting       meeting
//	leader  ─────┼───────────┼─────────────┤
//	second       │──────     │───────✓     │  the second has won
//	third        │           │───          │
//
// Between two meetings no lane can see another. So it makes no difference to the
// winner, or to the steps, whether they run side by side or in turn.
//
// The first entrant, the leader, runs on the caller's goroutine and holds the
// meetings at its checkpoints. A race that it wins before the others have a share
// starts no goroutine.
package race

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"sync"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/tuning"
)

// An Entrant is one method. All but Run are optional.
type Entrant struct {
	// Run reports whether it has found the result, which it stores for itself. Its
	// budget may stop it at any step. It is called a second time if it was short of
	// memory for another's sake, and nobody has won.
	Run func(b *budget.Budget) (answered bool)
	// Share returns the entrant's weight in the next stride, given the sum of the
	// strides so far. The default is 1. With 0 it waits, unless all others do too.
	// All lanes are paused during the call.
	Share func(elapsed int64) int64
	// Meet is called at each meeting with the entrant's budget, while all lanes are
	// paused. It may move memory from that budget to the caller's.
	Meet func(b *budget.Budget)
	// Interrupt is for an entrant that would lose much in a stop, such as a clause
	// learner. It is called if the race ends while Run is paused, which then has
	// [Grace] steps to return by itself.
	Interrupt func()
	// Arena serves the entrant's scratch memory. The leader uses the caller's.
	Arena *budget.Arena
}

// Rules adapt a race to its entrants. The zero value suits most.
type Rules struct {
	// FirstStride, if not 0, is the length of the first strides.
	FirstStride int64
	// Pure says that a loser leaves no trace. Once the leader has won, the others are
	// then stopped in mid-stride, and that stride is not charged.
	Pure bool
}

// Grace is the number of steps in which an interrupted entrant may return.
const Grace = tuning.Grace

// ErrGaveUp stops a race in which every entrant has given up.
var ErrGaveUp = fmt.Errorf("%w: no strategy is left to try", budget.ErrMemory)

// Run returns the index of the entrant that answers first. Of several that do so in
// one stride, the earliest in the list wins. If none does, it stops b with
// [budget.ErrMemory]. Any other stop of an entrant is passed on at once.
func Run(b *budget.Budget, rules Rules, entrants ...Entrant) (winner int) {
	lanes := runLanes(b, rules, entrants)
	if i := slices.IndexFunc(lanes, func(l *lane) bool { return l.answered }); i >= 0 {
		return i
	}
	err := ErrGaveUp
	for i, l := range slices.Backward(lanes) {
		if l.crowded && runLanes(b, rules, entrants[i:i+1])[0].answered {
			return i
		}
		err = cmp.Or(l.err, err)
	}
	budget.Stop(err)
	return -1
}

type race struct {
	Rules
	b      *budget.Budget
	mark   int64 // what b held at the start
	limit  int64 // the steps with which one lane alone exhausts b
	leader *lane
	live   []*lane // those that had not ended at the last meeting

	elapsed int64          // the sum of the strides
	queue   chan *lane     // the lanes that have yet to run in this stride, or nil
	helpers sync.WaitGroup // the goroutines that run them on spare cores

	over bool
	err  error // the stop that ended the race, if one did
}

// runLanes returns once a lane has answered, or all have ended.
func runLanes(b *budget.Budget, rules Rules, entrants []Entrant) []*lane {
	lanes := newLanes(b, entrants)
	r := &race{Rules: rules, b: b, mark: b.Held(), limit: b.StepsLeft() + 1, leader: lanes[0], live: slices.Clone(lanes)}
	r.leader.pause = r.holdMeetings
	r.leader.b.Arena = b.Arena
	defer b.Release(r.mark)
	defer r.dropOthers() // after a panic too, no goroutine is left

	r.dealMemory()
	r.startStride()
	r.leader.run()
	if r.Pure && r.leader.answered {
		r.dropOthers()
		r.live = r.live[:1]
	}
	for !r.over {
		r.meet()
	}
	r.windUp()
	if r.err != nil {
		budget.Stop(r.err)
	}
	return lanes
}

// holdMeetings is how the leader pauses. It returns when the leader may go on.
func (r *race) holdMeetings() {
	for !r.over && !r.leader.dropped.Load() {
		r.meet()
		if !r.over && !r.leader.isAhead() {
			return
		}
	}
	if !r.over || !r.leader.interrupt() {
		r.leader.dropped.Store(true)
	}
}

// meet ends a stride, and starts the next unless the race is over.
func (r *race) meet() {
	r.finishStride()
	r.err = budget.Run(func() {
		r.settle()
		if !r.over {
			r.dealMemory()
		}
	})
	r.over = r.over || r.err != nil
	if !r.over && (r.leader.done || !r.leader.dropped.Load()) { // or else the leader unwinds first
		r.startStride()
	}
}

// settle charges the caller with what the paused lanes have done, and sees who is left.
func (r *race) settle() {
	r.b.Release(r.mark)
	for _, l := range r.live {
		r.b.Alloc(l.b.TakePeak())
	}
	r.b.Release(r.mark)
	var steps int64
	for _, l := range r.live {
		if l.Meet != nil {
			l.Meet(&l.b)
		}
		steps += l.report(r.b)
		r.over = r.over || l.answered
	}
	r.b.Count(steps)
	for _, l := range r.live {
		l.repeatFault()
		if l.err != nil && !errors.Is(l.err, budget.ErrMemory) {
			budget.Stop(l.err)
		}
	}
	if r.over {
		return // no limit is to cost an answer that is there
	}
	r.live = slices.DeleteFunc(r.live, func(l *lane) bool { return l.done })
	for _, l := range r.live {
		r.b.Alloc(l.b.InUse())
	}
	r.b.Step(0)
	r.over = len(r.live) == 0
}

// startStride gives each lane its share of a stride, and sets the spare cores to work.
func (r *race) startStride() {
	stride := min(max(r.elapsed/tuning.StrideFraction, cmp.Or(r.FirstStride, tuning.MinStride)), tuning.MaxStride)
	var largest int64
	for _, l := range r.live {
		l.weigh(r.elapsed)
		largest = max(largest, l.weight)
		if !l.done && !l.isAhead() {
			stride = 0 // it paused for memory, and first gets the rest of the last stride
		}
	}
	r.elapsed += stride
	var due []*lane
	for _, l := range r.live {
		steps := stride
		if largest > 0 {
			steps = stride * l.weight / largest
		}
		l.until = min(l.until+steps, r.limit)
		if l != r.leader && !l.done && !l.isAhead() {
			due = append(due, l)
		}
	}
	if len(due) == 0 {
		return
	}
	slices.SortStableFunc(due, func(l, m *lane) int { return cmp.Compare(m.weight, l.weight) }) // the longest first
	r.queue = make(chan *lane, len(due))
	for _, l := range due {
		r.queue <- l
	}
	close(r.queue)
	wanted := len(due)
	if r.leader.done || r.leader.isAhead() {
		wanted-- // this goroutine is free
	}
	for ; wanted > 0 && r.b.Spare.Take(); wanted-- {
		r.helpers.Add(1)
		go func() {
			defer r.helpers.Done()
			defer r.b.Spare.Return()
			r.drainQueue()
		}()
	}
}

func (r *race) drainQueue() {
	for l := range r.queue {
		l.advance()
	}
}

// finishStride returns when every lane has paused or ended.
func (r *race) finishStride() {
	if r.queue != nil {
		r.drainQueue()
		r.helpers.Wait()
		r.queue = nil
	}
}

// windUp lets the lanes that ask for it return by themselves.
func (r *race) windUp() {
	for _, l := range r.live {
		if l.interrupt() {
			l.advance()
		}
		if l.interrupted {
			r.b.Count(l.report(r.b))
		}
	}
}

// dropOthers stops all lanes but the leader, and waits for their goroutines.
func (r *race) dropOthers() {
	for _, l := range r.live {
		l.dropped.Store(true)
	}
	r.finishStride()
	for _, l := range r.live {
		if l != r.leader {
			l.drop()
		}
	}
	for _, l := range r.live {
		l.repeatFault()
	}
}

package plan

// The strategies of a race run in lanes that move in step. Each lane runs for a
// stride of steps, and then all meet: their automata are shared, their steps are
// counted, and the free memory is dealt out again. Between two meetings no lane
// can see another. So it makes no difference to the answer, or to the steps,
// whether they run side by side or in turn.

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/search"
)

// An entrant is a strategy that works on a goal.
type entrant struct {
	goal     *goal
	strategy search.Strategy
	share    share
}

// A share of the steps counts beside the shares of the others. It follows the
// progress of the leader, which is the first entrant of a race.
type share struct {
	flowing int64 // while the leader keeps finishing automata
	stalled int64 // once it has spent half of all its steps on one, or has ended
	delay   int64 // the steps of the race before it gets any
}

func fixed(n int64) share { return share{flowing: n, stalled: n} }

// errGaveUp stands in for the error of a strategy that gave up, when no other is left.
var errGaveUp = fmt.Errorf("%w: no strategy is left to try", budget.ErrMemory)

// A stride grows with the steps so far, which bounds both the meetings and the
// work that is done after a lane has won.
const (
	minStride      = 1 << 14 // a meeting costs microseconds, and this a hundred times more
	maxStride      = 1 << 20 // progress is reported at meetings
	strideFraction = 8
)

// graceSteps is how long a strategy may take to leave, once it is asked to. That is
// enough for all the propagation after a guess, in all but very large problems.
const graceSteps = 1 << 15

// race returns the first answer, and the goal that it is for. If several entrants
// find one in the same stride, the first of them wins.
func (s *Session) race(entrants []entrant) (*goal, *search.Answer) {
	if len(entrants) == 1 {
		e := entrants[0]
		answer := e.strategy.Search(&s.worker, e.goal.Problem)
		if answer == nil {
			budget.Stop(errGaveUp)
		}
		return e.goal, answer
	}
	winner, lanes := s.runLanes(entrants)
	err := errGaveUp
	// One that was short of memory may do better with all of it.
	for _, l := range slices.Backward(lanes) {
		if winner == nil && l.crowded {
			winner, _ = s.runLanes([]entrant{{l.goal, l.strategy, fixed(whole)}})
		}
		if l.err != nil {
			err = l.err
		}
	}
	if winner == nil {
		budget.Stop(err)
	}
	return winner.goal, winner.answer
}

// A race is the lanes of a session that run side by side.
type race struct {
	*Session
	leader *lane
	live   []*lane
	steps  int64 // the sum of the strides
	paused chan struct{}
}

// runLanes returns the first lane with an answer, or nil once every lane has ended without one.
func (s *Session) runLanes(entrants []entrant) (winner *lane, lanes []*lane) {
	mark := s.b.Held()
	defer s.b.Release(mark)
	r := race{Session: s, paused: make(chan struct{}, len(entrants))}
	for i, e := range entrants {
		l := r.newLane(e, &s.arenas[i])
		l.start()
		defer r.finish(l)
		r.live = append(r.live, l)
	}
	lanes = slices.Clone(r.live)
	r.leader = lanes[0]
	for ; len(r.live) > 0; r.forgetDone() {
		s.b.Release(mark)
		r.dealMemory()
		stride := min(max(r.steps/strideFraction, min(minStride, s.options.FirstRound)), maxStride)
		r.advance(r.allot(stride))
		r.steps += stride
		if winner := r.meet(); winner != nil {
			return winner, lanes
		}
	}
	return nil, lanes
}

func (r *race) newLane(e entrant, arena *budget.Arena) *lane {
	b := budget.New(r.b.Context, 0)
	b.Arena = arena
	b.Spare = r.b.Spare
	return &lane{
		Worker:  search.Worker{Budget: b, Cache: r.worker.Cache.Fork()},
		entrant: e,
		resume:  make(chan error),
		paused:  r.paused,

		waitsForSteps: true,
	}
}

func (r *race) forgetDone() {
	r.live = slices.DeleteFunc(r.live, func(l *lane) bool { return l.done })
}

// allot gives each lane its share of a stride, and returns those that get some, the
// largest share first.
func (r *race) allot(stride int64) []*lane {
	stalled := r.leader.done || r.leader.Budget.Steps() > 2*r.leader.Progressed
	shareOf := func(l *lane) int64 {
		if stalled {
			return l.share.stalled
		}
		return l.share.flowing
	}
	due := slices.Clone(r.live)
	if !r.leader.done {
		due = slices.DeleteFunc(due, func(l *lane) bool { return r.steps < l.share.delay })
	}
	slices.SortStableFunc(due, func(l, m *lane) int { return cmp.Compare(shareOf(m), shareOf(l)) })
	for _, l := range due {
		l.until += stride * shareOf(l) / shareOf(due[0])
	}
	return slices.DeleteFunc(due, (*lane).isAhead)
}

// advance runs lanes until they pause, as many at once as there are cores.
func (r *race) advance(lanes []*lane) {
	if len(lanes) == 0 {
		return
	}
	taken := 0
	for taken < len(lanes)-1 && r.b.Spare.Take() {
		taken++
	}
	for i, l := range lanes {
		if i > taken {
			<-r.paused
		}
		l.resume <- nil
	}
	for range taken {
		<-r.paused
		r.b.Spare.Return() // a lane that still runs may have a use for it
	}
	<-r.paused
}

// meet collects what the paused lanes have done, and returns the first with an answer.
func (r *race) meet() (winner *lane) {
	var steps int64
	for _, l := range r.live {
		l.Cache.Publish(l.Budget, r.b)
		r.collectStatistics(l)
		steps += l.Budget.Steps() - l.counted
		l.counted = l.Budget.Steps()
		switch {
		case l.fault != nil:
			l.fault()
		case l.err != nil && !errors.Is(l.err, budget.ErrMemory):
			budget.Stop(l.err)
		case winner == nil && l.answer != nil:
			winner = l
		}
	}
	for _, l := range r.live {
		r.b.Alloc(l.Budget.InUse())
	}
	if winner != nil {
		r.b.Count(steps) // no limit is to cost an answer that is there
	} else {
		r.b.Step(int(steps))
	}
	return winner
}

func (r *race) collectStatistics(l *lane) {
	r.worker.Hardest.Consider(l.Hardest)
	r.b.Counts.Add(l.Budget.Counts)
	l.Budget.Counts = budget.Counts{}
}

// dealMemory gives each lane what it holds, what it waits for if there is room,
// and an equal share of the rest.
func (r *race) dealMemory() {
	var granted int64
	for _, l := range r.live {
		if !r.makeRoom(l, granted+l.need) {
			l.need = 0 // its allocation fails
		}
		granted += l.need
	}
	r.forgetDone()
	share := max(0, r.room()-granted) / int64(len(r.live))
	for _, l := range r.live {
		l.Budget.SetMemory(l.Budget.InUse() + l.need + share)
		l.need = 0
	}
}

// makeRoom reports whether n bytes are free for the sake of l. To free them it
// drops the cache, and then the lanes that hold more than l would.
func (r *race) makeRoom(l *lane, n int64) bool {
	if n > r.room() {
		r.worker.Cache.Drop(r.b)
	}
	for _, other := range r.live {
		switch {
		case n <= r.room() || other == l || other.done:
		case other.Budget.InUse() > l.Budget.InUse()+l.need:
			r.drop(other)
			other.crowded = true
			other.err = budget.ErrMemory
		default:
			l.crowded = true
		}
	}
	return n <= r.room()
}

// room returns the bytes that neither the session nor a lane holds.
func (r *race) room() int64 {
	n := r.b.Room()
	for _, l := range r.live {
		n -= l.Budget.InUse()
	}
	return n
}

// drop ends a paused lane, and waits for its goroutine.
func (r *race) drop(l *lane) {
	for !l.done {
		l.resume <- errDropped
		<-r.paused
	}
}

// finish ends a lane, and keeps the blame for what it was in the middle of. One that
// learns for later questions may first put that in order.
func (r *race) finish(l *lane) {
	met := l.done // its fault, if any, has been repeated
	if l.goal.learns() && !l.done {
		l.Leave = 1 // at once
		l.until = l.Budget.Steps() + graceSteps
		l.resume <- nil
		<-r.paused
	}
	r.drop(l)
	r.collectStatistics(l)
	if !met && l.fault != nil {
		l.fault()
	}
}

package plan

// The strategies of a race run in lanes that move in step. Each lane runs for a
// stride of steps, and then all meet: their automata are shared, their steps are
// counted, and the free memory is dealt out again. Between two meetings no lane
// can see another. So it makes no difference to the answer, or to the steps,
// whether they run side by side or in turn.

import (
	"errors"
	"slices"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/search"
)

// maxLanes is the most strategies in one race.
const maxLanes = 2

// A stride grows with the steps so far, which bounds both the meetings and the
// work that is done after a lane has won.
const (
	minStride      = 1 << 14 // a meeting costs microseconds, and this a hundred times more
	maxStride      = 1 << 20 // progress is reported at meetings
	strideFraction = 8
)

// race returns the first answer to p. If several strategies find one in the same
// stride, the first of them wins.
func (s *Session) race(p search.Problem, strategies []search.Strategy) *search.Answer {
	if len(strategies) == 1 {
		return strategies[0].Search(&s.worker, p)
	}
	answer, lanes := s.runLanes(p, strategies)
	// One that was short of memory may do better with all of it.
	for _, l := range slices.Backward(lanes) {
		if answer == nil && l.crowded {
			answer, _ = s.runLanes(p, []search.Strategy{l.strategy})
		}
	}
	if answer == nil {
		budget.Stop(lanes[len(lanes)-1].err)
	}
	return answer
}

// A race is the lanes of a session that run side by side.
type race struct {
	*Session
	live   []*lane
	paused chan struct{}
}

// runLanes returns the first answer, or nil once every lane is out of memory.
func (s *Session) runLanes(p search.Problem, strategies []search.Strategy) (*search.Answer, []*lane) {
	mark := s.b.Held()
	defer s.b.Release(mark)
	r := race{Session: s, paused: make(chan struct{}, len(strategies))}
	for i, strategy := range strategies {
		l := r.newLane(strategy, &s.arenas[i])
		l.start(p)
		defer r.finish(l)
		r.live = append(r.live, l)
	}
	lanes := slices.Clone(r.live)
	for total := int64(0); len(r.live) > 0; r.forgetDone() {
		s.b.Release(mark)
		r.dealMemory()
		stride := min(max(total/strideFraction, min(minStride, s.options.FirstRound)), maxStride)
		total += stride
		r.advance(stride)
		if answer := r.meet(); answer != nil {
			return answer, lanes
		}
	}
	return nil, lanes
}

func (r *race) newLane(strategy search.Strategy, arena *budget.Arena) *lane {
	b := budget.New(r.b.Context, 0)
	b.Arena = arena
	return &lane{
		Worker:   search.Worker{Budget: b, Cache: r.cache.Fork(), Cores: r.worker.Cores},
		strategy: strategy,
		resume:   make(chan error),
		paused:   r.paused,
	}
}

func (r *race) forgetDone() {
	r.live = slices.DeleteFunc(r.live, func(l *lane) bool { return l.done })
}

// advance runs each lane for a stride, as many at once as there are cores.
func (r *race) advance(stride int64) {
	running := 0
	for _, l := range r.live {
		if running == r.worker.Cores {
			<-r.paused
			running--
		}
		l.until = l.Budget.Steps() + stride
		l.resume <- nil
		running++
	}
	for range running {
		<-r.paused
	}
}

// meet collects what the paused lanes have done, and returns the first answer.
func (r *race) meet() (answer *search.Answer) {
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
		case answer == nil:
			answer = l.answer
		}
	}
	for _, l := range r.live {
		r.b.Alloc(l.Budget.InUse())
	}
	if answer != nil {
		r.b.Count(steps) // no limit is to cost an answer that is there
	} else {
		r.b.Step(int(steps))
	}
	return answer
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
		r.cache.Drop(r.b)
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

// finish ends a lane, and keeps the blame for what it was in the middle of.
func (r *race) finish(l *lane) {
	r.drop(l)
	r.collectStatistics(l)
}

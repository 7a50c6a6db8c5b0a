package plan

import (
	"errors"
	"slices"

	"github.com/selkie-solver/selkie/internal/budget"
)

// A lane runs one strategy as a coroutine. Lanes move in step: each runs for the
// same number of steps, and then all wait while their automata are shared and
// the memory is dealt out again. So it makes no difference to the result whether
// they run side by side or in turn.
type lane struct {
	compiler
	strategy func(*compiler) *answer
	resume   chan error // nil to go on, or why to stop
	paused   chan struct{}

	until   int64 // the step count at which it pauses
	counted int64 // the steps that the session's budget has been charged
	need    int64 // the bytes that it waits for
	crowded bool  // whether it lost memory to another lane

	done   bool
	answer *answer
	err    error
	fault  func() // repeats a panic that was no stop
}

var errDropped = errors.New("dropped from the race")

// The steps between two meetings of the lanes grow with the steps so far, which
// bounds both the meetings and the work that is done after a lane has won.
const (
	minStride = 1 << 14
	maxStride = 1 << 20
)

// race runs the explicit procedure against the combined one.
func (v *solver) race(g *goal) *answer {
	strategies := []func(*compiler) *answer{
		func(c *compiler) *answer { return c.combined(g, v.Tuning) },
		func(c *compiler) *answer { c.largeFirst = true; return c.settle(g) },
	}
	if v.Only != 0 {
		strategies = strategies[:1]
	}
	a, lanes := v.run(strategies...)
	// One that was short of memory may do better with all of it.
	for _, l := range slices.Backward(lanes) {
		if a == nil && l.crowded {
			a, _ = v.run(l.strategy)
		}
	}
	if a == nil {
		budget.Stop(lanes[len(lanes)-1].err)
	}
	return a
}

// run returns the first answer, or nil once every lane is out of memory.
func (v *solver) run(strategies ...func(*compiler) *answer) (*answer, []*lane) {
	defer v.b.Release(v.b.Held())
	var lanes []*lane
	for i, strategy := range strategies {
		l := v.newLane(strategy)
		l.b.Arena = &v.arenas[i]
		defer v.finish(l)
		lanes = append(lanes, l)
	}
	mark := v.b.Held()
	for total := int64(0); ; {
		live := slices.DeleteFunc(slices.Clone(lanes), func(l *lane) bool { return l.done })
		if len(live) == 0 {
			return nil, lanes
		}
		v.b.Release(mark)
		live = v.dealMemory(live)
		stride := min(max(total/8, min(minStride, v.FirstRound)), maxStride)
		total += stride
		for _, l := range live {
			l.until = l.b.Steps() + stride
			l.resume <- nil
			if !v.parallel() {
				<-l.paused
			}
		}
		for _, l := range live {
			if v.parallel() {
				<-l.paused
			}
		}
		if a := v.meet(live); a != nil {
			return a, lanes
		}
	}
}

// meet collects what the paused lanes have done, and returns the first answer.
func (v *solver) meet(lanes []*lane) (a *answer) {
	var steps int64
	for _, l := range lanes {
		l.cache.publish(l.b, v.b)
		v.Stats.add(*l.stats)
		*l.stats = Stats{}
		v.b.Counts.Add(l.b.Counts)
		l.b.Counts = budget.Counts{}
		steps, l.counted = steps+l.b.Steps()-l.counted, l.b.Steps()
		switch {
		case l.fault != nil:
			l.fault()
		case l.err != nil && !errors.Is(l.err, budget.ErrMemory):
			budget.Stop(l.err)
		case a == nil:
			a = l.answer
		}
	}
	for _, l := range lanes {
		v.b.Alloc(l.b.InUse())
	}
	if a != nil {
		v.b.Count(steps)
	} else {
		v.b.Step(int(steps))
	}
	return a
}

// dealMemory gives each lane what it holds, what it waits for if there is room,
// and an equal share of the rest. To make room it drops the cache, and then a
// lane that holds more than the one that waits. It returns the lanes that are left.
func (v *solver) dealMemory(lanes []*lane) []*lane {
	room := func() int64 {
		n := v.b.Room()
		for _, l := range lanes {
			n -= l.b.InUse()
		}
		return n
	}
	var granted int64
	for _, l := range lanes {
		if l.need > room()-granted {
			v.cache.drop(v.b)
		}
		for _, other := range lanes {
			if l.need > room()-granted && other != l && !other.done {
				if other.b.InUse() > l.b.InUse()+l.need {
					other.drop()
					other.crowded, other.err = true, budget.ErrMemory
				} else {
					l.crowded = true
				}
			}
		}
		if l.need > room()-granted {
			l.need = 0 // its allocation fails
		}
		granted += l.need
	}
	lanes = slices.DeleteFunc(lanes, func(l *lane) bool { return l.done })
	share := max(0, room()-granted) / int64(len(lanes))
	for _, l := range lanes {
		l.b.SetMemory(l.b.InUse() + l.need + share)
		l.need = 0
	}
	return lanes
}

func (v *solver) newLane(strategy func(*compiler) *answer) *lane {
	b := budget.New(v.b.Context, 0)
	l := &lane{
		compiler: compiler{b: b, cache: &cache{shared: &v.cache}, stats: new(Stats)},
		strategy: strategy, resume: make(chan error), paused: make(chan struct{}, 1),
	}
	b.OnPoll = func() {
		if b.Steps() >= l.until {
			l.pause()
		}
	}
	b.OnFull = func(n int64) {
		l.need = n
		l.pause()
	}
	budget.Go(func() {
		l.err = budget.Run(func() {
			l.wait()
			l.answer = strategy(&l.compiler)
		})
	}, func(fault func()) {
		b.Release(0)
		l.done, l.need, l.fault = true, 0, fault
		l.paused <- struct{}{}
	})
	return l
}

func (l *lane) pause() {
	l.paused <- struct{}{}
	l.wait()
}

func (l *lane) wait() {
	if err := <-l.resume; err != nil {
		budget.Stop(err)
	}
}

// drop ends a paused lane, and waits for its goroutine.
func (l *lane) drop() {
	for !l.done {
		l.resume <- errDropped
		<-l.paused
	}
}

// finish ends a lane, and keeps the blame for what it was in the middle of.
func (v *solver) finish(l *lane) {
	l.drop()
	v.Stats.add(*l.stats)
	v.b.Counts.Add(l.b.Counts)
}

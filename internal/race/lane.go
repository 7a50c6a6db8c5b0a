package race

import (
	"errors"
	"sync/atomic"

	"github.com/selkie-solver/selkie/internal/budget"
)

// A lane runs an entrant as a coroutine.
type lane struct {
	Entrant
	b     budget.Budget
	pause func()        // returns when the lane may go on, or is dropped
	baton chan struct{} // passes to the lane's goroutine and back; nil until that starts

	weight   int64 // in this stride
	until    int64 // the step count at which it pauses
	reported int64 // the steps that the caller has been charged
	need     int64 // the bytes that it waits for

	crowded     bool        // whether it was short of memory that another lane held
	interrupted bool        // whether it has had its grace
	dropped     atomic.Bool // whether it is to stop at its next checkpoint

	done     bool
	answered bool
	err      error
	fault    func() // repeats a panic that was no stop
}

var errDropped = errors.New("dropped from the race")

func newLanes(caller *budget.Budget, entrants []Entrant) []*lane {
	lanes := make([]*lane, len(entrants))
	for i, e := range entrants {
		lanes[i] = &lane{Entrant: e, b: caller.Fork()}
		lanes[i].b.Arena = e.Arena
	}
	return lanes
}

// run runs the entrant to its end, on the current goroutine.
func (l *lane) run() {
	l.b.OnPoll = func() {
		if l.isAhead() {
			l.pause()
		}
		l.stopIfDropped()
	}
	l.b.OnFull = func(n int64) {
		l.need = n
		l.pause()
		l.need = 0
		l.stopIfDropped()
	}
	err := budget.Run(func() { l.answered = l.Run(&l.b) })
	l.b.Release(0)
	if l.dropped.Load() || l.interrupted {
		l.answered = false // too late
		l.b.TakePeak()     // its memory has been dealt to others
	} else {
		l.err = err
	}
	l.done = true
}

func (l *lane) stopIfDropped() {
	if l.dropped.Load() {
		budget.Stop(errDropped)
	}
}

// advance lets a lane other than the leader run until it pauses or ends.
func (l *lane) advance() {
	switch {
	case l.baton != nil:
		l.baton <- struct{}{}
	case l.dropped.Load():
		l.done = true
		return
	default:
		l.start()
	}
	<-l.baton
}

func (l *lane) start() {
	l.baton = make(chan struct{})
	l.pause = func() {
		l.baton <- struct{}{}
		<-l.baton
	}
	budget.Go(l.run, func(fault func()) {
		l.done = true
		l.fault = fault
		l.baton <- struct{}{}
	})
}

// drop ends a paused lane other than the leader, and waits for its goroutine.
func (l *lane) drop() {
	l.dropped.Store(true)
	for !l.done {
		l.advance()
	}
}

// interrupt asks a paused lane to return by itself, and reports whether it is to go on
// for that.
func (l *lane) interrupt() bool {
	if l.Interrupt == nil || l.interrupted || l.done || l.b.Steps() == 0 {
		return false
	}
	l.interrupted = true
	l.until = l.b.Steps() + Grace
	l.Interrupt()
	return true
}

// isAhead reports whether l has used all the steps that it has been given. An entrant
// cannot pause at every step, so it may run far past them.
func (l *lane) isAhead() bool { return l.b.Steps() >= l.until }

func (l *lane) weigh(elapsed int64) {
	switch {
	case l.done:
		l.weight = 0
	case l.Share == nil:
		l.weight = 1
	default:
		l.weight = l.Share(elapsed)
	}
}

// report moves the lane's counts to the caller, and returns its steps since the last report.
func (l *lane) report(caller *budget.Budget) (steps int64) {
	caller.Counts.Add(l.b.Counts)
	l.b.Counts = budget.Counts{}
	steps = l.b.Steps() - l.reported
	l.reported = l.b.Steps()
	return steps
}

// repeatFault repeats the lane's panic, once.
func (l *lane) repeatFault() {
	if fault := l.fault; fault != nil {
		l.fault = nil
		fault()
	}
}

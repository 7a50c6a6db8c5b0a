package plan

import (
	"errors"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/search"
)

// A lane runs one strategy as a coroutine, on a budget of its own.
type lane struct {
	search.Worker
	entrant
	resume chan error // nil to go on, or why to stop
	paused chan<- struct{}

	until   int64 // the step count at which it pauses
	counted int64 // the steps that the session's budget has been charged
	need    int64 // the bytes that it waits for
	crowded bool  // whether it lost memory to another lane

	waitsForSteps bool // whether it paused at until, and not for memory

	done   bool
	answer *search.Answer
	err    error
	fault  func() // repeats a panic that was no stop
}

var errDropped = errors.New("dropped from the race")

// start starts the goroutine of l, which waits to be resumed. Each time that it
// is, it sends on l.paused once.
func (l *lane) start() {
	b := l.Budget
	b.OnPoll = func() {
		if b.Steps() >= l.until {
			l.waitsForSteps = true
			l.pause()
		}
	}
	b.OnFull = func(n int64) {
		l.need = n
		l.waitsForSteps = false
		l.pause()
	}
	run := func() {
		l.err = budget.Run(func() {
			l.wait()
			l.answer = l.strategy.Search(&l.Worker, l.goal.Problem)
		})
	}
	budget.Go(run, func(fault func()) {
		b.Release(0)
		l.done = true
		l.need = 0
		l.fault = fault
		l.paused <- struct{}{}
	})
}

// isAhead reports whether l has already used all the steps that it has been given.
// A strategy cannot pause at every step, so it may run far past them.
func (l *lane) isAhead() bool { return l.waitsForSteps && l.Budget.Steps() >= l.until }

func (l *lane) pause() {
	l.paused <- struct{}{}
	l.wait()
}

func (l *lane) wait() {
	if err := <-l.resume; err != nil {
		budget.Stop(err)
	}
}

package plan

import (
	"errors"
	"testing"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/search"
)

// A runner holds some bytes, takes some steps, and then answers or gives up.
type runner struct {
	bytes, steps int64
	givesUp      bool
}

func (r runner) Search(w *search.Worker, _ search.Problem) *search.Answer {
	w.Budget.Alloc(r.bytes)
	for w.Budget.Steps() < r.steps {
		w.Budget.Step(1000)
	}
	if r.givesUp {
		return nil
	}
	return &search.Answer{}
}

// A builder is a runner that finishes an automaton at each step.
type builder struct{ steps int64 }

func (r builder) Search(w *search.Worker, _ search.Problem) *search.Answer {
	for w.Budget.Steps() < r.steps {
		w.Budget.Step(1000)
		w.Progressed = w.Budget.Steps()
	}
	return &search.Answer{}
}

// A leaper takes its steps so many at a time.
type leaper struct{ leap int }

func (r leaper) Search(w *search.Worker, _ search.Problem) *search.Answer {
	for {
		w.Budget.Step(r.leap)
	}
}

func TestSharesFollowTheLeader(t *testing.T) {
	const steps = 1 << 22
	for _, test := range []struct {
		name       string
		leader     search.Strategy
		other      share
		leaderWins bool
	}{
		{"a leader that makes progress", builder{2 * steps}, share{flowing: 1, stalled: whole}, true},
		{"one that does not", runner{steps: 2 * steps}, share{flowing: 1, stalled: whole}, false},
		{"a delay", runner{steps: 2 * steps}, share{flowing: whole, stalled: whole, delay: 2 * steps}, true},
		{"none after the leader has ended", runner{givesUp: true}, share{flowing: 1, stalled: 1, delay: budget.Unlimited}, false},
		{"one that runs ahead waits", leaper{steps / 4}, fixed(whole), false},
	} {
		s := newTestSession(t)
		s.b.LimitSteps(4 * steps)
		entrants := []entrant{{new(goal), test.leader, fixed(whole)}, {new(goal), runner{steps: steps}, test.other}}
		var winner *goal
		err := budget.Run(func() { winner, _ = s.race(entrants) })
		if err != nil || (winner == entrants[0].goal) != test.leaderWins {
			t.Errorf("%s: the wrong winner, or the error %v", test.name, err)
		}
	}
}

func TestParallelLanesAgreeWithLanesInTurn(t *testing.T) {
	const memory, none = 1 << 24, -1
	for _, test := range []struct {
		name    string
		runners []runner
		shares  []int64
		winner  int
	}{
		{"the quicker", []runner{{steps: 1 << 22}, {steps: 1 << 20}}, []int64{1, 1}, 1},
		{"the first of equals", []runner{{steps: 1 << 20}, {steps: 1 << 20}, {steps: 1 << 20}}, []int64{1, 1, 1}, 0},
		{"the larger share", []runner{{steps: 1 << 20}, {steps: 1 << 22}}, []int64{1, 8}, 1},
		{"the one that goes on", []runner{{givesUp: true}, {steps: 1 << 20}}, []int64{1, 1}, 1},
		{"the one that fits", []runner{{bytes: 2 * memory}, {steps: 1 << 20}}, []int64{1, 1}, 1},
		{"the one that was crowded out", []runner{{bytes: memory - 1000, steps: 1 << 20}, {bytes: 2000, steps: 1 << 22, givesUp: true}}, []int64{1, 1}, 0},
		{"all give up", []runner{{givesUp: true}, {bytes: 2 * memory}}, []int64{1, 1}, none},
		{"one gives up", []runner{{givesUp: true}}, []int64{1}, none},
	} {
		t.Run(test.name, func(t *testing.T) {
			steps := map[int64]bool{}
			for cores := 1; cores <= 3; cores++ {
				s := newTestSession(t)
				s.spare.Set(cores - 1)
				var entrants []entrant
				for i, r := range test.runners {
					entrants = append(entrants, entrant{goal: new(goal), strategy: r, share: fixed(test.shares[i])})
				}
				var winner *goal
				err := budget.Run(func() { winner, _ = s.race(entrants) })
				if test.winner == none && !errors.Is(err, budget.ErrMemory) || test.winner != none && winner != entrants[test.winner].goal {
					t.Errorf("on %d cores: the wrong winner, or the error %v", cores, err)
				}
				steps[s.b.Steps()] = true
				spare := 0
				for s.spare.Take() {
					spare++
				}
				if spare != cores-1 {
					t.Errorf("%d of %d cores are spare after the race", spare, cores)
				}
			}
			if len(steps) > 1 {
				t.Errorf("the steps depend on the cores: %v", steps)
			}
		})
	}
}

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
				s.worker.Cores = cores
				var entrants []entrant
				for i, r := range test.runners {
					entrants = append(entrants, entrant{goal: new(goal), strategy: r, share: test.shares[i]})
				}
				var winner *goal
				err := budget.Run(func() { winner, _ = s.race(entrants) })
				if test.winner == none && !errors.Is(err, budget.ErrMemory) || test.winner != none && winner != entrants[test.winner].goal {
					t.Errorf("on %d cores: the wrong winner, or the error %v", cores, err)
				}
				steps[s.b.Steps()] = true
			}
			if len(steps) > 1 {
				t.Errorf("the steps depend on the cores: %v", steps)
			}
		})
	}
}

package plan

import (
	"testing"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/search"
)

// A runner takes some steps, and then answers or gives up.
type runner struct {
	steps      int64
	progresses bool // whether it finishes an automaton at each step
	givesUp    bool
	leads      bool
}

func (r runner) Search(w *search.Worker, _ search.Problem) *search.Answer {
	for w.Budget.Steps() < r.steps {
		w.Budget.Step(1000)
		if r.progresses {
			w.Progressed = w.Budget.Steps()
		}
	}
	if r.givesUp {
		return nil
	}
	return &search.Answer{Satisfiable: r.leads}
}

func TestSharesFollowTheLeader(t *testing.T) {
	t.Parallel()
	const steps = 1 << 22
	for _, test := range []struct {
		name       string
		leader     runner
		other      share
		leaderWins bool
	}{
		{"a leader that makes progress", runner{steps: 2 * steps, progresses: true}, share{flowing: 1, stalled: whole}, true},
		{"one that does not", runner{steps: 2 * steps}, share{flowing: 1, stalled: whole}, false},
		{"a delay", runner{steps: 2 * steps}, share{flowing: whole, stalled: whole, delay: 2 * steps}, true},
		{"none after the leader has ended", runner{givesUp: true}, share{flowing: 1, stalled: 1, delay: budget.Unlimited}, false},
	} {
		s := newTestSession(t)
		s.b.LimitSteps(4 * steps)
		test.leader.leads = true
		entrants := []entrant{{test.leader, fixed(whole)}, {runner{steps: steps}, test.other}}
		var answer *search.Answer
		err := budget.Run(func() { answer = s.race(search.Problem{}, budget.Unlimited, entrants) })
		if err != nil || answer.Satisfiable != test.leaderWins {
			t.Errorf("%s: the wrong winner, or the error %v", test.name, err)
		}
	}
}

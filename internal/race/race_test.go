package race_test

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"sync/atomic"
	"testing"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/race"
	"github.com/selkie-solver/selkie/internal/testbed/oracle"
)

const (
	memory = 1 << 20
	never  = 1 << 40 // steps
	nobody = -1
)

// A runner takes some steps, allocates some bytes as it goes, and then answers or gives up.
type runner struct {
	steps, bytes int64
	leap         int64 // the steps between two checkpoints, if not a thousand
	share, delay int64
	givesUp      bool
	inner        []runner // a race that it runs first
}

// A field counts the entrants that have started and not ended.
type field struct{ running atomic.Int32 }

func (f *field) entrants(runners []runner) []race.Entrant {
	var entrants []race.Entrant
	for _, r := range runners {
		entrants = append(entrants, race.Entrant{
			Run: func(b *budget.Budget) bool { return f.run(b, r) },
			Share: func(elapsed int64) int64 {
				if elapsed < r.delay {
					return 0
				}
				return max(r.share, 1)
			},
		})
	}
	return entrants
}

func (f *field) run(b *budget.Budget, r runner) bool {
	f.running.Add(1)
	defer f.running.Add(-1)
	if r.inner != nil {
		race.Run(b, race.Rules{Pure: true}, f.entrants(r.inner)...)
	}
	leap := max(r.leap, 1000)
	leaps := max(r.steps/leap, 1)
	for range leaps {
		b.Alloc(r.bytes / leaps)
		b.Step(int(leap))
	}
	return !r.givesUp
}

type result struct {
	winner      int
	err         error
	steps, peak int64
}

// onCores runs a race on one to three cores, and checks that it ends alike, and cleanly.
func onCores(t *testing.T, rules race.Rules, limit int64, runners []runner) result {
	t.Helper()
	var results [3]result
	for spare := range results {
		var f field
		b := budget.New(t.Context(), memory)
		b.Spare = new(budget.SpareCores)
		b.Spare.Set(spare)
		b.LimitSteps(limit)
		got := result{winner: nobody}
		got.err = budget.Run(func() { got.winner = race.Run(b, rules, f.entrants(runners)...) })
		got.steps, got.peak = b.Steps(), b.Peak()
		results[spare] = got

		left := 0
		for b.Spare.Take() {
			left++
		}
		if left != spare || f.running.Load() != 0 || b.InUse() != 0 || b.Peak() > memory {
			t.Fatalf("%+v leaves %d of %d spare cores, %d entrants and %d bytes, after a peak of %d",
				runners, left, spare, f.running.Load(), b.InUse(), b.Peak())
		}
		if got != results[0] {
			t.Fatalf("%+v: %+v on one core, and %+v on %d", runners, results[0], got, spare+1)
		}
	}
	return results[0]
}

func TestWinnerIsTheSameInParallel(t *testing.T) {
	t.Parallel()
	for _, test := range []struct {
		name     string
		runners  []runner
		winner   int
		err      error
		maxSteps int64
	}{
		{"within a head start", []runner{{steps: 9e4}, {delay: 1e5}}, 0, nil, 9e4},
		{"the quicker", []runner{{steps: never}, {steps: 1e6}}, 1, nil, 2.2e6},
		{"the first of equals", []runner{{steps: never}, {steps: 1e6}, {steps: 1e6}}, 1, nil, 3.3e6},
		{"the larger share", []runner{{steps: 1e6}, {steps: 4e6, share: 8}}, 1, nil, 4.6e6},
		{"one that runs ahead waits", []runner{{steps: never, leap: 1e6}, {steps: 3e6}}, 1, nil, 7.1e6},
		{"the leader gives up", []runner{{givesUp: true}, {steps: 1e6, delay: never}}, 1, nil, 1.1e6},
		{"another gives up", []runner{{steps: 1e6}, {givesUp: true}}, 0, nil, 1.1e6},
		{"the leader is too large", []runner{{bytes: 2 * memory}, {steps: 1e6}}, 1, nil, 1.1e6},
		{"another is too large", []runner{{steps: 1e6}, {bytes: 2 * memory}}, 0, nil, 1.1e6},
		{"one needs all memory", []runner{{steps: 1e6, bytes: memory}, {steps: 2e6}}, 0, nil, 2.2e6},
		{"the leader is evicted", []runner{{steps: 2e6, bytes: memory}, {steps: 2.5e6, bytes: memory / 2}}, 1, nil, 4.2e6},
		{"another is evicted", []runner{{steps: 2.5e6, bytes: memory / 2}, {steps: 2e6, bytes: memory}}, 0, nil, 4.2e6},
		{"a second run, alone", []runner{{steps: 1e6, bytes: memory}, {steps: 2e6, bytes: memory / 2, givesUp: true}}, 0, nil, 4.1e6},
		{"all give up", []runner{{givesUp: true}, {bytes: 2 * memory}}, nobody, budget.ErrMemory, 1000},
		{"the step limit", []runner{{steps: never}, {steps: never}}, nobody, budget.ErrSteps, 1.2e7},
		{"the step limit, alone", []runner{{steps: never}}, nobody, budget.ErrSteps, 1.001e7},
	} {
		for _, pure := range []bool{false, true} {
			got := onCores(t, race.Rules{Pure: pure}, 1e7, test.runners)
			if got.winner != test.winner || !errors.Is(got.err, test.err) || got.steps > test.maxSteps {
				t.Errorf("%s, pure %v: got %+v", test.name, pure, got)
			}
		}
	}
}

func drawRunners(random *rand.Rand, depth int) []runner {
	runners := make([]runner, 1+random.IntN(4))
	for i := range runners {
		runners[i] = runner{
			steps:   random.Int64N(300_000),
			bytes:   random.Int64N(memory * 5 / 4),
			leap:    1 << random.IntN(17),
			share:   random.Int64N(5),
			delay:   max(0, random.Int64N(300_000)-200_000),
			givesUp: random.IntN(3) == 0,
		}
		if depth > 0 && random.IntN(3) == 0 {
			runners[i].inner = drawRunners(random, depth-1)
		}
	}
	return runners
}

// canWin reports whether r would answer if it had all the memory.
func (r runner) canWin() bool {
	leaps := max(r.steps/max(r.leap, 1000), 1)
	return !r.givesUp && r.bytes/leaps*leaps <= memory && (r.inner == nil || anyCanWin(r.inner))
}

func anyCanWin(runners []runner) bool {
	for _, r := range runners {
		if r.canWin() {
			return true
		}
	}
	return false
}

func TestNestedRacesInParallel(t *testing.T) {
	t.Parallel()
	random := rand.New(rand.NewPCG(oracle.Seed(t), 0))
	for range oracle.Cases(500) {
		runners := drawRunners(random, 2)
		rules := race.Rules{Pure: random.IntN(2) == 0}
		got := onCores(t, rules, budget.Unlimited, runners)
		if got.err == nil && !runners[got.winner].canWin() || got.err != nil && anyCanWin(runners) {
			t.Fatalf("%+v: got %+v", runners, got)
		}
		if limited := onCores(t, rules, got.steps, runners); limited != got {
			t.Fatalf("%+v: got %+v, and %+v with just those steps", runners, got, limited)
		}
		onCores(t, rules, got.steps/2, runners)
	}
}

func TestLosersAreCharged(t *testing.T) {
	t.Parallel()
	got := onCores(t, race.Rules{}, never, []runner{{steps: 1e6, bytes: 2e5}, {steps: 2e6, bytes: 4e5}})
	if got.steps < 2e6 || got.peak < 4e5 {
		t.Errorf("got %+v, want twice the steps and the bytes of the winner", got)
	}
}

func TestCallerMakesRoom(t *testing.T) {
	t.Parallel()
	b := budget.New(t.Context(), memory)
	b.Keep(memory / 2)
	b.OnFull = func(int64) { b.Keep(-memory / 2) }
	runners := []runner{{steps: never}, {steps: 1e5, bytes: memory}}
	if err := budget.Run(func() { race.Run(b, race.Rules{}, new(field).entrants(runners)...) }); err != nil {
		t.Error(err)
	}
}

func TestInterruptedEntrantReturnsByItself(t *testing.T) {
	t.Parallel()
	for _, test := range []struct {
		learner    int   // its place in the race
		rivalSteps int64 // with never, the step limit ends the race
		leaving    int   // the steps that the learner needs to return
		returns    bool
	}{
		{0, 1e5, race.Grace / 2, true},
		{1, 1e5, race.Grace / 2, true},
		{0, never, race.Grace / 2, true},
		{1, never, race.Grace / 2, true},
		{0, 1e5, 2 * race.Grace, false},
		{1, 1e5, 2 * race.Grace, false},
	} {
		var asked, returned bool
		entrants := new(field).entrants([]runner{{steps: test.rivalSteps}, {steps: test.rivalSteps}})
		entrants[test.learner] = race.Entrant{
			Interrupt: func() { asked = true },
			Run: func(b *budget.Budget) bool {
				for !asked {
					b.Step(1)
				}
				for range test.leaving {
					b.Step(1)
				}
				returned = true
				return true // too late to win
			},
		}
		b := budget.Of(t.Context())
		winner := nobody
		inTime := b.Try(1e6, func() { winner = race.Run(b, race.Rules{}, entrants...) })
		if returned != test.returns || winner == test.learner || inTime != (test.rivalSteps < never) {
			t.Errorf("%+v: returned %v, and the winner is %d", test, returned, winner)
		}
	}
}

func TestCancelAndPanicLeaveNothingRunning(t *testing.T) {
	t.Parallel()
	for spare := range 3 {
		for culprit := range 3 {
			for _, want := range []string{context.Canceled.Error(), "bug"} {
				ctx, cancel := context.WithCancel(t.Context())
				b := budget.Of(ctx)
				b.Spare = new(budget.SpareCores)
				b.Spare.Set(spare)
				var f field
				entrants := f.entrants([]runner{{steps: never}, {steps: never}, {steps: never}})
				entrants[culprit].Run = func(b *budget.Budget) bool {
					f.run(b, runner{steps: 1e5})
					if want == "bug" {
						panic(want)
					}
					cancel()
					return f.run(b, runner{steps: never})
				}
				got := ending(func() { race.Run(b, race.Rules{}, entrants...) })
				if got != want || f.running.Load() != 0 {
					t.Errorf("entrant %d, %d spare cores: ends with %q, and %d still run", culprit, spare, got, f.running.Load())
				}
				cancel()
			}
		}
	}
}

// ending returns the stop or the panic that ends f.
func ending(f func()) (text string) {
	defer func() {
		if r := recover(); r != nil {
			text = fmt.Sprint(r)
		}
	}()
	return fmt.Sprint(budget.Run(f))
}

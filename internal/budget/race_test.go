package budget_test

import (
	"context"
	"errors"
	"runtime"
	"testing"
	"time"

	"github.com/selkie-solver/selkie/internal/budget"
)

// costs returns a method that takes the given steps, allocates the given bytes as it
// goes, and returns its name. Without a name it gives up at the end.
func costs(name string, steps int, bytes int64) budget.Method[string] {
	const pieces = 100
	return func(b *budget.Budget) *string {
		defer b.Release(b.Held())
		for range pieces {
			b.Alloc(bytes / pieces)
			spin(b, steps/pieces)()
		}
		if name == "" {
			return nil
		}
		return &name
	}
}

func race(b *budget.Budget, headStart int64, first budget.Method[string], alternatives ...budget.Method[string]) *string {
	r := budget.NewRace[string](b, headStart)
	for _, alternative := range alternatives {
		r.Add(alternative)
	}
	result, err := r.Run(first)
	if err != nil {
		budget.Stop(err)
	}
	return result
}

func TestRaceIsTheSameInParallel(t *testing.T) {
	const headStart, memory, never = 10_000, 1 << 20, 1 << 30
	type methods = []budget.Method[string]
	for _, test := range []struct {
		name     string
		methods  methods
		want     string
		err      error
		maxSteps int64
	}{
		{"within the head start", methods{costs("a", 9000, 0), costs("b", 100, 0)}, "a", nil, 9000},
		{"the first is faster", methods{costs("a", 1e5, 1000), costs("b", never, 1000)}, "a", nil, 2e5},
		{"an alternative is faster", methods{costs("a", never, 0), costs("b", 1e5, 1000)}, "b", nil, 2.6e5},
		{"alternatives share", methods{costs("a", never, 0), costs("b", never, 0), costs("c", 1e5, 0)}, "c", nil, 5.5e5},
		{"an alternative gives up", methods{costs("a", 1e6, 0), costs("", 1e4, 0)}, "a", nil, 1.02e6},
		{"an alternative is too large", methods{costs("a", 1e6, 0), costs("b", 1e5, 2*memory)}, "a", nil, 1.1e6},
		{"the first needs all memory", methods{costs("a", 1e5, memory), costs("b", 2e5, memory)}, "a", nil, 2e5},
		{"the first is too large", methods{costs("a", 1e5, 2*memory), costs("b", 1e6, memory)}, "", budget.ErrMemory, 2e5},
		{"the step limit", methods{costs("a", never, 0), costs("b", never, 0)}, "", budget.ErrSteps, 2.3e6},
	} {
		var steps, peak [2]int64
		for i := range steps {
			b := budget.New(t.Context(), memory)
			b.Spare = new(budget.SpareCores)
			b.Spare.Set(i)
			b.LimitSteps(2e6)
			var got string
			err := budget.Run(func() { got = *race(b, headStart, test.methods[0], test.methods[1:]...) })
			if got != test.want || !errors.Is(err, test.err) || b.Steps() > test.maxSteps {
				t.Errorf("%s: got %q, %v after %d steps, want %q, %v", test.name, got, err, b.Steps(), test.want, test.err)
			}
			if b.InUse() != 0 || b.Memory() != memory || b.Peak() > memory || b.OnPoll != nil || b.OnFull != nil {
				t.Errorf("%s: leaves the budget as %+v", test.name, b)
			}
			steps[i], peak[i] = b.Steps(), b.Peak()
		}
		if steps[0] != steps[1] || peak[0] != peak[1] {
			t.Errorf("%s: on one core and on two, the steps are %d and the peaks %d", test.name, steps, peak)
		}
	}
}

func TestRaceChargesItsAlternatives(t *testing.T) {
	b := newBudget()
	race(b, 0, costs("a", 1e6, 1e6), costs("b", 2e6, 2e6))
	if b.Steps() < 1.7e6 || b.Peak() < 1.7e6 {
		t.Errorf("%d steps and %d bytes, want nearly two million of each", b.Steps(), b.Peak())
	}
}

func TestRaceKeepsTheHooks(t *testing.T) {
	b, polls := budget.New(t.Context(), 1000), 0
	b.Keep(900)
	b.OnFull = func(int64) { b.Keep(-900) }
	b.OnPoll = func() {
		polls++
		if b.Memory() != 1000 {
			t.Errorf("the hook sees a limit of %d bytes", b.Memory())
		}
	}
	wantStop(t, nil, func() { race(b, 0, costs("a", 1e5, 1000), costs("b", 1e6, 0)) })
	if polls < 5 {
		t.Errorf("%d polls", polls)
	}
}

func TestCancelledRaceLeavesNoGoroutine(t *testing.T) {
	before := runtime.NumGoroutine()
	ctx, cancel := context.WithCancel(t.Context())
	b := budget.Of(ctx)
	b.Spare = new(budget.SpareCores)
	b.Spare.Set(1)
	cancelling := func(b *budget.Budget) *string {
		spin(b, 1e5)()
		cancel()
		return costs("c", 1<<30, 0)(b)
	}
	wantStop(t, context.Canceled, func() { race(b, 0, costs("a", 1<<30, 0), costs("b", 1<<30, 0), cancelling) })
	for deadline := time.Now().Add(10 * time.Second); runtime.NumGoroutine() > before; runtime.Gosched() {
		if time.Now().After(deadline) {
			t.Fatalf("%d goroutines became %d", before, runtime.NumGoroutine())
		}
	}
}

func TestPanicOfAlternativePasses(t *testing.T) {
	defer func() {
		if r := recover(); r != "bug" {
			t.Errorf("recovered %v", r)
		}
	}()
	race(newBudget(), 0, costs("a", 1<<30, 0), func(*budget.Budget) *string { panic("bug") })
}

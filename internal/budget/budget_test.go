package budget_test

import (
	"context"
	"errors"
	"math"
	"runtime/debug"
	"slices"
	"testing"
	"time"

	"github.com/selkie-solver/selkie/internal/budget"
)

func newBudget() *budget.Budget { return budget.New(context.Background(), 1<<29) }

// spin returns a computation of n steps.
func spin(b *budget.Budget, n int) func() {
	return func() {
		for range n {
			b.Step(1)
		}
	}
}

func wantStop(t *testing.T, want error, f func()) {
	t.Helper()
	if err := budget.Run(f); !errors.Is(err, want) {
		t.Fatalf("got %v, want %v", err, want)
	}
}

func TestStepLimitIsExact(t *testing.T) {
	t.Parallel()
	for _, n := range []int{0, 1, 100, 8191, 8192, 8193, 100_000} {
		b := newBudget()
		spin(b, 7)()
		b.LimitSteps(int64(n))
		wantStop(t, nil, spin(b, n))
		if b.Steps() != int64(7+n) {
			t.Errorf("counted %d steps, want %d", b.Steps(), 7+n)
		}
		wantStop(t, budget.ErrSteps, spin(b, 1))
		wantStop(t, budget.ErrSteps, spin(b, 1))
		b.LimitSteps(math.MaxInt64)
		wantStop(t, nil, spin(b, 20_000))
	}
}

func TestCountDefersTheStop(t *testing.T) {
	t.Parallel()
	b := newBudget()
	b.LimitSteps(10)
	b.Count(25)
	if b.Steps() != 25 {
		t.Errorf("counted %d steps, want 25", b.Steps())
	}
	wantStop(t, budget.ErrSteps, spin(b, 1))
}

func TestCancellation(t *testing.T) {
	t.Parallel()
	const soon = 20_000
	ctx, cancel := context.WithCancel(context.Background())
	long, short := budget.Of(ctx), budget.Of(ctx)
	spin(long, 1)()
	spin(short, 1)()
	cancel()
	wantStop(t, context.Canceled, spin(budget.Of(ctx), 1))
	wantStop(t, context.Canceled, spin(long, soon))
	wantStop(t, context.Canceled, func() {
		for range soon {
			short.Try(10, spin(short, 1))
		}
	})
}

func TestOnPollMayStop(t *testing.T) {
	t.Parallel()
	b, enough := newBudget(), errors.New("enough")
	b.OnPoll = func() {
		if b.Steps() > 50_000 {
			budget.Stop(enough)
		}
	}
	wantStop(t, enough, spin(b, 100_000))
}

func TestTry(t *testing.T) {
	t.Parallel()
	b := newBudget()
	if !b.Try(10, spin(b, 10)) || b.Try(10, spin(b, 11)) {
		t.Error("Try(10) must allow exactly 10 steps")
	}
	wantStop(t, nil, spin(b, 100_000))

	if b.Try(10, func() {
		b.Try(1000, spin(b, 100))
		t.Error("the inner Try hid the end of the outer one")
	}) {
		t.Error("the outer Try finished")
	}
	wantStop(t, budget.ErrMemory, func() { b.Try(10, func() { b.Alloc(1 << 40) }) })
	wantStop(t, nil, spin(b, 100))
}

func TestSmallerLimitHolds(t *testing.T) {
	t.Parallel()
	const large = 2 * budget.DefaultMemory
	var missing context.Context
	small := budget.WithMemory(missing, 123)
	for name, test := range map[string]struct{ got, want int64 }{
		"none":                {budget.MemoryOf(t.Context()), budget.DefaultMemory},
		"no context":          {budget.MemoryOf(missing), budget.DefaultMemory},
		"beyond the default":  {budget.MemoryOf(budget.WithMemory(t.Context(), large)), large},
		"an option alone":     {budget.Within(t.Context(), large), large},
		"a context alone":     {budget.Of(small).Memory(), 123},
		"a larger context":    {budget.MemoryOf(budget.WithMemory(small, 124)), 123},
		"a smaller context":   {budget.MemoryOf(budget.WithMemory(small, 122)), 122},
		"and a larger option": {budget.New(small, 124).Memory(), 123},
		"and a lesser option": {budget.New(small, 122).Memory(), 122},
	} {
		if test.got != test.want {
			t.Errorf("%s: the limit is %d, want %d", name, test.got, test.want)
		}
	}
	wantStop(t, nil, spin(budget.Of(missing), 1))
}

// Under WebAssembly a timer fires only while the computation yields.
func TestDeadlineStopsLoopThatNeverBlocks(t *testing.T) {
	ctx, cancel := context.WithTimeout(t.Context(), time.Millisecond)
	defer cancel()
	b := budget.Of(ctx)
	b.LimitSteps(1 << 32) // takes seconds
	wantStop(t, context.DeadlineExceeded, func() {
		for {
			b.Step(1)
		}
	})
}

func TestOtherPanicsPass(t *testing.T) {
	t.Parallel()
	b := newBudget()
	defer func() {
		if r := recover(); r != "bug" {
			t.Errorf("recovered %v", r)
		}
	}()
	err := budget.Run(func() { budget.OnNewStack(b, func() int { panic("bug") }) })
	t.Errorf("the panic became %v", err)
}

func TestMemory(t *testing.T) {
	t.Parallel()
	b := budget.New(context.Background(), 100)
	b.Alloc(40)
	mark := b.Held()
	b.Alloc(60)
	wantStop(t, budget.ErrMemory, func() { b.Alloc(1) })
	wantStop(t, budget.ErrMemory, func() { b.Alloc(math.MaxInt64) })
	b.Release(mark)
	if b.Held() != 40 || b.Peak() != 100 {
		t.Errorf("%d held and %d at the peak, want 40 and 100", b.Held(), b.Peak())
	}
	b.OnFull = func(int64) { b.Free(40) }
	wantStop(t, nil, func() { b.Alloc(100) })
	wantStop(t, budget.ErrMemory, func() { b.Alloc(41) })
}

func TestKeptMemoryOutlivesRelease(t *testing.T) {
	t.Parallel()
	b := budget.New(context.Background(), 100)
	b.Keep(70)
	b.Release(0)
	wantStop(t, budget.ErrMemory, func() { b.Keep(31) })
	b.OnFull = func(int64) { b.Keep(-70) }
	b.Alloc(60)
	if b.Room() != 40 || b.Peak() != 70 {
		t.Errorf("room for %d and %d at the peak, want 40 and 70", b.Room(), b.Peak())
	}
}

func TestSlicesArePaidFor(t *testing.T) {
	t.Parallel()
	b := newBudget()
	var got, want []int32
	for i := range int32(200_000) {
		got, want = budget.Append(b, got, i), append(want, i)
	}
	clone := budget.Clone(b, got)
	if !slices.Equal(got, want) || !slices.Equal(clone, want) {
		t.Error("the elements changed")
	}
	if size := 4 * int64(cap(got)+cap(clone)); b.Held() != size {
		t.Errorf("%d bytes held, want %d", b.Held(), size)
	}
	if slices.ContainsFunc(budget.Make[int32](b, 1<<20), func(v int32) bool { return v != 0 }) {
		t.Error("a new slice is not zeroed")
	}
	for _, n := range []int{-1, 1 << 30, math.MaxInt32, math.MaxInt} {
		wantStop(t, budget.ErrMemory, func() { budget.Make[int64](b, n) })
	}
}

func TestSortStableIsPaidFor(t *testing.T) {
	t.Parallel()
	b, list := newBudget(), []int{31, 12, 30, 11}
	byTens := func() { budget.SortStable(b, list, func(x, y int) int { return x/10 - y/10 }) }
	byTens()
	if !slices.Equal(list, []int{12, 11, 31, 30}) {
		t.Errorf("got %v", list)
	}
	b.LimitSteps(2)
	wantStop(t, budget.ErrSteps, byTens)
}

func depth(b *budget.Budget, n int) int {
	if n == 0 {
		return 0
	}
	if !b.Enter() {
		return budget.OnNewStack(b, func() int { return depth(b, n) })
	}
	defer b.Leave()
	return 1 + depth(b, n-1)
}

func TestDeepRecursion(t *testing.T) {
	const n = 100_000
	defer debug.SetMaxStack(debug.SetMaxStack(1 << 20))
	b := newBudget()
	if b.Try(n/2, func() { depth(b, n) }) {
		t.Error("the step limit did not cross the stacks")
	}
	if got := depth(b, n); got != n || b.Held() != 0 {
		t.Errorf("reached depth %d of %d, and holds %d bytes", got, n, b.Held())
	}
	b.SetMemory(1 << 22)
	wantStop(t, budget.ErrMemory, func() { depth(b, n) })
}

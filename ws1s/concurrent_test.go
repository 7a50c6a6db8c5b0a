package ws1s_test

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"runtime"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/selkie-solver/selkie/internal/testbed/oracle"
	"github.com/selkie-solver/selkie/ws1s"
)

// sameOnAnyCores decides f in several calls at once, and compares all they return.
func sameOnAnyCores(t rapid.TB, s strategy, f ws1s.Formula) {
	t.Helper()
	var answers [4]string
	var wg sync.WaitGroup
	for cores := range answers {
		wg.Add(1)
		go func() {
			defer wg.Done()
			res, err := s.decide(f, ws1s.WithCores(cores))
			answers[cores] = fmt.Sprintf("%+v, error %v", res, err)
		}()
	}
	wg.Wait()
	for cores, answer := range answers {
		if answer != answers[0] {
			t.Fatalf("%s, with %d cores: %s\nwithout a cap: %s", s.name, cores, answer, answers[0])
		}
	}
}

func TestConcurrentCallsAgree(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(max(2, runtime.GOMAXPROCS(0))))
	oracle.Check(t, 150, func(t *rapid.T) {
		f, _ := oracle.Draw(t, 16)
		sameOnAnyCores(t, racing, f)
		sameOnAnyCores(t, drawStrategy(t), f)
	})
	// These are large enough for the default engine to race its strategies.
	sameOnAnyCores(t, engines[0], counter(8))
	sameOnAnyCores(t, engines[0], distance(14))
}

// A countdown is a context that is cancelled once it has been asked often enough.
type countdown struct {
	context.Context
	left atomic.Int64
}

func (c *countdown) Err() error {
	if c.left.Add(-1) < 0 {
		return context.Canceled
	}
	return nil
}

func liveHeap() int64 {
	var stats runtime.MemStats
	runtime.GC()
	runtime.GC() // empties the pools
	runtime.ReadMemStats(&stats)
	return int64(stats.HeapAlloc)
}

// goroutinesAbove returns how many goroutines there are beyond base, once those
// that have done their work have had time to exit.
func goroutinesAbove(base int) int {
	for i := 0; i < 5000 && runtime.NumGoroutine() > base; i++ {
		time.Sleep(time.Millisecond)
	}
	return runtime.NumGoroutine() - base
}

func TestCancelledQueriesLeaveNothingBehind(t *testing.T) {
	formulas := []ws1s.Formula{counter(5), spaced(3), distance(6)}
	for seed := range 20 {
		formulas = append(formulas, oracle.Formulas(8).Example(seed))
	}
	random := rand.New(rand.NewPCG(1, 2))
	goroutines, cancelled := runtime.NumGoroutine(), 0
	ask := func(queries int) {
		for i := range queries {
			// Most queries are new and tiny. The others may be cancelled.
			v := ws1s.NewNat("v")
			ctx, s, f := t.Context(), engines[0], ws1s.And(ws1s.In(v, A), ws1s.Less(ws1s.Const(i%4), v))
			if i%50 == 0 {
				s, f = strategies[random.IntN(len(strategies))], formulas[random.IntN(len(formulas))]
				c := &countdown{Context: ctx}
				c.left.Store(random.Int64N(8))
				ctx = c
			}
			res, err := ws1s.Decide(ctx, f, s.options()...)
			if errors.Is(err, context.Canceled) && res.Stats.Steps > 0 {
				cancelled++
			} else if err != nil && !errors.Is(err, context.Canceled) {
				t.Fatal(err)
			}
		}
	}
	ask(1000)
	before := liveHeap()
	ask(oracle.Size(100_000))
	if n := goroutinesAbove(goroutines); n > 0 {
		t.Errorf("%d goroutines are left", n)
	}
	if growth := liveHeap() - before; growth > 256<<10 {
		t.Errorf("the heap grew by %d bytes", growth)
	}
	if runtime.KeepAlive(formulas); cancelled == 0 {
		t.Error("no query was cancelled under way")
	}
}

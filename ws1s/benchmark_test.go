package ws1s_test

import (
	"context"
	"errors"
	"fmt"
	"os"
	"runtime/debug"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/selkie-solver/selkie/internal/testbed/bench/scaled"
	"github.com/selkie-solver/selkie/internal/testbed/peer"
	"github.com/selkie-solver/selkie/ws1s"
	"github.com/selkie-solver/selkie/ws1s/mona"
)

// A workload keeps one phase of the solver busy for seconds, or for ever.
type workload struct {
	phase  string
	call   call
	engine ws1s.Engine
	build  func() ws1s.Formula
}

func workloads() []workload {
	endless := func() ws1s.Formula { return counter(40) }
	wide := func() ws1s.Formula {
		sets := newVars(1000, "S", ws1s.NewSet)
		return grown(1_000_000, func(i int) ws1s.Formula {
			return ws1s.Or(ws1s.In(ws1s.Plus(x, i%7), sets[i%1000]), ws1s.Subset(sets[i/1000], sets[i%997]))
		})
	}
	deep := func() ws1s.Formula {
		return nested(300_000, ws1s.In(x, A), func(f ws1s.Formula, _ int) ws1s.Formula {
			return ws1s.Exists(y, ws1s.Iff(ws1s.Less(y, x), ws1s.Or(f, ws1s.In(y, A))))
		})
	}
	decide, compile := calls["Decide"], calls["Compile"]
	return []workload{
		{"race", decide, ws1s.Auto, endless},
		{"terms", decide, ws1s.Lazy, endless},
		{"product", decide, ws1s.Explicit, endless},
		{"subsets", compile, ws1s.Explicit, func() ws1s.Formula { return distance(40) }},
		{"minimise", compile, ws1s.Explicit, func() ws1s.Formula { return ws1s.And(ws1s.In(ws1s.Const(20_000_000), A), ws1s.In(x, A)) }},
		{"rewrite-wide", decide, ws1s.Auto, wide},
		{"rewrite-deep", decide, ws1s.Auto, deep},
		{"Models", calls["Models"], ws1s.Auto, endless},
		{"UnsatCore", calls["UnsatCore"], ws1s.Auto, endless},
	}
}

// A watched context measures the longest time for which nobody asks whether it is done.
type watched struct {
	context.Context
	mu      sync.Mutex
	asked   time.Time
	longest time.Duration
}

func (w *watched) Err() error {
	w.mu.Lock()
	defer w.mu.Unlock()
	now := time.Now()
	w.longest, w.asked = max(w.longest, now.Sub(w.asked)), now
	return w.Context.Err()
}

// BenchmarkCancellation cancels each workload after up to four seconds. late-ms is
// the worst delay of the return. gap-ms is the longest stretch without a look at
// the context: the delay had the cancellation come at the worst moment. Both
// should stay below 50. Run it with -benchtime 5x.
func BenchmarkCancellation(b *testing.B) {
	for _, w := range workloads() {
		b.Run(w.phase, func(b *testing.B) {
			f := w.build()
			var late, gap time.Duration
			for i := 0; b.Loop(); i++ {
				debug.FreeOSMemory()
				deadline := time.Now().Add(4 * time.Second >> (i % 5))
				timed, cancel := context.WithDeadline(b.Context(), deadline)
				ctx := &watched{Context: timed, asked: time.Now()}
				err := w.call(ctx, f, ws1s.WithEngine(w.engine))
				if !errors.Is(ctx.Err(), context.DeadlineExceeded) {
					b.Logf("ended before the deadline, with the error %v", err)
				}
				late, gap = max(late, time.Since(deadline)), max(gap, ctx.longest)
				cancel()
			}
			b.ReportMetric(0, "ns/op")
			b.ReportMetric(late.Seconds()*1000, "late-ms")
			b.ReportMetric(gap.Seconds()*1000, "gap-ms")
		})
	}
}

// peakResident returns the most bytes that Linux has seen this process hold since
// the last call.
func peakResident(b *testing.B) int64 {
	status, err := os.ReadFile("/proc/self/status")
	if err == nil {
		debug.FreeOSMemory()
		err = os.WriteFile("/proc/self/clear_refs", []byte("5"), 0)
	}
	var kilobytes int64
	if _, rest, _ := strings.Cut(string(status), "VmHWM:"); err == nil {
		_, err = fmt.Sscan(rest, &kilobytes)
	}
	if err != nil {
		b.Skip("cannot measure the peak:", err)
	}
	return kilobytes << 10
}

// BenchmarkPeakMemory runs each workload into its memory limit. It reports how far
// the process grew, and fails beyond twice the limit plus 32 MiB. The caller's own
// formula counts twice, since the collector lets the heap double. Run it with
// -benchtime 1x.
func BenchmarkPeakMemory(b *testing.B) {
	for _, w := range workloads() {
		for _, limit := range []int64{16 << 20, 256 << 20} {
			b.Run(fmt.Sprintf("%s/%dMiB", w.phase, limit>>20), func(b *testing.B) {
				f := w.build()
				var growth int64
				for b.Loop() {
					ctx, cancel := context.WithTimeout(b.Context(), 20*time.Second)
					own := liveHeap()
					peakResident(b)
					before := peakResident(b)
					if err := w.call(ctx, f, ws1s.WithEngine(w.engine), ws1s.WithMemoryLimit(limit)); !errors.Is(err, ws1s.ErrMemoryLimit) {
						b.Logf("ended before the limit, with the error %v", err)
					}
					growth = max(growth, peakResident(b)-before-own)
					cancel()
				}
				b.ReportMetric(float64(growth>>20), "peak-MiB")
				if growth > 2*limit+32<<20 {
					b.Errorf("the process grew by %d MiB", growth>>20)
				}
			})
		}
	}
}

// BenchmarkRelatedQueries asks twenty questions under one costly assumption.
func BenchmarkRelatedQueries(b *testing.B) {
	assumption := spaced(9)
	for _, reuse := range []bool{false, true} {
		b.Run(fmt.Sprint("reuse=", reuse), func(b *testing.B) {
			var steps int64
			for b.Loop() {
				var solver *ws1s.Solver
				steps = 0
				for i := range 20 {
					if solver == nil || !reuse {
						solver = ws1s.NewSolver()
						solver.Assert(assumption)
					}
					steps += gives(b, ws1s.Valid)(solver.Prove(b.Context(), apart(1+i))).Stats.Steps
				}
			}
			b.ReportMetric(float64(steps), "steps")
		})
	}
}

// BenchmarkSmallQueries reads and decides all of the corpus's hip/ in each iteration.
func BenchmarkSmallQueries(b *testing.B) {
	dir, entries := peer.Index(b)
	b.ReportAllocs()
	for b.Loop() {
		for _, e := range entries {
			if e.Suite() == "hip" {
				program, err := mona.Load(b.Context(), os.DirFS(dir), e.File)
				decideProgram(b, program, err, e.Verdict)
			}
		}
	}
}

func decideProgram(b *testing.B, program *mona.Program, err error, want peer.Verdict) ws1s.Stats {
	if err != nil {
		b.Fatal(err)
	}
	ctx, cancel := context.WithTimeout(b.Context(), time.Minute)
	defer cancel()
	report, err := program.Decide(ctx)
	if report.Verdict.String() != string(want) {
		b.Fatalf("got %v, %v; want %s", report.Verdict, err, want)
	}
	return report.Stats
}

// BenchmarkGrowth reads and decides generated programs, at a size and at ten times that.
func BenchmarkGrowth(b *testing.B) {
	for _, family := range scaled.Families() {
		for _, size := range []int{family.Size, 10 * family.Size} {
			b.Run(fmt.Sprint(family.Name, "/", size), func(b *testing.B) {
				text := []byte(family.Program(size))
				var stats ws1s.Stats
				for b.Loop() {
					program, err := mona.Parse(b.Context(), family.Name, text)
					stats = decideProgram(b, program, err, peer.Satisfiable)
				}
				b.ReportMetric(float64(stats.Steps), "steps")
			})
		}
	}
}

package ws1s_test

import (
	"context"
	"errors"
	"slices"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/selkie-solver/selkie/internal/plan"
	"github.com/selkie-solver/selkie/internal/testbed/oracle"
	"github.com/selkie-solver/selkie/ws1s"
)

// stopped reports whether a call ended cleanly at the given limit.
func stopped(res ws1s.Result, err, limit error) bool {
	return errors.Is(err, limit) && res.Verdict == ws1s.Unknown && res.Model == nil
}

func TestStopAtEveryNthStep(t *testing.T) {
	t.Parallel()
	stops := 0
	oracle.Check(t, 150, func(t *rapid.T) {
		f, l := oracle.Draw(t, 8)
		s := drawStrategy(t)
		right := decides(t, s, l)
		total := right(s.decide(f)).Stats.Steps
		nth := total/25 + 1
		// A solver reads its options for each question, so this one can change the limit.
		limit := s.limit()
		options := s.options(ws1s.Option(plan.NewOption(func(o *plan.Options) { o.Steps = limit })))
		reused := ws1s.NewSolver(options...) // is stopped again and again
		for n := rapid.Int64Range(1, nth).Draw(t, "first stop"); n < total; n += nth {
			for _, solver := range []*ws1s.Solver{reused, ws1s.NewSolver(options...)} {
				limit = n
				res, err := solver.Decide(ctx, f)
				limit = s.limit()
				if !stopped(res, err, ws1s.ErrStepLimit) {
					right(res, err)
					continue
				}
				stops++
				if solver != reused {
					right(solver.Decide(ctx, f))
				}
			}
		}
		proves(t, s, l)(reused.Prove(ctx, f))
		right(reused.Decide(ctx, f))
	})
	if stops == 0 {
		t.Error("no call was stopped")
	}
}

func TestStopAtEveryMemoryLimit(t *testing.T) {
	t.Parallel()
	stops := 0
	oracle.Check(t, 150, func(t *rapid.T) {
		f, l := oracle.Draw(t, 8)
		s := drawStrategy(t)
		peak := decides(t, s, l)(s.decide(f)).Stats.PeakMemory
		for limit := peak + 1; limit > peak/16; limit -= limit/5 + 1 {
			solver := ws1s.NewSolver(s.options(ws1s.WithMemoryLimit(limit))...)
			judge := func(right judge, res ws1s.Result, err error) {
				if res.Stats.PeakMemory > limit {
					t.Fatalf("held %d bytes of %d", res.Stats.PeakMemory, limit)
				}
				if stopped(res, err, ws1s.ErrMemoryLimit) {
					stops++
				} else {
					right(res, err)
				}
			}
			res, err := solver.Decide(ctx, f)
			judge(decides(t, s, l), res, err)
			res, err = solver.Prove(ctx, f)
			judge(proves(t, s, l), res, err)
		}
	})
	if stops == 0 {
		t.Error("no call was stopped")
	}
}

// A call is one of the package's entry points, reduced to its error.
type call func(context.Context, ws1s.Formula, ...ws1s.Option) error

func errorOf[T any](_ T, err error) error { return err }

// calls holds every entry point that solves. Each has to find a model of f.
var calls = map[string]call{
	"Decide": func(ctx context.Context, f ws1s.Formula, opts ...ws1s.Option) error {
		return errorOf(ws1s.Decide(ctx, f, opts...))
	},
	"Prove": func(ctx context.Context, f ws1s.Formula, opts ...ws1s.Option) error {
		return errorOf(ws1s.Prove(ctx, ws1s.Not(f), opts...))
	},
	"Entails": func(ctx context.Context, f ws1s.Formula, opts ...ws1s.Option) error {
		return errorOf(ws1s.Entails(ctx, f, ws1s.False(), opts...))
	},
	"Equivalent": func(ctx context.Context, f ws1s.Formula, opts ...ws1s.Option) error {
		return errorOf(ws1s.Equivalent(ctx, ws1s.False(), f, opts...))
	},
	"Eval": func(ctx context.Context, f ws1s.Formula, opts ...ws1s.Option) error {
		free, _ := ws1s.FreeVars(context.Background(), f) // Eval reports the same fault
		return errorOf(ws1s.Eval(ctx, ws1s.Exists(free, f), nil, opts...))
	},
	"Compile": func(ctx context.Context, f ws1s.Formula, opts ...ws1s.Option) error {
		return errorOf(ws1s.Compile(ctx, f, opts...))
	},
	"Models": func(ctx context.Context, f ws1s.Formula, opts ...ws1s.Option) error {
		for _, err := range ws1s.Models(ctx, f, opts...) {
			return err
		}
		return nil
	},
	"UnsatCore": func(ctx context.Context, f ws1s.Formula, opts ...ws1s.Option) error {
		return errorOf(ws1s.UnsatCore(ctx, []ws1s.Formula{p, f}, opts...))
	},
}

func TestEveryCallHeedsCancellationAndLimits(t *testing.T) {
	t.Parallel()
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	expired, cancel := context.WithDeadline(t.Context(), time.Time{})
	defer cancel()
	for name, call := range calls {
		running, cancel := context.WithCancel(t.Context())
		defer cancel()
		for _, test := range []struct{ got, want error }{
			{call(cancelled, p), context.Canceled},
			{call(expired, p), context.DeadlineExceeded},
			{call(running, counter(40), ws1s.WithProgress(func(ws1s.Stats) { cancel() })), context.Canceled},
			{call(ctx, counter(40), ws1s.WithMemoryLimit(1<<19)), ws1s.ErrMemoryLimit},
		} {
			if !errors.Is(test.got, test.want) {
				t.Errorf("%s: got %v, want %v", name, test.got, test.want)
			}
		}
	}
}

func TestCancelEndsModels(t *testing.T) {
	t.Parallel()
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	var errs []error
	for _, err := range ws1s.Models(ctx, ws1s.In(x, A)) {
		errs = append(errs, err)
		if len(errs) > 2 {
			break
		}
		cancel()
	}
	if len(errs) != 2 || errs[0] != nil || !errors.Is(errs[1], context.Canceled) {
		t.Errorf("got the errors %v", errs)
	}
}

func TestMemoryLimitBlamesTheHardPart(t *testing.T) {
	t.Parallel()
	const limit = 1 << 20
	hard := counter(40)
	parts := slices.Collect(ws1s.Walk(hard))
	each(t, engines, func(t *testing.T, s strategy) {
		res, err := s.decide(ws1s.And(distance(2), hard), ws1s.WithMemoryLimit(limit))
		if !stopped(res, err, ws1s.ErrMemoryLimit) {
			t.Fatalf("got %v, %v", res.Verdict, err)
		}
		if res.Stats.Steps == 0 || res.Stats.PeakMemory < limit/4 || res.Stats.PeakMemory > limit {
			t.Errorf("took %d steps and %d bytes", res.Stats.Steps, res.Stats.PeakMemory)
		}
		if !slices.Contains(parts, ws1s.Expr(res.Stats.Hardest)) {
			t.Errorf("blames %v", res.Stats.Hardest)
		}
	})
}

// The automaton does not fit, so the default engine has to drop that strategy.
func TestLosingStrategyIsDropped(t *testing.T) {
	t.Parallel()
	limit := ws1s.WithMemoryLimit(2 << 20)
	if _, err := ws1s.Compile(t.Context(), distance(24), limit); !errors.Is(err, ws1s.ErrMemoryLimit) {
		t.Fatalf("Compile: got %v", err)
	}
	gives(t, ws1s.Satisfiable)(ws1s.Decide(t.Context(), distance(24), limit))
}

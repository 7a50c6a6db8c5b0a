package ws1s_test

import (
	"context"
	"errors"
	"fmt"
	"strconv"
	"sync/atomic"
	"testing"

	"github.com/selkie-solver/selkie/internal/audit"
	"github.com/selkie-solver/selkie/ws1s"
	"github.com/selkie-solver/selkie/ws1s/mona"
)

// A sizeMachine accepts the sets whose size is a multiple of the modulus. With the
// modulus 0 it has infinitely many states.
type sizeMachine struct {
	modulus int
	starts  atomic.Int32
	onNext  func()
}

func (c *sizeMachine) Tracks() int                 { return 1 }
func (c *sizeMachine) Accepting(state string) bool { return state == "0" }
func (c *sizeMachine) String() string              { return fmt.Sprint("size mod ", c.modulus) }

func (c *sizeMachine) Start() string {
	c.starts.Add(1)
	return "0"
}

func (c *sizeMachine) Next(state string, _ int, one bool) string {
	if c.onNext != nil {
		c.onNext()
	}
	n, _ := strconv.Atoi(state)
	if one {
		n++
	}
	if n == c.modulus {
		n = 0
	}
	return strconv.Itoa(n)
}

func TestMachineIsExploredOnceAndOnlyIfNeeded(t *testing.T) {
	t.Parallel()
	c := &sizeMachine{modulus: 3}
	atom := ws1s.Recognizes(c, A)
	if _, err := ws1s.Decide(t.Context(), ws1s.Or(p, atom)); err != nil || c.starts.Load() != 0 {
		t.Fatalf("explored %d times, %v", c.starts.Load(), err)
	}
	solver := ws1s.NewSolver()
	for last, want := range []ws1s.Verdict{ws1s.Unsatisfiable, ws1s.Unsatisfiable, ws1s.Satisfiable} {
		res, err := solver.Decide(t.Context(), ws1s.And(atom, ws1s.Recognizes(c, B), ws1s.SetEq(A, ws1s.Range(ws1s.Const(0), ws1s.Const(last)))))
		starts := int32(1)
		if res.Model != nil {
			starts += 2 // the check of the model runs each atom
		}
		if res.Verdict != want || err != nil || c.starts.Load() != starts && !audit.On {
			t.Errorf("up to %d: got %v, %v, and explored %d times", last, res.Verdict, err, c.starts.Load())
		}
	}
}

func TestEndlessMachineStopsAtEachLimit(t *testing.T) {
	t.Parallel()
	endless := ws1s.Recognizes(new(sizeMachine), A)
	for want, option := range map[error]ws1s.Option{
		ws1s.ErrStepLimit:   ws1s.WithStepLimit(10_000),
		ws1s.ErrMemoryLimit: ws1s.WithMemoryLimit(1 << 18),
	} {
		if _, err := ws1s.Decide(t.Context(), endless, option); !errors.Is(err, want) {
			t.Errorf("got %v, want %v", err, want)
		}
	}
	for name, call := range map[string]func(context.Context, ws1s.Formula) error{
		"Decide": func(ctx context.Context, f ws1s.Formula) error {
			_, err := ws1s.Decide(ctx, f, ws1s.WithCores(1))
			return err
		},
		"Format": func(ctx context.Context, f ws1s.Formula) error { _, err := mona.Format(ctx, f); return err },
	} {
		ctx, cancel := context.WithCancel(t.Context())
		calls := 0
		err := call(ctx, ws1s.Recognizes(&sizeMachine{onNext: func() { calls++; cancel() }}, A))
		if !errors.Is(err, context.Canceled) || calls > 2 {
			t.Errorf("%s: got %v after %d calls", name, err, calls)
		}
	}
}

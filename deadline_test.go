package selkie_test

import (
	"context"
	"errors"
	"runtime/debug"
	"testing"
	"time"

	"github.com/selkie-solver/selkie/ws1s"
)

// Under WebAssembly nothing preempts a call. A collection would let the timer run,
// so the test has none, like a program with a large heap.
func TestDeadlineStopsCallWithoutCollections(t *testing.T) {
	defer debug.SetGCPercent(debug.SetGCPercent(-1))
	x, s, u := ws1s.NewNat("x"), ws1s.NewSet("S"), ws1s.NewSet("U")
	shifted := ws1s.ForAll(x, ws1s.Iff(ws1s.In(x, s), ws1s.In(ws1s.Plus(x, 40), u))) // has 2^40 states
	ctx, cancel := context.WithTimeout(t.Context(), 10*time.Millisecond)
	defer cancel()
	if _, err := ws1s.Compile(ctx, shifted, ws1s.WithMemoryLimit(256<<20)); !errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("got %v, want DeadlineExceeded", err)
	}
}

package ws1s_test

import (
	"errors"
	"testing"

	"github.com/selkie-solver/selkie/ws1s"
)

// The limits grow with n, so listing in quadratic steps or memory passes them.
func TestListingModelsIsLinear(t *testing.T) {
	t.Parallel()
	const stepsPerModel, bytesPerModel = 200, 2000
	x, flag := ws1s.NewNat("x"), ws1s.NewBool("flag")
	for _, n := range []int{1000, 10_000} {
		f := ws1s.And(ws1s.Less(x, ws1s.Const(n)), ws1s.Or(flag, ws1s.Not(flag)))
		count := 0
		for _, err := range ws1s.Models(t.Context(), f, ws1s.WithStepLimit(stepsPerModel*int64(n)), ws1s.WithMemoryLimit(bytesPerModel*int64(n))) {
			if err != nil {
				t.Fatalf("after %d of %d models: %v", count, 2*n, err)
			}
			count++
		}
		if count != 2*n {
			t.Errorf("%d models, want %d", count, 2*n)
		}
	}
}

func TestModelsSurveysWithinTheLimits(t *testing.T) {
	t.Parallel()
	b := ws1s.NewBool("b")
	f := ws1s.Formula(b)
	for range 100_000 {
		f = ws1s.Not(f)
	}
	var stats ws1s.Stats
	for _, err := range ws1s.Models(t.Context(), f, ws1s.WithMemoryLimit(1<<20), ws1s.WithStats(&stats)) {
		if !errors.Is(err, ws1s.ErrMemoryLimit) || stats.Steps > 0 {
			t.Errorf("got %v, after %d steps of a question", err, stats.Steps)
		}
		return
	}
	t.Error("Models yields nothing")
}

package linear_test

import (
	"errors"
	"math/rand/v2"
	"testing"

	"github.com/selkie-solver/selkie/ws1s"
	"github.com/selkie-solver/selkie/ws1s/linear"
)

func TestSampleOfAnIntegerOutOfRangeIsAnError(t *testing.T) {
	t.Parallel()
	digits := linear.NewInt("x").Vars()[0].(ws1s.Set)
	f := ws1s.In(ws1s.Const(ws1s.MaxListed), digits)
	for _, err := range ws1s.Sample(t.Context(), f, rand.New(rand.NewPCG(1, 2))) {
		if !errors.Is(err, ws1s.ErrMemoryLimit) {
			t.Errorf("the first draw has the error %v, want %v", err, ws1s.ErrMemoryLimit)
		}
		return
	}
	t.Error("nothing was drawn")
}

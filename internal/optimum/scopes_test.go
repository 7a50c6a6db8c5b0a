package optimum_test

import (
	"errors"
	"testing"

	"github.com/selkie-solver/selkie/ws1s"
)

// Each Boolean is both free and bound, so the innermost part lies in 2^12 scopes. That is
// too many to put in the values of the Booleans.
func TestUnboundedWhereBooleansCannotBeSubstituted(t *testing.T) {
	t.Parallel()
	var bs []ws1s.Formula
	for range 12 {
		bs = append(bs, ws1s.NewBool("b"))
	}
	f := ws1s.Or(bs...)
	for _, b := range bs {
		f = ws1s.And(f, ws1s.Exists(b.(ws1s.Var), f))
	}
	if _, err := ws1s.Maximize(t.Context(), f, ws1s.NewNat("x")); !errors.Is(err, ws1s.ErrUnbounded) {
		t.Errorf("Maximize has the error %v, want %v", err, ws1s.ErrUnbounded)
	}
}

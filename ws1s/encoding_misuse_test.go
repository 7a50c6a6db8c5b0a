package ws1s_test

import (
	"errors"
	"math/big"
	"testing"

	"github.com/selkie-solver/selkie/ws1s"
)

// A brokenNumber is an encoding whose formulas are nil.
type brokenNumber struct{}

func (brokenNumber) Text(*ws1s.Model) string       { return "broken" }
func (brokenNumber) Canonical() ws1s.Formula       { return nil }
func (brokenNumber) Number(*ws1s.Model) *big.Int   { return nil }
func (brokenNumber) AtLeast(*big.Int) ws1s.Formula { return nil }

func TestModelsReportsAMalformedCanonical(t *testing.T) {
	t.Parallel()
	b := ws1s.NewBool("b")
	ws1s.Encode("n", brokenNumber{}, b)
	for name, f := range map[string]ws1s.Formula{"with a machine": ws1s.AtMost(1, b), "without": b} {
		t.Run(name, func(t *testing.T) {
			for _, err := range ws1s.Models(t.Context(), f) {
				if !errors.Is(err, ws1s.ErrMalformed) {
					t.Errorf("Models has the error %v, want %v", err, ws1s.ErrMalformed)
				}
				return
			}
			t.Error("Models yields nothing")
		})
	}
}

func TestEncodeIgnoresAPartThatIsNoVariable(t *testing.T) {
	t.Parallel()
	type deeper struct{ ws1s.Var }
	impostor := struct {
		ws1s.Formula // which hides the expression of the variable
		deeper
	}{Formula: ws1s.Not(ws1s.True())}
	b := ws1s.NewBool("b")
	ws1s.Encode("n", brokenNumber{}, b, impostor)

	var m ws1s.Model
	m.AssignBool(b, true)
	if got, want := m.String(), "b = true"; got != want {
		t.Errorf("the model prints as %q, want %q", got, want)
	}
}

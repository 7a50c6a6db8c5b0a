package crosscheck

import (
	"math/bits"

	"pgregory.net/rapid"

	"github.com/selkie-solver/selkie/internal/plan"
	"github.com/selkie-solver/selkie/ws1s"
)

// enoughSteps is more than any question here needs. It turns a hang into a failure.
const enoughSteps = 1 << 25

func tuned(t plan.Tuning) ws1s.Option { return ws1s.Option(plan.WithTuning(t)) }

// length returns the least n above every number in m, and every element of a set.
func length(m *ws1s.Model) int {
	n := 0
	for _, v := range m.Vars() {
		switch v := v.(type) {
		case *ws1s.NatVar:
			n = max(n, m.Nat(v)+1)
		case *ws1s.SetVar:
			for _, last := range m.Runs(v) {
				n = max(n, last+1)
			}
		}
	}
	return n
}

var coin = rapid.Bool()

// below draws a number below n, and shrinks to 0. It tosses coins, since rapid's
// integers favour small values.
func below(t *rapid.T, n int) int {
	tosses := bits.Len(uint(n)) + 1
	choice := 0
	for range tosses {
		choice *= 2
		if coin.Draw(t, "") {
			choice++
		}
	}
	return choice * n >> tosses
}

func oneIn(t *rapid.T, n int) bool { return below(t, n) == n-1 }

func pick[T any](t *rapid.T, from ...T) T { return from[below(t, len(from))] }

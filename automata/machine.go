package automata

import (
	"context"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/dfa"
	"github.com/selkie-solver/selkie/internal/public"
)

// A Machine describes a deterministic automaton by rules, so that whoever needs
// its states can list them under their own limits.
//
// It reads a letter one bit at a time: track 0, then track 1, and so on to the
// last. A state is a string of any bytes, and equal strings are the same state,
// also in the middle of a letter. So a machine that adds up 30 bits has 31 states
// there, and the 2³⁰ letters are never listed.
//
// The methods must give the same results for the same arguments, and be safe to
// call from several goroutines.
type Machine interface {
	// Tracks returns the number of bits in a letter.
	Tracks() int
	// Start returns the initial state.
	Start() string
	// Next returns the state after reading a 0 or a 1 on a track.
	Next(state string, track int, one bool) string
	// Accepting reports whether a word may end in a state, which is the initial
	// one or follows a whole letter.
	Accepting(state string) bool
	// String returns a short name, for printing.
	String() string
}

// Explore returns the minimal automaton of m. If m has infinitely many states,
// it ends at a limit.
func Explore(ctx context.Context, m Machine) (*DFA, error) {
	return build(ctx, "automata.Explore", func(b *budget.Budget) *dfa.DFA {
		if err := public.MachineError(m); err != nil {
			budget.Stop(err)
		}
		return dfa.Explore(b, m)
	})
}

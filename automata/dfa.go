package automata

import (
	"context"
	"fmt"
	"slices"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/dfa"
	"github.com/selkie-solver/selkie/internal/public"
)

// A DFA is a complete deterministic automaton. Its states are numbered from 0,
// which is the initial one. It is immutable, and safe to share between goroutines.
type DFA dfa.DFA

// build runs body as the function of the given name.
func build(ctx context.Context, name string, body func(*budget.Budget) *dfa.DFA) (*DFA, error) {
	a, err := public.Call(ctx, name, body)
	return (*DFA)(a), err
}

// kernel returns the argument a, which an error calls what, once it is checked.
func (a *DFA) kernel(what string) *dfa.DFA {
	if a.States() == 0 {
		public.Refuse("%s is nil or the zero DFA", what)
	}
	return (*dfa.DFA)(a)
}

// state returns the argument q, once a and it are checked.
func (a *DFA) state(q int) int32 {
	if n := a.kernel("the automaton").States(); q < 0 || q >= n {
		public.Refuse("state %d is outside 0 to %d", q, n-1)
	}
	return int32(q)
}

// States returns the number of states, which is 0 only for a nil or zero DFA.
func (a *DFA) States() int {
	if a == nil {
		return 0
	}
	return (*dfa.DFA)(a).States()
}

// Tracks returns, in ascending order, the tracks that a reads. If a is minimal,
// its language depends on each of them.
func (a *DFA) Tracks() []int {
	if a == nil {
		return nil
	}
	return slices.Clone((*dfa.DFA)(a).Tracks())
}

// Accepting reports whether q is an accepting state of a.
func (a *DFA) Accepting(q int) bool {
	return 0 <= q && q < a.States() && (*dfa.DFA)(a).Accepting(int32(q))
}

// String gives the numbers of states and tracks.
func (a *DFA) String() string {
	return fmt.Sprintf("DFA(states: %d, tracks: %d)", a.States(), len(a.Tracks()))
}

package automata_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"slices"
	"strconv"
	"testing"

	"pgregory.net/rapid"

	"github.com/selkie-solver/selkie/automata"
)

func TestConcat(t *testing.T) {
	t.Parallel()
	property(t, func(t *rapid.T, m machine, a *automata.DFA) {
		n := machines.Draw(t, "n")
		agree(t, must(automata.Concat(t.Context(), a, n.dfa())), func(w automata.Word) bool {
			for i := range len(w) + 1 {
				if m.accepts(w[:i]) && n.accepts(w[i:]) {
					return true
				}
			}
			return false
		})
	})
}

func (m machine) repeats(w automata.Word) bool {
	for i := range w {
		if m.accepts(w[:i+1]) && m.repeats(w[i+1:]) {
			return true
		}
	}
	return len(w) == 0
}

func TestStar(t *testing.T) {
	t.Parallel()
	property(t, func(t *rapid.T, m machine, a *automata.DFA) {
		agree(t, must(automata.Star(t.Context(), a)), m.repeats)
	})
}

func TestReverse(t *testing.T) {
	t.Parallel()
	property(t, func(t *rapid.T, m machine, a *automata.DFA) {
		reversed := must(automata.Reverse(t.Context(), a))
		agree(t, reversed, func(w automata.Word) bool {
			w = slices.Clone(w)
			slices.Reverse(w)
			return m.accepts(w)
		})
		if same, w, err := automata.Equivalent(t.Context(), a, must(automata.Reverse(t.Context(), reversed))); !same {
			t.Fatalf("reversed twice, it differs on %v, %v", w, err)
		}
	})
}

func TestDead(t *testing.T) {
	t.Parallel()
	property(t, func(t *rapid.T, m machine, a *automata.DFA) {
		var want []int
		for q := range a.States() {
			// A machine has at most four live states, so three letters reach them all.
			if !slices.ContainsFunc(words, func(w automata.Word) bool {
				r := q
				for _, l := range w {
					r = m.next(r, l)
				}
				return m.accepting(r)
			}) {
				want = append(want, q)
			}
		}
		if got := must(a.Dead(t.Context())); !slices.Equal(got, want) {
			t.Fatalf("got %v, want %v", got, want)
		}
	})
}

// nth accepts the words with a 1 at position n and, if last is set, nothing after it.
func nth(n int, last bool) *automata.DFA {
	var m machine
	for q := range n {
		m = append(m, automata.State{Edges: []automata.Edge{{To: q + 1}}})
	}
	m = append(m, automata.State{Edges: []automata.Edge{{Ones: []int{0}, To: n + 1}}}, automata.State{Accepting: true})
	if !last {
		m[n+1].Edges = []automata.Edge{{To: n + 1}}
	}
	return m.dfa()
}

func TestRegularOperationsStopAndRefuse(t *testing.T) {
	t.Parallel()
	const n = 40
	ctx := automata.WithMemoryLimit(t.Context(), 1<<18)
	oneThenN := must(automata.Reverse(ctx, nth(n, true)))
	letterOrThat := must(automata.Union(ctx, oneThenN, machine{{Edges: []automata.Edge{{Zeros: []int{1}, To: 1}}}, {Accepting: true}}.dfa()))
	for name, c := range map[string]struct {
		apply     func(*automata.DFA) (*automata.DFA, error)
		exploding *automata.DFA
	}{
		"Concat":  {func(a *automata.DFA) (*automata.DFA, error) { return automata.Concat(ctx, automata.All(), a) }, oneThenN},
		"Star":    {func(a *automata.DFA) (*automata.DFA, error) { return automata.Star(ctx, a) }, letterOrThat},
		"Reverse": {func(a *automata.DFA) (*automata.DFA, error) { return automata.Reverse(ctx, a) }, nth(n, false)},
	} {
		if _, err := c.apply(c.exploding); !errors.Is(err, automata.ErrMemoryLimit) {
			t.Errorf("%s: got %v", name, err)
		}
		if _, err := c.apply(nil); err == nil {
			t.Errorf("%s takes nil", name)
		}
	}
	if _, err := new(automata.DFA).Dead(ctx); err == nil {
		t.Error("Dead takes the zero DFA")
	}
	for _, m := range []automata.Machine{nil, (*majority)(nil), majority(-1), majority(automata.MaxTracks + 1)} {
		if _, err := automata.Explore(ctx, m); err == nil {
			t.Errorf("Explore takes %#v", m)
		}
	}
}

// majority accepts the words in which most of its tracks are 1 in every letter.
type majority int

func (m majority) Tracks() int               { return int(m) }
func (majority) Start() string               { return "0" }
func (majority) Accepting(state string) bool { return state != "failed" }
func (majority) String() string              { return "majority" }

// Next counts the 1s of a letter.
func (m majority) Next(state string, track int, one bool) string {
	ones, err := strconv.Atoi(state)
	if one {
		ones++
	}
	switch {
	case err == nil && track < int(m)-1:
		return strconv.Itoa(ones)
	case err == nil && 2*ones > int(m):
		return "0"
	}
	return "failed"
}

func ExampleExplore() {
	a, err := automata.Explore(context.Background(), majority(101))
	if err != nil {
		log.Fatal(err)
	}
	dead, err := a.Dead(context.Background())
	fmt.Println(a, dead, err)
	// Output: DFA(states: 2, tracks: 101) [1] <nil>
}

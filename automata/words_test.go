package automata_test

import (
	"context"
	"slices"

	"pgregory.net/rapid"

	"github.com/selkie-solver/selkie/automata"
)

// The properties use three tracks that lie far apart, and judge an automaton by
// every word up to a length.
var (
	tracks  = []int{1, 70, automata.MaxTracks - 1}
	letters = subsets(tracks)
	words   = wordsUpTo(3)
)

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func subsets(of []int) []automata.Letter {
	all := []automata.Letter{nil}
	for _, t := range of {
		for _, l := range all {
			all = append(all, append(slices.Clone(l), t))
		}
	}
	return all
}

// wordsUpTo lists short words first.
func wordsUpTo(n int) []automata.Word {
	all := []automata.Word{nil}
	for i := 0; len(all[i]) < n; i++ {
		for _, l := range letters {
			all = append(all, append(slices.Clone(all[i]), l))
		}
	}
	return all
}

// A machine is the description of an automaton, which the tests run themselves.
type machine []automata.State

// machines draws a decision tree for each state, with some edges missing.
var machines = rapid.Custom(func(t *rapid.T) machine {
	m := make(machine, rapid.IntRange(1, 4).Draw(t, "states"))
	for q := range m {
		var grow func(e automata.Edge, untested []int)
		grow = func(e automata.Edge, untested []int) {
			if len(untested) > 0 && rapid.IntRange(0, 3).Draw(t, "split") > 0 {
				grow(automata.Edge{Zeros: append(slices.Clone(e.Zeros), untested[0]), Ones: e.Ones}, untested[1:])
				grow(automata.Edge{Zeros: e.Zeros, Ones: append(slices.Clone(e.Ones), untested[0])}, untested[1:])
			} else if to := rapid.IntRange(0, len(m)).Draw(t, "to"); to < len(m) {
				e.To = to
				m[q].Edges = append(m[q].Edges, e)
			}
		}
		grow(automata.Edge{}, rapid.Permutation(tracks).Draw(t, "order"))
		m[q].Accepting = rapid.Bool().Draw(t, "accepting")
	}
	return m
})

func matches(e automata.Edge, l automata.Letter) bool {
	one := func(t int) bool { return slices.Contains(l, t) }
	return !slices.ContainsFunc(e.Zeros, one) && !slices.ContainsFunc(e.Ones, func(t int) bool { return !one(t) })
}

// next returns len(m) for the state that takes the letters without an edge.
func (m machine) next(q int, l automata.Letter) int {
	if q < len(m) {
		for _, e := range m[q].Edges {
			if matches(e, l) {
				return e.To
			}
		}
	}
	return len(m)
}

func (m machine) accepting(q int) bool { return q < len(m) && m[q].Accepting }

func (m machine) accepts(w automata.Word) bool {
	q := 0
	for _, l := range w {
		q = m.next(q, l)
	}
	return m.accepting(q)
}

func (m machine) dfa() *automata.DFA { return must(automata.New(context.Background(), m)) }

// variants returns the letters that differ from l only on the free tracks.
func variants(l automata.Letter, free []int) []automata.Letter {
	return slices.DeleteFunc(slices.Clone(letters), func(v automata.Letter) bool {
		return slices.ContainsFunc(tracks, func(t int) bool {
			return !slices.Contains(free, t) && slices.Contains(l, t) != slices.Contains(v, t)
		})
	})
}

func agree(t rapid.TB, got *automata.DFA, want func(automata.Word) bool) {
	t.Helper()
	for _, w := range words {
		if must(got.Accepts(context.Background(), w)) != want(w) {
			t.Fatalf("accepts %v = %v", w, !want(w))
		}
	}
}

package automata_test

import (
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"github.com/selkie-solver/selkie/automata"
	"github.com/selkie-solver/selkie/internal/testbed/oracle"
	"github.com/selkie-solver/selkie/mtbdd"
)

var someTracks = rapid.SliceOfN(rapid.SampledFrom(tracks), 0, 3)

// property checks a property of a machine and its automaton.
func property(t *testing.T, check func(*rapid.T, machine, *automata.DFA)) {
	oracle.Check(t, 300, func(t *rapid.T) {
		m := machines.Draw(t, "m")
		check(t, m, m.dfa())
	})
}

func describe(t *rapid.T, a *automata.DFA) machine {
	m := make(machine, a.States())
	for q := range m {
		m[q].Accepting = a.Accepting(q)
		for e, err := range a.Edges(t.Context(), q) {
			m[q].Edges = append(m[q].Edges, must(e, err))
		}
	}
	return m
}

func TestNewKeepsTheStates(t *testing.T) {
	t.Parallel()
	property(t, func(t *rapid.T, m machine, a *automata.DFA) {
		agree(t, a, m.accepts)
		states := len(m)
		for q := range m {
			for _, l := range letters {
				states = max(states, m.next(q, l)+1)
				if got := must(a.Next(q, l)); got != m.next(q, l) {
					t.Fatalf("Next(%d, %v) = %d, want %d", q, l, got, m.next(q, l))
				}
			}
		}
		if a.States() != states {
			t.Fatalf("%d states, want %d", a.States(), states)
		}
	})
}

func TestEdgesAreExactAndIrredundant(t *testing.T) {
	t.Parallel()
	property(t, func(t *rapid.T, m machine, a *automata.DFA) {
		described := describe(t, a)
		agree(t, described.dfa(), m.accepts)
		for q, state := range described {
			strays := func(e automata.Edge) bool {
				return slices.ContainsFunc(letters, func(l automata.Letter) bool { return matches(e, l) && m.next(q, l) != e.To })
			}
			needed := map[int]bool{}
			for _, l := range letters {
				match := func(e automata.Edge) bool { return matches(e, l) }
				i := slices.IndexFunc(state.Edges, match)
				if i < 0 {
					t.Fatalf("state %d has no edge for %v", q, l)
				}
				needed[i] = needed[i] || !slices.ContainsFunc(state.Edges[i+1:], match)
			}
			for i, e := range state.Edges {
				if strays(e) || !needed[i] {
					t.Fatalf("edge %v of state %d is wrong or redundant", e, q)
				}
				for _, track := range slices.Concat(e.Zeros, e.Ones) {
					without := func(s []int) []int { return slices.DeleteFunc(slices.Clone(s), func(u int) bool { return u == track }) }
					if !strays(automata.Edge{Zeros: without(e.Zeros), Ones: without(e.Ones), To: e.To}) {
						t.Fatalf("edge %v of state %d does not need track %d", e, q, track)
					}
				}
			}
		}
	})
}

func TestDiagramsRoundTrip(t *testing.T) {
	t.Parallel()
	property(t, func(t *rapid.T, m machine, a *automata.DFA) {
		var forests [2]mtbdd.Forest
		var next []mtbdd.Diagram
		var accepting []int
		for q := range a.States() {
			next = append(next, must(a.Diagram(t.Context(), &forests[q%2], q)))
			if a.Accepting(q) {
				accepting = append(accepting, q)
			}
			for _, l := range letters {
				if got := must(next[q].Eval(l...)); got != m.next(q, l) {
					t.Fatalf("the diagram of %d maps %v to %d, want %d", q, l, got, m.next(q, l))
				}
			}
		}
		agree(t, must(automata.FromDiagrams(t.Context(), next, accepting...)), m.accepts)
	})
}

func TestBooleanOperations(t *testing.T) {
	t.Parallel()
	property(t, func(t *rapid.T, m machine, a *automata.DFA) {
		ctx, n := t.Context(), machines.Draw(t, "n")
		truth := map[[2]bool]bool{}
		for _, args := range [][2]bool{{false, false}, {false, true}, {true, false}, {true, true}} {
			truth[args] = rapid.Bool().Draw(t, "op")
		}
		op := func(x, y bool) bool { return truth[[2]bool{x, y}] }
		agree(t, must(automata.Complement(ctx, a)), func(w automata.Word) bool { return !m.accepts(w) })
		agree(t, must(automata.Intersect(ctx, a, n.dfa())), func(w automata.Word) bool { return m.accepts(w) && n.accepts(w) })
		agree(t, must(automata.Union(ctx, a, n.dfa())), func(w automata.Word) bool { return m.accepts(w) || n.accepts(w) })
		agree(t, must(automata.Product(ctx, op, a, n.dfa())), func(w automata.Word) bool { return op(m.accepts(w), n.accepts(w)) })
	})
}

func TestProject(t *testing.T) {
	t.Parallel()
	property(t, func(t *rapid.T, m machine, a *automata.DFA) {
		free := someTracks.Draw(t, "tracks")
		step := func(states []int, l automata.Letter) (next []int) {
			for _, v := range variants(l, free) {
				for _, q := range states {
					next = append(next, m.next(q, v))
				}
			}
			slices.Sort(next)
			return slices.Compact(next)
		}
		agree(t, must(automata.Project(t.Context(), a, free...)), func(w automata.Word) bool {
			states := []int{0}
			for _, l := range w {
				states = step(states, l)
			}
			for range m {
				if slices.ContainsFunc(states, m.accepting) {
					return true
				}
				states = step(states, nil)
			}
			return false
		})
	})
}

func TestRename(t *testing.T) {
	t.Parallel()
	property(t, func(t *rapid.T, m machine, a *automata.DFA) {
		to := rapid.MapOf(rapid.SampledFrom(tracks), rapid.SampledFrom(tracks)).Draw(t, "to")
		agree(t, must(automata.Rename(t.Context(), a, to)), func(w automata.Word) bool {
			old := make(automata.Word, len(w))
			for _, track := range tracks {
				source, moved := to[track]
				if !moved {
					source = track
				}
				for _, i := range w.Ones(source) {
					old[i] = append(old[i], track)
				}
			}
			return m.accepts(old)
		})
	})
}

func TestMinimizeIsCanonical(t *testing.T) {
	t.Parallel()
	property(t, func(t *rapid.T, m machine, a *automata.DFA) {
		ctx := t.Context()
		got := must(automata.Minimize(ctx, a))
		agree(t, got, m.accepts)
		absorbed := must(automata.Union(ctx, a, must(automata.Intersect(ctx, a, machines.Draw(t, "n").dfa()))))
		if diff := cmp.Diff(describe(t, got), describe(t, absorbed)); diff != "" {
			t.Fatalf("two minimal automata of one language differ:\n%s", diff)
		}
	})
}

func TestQuestions(t *testing.T) {
	t.Parallel()
	// shortest checks an answer to "is there a word with this property?".
	shortest := func(t *rapid.T, w automata.Word, found bool, err error, has func(automata.Word) bool) {
		t.Helper()
		if err != nil || found && !has(w) {
			t.Fatalf("got the word %v and the error %v", w, err)
		}
		if i := slices.IndexFunc(words, has); i >= 0 && (!found || len(words[i]) < len(w)) {
			t.Fatalf("got %v, %v, and missed %v", w, found, words[i])
		}
	}
	property(t, func(t *rapid.T, m machine, a *automata.DFA) {
		ctx, n := t.Context(), machines.Draw(t, "n")
		w, found, err := a.Shortest(ctx)
		shortest(t, w, found, err, m.accepts)
		if must(a.IsEmpty(ctx)) == found {
			t.Fatalf("IsEmpty = %v, and so is found", found)
		}
		ok, w, err := automata.Included(ctx, a, n.dfa())
		shortest(t, w, !ok, err, func(w automata.Word) bool { return m.accepts(w) && !n.accepts(w) })
		ok, w, err = automata.Equivalent(ctx, a, n.dfa())
		shortest(t, w, !ok, err, func(w automata.Word) bool { return m.accepts(w) != n.accepts(w) })
	})
}

func TestPredecessors(t *testing.T) {
	t.Parallel()
	property(t, func(t *rapid.T, m machine, a *automata.DFA) {
		states := rapid.SliceOf(rapid.IntRange(0, a.States()-1)).Draw(t, "states")
		letter, free := rapid.SampledFrom(letters).Draw(t, "letter"), someTracks.Draw(t, "free")
		var want []int
		for q := range a.States() {
			if slices.ContainsFunc(variants(letter, free), func(l automata.Letter) bool { return slices.Contains(states, m.next(q, l)) }) {
				want = append(want, q)
			}
		}
		if got := must(a.Predecessors(t.Context(), states, letter, free...)); !slices.Equal(got, want) {
			t.Fatalf("got %v, want %v", got, want)
		}
	})
}

func TestAtoms(t *testing.T) {
	t.Parallel()
	ctx := t.Context()
	for _, on := range [][2]int{{tracks[0], tracks[2]}, {tracks[1], tracks[0]}} {
		x, y := on[0], on[1]
		check := func(a *automata.DFA, states int, holds func(x, y []int) bool) {
			t.Helper()
			agree(t, a, func(w automata.Word) bool { return holds(w.Ones(x), w.Ones(y)) })
			if a.States() != states {
				t.Errorf("%d states, want %d", a.States(), states)
			}
		}
		check(automata.All(), 1, func(_, _ []int) bool { return true })
		check(automata.None(), 1, func(_, _ []int) bool { return false })
		check(must(automata.Subset(ctx, x, y)), 2, func(x, y []int) bool {
			return !slices.ContainsFunc(x, func(n int) bool { return !slices.Contains(y, n) })
		})
		check(must(automata.Singleton(ctx, x)), 3, func(x, _ []int) bool { return len(x) == 1 })
		check(must(automata.In(ctx, x, y)), 3, func(x, y []int) bool { return len(x) == 1 && slices.Contains(y, x[0]) })
		check(must(automata.Less(ctx, x, y)), 4, func(x, y []int) bool { return len(x) == 1 && len(y) == 1 && x[0] < y[0] })
		for n := range 3 {
			check(must(automata.Const(ctx, x, n)), n+3, func(x, _ []int) bool { return slices.Equal(x, []int{n}) })
			check(must(automata.Plus(ctx, x, n, y)), n+3, func(x, y []int) bool { return len(x) == 1 && slices.Equal(y, []int{x[0] + n}) })
		}
	}
}

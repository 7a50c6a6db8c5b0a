package automata_test

import (
	"context"
	"errors"
	"io"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/selkie-solver/selkie/automata"
	"github.com/selkie-solver/selkie/internal/testbed/budgettest"
	"github.com/selkie-solver/selkie/internal/testbed/oracle"
	"github.com/selkie-solver/selkie/mtbdd"
)

func errorOf[T any](_ T, err error) error { return err }

func errorOf3[T, U any](_ T, _ U, err error) error { return err }

func allEdges(ctx context.Context, a *automata.DFA, q int) (err error) {
	for _, failure := range a.Edges(ctx, q) {
		err = failure
	}
	return err
}

// calls returns every call that takes an automaton, with a in its place.
func calls(a *automata.DFA) map[string]func(context.Context) error {
	other := must(automata.Plus(context.Background(), 1, 2, 0))
	implies := func(x, y bool) bool { return !x || y }
	return map[string]func(context.Context) error{
		"Accepts":      func(ctx context.Context) error { return errorOf(a.Accepts(ctx, automata.Word{{0}})) },
		"Complement":   func(ctx context.Context) error { return errorOf(automata.Complement(ctx, a)) },
		"Diagram":      func(ctx context.Context) error { return errorOf(a.Diagram(ctx, new(mtbdd.Forest), 0)) },
		"Edges":        func(ctx context.Context) error { return allEdges(ctx, a, 0) },
		"Equivalent":   func(ctx context.Context) error { return errorOf3(automata.Equivalent(ctx, a, other)) },
		"Included":     func(ctx context.Context) error { return errorOf3(automata.Included(ctx, other, a)) },
		"Intersect":    func(ctx context.Context) error { return errorOf(automata.Intersect(ctx, a, other)) },
		"IsEmpty":      func(ctx context.Context) error { return errorOf(a.IsEmpty(ctx)) },
		"Minimize":     func(ctx context.Context) error { return errorOf(automata.Minimize(ctx, a)) },
		"Predecessors": func(ctx context.Context) error { return errorOf(a.Predecessors(ctx, []int{1}, nil, 0)) },
		"Product":      func(ctx context.Context) error { return errorOf(automata.Product(ctx, implies, a, other)) },
		"Project":      func(ctx context.Context) error { return errorOf(automata.Project(ctx, a, 0)) },
		"Rename":       func(ctx context.Context) error { return errorOf(automata.Rename(ctx, a, map[int]int{0: 1, 1: 0})) },
		"Shortest":     func(ctx context.Context) error { return errorOf3(a.Shortest(ctx)) },
		"Union":        func(ctx context.Context) error { return errorOf(automata.Union(ctx, other, a)) },
		"WriteDOT":     func(ctx context.Context) error { return a.WriteDOT(ctx, io.Discard, nil) },
	}
}

func TestNilAndZeroAutomata(t *testing.T) {
	t.Parallel()
	for _, a := range []*automata.DFA{nil, {}} {
		for name, call := range calls(a) {
			err := call(t.Context())
			if err == nil || !strings.HasPrefix(err.Error(), "automata."+name+": ") || !strings.HasSuffix(err.Error(), "is nil or the zero DFA") {
				t.Errorf("%s: got %v", name, err)
			}
		}
		if errorOf(a.Next(0, nil)) == nil || a.Accepting(0) || a.String() != "DFA(states: 0, tracks: 0)" {
			t.Errorf("%v has a state", a)
		}
	}
}

func TestBadArguments(t *testing.T) {
	t.Parallel()
	ctx, a := t.Context(), automata.All()
	edges := func(edges ...automata.Edge) error {
		return errorOf(automata.New(ctx, []automata.State{{}, {Edges: edges}}))
	}
	diagram := func(d mtbdd.Diagram, accepting ...int) error {
		return errorOf(automata.FromDiagrams(ctx, []mtbdd.Diagram{d}, accepting...))
	}
	for want, err := range map[string]error{
		"Subset: the tracks must differ, and both are 3":      errorOf(automata.Subset(ctx, 3, 3)),
		"Less: track -1 is outside 0 to 65535":                errorOf(automata.Less(ctx, 0, -1)),
		"In: track 65536 is outside":                          errorOf(automata.In(ctx, automata.MaxTracks, 0)),
		"Singleton: track -2 is outside":                      errorOf(automata.Singleton(ctx, -2)),
		"Const: the constant -1 is negative":                  errorOf(automata.Const(ctx, 0, -1)),
		"Plus: memory limit reached":                          errorOf(automata.Plus(ctx, 0, math.MaxInt, 1)),
		"Product: the operator is nil":                        errorOf(automata.Product(ctx, nil, a, a)),
		"Project: track -1 is outside":                        errorOf(automata.Project(ctx, a, -1)),
		"Rename: renaming 0 to -1":                            errorOf(automata.Rename(ctx, a, map[int]int{0: -1})),
		"Next: state 1 is outside 0 to 0":                     errorOf(a.Next(1, nil)),
		"Next: the letter: track -1 is outside":               errorOf(a.Next(0, automata.Letter{-1})),
		"Accepts: the letter at position 1: tracks must":      errorOf(a.Accepts(ctx, automata.Word{{}, {2, 1}})),
		"Predecessors: state -1 is outside":                   errorOf(a.Predecessors(ctx, []int{-1}, nil)),
		"Edges: state 7 is outside":                           allEdges(ctx, a, 7),
		"Diagram: the forest is nil":                          errorOf(a.Diagram(ctx, nil, 0)),
		"WriteDOT: the writer is nil":                         a.WriteDOT(ctx, nil, nil),
		"New: there are no states":                            errorOf(automata.New(ctx, nil)),
		"New: edge 0 of state 1: state 2 is outside 0 to 1":   edges(automata.Edge{To: 2}),
		"New: edge 0 of state 1: track -1 is outside":         edges(automata.Edge{Ones: []int{-1}}),
		"New: edge 0 of state 1: track 4 is both 0 and 1":     edges(automata.Edge{Zeros: []int{4}, Ones: []int{4}}),
		"New: edge 1 of state 1 leads to 1, and an earlier":   edges(automata.Edge{Ones: []int{0}}, automata.Edge{Ones: []int{1}, To: 1}),
		"FromDiagrams: there are no states":                   errorOf(automata.FromDiagrams(ctx, nil)),
		"FromDiagrams: accepting state 1 is outside":          diagram(mtbdd.Const(0), 1),
		"FromDiagrams: the diagram of state 0 leads to -1":    diagram(mtbdd.Const(-1)),
		"FromDiagrams: the diagram of state 0 is the zero Di": diagram(mtbdd.Diagram{}),
	} {
		if err == nil || !strings.HasPrefix(err.Error(), "automata."+want) {
			t.Errorf("got %v, want automata.%s", err, want)
		}
	}
}

func TestEveryCallStopsAtEveryAllocation(t *testing.T) {
	t.Parallel()
	a := must(automata.Less(t.Context(), 0, 1))
	all := calls(a)
	all["Plus"] = func(ctx context.Context) error { return errorOf(automata.Plus(ctx, 0, 3, 1)) }
	all["New"] = func(ctx context.Context) error { return errorOf(automata.New(ctx, nthFromEnd(3))) }
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	for name, call := range all {
		if err := call(cancelled); !errors.Is(err, context.Canceled) {
			t.Errorf("%s: got %v, want context.Canceled", name, err)
		}
		for bytes, err := int64(0), automata.ErrMemoryLimit; err != nil; bytes += 4 {
			err = call(automata.WithMemoryLimit(t.Context(), bytes))
			if err != nil && !errors.Is(err, automata.ErrMemoryLimit) {
				t.Fatalf("%s within %d bytes: %v", name, bytes, err)
			}
		}
	}
}

// nthFromEnd describes "track 0 marks a 1 of track 1 that lies n letters before
// the first 1 of track 2, which ends the word". Guessing the mark takes 2^n states.
func nthFromEnd(n int) []automata.State {
	states := make([]automata.State, n+2)
	states[0].Edges = []automata.Edge{{Zeros: []int{0, 2}}, {Ones: []int{0, 1}, Zeros: []int{2}, To: 1}}
	for q := 1; q < n; q++ {
		states[q].Edges = []automata.Edge{{Zeros: []int{2}, To: q + 1}}
	}
	states[n].Edges = []automata.Edge{{Ones: []int{2}, To: n + 1}}
	states[n+1].Accepting = true
	return states
}

// parity returns the automaton whose one edge to acceptance needs an odd number
// of 1s on n tracks.
func parity(n int) *automata.DFA {
	ctx, f := context.Background(), new(mtbdd.Forest)
	even, odd := mtbdd.Const(0), mtbdd.Const(1)
	for track := n - 1; track >= 0; track-- {
		even, odd = must(f.Branch(ctx, track, even, odd)), must(f.Branch(ctx, track, odd, even))
	}
	return must(automata.FromDiagrams(ctx, []mtbdd.Diagram{even, mtbdd.Const(1)}, 1))
}

func TestMemoryLimit(t *testing.T) {
	t.Parallel()
	ctx := automata.WithMemoryLimit(t.Context(), 1<<20)
	if got := must(automata.Project(ctx, machine(nthFromEnd(6)).dfa(), 0)).States(); got != 1<<6+2 {
		t.Errorf("%d states, want %d", got, 1<<6+2)
	}
	for _, err := range []error{
		errorOf(automata.Project(ctx, machine(nthFromEnd(40)).dfa(), 0)),
		errorOf(automata.Const(ctx, 0, 1_000_000)),
	} {
		if !errors.Is(err, automata.ErrMemoryLimit) {
			t.Errorf("got %v, want ErrMemoryLimit", err)
		}
	}
}

func TestAllTracks(t *testing.T) {
	t.Parallel()
	n := automata.MaxTracks
	if !oracle.Long() {
		n = 3000
	}
	ctx, odd, all := t.Context(), parity(n), make([]int, n)
	for track := range all {
		all[track] = track
	}
	full := machine{{Edges: []automata.Edge{{Ones: all[1:], To: 1}}}, {Accepting: true}}.dfa()
	both := must(automata.Intersect(ctx, odd, full))
	if w, _, err := both.Shortest(ctx); err != nil || len(w) != 1 || !slices.Equal(w[0], all[1:]) {
		t.Errorf("got a word of %d letters, and %v", len(w), err)
	}
	if got := must(automata.Project(ctx, odd, all...)); got.States() != 1 || !got.Accepting(0) {
		t.Errorf("projecting every track leaves %v", got)
	}
	for e, err := range odd.Edges(ctx, 0) {
		if err != nil || len(e.Zeros)+len(e.Ones) != n || e.To != len(e.Ones)%2 {
			t.Errorf("the first edge has %d zeros and %d ones: %v", len(e.Zeros), len(e.Ones), err)
		}
		break
	}
	if got := must(odd.Predecessors(ctx, []int{1}, nil, n-1)); !slices.Equal(got, []int{0, 1}) {
		t.Errorf("the predecessors are %v", got)
	}
	if text := draw(t, both, nil); len(text) > 5000 {
		t.Errorf("the drawing has %d bytes", len(text))
	}
}

func BenchmarkCancellation(b *testing.B) {
	ctx := b.Context()
	marked, odd := machine(nthFromEnd(40)).dfa(), parity(40)
	x, y := must(automata.Plus(ctx, 0, 5000, 1)), must(automata.Plus(ctx, 2, 5000, 3))
	large := must(automata.Project(ctx, machine(nthFromEnd(20)).dfa(), 0))
	budgettest.Cancellation(b, "Const", func(ctx context.Context) error { return errorOf(automata.Const(ctx, 0, 10_000_000)) })
	budgettest.Cancellation(b, "Project", func(ctx context.Context) error { return errorOf(automata.Project(ctx, marked, 0)) })
	budgettest.Cancellation(b, "Intersect", func(ctx context.Context) error { return errorOf(automata.Intersect(ctx, x, y)) })
	budgettest.Cancellation(b, "Edges", func(ctx context.Context) error { return allEdges(ctx, odd, 0) })
	for _, name := range []string{"Equivalent", "Minimize", "Predecessors", "Rename", "Shortest", "WriteDOT"} {
		budgettest.Cancellation(b, name, calls(large)[name])
	}
}

package dfa_test

import (
	"context"
	"errors"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/dfa"
	"github.com/selkie-solver/selkie/internal/testbed/oracle"
)

// chains draws automata whose states differ only on long words, so that
// minimisation takes many rounds that each split off little. They have parallel
// strands, alike but for a few changes.
var chains = rapid.Custom(func(t *rapid.T) table {
	length, strands := rapid.IntRange(40, 90).Draw(t, "length"), rapid.IntRange(1, 3).Draw(t, "strands")
	moves := rapid.SliceOfN(rapid.IntRange(-2, 1), letters, letters).Draw(t, "moves")
	moves[rapid.IntRange(0, letters-1).Draw(t, "forward")] = 1
	a := make(table, length*strands)
	for q := range a {
		at := q / strands
		a[q].accept = at == length-1
		for c, move := range moves {
			a[q].next[c] = min(max(at+move, 0), length-1)*strands + (q+c)%strands
		}
	}
	return a.rewired(t, 0)
})

// rewired changes a few edges among the states from first on.
func (a table) rewired(t *rapid.T, first int) table {
	state := rapid.IntRange(first, len(a)-1)
	for range rapid.IntRange(0, 4).Draw(t, "changes") {
		a[state.Draw(t, "from")].next[rapid.IntRange(0, letters-1).Draw(t, "letter")] = state.Draw(t, "to")
	}
	return a
}

func TestMinimizeChains(t *testing.T) {
	t.Parallel()
	oracle.Check(t, 200, func(t *rapid.T) {
		a := chains.Draw(t, "a")
		require(t, canonical(dfa.Minimize(newBudget(), a.dfa()), a))
	})
}

func TestLongChainIsNotQuadratic(t *testing.T) {
	t.Parallel()
	const n = 50_000
	b := newBudget()
	b.LimitSteps(200 * n)
	require(t, budget.Run(func() {
		if got := dfa.Minimize(b, dfa.Equal(b, 0, n, 1)).States(); got != n+3 {
			t.Errorf("%d states, want %d", got, n+3)
		}
	}))
}

// A late round that splits off one state may still touch most of the nodes.
func TestChainBelowManyStates(t *testing.T) {
	t.Parallel()
	const length, twins = 30, 10_000
	a := make(table, twins+length)
	for q := range a {
		a[q].accept = q == len(a)-1
		for c := range letters {
			if a[q].next[c] = min(q+1, len(a)-1); q < twins {
				a[q].next[c] = [2]int{(q + 1) % twins, twins + 5}[c>>2]
			}
		}
	}
	require(t, canonical(dfa.Minimize(newBudget(), a.dfa()), a))
}

// countdown returns an automaton that waits for a 1 on tracks 0 and 1 together,
// and then passes through n states, the last ones of which accept. Guessing
// track 0 leads to every subset of them.
func countdown(n, accepting int) table {
	a := make(table, n+2)
	for q := range a {
		a[q].accept = n-accepting < q && q <= n
		for c := range letters {
			if q > 0 || c&3 == 3 {
				a[q].next[c] = min(q+1, n+1)
			}
		}
	}
	return a
}

// pausing makes every state wait while tracks 1 and 2 are 0.
func (a table) pausing() table {
	for q := range a {
		a[q].next[0], a[q].next[1] = q, q
	}
	return a
}

// blowUps draws automata whose subsets far outnumber their states.
var blowUps = rapid.Custom(func(t *rapid.T) table {
	n := rapid.IntRange(7, 9).Draw(t, "n")
	a := countdown(n, rapid.IntRange(1, n).Draw(t, "accepting"))
	if rapid.Bool().Draw(t, "padding leads nowhere") {
		a = a.pausing()
	}
	return a.rewired(t, 1)
})

func TestProjectBlowUps(t *testing.T) {
	t.Parallel()
	oracle.Check(t, 100, func(t *rapid.T) {
		a := blowUps.Draw(t, "a")
		checkMethods(t, dfa.Projections(operand(t, a), dfa.Set, 0), a.project(1))
	})
}

func TestReversalWinsWhereSubsetsExplode(t *testing.T) {
	t.Parallel()
	// Only the last 1 on track 1 matters, of the 2^150 sets of recent ones.
	const n = 150
	recent := countdown(n, n)
	for name, test := range map[string]struct {
		operation func(*budget.Budget) *dfa.DFA
		states    int
	}{
		"Project": {func(b *budget.Budget) *dfa.DFA { return dfa.Project(b, recent.dfa(), 0) }, n + 1},
		"Concat":  {func(b *budget.Budget) *dfa.DFA { return dfa.Concat(b, dfa.Const(true), recent.dfa()) }, n + 1},
	} {
		b := newBudget()
		b.LimitSteps(1 << 22)
		var got *dfa.DFA
		require(t, budget.Run(func() { got = test.operation(b) }))
		if got.States() != test.states {
			t.Errorf("%s: %d states, want %d", name, got.States(), test.states)
		}
	}
}

// workload runs every operation, on paths that only larger automata take too.
func workload(b *budget.Budget) *dfa.DFA {
	chain := dfa.Minimize(b, dfa.Less(b, 1, 60, 2))
	a := dfa.Product(b, dfa.Or, dfa.Project(b, countdown(10, 10).dfa(), 0), chain)
	a = dfa.Rename(b, a, func(track int) int { return 2 - track })
	a = dfa.Exists(b, dfa.ClosePadding(b, dfa.Complement(b, a), width), 0, dfa.Set)
	w, _ := dfa.Witness(b, dfa.Diff, dfa.At(b, 0, 5), a)
	return dfa.Product(b, dfa.Xor, a, dfa.Has(b, 2, int64(len(w))))
}

func TestStopsCleanly(t *testing.T) {
	t.Parallel()
	full := newBudget()
	want := workload(full)
	if full.Held() != 0 {
		t.Errorf("%d bytes are still held", full.Held())
	}
	points := int64(600)
	if !oracle.Long() {
		points = 60
	}
	for _, limit := range []struct {
		total int64
		set   func(*budget.Budget, int64)
		err   error
	}{
		{full.Steps(), (*budget.Budget).LimitSteps, budget.ErrSteps},
		{full.Peak(), (*budget.Budget).SetMemory, budget.ErrMemory},
	} {
		for i := range points + 1 {
			b, n := newBudget(), limit.total*i/points
			limit.set(b, n)
			var got *dfa.DFA
			err := budget.Run(func() { got = workload(b) })
			if err == nil && !dfa.Same(got, want) || err != nil && (i == points || !errors.Is(err, limit.err)) {
				t.Fatalf("with a limit of %d of %d: a wrong result, or the error %v", n, limit.total, err)
			}
			if b.Held() != 0 || b.Peak() > b.Memory() {
				t.Fatalf("after %v at %d: %d bytes held, and %d at the peak", err, n, b.Held(), b.Peak())
			}
		}
	}
}

func TestCancelledDuringBlowUp(t *testing.T) {
	t.Parallel()
	a := countdown(40, 1).pausing()
	ctx, cancel := context.WithCancel(context.Background())
	defer cancel()
	b := budget.New(ctx, 1<<29)
	b.OnPoll = func() {
		if b.Steps() > 200_000 {
			cancel()
		}
	}
	if err := budget.Run(func() { dfa.Project(b, a.dfa(), 0) }); !errors.Is(err, context.Canceled) || b.Steps() > 300_000 {
		t.Errorf("got %v after %d steps", err, b.Steps())
	}
}

func TestOrderedRenameSharesNodes(t *testing.T) {
	t.Parallel()
	b := newBudget()
	a := dfa.Less(b, 0, 3, 1)
	got := dfa.Rename(b, a, func(track int) int { return 1000 * (track + 1) })
	if &got.Nodes()[0] != &a.Nodes()[0] || !slices.Equal(got.Tracks(), []int{1000, 2000}) {
		t.Errorf("the nodes were copied, or the tracks %v are wrong", got.Tracks())
	}
}

package dfa_test

import (
	"errors"
	"fmt"
	"math"
	"math/bits"
	"testing"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/dfa"
)

// An atom's meaning is a function of two tracks, written as sets of bits.
type atom struct {
	name  string
	build func(b *budget.Budget, x int, k int64, y int) *dfa.DFA
	holds func(x uint64, k int, y uint64) bool
}

// number reads a track up to its first 1. Without one it is beyond all others.
func number(track uint64) int { return bits.TrailingZeros64(track) }

func unary(f func(*budget.Budget, int, int64) *dfa.DFA) func(*budget.Budget, int, int64, int) *dfa.DFA {
	return func(b *budget.Budget, x int, k int64, _ int) *dfa.DFA { return f(b, x, k) }
}

var atoms = []atom{
	{"Present", func(b *budget.Budget, x int, _ int64, _ int) *dfa.DFA { return dfa.Present(b, x) },
		func(x uint64, _ int, _ uint64) bool { return x != 0 }},
	{"Below", unary(dfa.AtMost), func(x uint64, k int, _ uint64) bool { return number(x) <= k }},
	{"At", unary(dfa.At), func(x uint64, k int, _ uint64) bool { return number(x) == k }},
	{"Has", unary(dfa.Has), func(x uint64, k int, _ uint64) bool { return x>>k&1 == 1 }},
	{"HasUpTo", unary(dfa.HasUpTo), func(x uint64, k int, _ uint64) bool { return number(^x) > k }},
	{"Less", dfa.Less, func(x uint64, k int, y uint64) bool { return number(x)+k < number(y) }},
	{"Equal", dfa.Equal, func(x uint64, k int, y uint64) bool { return number(x)+k == number(y) }},
	{"In", dfa.In, func(x uint64, k int, y uint64) bool { return y>>(number(x)+k)&1 == 1 }},
	{"InUpTo", dfa.InUpTo, func(x uint64, k int, y uint64) bool { return number(^y) > number(x)+k }},
}

func TestAtoms(t *testing.T) {
	t.Parallel()
	const length = 6
	for _, atom := range atoms {
		for k := range 4 {
			for _, on := range [][2]int{{0, 2}, {2, 1}} {
				t.Run(fmt.Sprint(atom.name, k, on), func(t *testing.T) {
					got := atom.build(newBudget(), on[0], int64(k), on[1])
					a := tableOf(got)
					if want := len(a.minimal()); got.States() != want {
						t.Errorf("%d states, want %d", got.States(), want)
					}
					if err := sameLanguage(got, a.stripped()); err != nil {
						t.Errorf("padding matters: %v", err)
					}
					for both := range uint64(1) << (2 * length) {
						x, y, q := both>>length, both%(1<<length), 0
						for i := range length {
							q = a[q].next[x>>i&1<<on[0]|y>>i&1<<on[1]]
						}
						if a[q].accept != atom.holds(x, k, y) {
							t.Fatalf("accepts = %v for x = %06b, y = %06b", a[q].accept, x, y)
						}
					}
				})
			}
		}
	}
}

func TestEmpty(t *testing.T) {
	t.Parallel()
	// A state is 1 once the set has had an element.
	want := explore(0, func(seen, c int) int { return seen | c>>1&1 }, func(seen int) bool { return seen == 0 })
	require(t, canonical(dfa.Empty(newBudget(), 1), want))
}

func TestEndsAt(t *testing.T) {
	t.Parallel()
	// A state counts the letters from the first 1 on, up to two.
	want := explore(0, func(n, c int) int { return min(2, 2*n+c>>2) }, func(n int) bool { return n == 1 })
	require(t, canonical(dfa.EndsAt(newBudget(), 2), want))
}

func TestHugeConstant(t *testing.T) {
	t.Parallel()
	for _, k := range []int64{1 << 28, math.MaxInt32, math.MaxInt64} {
		for _, atom := range atoms[1:] {
			if err := budget.Run(func() { atom.build(newBudget(), 0, k, 1) }); !errors.Is(err, budget.ErrMemory) {
				t.Errorf("%s with %d: got %v, want ErrMemory", atom.name, k, err)
			}
		}
	}
}

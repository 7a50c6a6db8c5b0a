package search_test

import (
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/selkie-solver/selkie/internal/search"
	"github.com/selkie-solver/selkie/internal/testbed/oracle"
)

func TestRunsAreTheUnion(t *testing.T) {
	t.Parallel()
	oracle.Check(t, 300, func(t *rapid.T) {
		const end = 24
		var list []search.Run
		var want []int
		for range rapid.IntRange(0, 6).Draw(t, "runs") {
			first := rapid.IntRange(0, end).Draw(t, "first")
			last := first + rapid.IntRange(-2, 4).Draw(t, "length")
			list = append(list, search.Run{First: int64(first), Last: int64(last)})
			for n := first; n <= last; n++ {
				want = append(want, n)
			}
		}
		slices.Sort(want)
		want = slices.Compact(want)
		set := search.NewRuns(list)
		if !slices.Equal(set.Elements(), want) || set.Len() != int64(len(want)) || set.Max() != int64(slices.Max(append(want, -1))) {
			t.Fatalf("got %v, want %v", set, want)
		}
		for n := -1; n < 2*end; n++ {
			if set.Contains(int64(n)) != slices.Contains(want, n) {
				t.Fatalf("%v is wrong about %d", set, n)
			}
		}
		for i := 1; i < len(set); i++ {
			if set[i].First <= set[i-1].Last+1 {
				t.Fatalf("two runs of %v touch", set)
			}
		}
	})
}

func TestLenSaturates(t *testing.T) {
	t.Parallel()
	if n := (search.Runs{{First: 0, Last: math.MaxInt64}}).Len(); n != math.MaxInt64 {
		t.Errorf("got %d", n)
	}
}

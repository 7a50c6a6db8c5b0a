package difference_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/selkie-solver/selkie/internal/sat"
	"github.com/selkie-solver/selkie/internal/smt/difference"
	"github.com/selkie-solver/selkie/internal/testbed/oracle"
)

// Without a closure this takes many times the steps.
func TestQueens(t *testing.T) {
	t.Parallel()
	const n = 24
	f := newFixture(t, n, false)
	f.b.LimitSteps(1 << 21)
	for x := difference.Number(1); x <= n; x++ {
		f.sat.Add(f.AtLeast(x, difference.Zero, n).Not())
		for y := x + 1; y <= n; y++ {
			for _, k := range []int64{0, int64(y - x), int64(x - y)} {
				f.sat.Add(f.AtLeast(y, x, k+1), f.AtLeast(y, x, k).Not())
			}
		}
	}
	if !f.sat.Solve() {
		t.Fatal("there is no solution")
	}
	lines := map[[2]int64]bool{}
	for x := range int64(n) {
		for slope := int64(-1); slope <= 1; slope++ {
			lines[[2]int64{slope, f.Value(difference.Number(x+1)) + slope*x}] = true
		}
	}
	if len(lines) != 3*n {
		t.Errorf("the queens are on %d lines", len(lines))
	}
}

// Jobs fit on one machine exactly if there is time for them all. The scale puts some
// or all of the constants beyond what a closure takes.
func TestOneMachine(t *testing.T) {
	t.Parallel()
	const jobs = 6
	random := rand.New(rand.NewPCG(oracle.Seed(t), 0))
	for i := range oracle.Cases(30) {
		f := newFixture(t, jobs, i%2 == 0)
		f.WantClosure()
		scale := []int64{1, 1 << 45, 1 << 55}[i%3]
		var lengths [1 + jobs]int64
		var total int64
		for x := difference.Number(1); x <= jobs; x++ {
			lengths[x] = scale * (1 + random.Int64N(9))
			total += lengths[x]
			f.sat.Add(f.AtLeast(x, difference.Zero, 0))
			for y := difference.Number(1); y < x; y++ {
				f.sat.Add(f.AtLeast(x, y, lengths[y]), f.AtLeast(y, x, lengths[x]))
			}
		}
		for _, end := range []int64{total - 1, total} {
			var inTime []sat.Lit
			for x := difference.Number(1); x <= jobs; x++ {
				inTime = append(inTime, f.AtLeast(difference.Zero, x, lengths[x]-end))
			}
			if got := f.sat.Solve(inTime...); got != (end == total) {
				t.Fatalf("the jobs %v by %d: got %t", lengths[1:], end, got)
			}
		}
	}
}

func TestCheckerRejectsWrongLemmas(t *testing.T) {
	t.Parallel()
	f := newFixture(t, 3, false)
	first, second := f.AtLeast(2, 1, 3), f.AtLeast(3, 2, 2)
	for k, valid := range map[int64]bool{5: true, 6: false} {
		if err := f.CheckLemma([]sat.Lit{first.Not(), second.Not(), f.AtLeast(3, 1, k)}); (err == nil) != valid {
			t.Errorf("3 + 2 ≥ %d: got the error %v", k, err)
		}
	}
}

// A literal is explained by the path that implied it, and not by a heavier one since.
func TestExplanationIsOfItsTime(t *testing.T) {
	t.Parallel()
	f := newFixture(t, 3, true)
	f.WantClosure()
	first, second, later := f.AtLeast(2, 1, 3), f.AtLeast(3, 2, 2), f.AtLeast(2, 1, 10)
	implied := f.AtLeast(3, 1, 5)
	if !f.sat.Solve(first, second, later) {
		t.Fatal("a path has no solution")
	}
	if got, want := f.Explain(implied), []sat.Lit{implied, second.Not(), first.Not()}; !slices.Equal(got, want) {
		t.Errorf("got %v, not %v", got, want)
	}
}

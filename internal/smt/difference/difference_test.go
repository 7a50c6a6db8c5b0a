package difference_test

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/sat"
	"github.com/selkie-solver/selkie/internal/smt/difference"
	"github.com/selkie-solver/selkie/internal/testbed/oracle"
)

type fixture struct {
	*difference.Graph
	sat    *sat.Solver
	b      *budget.Budget
	signed bool
}

// newFixture returns a graph with the numbers 1 to n.
func newFixture(t *testing.T, n int, signed bool) fixture {
	f := fixture{b: budget.New(t.Context(), 1<<28), signed: signed}
	f.sat = sat.New(f.b)
	if signed {
		f.Graph = difference.NewSigned(f.sat)
	} else {
		f.Graph = difference.New(f.sat)
	}
	for range n {
		f.NewNumber()
	}
	return f
}

// An inequality is y ≥ x + k.
type inequality struct {
	y, x difference.Number
	k    int64
}

// leastSolution raises numbers until nothing changes, or too much has.
func (f fixture) leastSolution(n int, system []inequality) ([]int64, bool) {
	values := make([]int64, n+1)
	for range n + 2 {
		changed := false
		for _, in := range system {
			if values[in.y] < values[in.x]+in.k {
				values[in.y] = values[in.x] + in.k
				changed = true
			}
		}
		if !changed {
			return values, f.signed || values[difference.Zero] == 0
		}
	}
	return nil, false
}

// solvable reports whether some choice of one inequality from each clause has a solution.
func (f fixture) solvable(n int, chosen []inequality, clauses [][]inequality) bool {
	if _, ok := f.leastSolution(n, chosen); !ok || len(clauses) == 0 {
		return ok
	}
	return slices.ContainsFunc(clauses[0], func(in inequality) bool { return f.solvable(n, append(chosen, in), clauses[1:]) })
}

func TestAgainstAllChoices(t *testing.T) {
	t.Parallel()
	random := rand.New(rand.NewPCG(oracle.Seed(t), 0))
	verdicts := map[bool]int{}
	for i := range oracle.Cases(1500) {
		n := 1 + random.IntN(5)
		f := newFixture(t, n, i%2 == 0)
		closeAt := random.IntN(5)
		number := func() difference.Number { return difference.Number(random.IntN(n + 1)) }
		var clauses [][]inequality
		var all []inequality
		for round := range 4 {
			if round == closeAt || round == closeAt+2 {
				f.WantClosure()
			}
			if random.IntN(4) == 0 {
				n = int(f.NewNumber())
			}
			for range 3 {
				var clause []inequality
				var lits []sat.Lit
				for range 1 + random.IntN(3) {
					in := inequality{number(), number(), random.Int64N(9) - 4}
					clause, lits = append(clause, in), append(lits, f.AtLeast(in.y, in.x, in.k))
				}
				clauses, all = append(clauses, clause), append(all, clause...)
				f.sat.Add(lits...)
			}
			got := f.sat.Solve()
			verdicts[got]++
			if got != f.solvable(n, nil, clauses) {
				t.Fatalf("got %t for %v", got, clauses)
			}
			if got {
				checkValues(t, f, n, all)
			}
		}
	}
	if min(verdicts[true], verdicts[false]) < 100 {
		t.Errorf("the verdicts are %v", verdicts)
	}
}

// checkValues checks that the values are the least that give each atom its truth value.
func checkValues(t *testing.T, f fixture, n int, atoms []inequality) {
	var system []inequality
	for _, in := range atoms {
		if !f.sat.Holds(f.AtLeast(in.y, in.x, in.k)) {
			in = inequality{in.x, in.y, 1 - in.k}
		}
		system = append(system, in)
	}
	want, ok := f.leastSolution(n, system)
	if !ok {
		t.Fatalf("%v has no solution", system)
	}
	for x, value := range want {
		if got := f.Value(difference.Number(x)); got != value-want[difference.Zero] {
			t.Fatalf("number %d is %d, not %d, in %v", x, got, value, system)
		}
	}
}

func TestShuffledChainIsNearLinear(t *testing.T) {
	t.Parallel()
	const n = 5000
	f := newFixture(t, n, false)
	f.b.LimitSteps(100 * n)
	for _, i := range rand.New(rand.NewPCG(1, 2)).Perm(n - 1) {
		x := difference.Number(i + 1)
		f.sat.Add(f.AtLeast(x, x+1, 1))
	}
	if !f.sat.Solve() || f.Value(1) != n-1 {
		t.Errorf("the first number is %d", f.Value(1))
	}
}

// Without lighter edges in its clauses, the solver would try all 2⁶⁰ paths.
func TestBranchesAreLearntOneByOne(t *testing.T) {
	t.Parallel()
	const n = 60
	for bound, want := range map[int64]bool{2 * n: true, 2*n + 1: false} {
		f := newFixture(t, n+1, false)
		f.b.LimitSteps(1 << 18)
		for x := difference.Number(1); x <= n; x++ {
			branch := f.sat.NewVar().Lit()
			f.sat.Add(branch, f.AtLeast(x, x+1, -1))
			f.sat.Add(branch.Not(), f.AtLeast(x, x+1, -2))
		}
		f.sat.Add(f.AtLeast(n+1, 1, bound))
		if got := f.sat.Solve(); got != want {
			t.Errorf("adding %d: got %t", bound, got)
		}
	}
}

func TestOverflow(t *testing.T) {
	t.Parallel()
	const half = 1 << 62
	f := newFixture(t, 3, false)
	far, near := f.AtLeast(3, 2, half), f.AtLeast(3, 2, half-1)
	f.sat.Add(f.AtLeast(2, 1, half))
	if !f.sat.Solve(near) || f.Value(3) != math.MaxInt64 {
		t.Errorf("the largest number is %d", f.Value(3))
	}
	if f.sat.Solve(f.AtLeast(1, 2, half)) {
		t.Error("a cycle of weight 2⁶³ has a solution")
	}
	if err := budget.Run(func() { f.sat.Solve(far) }); !errors.Is(err, budget.ErrMemory) {
		t.Errorf("a solution beyond an int64: got the error %v", err)
	}
}

// A bounds check is so small that setting it up is most of the work.
func BenchmarkBoundsCheck(b *testing.B) {
	const numbers = 12
	b.ReportAllocs()
	for b.Loop() {
		s := sat.New(budget.Of(b.Context()))
		g := difference.New(s)
		s.Reserve(3 * numbers)
		g.Reserve(3*numbers, numbers)
		last := g.NewNumber()
		for range numbers - 1 {
			next := g.NewNumber()
			s.Add(g.AtLeast(next, last, 1), g.AtLeast(next, last, 4))
			s.Add(g.AtLeast(next, difference.Zero, 100).Not())
			last = next
		}
		if s.Solve(g.AtLeast(1, last, 0)) {
			b.Fatal("the last number is not above the first")
		}
	}
}

package linear_test

import (
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/selkie-solver/selkie/internal/testbed/oracle"
	"github.com/selkie-solver/selkie/ws1s"
	"github.com/selkie-solver/selkie/ws1s/linear"
)

const conditions = 3

// A tabulated term has its value for each assignment of the conditions.
type tabulated struct {
	*linear.Int
	table [1 << conditions]*big.Int
}

func tabulate(t *linear.Int, value func(row int) *big.Int) tabulated {
	result := tabulated{Int: t}
	for row := range result.table {
		result.table[row] = value(row)
	}
	return result
}

// A chooser draws terms that have no variables but the conditions.
type chooser struct {
	*rand.Rand
	conditions [conditions]ws1s.Formula
	factors    []int64
}

func (g chooser) choice(depth int) tabulated {
	if depth == 0 {
		k := g.Int64N(5)
		return tabulate(linear.Const(k), func(int) *big.Int { return big.NewInt(k) })
	}
	i, t, u := g.IntN(conditions), g.multiple(depth-1), g.choice(g.IntN(depth))
	return tabulate(linear.If(g.conditions[i], t.Int, u.Int), func(row int) *big.Int {
		if row>>i&1 == 1 {
			return t.table[row]
		}
		return u.table[row]
	})
}

func (g chooser) multiple(depth int) tabulated {
	k, t := g.factors[g.IntN(len(g.factors))], g.choice(depth)
	return tabulate(linear.Times(k, t.Int), func(row int) *big.Int { return new(big.Int).Mul(big.NewInt(k), t.table[row]) })
}

func (g chooser) sum(parts int) tabulated {
	t := g.multiple(1 + g.IntN(4))
	if parts == 1 {
		return t
	}
	u := g.sum(parts - 1)
	return tabulate(linear.Sum(t.Int, u.Int), func(row int) *big.Int { return new(big.Int).Add(t.table[row], u.table[row]) })
}

// Long sums become counts, and the large factors take nested choices beyond a machine word.
func TestChoicesTakeExactlyTheirValues(t *testing.T) {
	t.Parallel()
	g := chooser{Rand: rand.New(rand.NewPCG(oracle.Seed(t), 0))}
	for i := range g.conditions {
		g.conditions[i] = ws1s.NewBool("c")
	}
	for i := range oracle.Cases(300) {
		g.factors = [][]int64{{1, 1, -1, 3}, {1 << 27}, {-1 << 27, 1}}[i%3]
		term := g.sum(1 + g.IntN(4))
		var cases []ws1s.Formula
		for _, value := range term.table {
			cases = append(cases, linear.Eq(term.Int, linear.Const(value)))
		}
		some := cases[g.IntN(len(cases))]
		if res, err := ws1s.Decide(t.Context(), some); res.Verdict != ws1s.Satisfiable {
			t.Fatalf("%v: got %v, %v", some, res.Verdict, err)
		}
		if res, err := ws1s.Prove(t.Context(), ws1s.Or(cases...)); res.Verdict != ws1s.Valid {
			t.Fatalf("%v is one of %v: got %v, %v", term.Int, term.table, res.Verdict, err)
		}
	}
}

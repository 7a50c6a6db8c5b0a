package presburger_test

import (
	"math/rand/v2"
	"testing"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/nodes"
	"github.com/selkie-solver/selkie/internal/presburger"
	"github.com/selkie-solver/selkie/internal/testbed/oracle"
	"github.com/selkie-solver/selkie/ws1s"
	"github.com/selkie-solver/selkie/ws1s/linear"
)

// Each variable ranges from -radius to radius, so that a formula can be evaluated.
const radius = 4

// A formula has its meaning at the values of the variables in scope.
type formula struct {
	ws1s.Formula
	holds func(values []int) bool
}

type generator struct{ *rand.Rand }

// sum returns a term with a factor for most variables, and its meaning.
func (g generator) sum(vars []*linear.Int) (*linear.Int, func([]int) int) {
	constant, factors := g.IntN(13)-6, make([]int, len(vars))
	t := linear.Const(constant)
	for i, v := range vars {
		factors[i] = (g.IntN(11) - 5) * min(g.IntN(4), 1)
		t = linear.Sum(t, linear.Times(factors[i], v))
	}
	return t, func(values []int) int {
		sum := constant
		for i, a := range factors {
			sum += a * values[i]
		}
		return sum
	}
}

func (g generator) atom(vars []*linear.Int) formula {
	t, value := g.sum(vars)
	zero := linear.Const(0)
	switch g.IntN(5) {
	case 0:
		return formula{linear.Eq(t, zero), func(v []int) bool { return value(v) == 0 }}
	case 1:
		c := g.atom(vars)
		return formula{linear.Less(linear.If(c.Formula, t, vars[0]), zero), func(v []int) bool {
			return c.holds(v) && value(v) < 0 || !c.holds(v) && v[0] < 0
		}}
	case 2, 3: // a narrow strip, in which integers are scarce
		width := 1 + g.IntN(3)
		return formula{ws1s.And(linear.LessEq(zero, t), linear.LessEq(t, linear.Const(width))), func(v []int) bool {
			return 0 <= value(v) && value(v) <= width
		}}
	}
	return formula{linear.LessEq(zero, t), func(v []int) bool { return value(v) >= 0 }}
}

func not(f formula) formula {
	return formula{ws1s.Not(f.Formula), func(v []int) bool { return !f.holds(v) }}
}

func and(f, h formula) formula {
	return formula{ws1s.And(f.Formula, h.Formula), func(v []int) bool { return f.holds(v) && h.holds(v) }}
}

// exists binds one more variable for each of blocks, with a negation before it where that is true.
func (g generator) exists(vars []*linear.Int, blocks []bool) formula {
	if len(blocks) == 0 {
		return and(g.atom(vars), g.atom(vars))
	}
	x := linear.NewInt("x")
	vars = append(vars[:len(vars):len(vars)], x)
	body := g.exists(vars, blocks[1:])
	if len(blocks) > 1 && blocks[1] {
		body = not(body)
	}
	if g.IntN(3) == 0 {
		body = and(g.atom(vars), body)
	}
	bounded := ws1s.And(linear.LessEq(linear.Const(-radius), x), linear.LessEq(x, linear.Const(radius)), body.Formula)
	return formula{ws1s.Exists(x.Vars(), bounded), func(v []int) bool {
		for value := -radius; value <= radius; value++ {
			if body.holds(append(v[:len(v):len(v)], value)) {
				return true
			}
		}
		return false
	}}
}

// The questions ask whether one value is the only exception, so a projection that covers
// a single point too many changes the answer.
func TestSearchAgreesWithEnumeration(t *testing.T) {
	t.Parallel()
	g := generator{rand.New(rand.NewPCG(oracle.Seed(t), 0))}
	verdicts := map[bool]int{}
	for range oracle.Cases(300) {
		x := linear.NewInt("x")
		f := g.exists([]*linear.Int{x}, []bool{false, g.IntN(2) == 0, g.IntN(2) == 0}[:1+g.IntN(3)])
		question := []ws1s.Formula{ws1s.Not(f.Formula), linear.LessEq(linear.Const(-2*radius), x), linear.LessEq(x, linear.Const(2*radius))}
		want := false
		spare := g.IntN(2) == 0
		for _, value := range g.Perm(4*radius + 1) {
			value -= 2 * radius
			switch {
			case f.holds([]int{value}):
			case spare && !want:
				want = true
			default:
				question = append(question, linear.NotEq(x, linear.Const(value)))
			}
		}
		verdicts[want]++
		b, n := budget.Of(t.Context()), nodes.Of(ws1s.And(question...))
		b.LimitSteps(1e7)
		var got bool
		err := budget.Run(func() { got = presburger.Suits(b, n) && presburger.Search(b, n, nil).Satisfiable })
		if got != want || err != nil {
			t.Fatalf("%v: got %v, %v", ws1s.And(question...), got, err)
		}
	}
	if min(verdicts[true], verdicts[false]) < oracle.Cases(60) {
		t.Errorf("the verdicts are %v", verdicts)
	}
}

package optimum_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/selkie-solver/selkie/internal/testbed/oracle"
	"github.com/selkie-solver/selkie/internal/testbed/peer"
	"github.com/selkie-solver/selkie/ws1s"
	"github.com/selkie-solver/selkie/ws1s/linear"
)

var enough = ws1s.WithStepLimit(1 << 25)

// A choice is clauses over Booleans that have weights. A literal is 1 + the index of its
// variable, or the negation of that.
type choice struct {
	vars    []*ws1s.BoolVar
	weights []int
	clauses [][]int
}

func newChoice(random *rand.Rand, vars, clauses, leastWeight, mostWeight int) (c choice) {
	for i := range vars {
		c.vars = append(c.vars, ws1s.NewBool(fmt.Sprint("b", i+1)))
		c.weights = append(c.weights, leastWeight+random.IntN(mostWeight-leastWeight+1))
	}
	for range clauses {
		var clause []int
		for range 2 + random.IntN(2) {
			clause = append(clause, (1+random.IntN(vars))*[]int{1, 1, -1}[random.IntN(3)])
		}
		c.clauses = append(c.clauses, clause)
	}
	return c
}

func (c choice) formula() ws1s.Formula {
	var conjuncts []ws1s.Formula
	for _, clause := range c.clauses {
		var cases []ws1s.Formula
		for _, l := range clause {
			if l > 0 {
				cases = append(cases, c.vars[l-1])
			} else {
				cases = append(cases, ws1s.Not(c.vars[-l-1]))
			}
		}
		conjuncts = append(conjuncts, ws1s.Or(cases...))
	}
	return ws1s.And(conjuncts...)
}

func (c choice) sum() *linear.Int {
	var terms []*linear.Int
	for i, b := range c.vars {
		terms = append(terms, linear.If(b, linear.Const(c.weights[i]), linear.Const(0)))
	}
	return linear.Sum(terms...)
}

func (c choice) natSum() ws1s.Nat {
	n := ws1s.Const(0)
	for i, b := range c.vars {
		n = ws1s.IfNat(b, ws1s.Plus(n, c.weights[i]), n)
	}
	return n
}

// cost returns the weight of an assignment, if it satisfies the clauses.
func (c choice) cost(holds func(index int) bool) (cost int, ok bool) {
	for _, clause := range c.clauses {
		if !slices.ContainsFunc(clause, func(l int) bool { return holds(max(l, -l)-1) == (l > 0) }) {
			return 0, false
		}
	}
	for i, weight := range c.weights {
		if holds(i) {
			cost += weight
		}
	}
	return cost, true
}

func (c choice) costIn(t *testing.T, m *ws1s.Model) int {
	t.Helper()
	cost, ok := c.cost(func(i int) bool { return m.Bool(c.vars[i]) })
	if !ok || len(m.Vars()) != len(c.vars) {
		t.Fatalf("%v is no model of %v", m, c.clauses)
	}
	return cost
}

func TestChoicesAgainstAllAssignments(t *testing.T) {
	t.Parallel()
	random := rand.New(rand.NewPCG(oracle.Seed(t), 0))
	for i := range oracle.Cases(200) {
		vars, natural, maximize := 1+random.IntN(10), i%2 == 0, i%4 < 2
		c := newChoice(random, vars, random.IntN(3*vars), []int{1, -9}[i%2], 9)
		var costs []int
		for bits := range 1 << vars {
			if cost, ok := c.cost(func(i int) bool { return bits>>i&1 == 1 }); ok {
				costs = append(costs, cost)
			}
		}
		s := ws1s.NewSolver(enough)
		if natural && vars < 5 {
			s = ws1s.NewSolver(enough, ws1s.WithEngine(ws1s.Engine(random.IntN(3))))
		}
		var res ws1s.Result
		var err error
		switch f := c.formula(); {
		case natural && maximize:
			res, err = s.Maximize(t.Context(), f, c.natSum())
		case natural:
			res, err = s.Minimize(t.Context(), f, c.natSum())
		case maximize:
			res, err = linear.MaximizeOn(t.Context(), s, f, c.sum())
		default:
			res, err = linear.MinimizeOn(t.Context(), s, f, c.sum())
		}
		if err != nil || (res.Verdict == ws1s.Unsatisfiable) != (costs == nil) {
			t.Fatalf("got %v and the error %v for %v", res.Verdict, err, c)
		}
		if costs == nil {
			continue
		}
		want := slices.Min(costs)
		if maximize {
			want = slices.Max(costs)
		}
		if got := c.costIn(t, res.Model); got != want {
			t.Fatalf("got %d, not %d, for %v", got, want, c)
		}
	}
}

func TestFewestOfHundredsAgainstZ3(t *testing.T) {
	t.Parallel()
	random := rand.New(rand.NewPCG(1, 2))
	for _, natural := range []bool{false, true} {
		c := newChoice(random, 300, 350, 1, 1)
		res, err := linear.Minimize(t.Context(), c.formula(), c.sum(), ws1s.WithStepLimit(1<<22))
		if natural {
			res, err = ws1s.Minimize(t.Context(), c.formula(), c.natSum(), ws1s.WithStepLimit(1<<22))
		}
		if res.Verdict != ws1s.Satisfiable {
			t.Fatalf("got %v and the error %v", res.Verdict, err)
		}
		var script strings.Builder
		for i := range c.vars {
			fmt.Fprintf(&script, "(declare-const b%d Bool) (define-fun b-%[1]d () Bool (not b%[1]d)) (assert-soft b-%[1]d :id cost)\n", i+1)
		}
		for _, clause := range c.clauses {
			script.WriteString("(assert (or")
			for _, l := range clause {
				fmt.Fprintf(&script, " b%d", l)
			}
			script.WriteString("))\n")
		}
		_, output := peer.AskZ3(t, script.String()+"(check-sat) (get-objectives)")
		if got := c.costIn(t, res.Model); !strings.Contains(output, fmt.Sprintf("(cost %d)", got)) {
			t.Errorf("got %d, and z3 says %s", got, output)
		}
	}
}

// Z3 confirms each answer by a plain question: that no model is better, or that one is
// better than any bounded problem of this size allows.
func TestIntegersAgainstZ3(t *testing.T) {
	t.Parallel()
	random := rand.New(rand.NewPCG(oracle.Seed(t), 0))
	xs := []*linear.Int{linear.NewInt("x0"), linear.NewInt("x1"), linear.NewInt("x2")}
	number := func(n *big.Int) string {
		return fmt.Sprintf("(- %v %v)", 1<<30, new(big.Int).Sub(big.NewInt(1<<30), n))
	}
	term := func() (*linear.Int, string) {
		k := random.Int64N(201) - 100
		sum, text := linear.Const(k), number(big.NewInt(k))
		for range 1 + random.IntN(2) {
			a, i := random.Int64N(7)-3, random.IntN(len(xs))
			sum, text = linear.Sum(sum, linear.Times(a, xs[i])), fmt.Sprintf("(+ %s (* %s x%d))", text, number(big.NewInt(a)), i)
		}
		return sum, text
	}
	script := "(declare-const x0 Int) (declare-const x1 Int) (declare-const x2 Int)\n"
	var want []peer.Verdict
	outcomes := map[ws1s.Verdict]int{}
	for range oracle.Cases(120) {
		var conjuncts []ws1s.Formula
		script += "(push)"
		for range 1 + random.IntN(8) {
			var cases []ws1s.Formula
			script += "(assert (or"
			for range 1 + random.IntN(3)/2 {
				sum, text := term()
				cases = append(cases, linear.GreaterEq(sum, linear.Const(0)))
				script += " (>= " + text + " 0)"
			}
			conjuncts = append(conjuncts, ws1s.Or(cases...))
			script += "))"
		}
		goal, text := term()
		res, err := linear.Minimize(t.Context(), ws1s.And(conjuncts...), goal, enough)
		outcomes[res.Verdict]++
		switch {
		case errors.Is(err, ws1s.ErrUnbounded):
			script += "(assert (< " + text + " (- 1000000000)))"
			want = append(want, peer.Satisfiable)
		case err != nil:
			t.Fatalf("%v: %v for the least %v", err, conjuncts, goal)
		case res.Verdict == ws1s.Satisfiable:
			script += "(assert (< " + text + " " + number(goal.Value(res.Model)) + "))"
			fallthrough
		default:
			want = append(want, peer.Unsatisfiable)
		}
		script += "(check-sat) (pop)\n"
	}
	if got, _ := peer.AskZ3(t, script); !slices.Equal(got, want) {
		t.Errorf("z3 says %v, not %v, of\n%s", got, want, script)
	}
	if len(outcomes) < 3 && !testing.Short() {
		t.Errorf("the outcomes are %v", outcomes)
	}
}

func TestGreatestNat(t *testing.T) {
	t.Parallel()
	const unbounded = -1
	x, y, i, set, b := ws1s.NewNat("x"), ws1s.NewNat("y"), ws1s.NewNat("i"), ws1s.NewSet("S"), ws1s.NewBool("b")
	atMost := func(n ws1s.Nat, k int) ws1s.Formula { return ws1s.LessEq(n, ws1s.Const(k)) }
	// Each number is at most 1000 above the last, so the greatest is far above any constant.
	var stairs []ws1s.Formula
	top := ws1s.Const(0)
	for range 60 {
		next := ws1s.NewNat("step")
		stairs, top = append(stairs, ws1s.LessEq(next, ws1s.Plus(top, 1000))), next
	}
	// The same by calls, and by shifts of a set, where each offset occurs once or not at all.
	twice := ws1s.LessEq(y, ws1s.Plus(x, 100))
	for range 7 {
		p := ws1s.Define("p", ws1s.Vars{x, y}, twice)
		twice = ws1s.Exists(i, ws1s.And(p.Call(x, i), p.Call(i, y)))
	}
	for name, test := range map[string]struct {
		f    ws1s.Formula
		goal ws1s.Nat
		want int
	}{
		"free":                {ws1s.True(), x, unbounded},
		"constant":            {ws1s.True(), ws1s.Const(7), 7},
		"large":               {atMost(x, 1<<30), ws1s.Minus(x, 1), 1<<30 - 1},
		"largest":             {atMost(x, math.MaxInt-1), x, math.MaxInt - 1},
		"a member of a shift": {ws1s.And(ws1s.In(x, set), ws1s.SetEq(set, ws1s.Shift(ws1s.SetOf(ws1s.Const(0)), 5000))), x, 5000},
		"a member":            {ws1s.And(ws1s.In(x, set), ws1s.Not(ws1s.In(y, set)), ws1s.Less(ws1s.Plus(y, 1<<20), x)), x, unbounded},
		"stairs":              {ws1s.And(stairs...), top, 60_000},
		"stairs with a gap":   {ws1s.And(stairs[1:]...), top, unbounded},
		"calls":               {ws1s.And(atMost(x, 0), twice), y, 12_800},
		"shifts":              {ws1s.In(x, ws1s.Shift(ws1s.SetOf(ws1s.Const(0)), 5000)), x, 5000},
		"in one case":         {ws1s.Or(ws1s.And(b, atMost(x, 1<<20)), ws1s.And(ws1s.Not(b), ws1s.Less(ws1s.Const(1<<25), x))), x, unbounded},
		"by a quantifier":     {ws1s.ForAll(i, ws1s.Implies(ws1s.Less(i, x), atMost(i, 99))), x, 100},
		"a set without end":   {ws1s.ForAll(i, ws1s.Implies(ws1s.Less(i, x), ws1s.Iff(ws1s.In(i, set), ws1s.Not(ws1s.In(ws1s.Plus(i, 1), set))))), ws1s.Max(set), unbounded},
		"in a condition":      {atMost(x, 50), ws1s.IfNat(ws1s.Exists(i, ws1s.And(ws1s.Less(i, x), ws1s.Less(ws1s.Const(8), i))), ws1s.Const(3), x), 9},
		"other bases":         {ws1s.True(), ws1s.IfNat(b, choice{vars: []*ws1s.BoolVar{ws1s.NewBool("c"), ws1s.NewBool("d")}, weights: []int{10, 10}}.natSum(), ws1s.Const(5)), 20},
	} {
		res, err := ws1s.Maximize(t.Context(), test.f, test.goal, enough)
		got := unbounded
		if !errors.Is(err, ws1s.ErrUnbounded) && err != nil {
			t.Errorf("%s: %v", name, err)
			continue
		} else if err == nil {
			got, _ = ws1s.EvalNat(t.Context(), test.goal, res.Model)
		}
		if holds, _ := ws1s.Eval(t.Context(), test.f, res.Model); got != test.want || !holds || (err == nil) != (res.Verdict == ws1s.Satisfiable) {
			t.Errorf("%s: got %d and %v, not %d", name, got, res.Verdict, test.want)
		}
	}
}

// Only an equation that holds in every model may stand in for the goal.
func TestNamedSum(t *testing.T) {
	t.Parallel()
	c, x := newChoice(rand.New(rand.NewPCG(5, 6)), 120, 140, 1, 1), linear.NewInt("x")
	res, err := linear.Minimize(t.Context(), c.formula(), c.sum(), enough)
	if err != nil {
		t.Fatal(err)
	}
	least := int64(c.costIn(t, res.Model))
	few := newChoice(rand.New(rand.NewPCG(5, 6)), 4, 0, 1, 1).sum()
	for i, test := range []struct {
		f    ws1s.Formula
		want int64
	}{
		{ws1s.And(c.formula(), linear.Eq(x, linear.Sum(c.sum(), linear.Const(7)))), least + 7},
		{linear.Eq(linear.Sum(x, few), linear.Const(1)), -3},
		{linear.Eq(linear.Sub(few, x), linear.Const(1)), -1},
		{ws1s.And(linear.LessEq(x, few), linear.GreaterEq(x, linear.Const(-5))), -5},
		{ws1s.Or(linear.Eq(x, few), linear.Eq(x, linear.Const(-5))), -5},
	} {
		res, err := linear.Minimize(t.Context(), test.f, x, ws1s.WithStepLimit(1<<22))
		if got := x.Value(res.Model); err != nil || got.Int64() != test.want {
			t.Errorf("case %d: got %v and the error %v, not %d", i, got, err, test.want)
		}
	}
}

func TestHugeInteger(t *testing.T) {
	t.Parallel()
	x, huge := linear.NewInt("x"), new(big.Int).Lsh(big.NewInt(3), 100)
	f := ws1s.And(linear.Less(x, linear.Const(huge)), linear.Congruent(x, linear.Const(1), 3))
	res, err := linear.Maximize(t.Context(), f, x, enough)
	if want := new(big.Int).Sub(huge, big.NewInt(2)); err != nil || x.Value(res.Model).Cmp(want) != 0 {
		t.Errorf("got %v and the error %v, not %v", x.Value(res.Model), err, want)
	}
	if _, err := linear.Minimize(t.Context(), f, x, enough); !errors.Is(err, ws1s.ErrUnbounded) {
		t.Errorf("got the error %v for the least", err)
	}
}

// A larger limit gives no worse a model, and the steps of all questions count.
func TestLimitsKeepTheBestModel(t *testing.T) {
	t.Parallel()
	c := newChoice(rand.New(rand.NewPCG(3, 4)), 100, 120, 1, 50)
	var total ws1s.Stats
	full, err := linear.Minimize(t.Context(), c.formula(), c.sum(), ws1s.WithStats(&total))
	if err != nil || total.Steps != full.Stats.Steps {
		t.Fatalf("got the error %v, and %d or %d steps", err, total.Steps, full.Stats.Steps)
	}
	var costs []int
	for limit := int64(100); limit < total.Steps*3/4; limit += limit / 2 {
		res, err := linear.Minimize(t.Context(), c.formula(), c.sum(), ws1s.WithStepLimit(limit))
		if !errors.Is(err, ws1s.ErrStepLimit) || res.Verdict != ws1s.Unknown || res.Stats.Steps > limit+5000 {
			t.Fatalf("within %d steps: got %v and the error %v after %d", limit, res.Verdict, err, res.Stats.Steps)
		}
		if res.Model != nil {
			costs = append(costs, -c.costIn(t, res.Model))
		}
	}
	if !slices.IsSorted(costs) || len(slices.Compact(costs)) < 2 {
		t.Errorf("the negated costs are %v", costs)
	}
}

func TestSolverKeepsItsAssertions(t *testing.T) {
	t.Parallel()
	x, y := ws1s.NewNat("x"), ws1s.NewNat("y")
	s := ws1s.NewSolver()
	s.Assert(ws1s.Less(ws1s.Const(4), x), ws1s.Less(ws1s.Const(1), y))
	for _, test := range []struct {
		f    ws1s.Formula
		want int
	}{{ws1s.Less(ws1s.Plus(y, 9), x), 12}, {ws1s.True(), 5}} {
		if res, err := s.Minimize(t.Context(), test.f, x); err != nil || res.Model.Nat(x) != test.want || res.Model.Nat(y) < 2 {
			t.Errorf("under %v: got %v and the error %v", test.f, res.Model, err)
		}
	}
	s.Push()
	s.Assert(ws1s.Less(x, ws1s.Const(1000)), ws1s.ForAll(y, ws1s.LessEq(y, ws1s.Plus(y, 1))))
	if res, err := s.Maximize(t.Context(), ws1s.True(), x); err != nil || res.Model.Nat(x) != 999 {
		t.Errorf("got %v and the error %v", res.Model, err)
	}
	if s.Pop() != nil || s.Pop() == nil {
		t.Error("there is not one scope")
	}
	if _, err := s.Maximize(t.Context(), ws1s.True(), x); !errors.Is(err, ws1s.ErrUnbounded) {
		t.Errorf("got the error %v", err)
	}
}

func TestBadCallsAndCancel(t *testing.T) {
	t.Parallel()
	x, yes := ws1s.NewNat("x"), ws1s.True()
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	errorOf := func(_ ws1s.Result, err error) error { return err }
	for i, test := range []struct{ got, want error }{
		{errorOf(ws1s.Minimize(t.Context(), nil, x)), ws1s.ErrMalformed},
		{errorOf(ws1s.Minimize(t.Context(), yes, nil)), ws1s.ErrMalformed},
		{errorOf(ws1s.Maximize(t.Context(), yes, ws1s.Const(-1))), ws1s.ErrMalformed},
		{errorOf(linear.Maximize(t.Context(), yes, nil)), ws1s.ErrMalformed},
		{errorOf(ws1s.Maximize(t.Context(), yes, x, ws1s.WithMemoryLimit(100))), ws1s.ErrMemoryLimit},
		{errorOf(ws1s.Maximize(cancelled, yes, x)), context.Canceled},
	} {
		if !errors.Is(test.got, test.want) {
			t.Errorf("call %d: got the error %v, not %v", i, test.got, test.want)
		}
	}
	if errorOf(linear.MinimizeOn(t.Context(), nil, yes, linear.Const(1))) == nil {
		t.Error("a nil solver has an answer")
	}
}

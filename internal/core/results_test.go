package core

import (
	"context"
	"testing"

	"github.com/selkie-solver/selkie/internal/budget"
)

// The other tests say that the rewrites keep the meaning. These say that each one
// takes place, and where it must not.
func TestRewrites(t *testing.T) {
	t.Parallel()
	c := NewBuilder(budget.New(context.Background(), budget.DefaultMemory))
	number := func() Sum { return Sum{Var: c.Fresh(SortNumber)} }
	x, y, z := number(), number(), number()
	s, r, p := c.Fresh(SortSet), c.Fresh(SortSet), c.Fresh(SortBool)
	exists := func(v Var, fs ...Formula) Formula { return c.Exists([]Var{v}, c.And(fs...)) }
	as := func(v Var, fs ...Formula) Formula { return c.bind(v, c.And(fs...)) }
	equalSets := c.ForAll([]Var{z.Var}, c.Iff(c.In(z, s), c.In(z, r)))
	shifted := c.ForAll([]Var{z.Var}, c.Iff(c.In(z.Plus(1), s), c.In(z, r)))
	guard := c.ForAll([]Var{z.Var}, c.And(c.In(z, s), c.In(z.Plus(1), s)).Not())
	var guards []Formula
	for k := range int64(9) {
		guards = append(guards, c.In(x.Plus(k), s))
	}
	tests := []struct {
		name      string
		got, want Formula
	}{
		{"bound names leave no trace", exists(x.Var, c.In(x, s)), exists(y.Var, c.In(y, s))},
		{"one form of ≤", c.Less(x, y.Plus(1)), c.Less(y, x).Not()},
		{"contradiction", c.And(c.In(x, s), c.Bool(p), c.In(x, s).Not()), c.Const(false)},
		{"unused variable", exists(x.Var, c.In(y, s)), c.In(y, s)},
		{"out of a conjunction", exists(x.Var, c.In(x, s), c.Bool(p)), c.And(c.Bool(p), as(x.Var, c.In(x, s)))},
		{"into a disjunction", exists(x.Var, c.Or(c.In(x, s), c.In(x, r))), c.Or(as(x.Var, c.In(x, s)), as(x.Var, c.In(x, r)))},
		{"not into cases over the same variables",
			exists(x.Var, c.Or(c.In(x, s), c.In(x.Plus(1), s))), as(x.Var, c.Or(c.In(x, s), c.In(x.Plus(1), s)))},
		{"offset", exists(x.Var, c.Equal(x, y.Plus(2)), c.In(x.Plus(1), s)), c.In(y.Plus(3), s)},
		{"not a negative offset",
			exists(x.Var, c.Equal(x.Plus(2), y), c.In(x, s)), as(x.Var, c.Equal(x.Plus(2), y), c.In(x, s))},
		{"constant", exists(x.Var, c.Equal(x, Number(5)), c.In(x, s)), c.In(Number(5), s)},
		{"equal sets", exists(r, equalSets, c.In(x, r)), c.In(x, s)},
		{"defined Boolean", exists(p, c.Iff(c.Bool(p), c.In(x, s)), c.Or(c.Bool(p), c.In(y, r))), c.Or(c.In(x, s), c.In(y, r))},
		{"a set that only hurts", exists(s, c.Or(c.In(x, s).Not(), c.Bool(p)), c.In(y, s).Not()), c.Const(true)},
		{"between bounds", exists(y.Var, c.Less(x, y), c.Less(y, z)), c.Less(x.Plus(1), z)},
		{"by test points", exists(x.Var, c.Equal(x.Plus(2), y), c.Less(z, x)), c.And(c.Less(Number(1), y), c.Less(z.Plus(2), y))},
		{"≤ spelt out", c.Or(c.Less(x, y), c.Equal(y, x)), c.Less(y, x).Not()},
		{"a run of constants", c.Or(c.Equal(x, Number(1)), c.Equal(x, Number(0)), c.Equal(x, Number(2))), c.Less(x, Number(3))},
		{"a care set stays inside", exists(r, guard, shifted, c.In(x, r)), c.And(guard, as(r, guard, c.And(shifted, c.In(x, r))))},
		{"closed cases go apart", c.Exists([]Var{s, r}, c.Or(shifted, c.Iff(shifted, guard))),
			c.Or(c.Exists([]Var{s, r}, shifted), c.Exists([]Var{s, r}, c.Iff(shifted, guard)))},
		{"past many guards", exists(x.Var, append(guards, c.Or(c.Equal(x, y), c.Equal(x, Number(1))))...),
			c.Or(c.replace(c.And(guards...), x.Var, Same(y.Var)), c.replace(c.And(guards...), x.Var, Value{Sum: Number(1)}))},
		{"in the limit", exists(x.Var, c.Less(y, x), c.In(x, s).Not()), c.Const(true)},
		{"a number that only hurts",
			exists(x.Var, exists(y.Var, c.Less(x, y), c.In(y, s))), as(y.Var, c.Less(Number(0), y), c.In(y, s))},
	}
	for _, test := range tests {
		if !test.got.equal(test.want) {
			t.Errorf("%s: got %+v, want %+v", test.name, *test.got.Shape, *test.want.Shape)
		}
	}
}

func TestEachRewriteHasAName(t *testing.T) {
	t.Parallel()
	if got := len(AllRewrites.Each()); got != len(rewriteNames) {
		t.Fatalf("%d rewrites have %d names", got, len(rewriteNames))
	}
	if got := (Repeats | Limit | Arrangement).String(); got != "Repeats|Limit|Arrangement" {
		t.Errorf("got %s", got)
	}
}

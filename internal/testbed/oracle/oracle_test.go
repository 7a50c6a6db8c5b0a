package oracle

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/selkie-solver/selkie/ws1s"
)

func mustOf(t *testing.T, f ws1s.Formula) *Language {
	t.Helper()
	l, ok := Of(f)
	if !ok {
		t.Fatalf("%v is too large", f)
	}
	return l
}

func setOf(elements ...int) ws1s.Set {
	var terms []ws1s.Nat
	for _, e := range elements {
		terms = append(terms, ws1s.Const(e))
	}
	return ws1s.SetOf(terms...)
}

func TestValuesOfTerms(t *testing.T) {
	t.Parallel()
	x, s := shared.nats[0], shared.sets[0]
	is := func(e ws1s.Set) ws1s.Formula { return ws1s.SetEq(s, e) }
	for _, test := range []struct {
		f    ws1s.Formula
		want []int
	}{
		{ws1s.Eq(x, ws1s.Plus(ws1s.Const(2), 3)), []int{5}},
		{ws1s.Eq(x, ws1s.Minus(ws1s.Const(5), 3)), []int{2}},
		{ws1s.Eq(x, ws1s.Minus(ws1s.Const(2), 3)), []int{0}},
		{ws1s.Eq(x, ws1s.Min(setOf(4, 2))), []int{2}},
		{ws1s.Eq(x, ws1s.Max(setOf(4, 2))), []int{4}},
		{ws1s.Eq(x, ws1s.Max(ws1s.Empty())), []int{0}},
		{is(ws1s.Range(ws1s.Const(1), ws1s.Const(3))), []int{1, 2, 3}},
		{is(ws1s.Range(ws1s.Const(4), ws1s.Const(1))), nil},
		{is(ws1s.Union(setOf(0, 1), setOf(1, 2))), []int{0, 1, 2}},
		{is(ws1s.Intersect(setOf(0, 1), setOf(1, 2))), []int{1}},
		{is(ws1s.Diff(setOf(0, 1), setOf(1, 2))), []int{0}},
		{is(ws1s.Shift(setOf(0, 3), 2)), []int{2, 5}},
		{is(ws1s.ShiftDown(setOf(0, 3), 1)), []int{0, 2}},
		{ws1s.Succ(setOf(3), s), []int{4}},
	} {
		l := mustOf(t, test.f)
		want := Assignment{x: test.want, s: test.want}
		if !l.Holds(want) || l.Count(10) != 1 || l.Shortest() != want.Length() {
			t.Errorf("%v: holds of %v: %t; %d models, the shortest of length %d", test.f, test.want, l.Holds(want), l.Count(10), l.Shortest())
		}
	}
}

func TestQuantifiers(t *testing.T) {
	t.Parallel()
	p, x, y, s := shared.bools[0], shared.nats[0], shared.nats[1], shared.sets[0]
	for _, test := range []struct {
		f                  ws1s.Formula
		satisfiable, valid bool
	}{
		{ws1s.Exists(y, ws1s.Less(x, y)), true, true},
		{ws1s.Exists(y, ws1s.Less(y, x)), true, false},
		{ws1s.ForAll(x, ws1s.In(x, s)), false, false},
		{ws1s.ForAll(x, ws1s.Exists(s, ws1s.In(x, s))), true, true},
		{ws1s.ForAll(p, p), false, false},
		{ws1s.And(p, ws1s.Exists(p, ws1s.Not(p))), true, false},
		{ws1s.Exists(y, ws1s.Define("above", x, ws1s.Less(x, y)).Call(ws1s.Plus(x, 1))), true, true},
	} {
		if l := mustOf(t, test.f); l.Satisfiable() != test.satisfiable || l.Valid() != test.valid {
			t.Errorf("%v: satisfiable %t, valid %t", test.f, l.Satisfiable(), l.Valid())
		}
	}
}

func TestCount(t *testing.T) {
	t.Parallel()
	p, x, s := shared.bools[0], shared.nats[0], shared.sets[0]
	for f, want := range map[ws1s.Formula][]int{
		p:                                       {1, 1, 1, 1},
		ws1s.In(x, s):                           {0, 1, 4, 12},
		ws1s.Or(p, ws1s.Subset(s, setOf(0, 1))): {2, 4, 8, 12},
	} {
		l := mustOf(t, f)
		if got := []int{l.Count(0), l.Count(1), l.Count(2), l.Count(3)}; !slices.Equal(got, want) {
			t.Errorf("%v has %v models up to each length, want %v", f, got, want)
		}
	}
}

func TestFormulaHasTheSameModels(t *testing.T) {
	t.Parallel()
	Check(t, 50, func(t *rapid.T) {
		f, l := Draw(t, 6)
		if !Reach(t, ws1s.Iff(f, l.Formula())).Valid() {
			t.Fatal("the automaton has other models")
		}
	})
}

// The generator is of use only if it reaches every operator, gives each verdict
// often, and mostly stays within the oracle's reach.
func TestFormulasVary(t *testing.T) {
	t.Parallel()
	const n = 300
	ops, kinds := map[ws1s.Op]bool{}, map[string]int{}
	for seed := range n {
		f := Formulas(20).Example(seed)
		if err := ws1s.Validate(f); err != nil {
			t.Fatal(err)
		}
		for e := range ws1s.Walk(f) {
			ops[ws1s.Inspect(e).Op] = true
		}
		switch l, ok := Of(f); {
		case !ok:
		case l.Valid():
			kinds["valid"]++
		case l.Satisfiable():
			kinds["satisfiable"]++
		default:
			kinds["unsatisfiable"]++
		}
	}
	for op := range ws1s.OpNil {
		if !ops[op] {
			t.Errorf("no formula has %v", op)
		}
	}
	v, s, u := kinds["valid"], kinds["satisfiable"], kinds["unsatisfiable"]
	if min(v, s, u) < n/20 || v+s+u < n*9/10 {
		t.Errorf("of %d formulas: %v", n, kinds)
	}
}

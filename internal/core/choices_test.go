package core

import (
	"context"
	"math"
	"slices"
	"testing"

	"github.com/selkie-solver/selkie/internal/budget"
)

// These tests hold the rewrites to choices that change no meaning, only the cost.

// A fixture is a builder with shorthands.
type fixture struct{ *Builder }

func newFixture() fixture {
	return fixture{NewBuilder(budget.New(context.Background(), budget.DefaultMemory))}
}

func (c fixture) number() Sum { return Sum{Var: c.Fresh(SortNumber)} }
func (c fixture) set() Var    { return c.Fresh(SortSet) }

func (c fixture) exists(v Var, fs ...Formula) Formula { return c.Exists([]Var{v}, c.And(fs...)) }

// link returns a formula with a quantifier, over two sets, that defines neither.
func (c fixture) link(s, r Var) Formula {
	p := c.number()
	return c.ForAll([]Var{p.Var}, c.Iff(c.In(p.Plus(1), s), c.In(p, r)))
}

// parity returns a formula of size 2n + 1 or more over x and a new set.
func (c fixture) parity(f Formula, x Sum, n int64) Formula {
	s := c.set()
	for k := range n {
		f = c.Iff(f, c.In(x.Plus(k), s))
	}
	return f
}

func TestDefinitionsCopyLittle(t *testing.T) {
	t.Parallel()
	c := newFixture()
	x, y, b := c.number(), c.number(), c.Fresh(SortBool)
	quantified := c.link(c.set(), c.set())
	for name, test := range map[string]struct {
		use     Formula
		defined bool
	}{
		"light":                  {c.parity(c.Bool(b), x, 100), true},
		"heavy":                  {c.parity(c.Bool(b), x, 200), false},
		"heavy with quantifiers": {c.parity(c.Iff(c.Bool(b), quantified), x, 20), false},
	} {
		for _, definition := range []Formula{
			c.Equal(x, Number(3)), c.Equal(x, y.Plus(3)), c.Iff(c.Bool(b), c.In(y, c.set())),
		} {
			f := c.And(definition, test.use).Local()
			values := c.Definitions(f, f.Kids, Allowed{Offsets: true, Formulas: true, onlyLight: true})
			if defined := values != nil; defined != test.defined {
				t.Errorf("%s, with the operator %d: defined is %v", name, definition.Op, defined)
			}
		}
	}
}

func TestBoundsStayConjunctions(t *testing.T) {
	t.Parallel()
	c := newFixture()
	between := func(below, above int) Formula {
		x := c.number()
		var bounds []Formula
		for range below {
			bounds = append(bounds, c.Less(c.number(), x))
		}
		for range above {
			bounds = append(bounds, c.Less(x, c.number()))
		}
		return c.exists(x.Var, bounds...)
	}
	for _, test := range []struct {
		f    Formula
		gaps int
	}{
		{between(2, 9), 18},
		{between(9, 2), 18},
		{c.EliminateCompared(between(5, 5).Not()).Not(), 25},
	} {
		if !test.f.IsAnd() || len(test.f.Kids) != test.gaps {
			t.Errorf("got %+v, want %d gaps", *test.f.Shape, test.gaps)
		}
	}
	// The square is not paid for a quantifier that a search can drop.
	if f := c.EliminateCompared(between(5, 5)); f.Op != Exists {
		t.Errorf("got %+v", *f.Shape)
	}
}

func TestOnlyComparisonsGiveTestPoints(t *testing.T) {
	t.Parallel()
	c := newFixture()
	x := c.number()
	// Only the comparisons of x give points: here y + 1, and 0.
	y := c.number()
	f := c.And(c.Less(y, x), c.Iff(c.Less(x, y), c.Less(y, c.number())))
	if points := c.testPoints(x.Var, f); points.comparisons != 3 {
		t.Errorf("found %d comparisons", points.comparisons)
	}
}

func TestRunsOfHoles(t *testing.T) {
	t.Parallel()
	c := newFixture()
	x := c.number()
	var holes []Formula
	for k := range int64(50) {
		holes = append(holes, c.Equal(x, Number(10+k)).Not())
	}
	if f := c.And(holes...); f.Size != 3 {
		t.Errorf("a run has the size %d", f.Size)
	}
	if f := c.And(holes[0], c.Const(false)); !f.Is(false) {
		t.Error("false is a conjunct")
	}
}

func TestTheLastNumber(t *testing.T) {
	t.Parallel()
	c := newFixture()
	x := c.number()
	beyond := c.Less(Number(math.MaxInt64), x)
	f := c.And(beyond, c.Less(Number(3), x))
	if !slices.ContainsFunc(c.Conjuncts(f, nil), beyond.equal) {
		t.Errorf("got %+v", *f.Shape)
	}
}

func TestWhatJoinsACluster(t *testing.T) {
	t.Parallel()
	c := newFixture()
	s, r, free, x := c.set(), c.set(), c.set(), c.number()
	body := c.link(s, r)
	// The cluster of s, which is the narrowest, is just body. Two more sets keep r bound.
	rest := c.And(c.link(r, c.set()), c.link(r, c.set()))
	rest = c.parity(c.Iff(rest, c.Bool(c.Fresh(SortBool))), x, 20)
	other := c.set()
	large := c.In(Number(0), r)
	for k := range int64(20) {
		large = c.Iff(large, c.In(Number(1+k), r))
	}
	for name, test := range map[string]struct {
		conjunct Formula
		joins    bool
	}{
		"large, with no new variable": {large, true},
		"small, with a free variable": {c.link(r, free), true},
		"small, with a bound one":     {c.Iff(c.link(r, other), c.link(other, free)), false},
	} {
		f := c.Exists([]Var{s, r, other}, c.And(body, test.conjunct, rest))
		if joins := containsScope(f, body.Size+test.conjunct.Size+1); joins != test.joins || !joins && !containsScope(f, body.Size) {
			t.Errorf("%s: joins is %v", name, joins)
		}
	}
}

// containsScope reports whether a quantifier over a set in f has a body of that size.
func containsScope(f Formula, size int32) bool {
	return f.Op == Exists && f.Bound.Sort() == SortSet && f.Kids[0].Size == size ||
		slices.ContainsFunc(f.Kids, func(kid Formula) bool { return containsScope(kid, size) })
}

func TestOnlySetsHaveCareSets(t *testing.T) {
	t.Parallel()
	c := newFixture()
	s, r, x := c.set(), c.set(), c.number()
	body := c.Iff(c.link(s, r), c.In(x, s))
	if f := c.exists(s, body, c.In(x, r)); !containsScope(f, body.Size) {
		t.Error("a condition on a number stays inside")
	}
}

func TestCasesThatLoseTheQuantifierGoApart(t *testing.T) {
	t.Parallel()
	c := newFixture()
	x, y, s := c.number(), c.number(), c.set()
	at := func(k int64) Formula { return c.And(c.Equal(x, y.Plus(k)), c.In(x, s)) }
	if f := c.exists(x.Var, c.Or(at(1), at(3))); f.Height > 0 {
		t.Errorf("got %+v", *f.Shape)
	}
}

// Hashes do not collide in small tests, so these make them.
func TestCollisions(t *testing.T) {
	t.Parallel()
	c := newFixture()
	x, y, s := c.number(), c.number(), c.set()
	stored := c.Less(x.Plus(1), y)
	for name, like := range map[string]Formula{
		"operator": {Shape: &Shape{Op: Equal, K: 1}, Args: stored.Args},
		"constant": {Shape: &Shape{Op: Less, K: 2}, Args: stored.Args},
		"sort":     {Shape: &Shape{Op: Less, K: 1}, Args: []Var{x.Var, s}},
	} {
		if c.isSame(stored.Shape, like.Shape, like.Args) {
			t.Errorf("a shape is taken for one with another %s", name)
		}
	}
	p, q := c.Bool(c.Fresh(SortBool)), c.Bool(c.Fresh(SortBool))
	both := c.And(p, q)
	if other := c.And(p, q.Not()); c.isSame(both.Shape, other.Shape, other.Args) {
		t.Error("a shape is taken for one with other kids")
	}

	var set formulaSet
	for k := range int64(2 * maxScanned) {
		set.add(c.In(x.Plus(k), s))
	}
	set.byHash[set.hash(stored)] = 0
	added, clash := set.add(stored.Not())
	if !added || clash {
		t.Error("a formula is taken for another with its hash")
	}
}

func TestQuantifiersCommuteToSaveATrack(t *testing.T) {
	t.Parallel()
	c := newFixture()
	s, r, u := c.set(), c.set(), c.set()
	guard := c.In(Number(1), s)
	path := c.exists(r, c.link(s, r), c.link(r, u))
	if body := c.exists(s, guard, path).Kids[0]; slices.ContainsFunc(body.Kids, func(f Formula) bool { return f.Shape == path.Shape }) {
		t.Error("the relation of the two ends is built")
	}
	// The guard brings the track back, so the inner formula, which others may share, stays.
	guard = c.link(u, s)
	if body := c.exists(s, guard, path).Kids[0]; !slices.ContainsFunc(body.Kids, func(f Formula) bool { return f.Shape == path.Shape }) {
		t.Error("the quantifiers commute for nothing")
	}
}

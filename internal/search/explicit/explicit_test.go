package explicit_test

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/core"
	"github.com/selkie-solver/selkie/internal/dfa"
	"github.com/selkie-solver/selkie/internal/search"
	"github.com/selkie-solver/selkie/internal/search/explicit"
	"github.com/selkie-solver/selkie/internal/testbed/oracle"
)

// A formula comes with its automaton, built straight from the kernel's operations with
// one track for each variable: no shapes, orders, cache or windows.
type formula struct {
	core.Formula
	want *dfa.DFA
}

// The variables, each at the index of its track.
const numbers, sets = 2, 3

type generator struct {
	*rapid.T
	b    *budget.Budget
	c    *core.Builder
	vars []core.Var
}

func newGenerator(t *rapid.T) *generator {
	g := &generator{T: t, b: budget.Of(t.Context())}
	g.c = core.NewBuilder(g.b)
	g.c.Disable(core.AllRewrites)
	for track := range numbers + sets {
		sort := core.SortSet
		if track < numbers {
			sort = core.SortNumber
		}
		g.vars = append(g.vars, g.c.Fresh(sort))
	}
	return g
}

func (g *generator) upTo(n int) int { return rapid.IntRange(0, n).Draw(g.T, "n") }

func (g *generator) maybeNot(f formula) formula {
	if g.upTo(1) == 0 {
		return f
	}
	return formula{f.Not(), dfa.Complement(g.b, f.want)}
}

// member returns x + k ∈ S, or with x = numbers, k ∈ S.
func (g *generator) member(x int, k int64) formula {
	set := numbers + g.upTo(sets-1)
	if x == numbers {
		return formula{g.c.In(core.Number(k), g.vars[set]), dfa.Has(g.b, set, k)}
	}
	return formula{g.c.In(core.Sum{Var: g.vars[x], K: k}, g.vars[set]), dfa.In(g.b, x, k, set)}
}

func (g *generator) and(fs ...formula) formula {
	kids, want := []core.Formula{}, dfa.Const(true)
	for _, f := range fs {
		kids = append(kids, f.Formula)
		want = dfa.Product(g.b, dfa.And, want, f.want)
	}
	return formula{g.c.And(kids...), want}
}

func (g *generator) or(x, y formula) formula {
	return formula{g.c.Or(x.Formula, y.Formula), dfa.Product(g.b, dfa.Or, x.want, y.want)}
}

func (g *generator) iff(x, y formula) formula {
	return formula{g.c.Iff(x.Formula, y.Formula), dfa.Product(g.b, dfa.Iff, x.want, y.want)}
}

func (g *generator) exists(track int, f formula) formula {
	v := g.vars[track]
	return formula{g.c.Exists([]core.Var{v}, f.Formula), dfa.Exists(g.b, f.want, track, search.KindOf(v))}
}

func (g *generator) nested(depth int) formula {
	if depth == 0 {
		return g.maybeNot(g.member(g.upTo(numbers), int64(g.upTo(1))))
	}
	f := g.nested(depth - 1)
	switch g.upTo(3) {
	case 0:
		f = g.and(f, g.nested(depth-1), g.nested(0))
	case 1:
		f = g.iff(f, g.nested(depth-1))
	default:
		for range 1 + g.upTo(2) {
			f = g.exists(g.upTo(len(g.vars)-1), f)
		}
	}
	return g.maybeNot(f)
}

// windows returns a conjunction of small formulas about nearby positions. Most have
// one anchor, a few have another, and a few have two.
func (g *generator) windows(n int) formula {
	usual, others := g.upTo(numbers), 2
	anchor := func() int {
		if others == 0 || g.upTo(5) > 0 {
			return usual
		}
		others--
		return g.upTo(numbers)
	}
	var conjuncts []formula
	for i := range n {
		x, k := anchor(), int64(1+i/2)
		first := g.maybeNot(g.member(x, k+int64(g.upTo(1))))
		if i < 4 && g.upTo(3) == 0 {
			x = g.upTo(numbers)
		}
		second := g.maybeNot(g.member(x, k+int64(2*g.upTo(1))))
		if g.upTo(4) == 0 {
			conjuncts = append(conjuncts, g.iff(first, second))
		} else {
			conjuncts = append(conjuncts, g.or(first, second))
		}
	}
	return g.and(conjuncts...)
}

// same fails unless a and b agree on the words that have a 1 for every number.
func (g *generator) same(got, want *dfa.DFA) {
	differ := dfa.Product(g.b, dfa.Xor, got, want)
	if word, found := dfa.Shortest(g.b, g.withNumbers(differ)); found {
		g.Fatalf("the automaton is wrong on %v", word)
	}
}

func (g *generator) withNumbers(a *dfa.DFA) *dfa.DFA {
	for x := range numbers {
		a = dfa.Product(g.b, dfa.And, a, dfa.Present(g.b, x))
	}
	return a
}

// check compiles f in two orders of tracks with one cache, and searches it.
func (g *generator) check(f formula) {
	w := &search.Worker{Budget: g.b, Cache: new(search.Cache)}
	for range 2 {
		order := search.Identity(len(f.Args))
		// A number precedes the sets in every order.
		if i := slices.IndexFunc(f.Args, func(v core.Var) bool { return v.Sort() == core.SortSet }); i >= 0 {
			copy(order[i:], rapid.Permutation(order[i:]).Draw(g.T, "order"))
		}
		got := explicit.New(w).Build(f.Local(), order)
		g.same(dfa.Rename(g.b, got, func(track int) int {
			return slices.Index(g.vars, f.Args[slices.Index(order, track)])
		}), f.want)
	}
	w.Cache = new(search.Cache)
	answer := explicit.Strategy{LargeFirst: g.upTo(1) == 1}.Search(w, search.Problem{Formula: f.Local()})
	if _, want := dfa.Shortest(g.b, g.withNumbers(f.want)); answer.Satisfiable != want {
		g.Fatalf("satisfiable: got %t, want %t", answer.Satisfiable, want)
	}
}

func TestNestedFormulas(t *testing.T) {
	t.Parallel()
	oracle.Check(t, 500, func(t *rapid.T) {
		g := newGenerator(t)
		g.check(g.nested(4))
	})
}

func TestWindows(t *testing.T) {
	t.Parallel()
	oracle.Check(t, 200, func(t *rapid.T) {
		g := newGenerator(t)
		g.check(g.windows(8 + g.upTo(4)))
	})
}

// Each conjunct rules out one word, so that none can be lost unnoticed.
func TestLongConjunctions(t *testing.T) {
	t.Parallel()
	oracle.Check(t, 20, func(t *rapid.T) {
		g := newGenerator(t)
		var conjuncts []formula
		for k := range int64(40 + g.upTo(70)) {
			conjuncts = append(conjuncts, g.maybeNot(g.member(numbers, k)))
			// A quantifier keeps it from being a window.
			last := &conjuncts[k]
			*last = g.exists(0, g.and(*last, formula{g.c.Less(core.Number(0), core.Sum{Var: g.vars[0]}), dfa.Complement(g.b, dfa.AtMost(g.b, 0, 0))}))
		}
		g.check(g.and(conjuncts...))
	})
}

func TestPartialResultsMakeUpTheWhole(t *testing.T) {
	t.Parallel()
	oracle.Check(t, 200, func(t *rapid.T) {
		g := newGenerator(t)
		f := g.and(g.nested(3), g.nested(2), g.nested(2), g.nested(1))
		if !f.IsAnd() {
			return
		}
		w, order := &search.Worker{Budget: g.b, Cache: new(search.Cache)}, search.Identity(len(f.Args))
		c := explicit.New(w)
		lift := c.Allow(int64(g.upTo(300)), g.b.Steps()+int64(g.upTo(3000)))
		part := c.BuildPartly(f.Shape, order)
		lift()
		if len(part.Automata) == 0 {
			return
		}
		got := dfa.Const(true)
		for _, kid := range part.Rest {
			got = dfa.Product(g.b, dfa.And, got, c.Build(kid, order))
		}
		for _, a := range part.Automata {
			got = dfa.Product(g.b, dfa.And, got, a)
		}
		g.same(dfa.Rename(g.b, got, func(track int) int { return slices.Index(g.vars, f.Args[track]) }), f.want)
	})
}

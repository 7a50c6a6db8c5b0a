package backward_test

import (
	"context"
	"errors"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/dfa"
	"github.com/selkie-solver/selkie/internal/lazy"
	"github.com/selkie-solver/selkie/internal/search/backward"
	"github.com/selkie-solver/selkie/internal/search/skeleton"
	"github.com/selkie-solver/selkie/internal/testbed/oracle"
)

func newBudget() *budget.Budget { return budget.New(context.Background(), 1<<29) }

// A pair is a skeleton and the automaton that the explicit kernel builds for it.
type pair struct {
	node     *skeleton.Node
	explicit *dfa.DFA
}

// A generator draws skeletons over tracks of random kinds.
type generator struct {
	*rapid.T
	b      *budget.Budget
	kinds  []dfa.Kind
	unused []int
}

func (g *generator) upTo(n int) int { return rapid.IntRange(0, n).Draw(g.T, "n") }

// atom draws an atom on one or two of the tracks in scope, the newest most often.
func (g *generator) atom(scope []int) *dfa.DFA {
	x, y := scope[len(scope)-1-g.upTo(len(scope)-1)], scope[g.upTo(len(scope)-1)]
	if g.kinds[x] > g.kinds[y] {
		x, y = y, x
	}
	k := int64(g.upTo(2))
	switch kinds := [2]dfa.Kind{g.kinds[x], g.kinds[y]}; {
	case kinds[0] == dfa.Bit:
		return dfa.Has(g.b, x, 0)
	case kinds[0] == dfa.Set:
		return dfa.Has(g.b, x, k)
	case kinds[1] == dfa.Set:
		return dfa.In(g.b, x, k, y)
	case x == y:
		return dfa.AtMost(g.b, x, 2*k)
	case g.upTo(2) == 0:
		return dfa.Equal(g.b, x, k, y)
	}
	return dfa.Less(g.b, x, k, y)
}

func (g *generator) skeleton(size int, scope []int) pair {
	if size <= 0 {
		a := g.atom(scope)
		for range g.upTo(2) {
			a = dfa.Product(g.b, []dfa.Op{dfa.Xor, dfa.Or, dfa.And}[g.upTo(2)], a, g.atom(scope))
		}
		return pair{&skeleton.Node{DFA: a}, a}
	}
	op := rapid.SampledFrom([]skeleton.Op{skeleton.And, skeleton.Exists, skeleton.Not, skeleton.Exists, skeleton.Not, skeleton.And, skeleton.Iff}).Draw(g.T, "op")
	switch {
	case op == skeleton.Exists && len(g.unused) > 0:
		track := g.unused[0]
		g.unused = g.unused[1:]
		body := g.skeleton(size-1, append(slices.Clip(scope), track))
		return pair{exists(track, body.node), dfa.Exists(g.b, body.explicit, track, g.kinds[track])}
	case op == skeleton.Not:
		x := g.skeleton(size-1, scope)
		return pair{not(x.node), dfa.Complement(g.b, x.explicit)}
	}
	x, y := g.skeleton(size/2, scope), g.skeleton((size-1)/2, scope)
	if op == skeleton.Iff {
		return pair{&skeleton.Node{Op: op, Kids: []*skeleton.Node{x.node, y.node}}, dfa.Product(g.b, dfa.Iff, x.explicit, y.explicit)}
	}
	return pair{and(x.node, y.node), dfa.Product(g.b, dfa.And, x.explicit, y.explicit)}
}

func exists(track int, body *skeleton.Node) *skeleton.Node {
	return &skeleton.Node{Op: skeleton.Exists, Track: track, Kids: []*skeleton.Node{body}}
}

func not(n *skeleton.Node) *skeleton.Node {
	return &skeleton.Node{Op: skeleton.Not, Kids: []*skeleton.Node{n}}
}

func and(kids ...*skeleton.Node) *skeleton.Node { return &skeleton.Node{Op: skeleton.And, Kids: kids} }

func tracks(n int) (all []int) {
	for track := range n {
		all = append(all, track)
	}
	return all
}

// drawProblem returns a problem and the automaton of its solutions.
func drawProblem(t *rapid.T) (skeleton.Problem, *dfa.DFA) {
	const width = 7
	g := generator{T: t, b: newBudget(), unused: rapid.Permutation(tracks(width)).Draw(t, "tracks")}
	choices := []dfa.Kind{dfa.Number, dfa.Set, dfa.Bit}[:2+g.upTo(1)]
	g.kinds = rapid.SliceOfN(rapid.SampledFrom(choices), width, width).Draw(t, "kinds")
	free := slices.Sorted(slices.Values(g.unused[:1+g.upTo(2)]))
	g.unused = g.unused[len(free):]
	var p pair
	if !g.b.Try(1<<18, func() { p = g.skeleton(3+g.upTo(12), free) }) {
		t.Skip("too large for automata")
	}
	for _, track := range free {
		if g.kinds[track] == dfa.Number {
			p.explicit = dfa.Product(g.b, dfa.And, p.explicit, dfa.Present(g.b, track))
		}
	}
	return skeleton.Problem{Root: p.node, Kinds: g.kinds, Free: free, Shortest: g.upTo(1) == 1}, p.explicit
}

func TestSearchAgreesWithAutomata(t *testing.T) {
	oracle.Check(t, 2000, func(t *rapid.T) {
		p, explicit := drawProblem(t)
		var without lazy.Technique
		if rapid.Bool().Draw(t, "weakened") {
			without = rapid.SampledFrom(techniques).Draw(t, "without").Technique
		}
		b, stride := newBudget(), int64(1)<<rapid.IntRange(0, 14).Draw(t, "stride")
		b.LimitSteps(1 << 19)
		var word dfa.Word
		var found bool
		err := budget.Run(func() { word, found = backward.SearchWith(b, p, lazy.Config{Stride: stride, Without: without}) })
		if errors.Is(err, budget.ErrSteps) {
			t.Skip("too large") // nested equivalences can be far larger as terms than as automata
		}
		least, want := dfa.Shortest(newBudget(), explicit)
		if found != want || err != nil || b.Held() != 0 {
			t.Fatalf("found %t, want %t; error %v, %d bytes held", found, want, err, b.Held())
		}
		var q int32
		for _, letter := range word {
			if !slices.IsSorted(letter) || slices.ContainsFunc(letter, func(track int) bool { return !slices.Contains(p.Free, track) }) {
				t.Fatalf("%v is no letter over %v", letter, p.Free)
			}
			q = explicit.Next(q, letter)
		}
		if found && !explicit.Accepting(q) || p.Shortest && len(word) != len(least) {
			t.Fatalf("got %v; a shortest solution is %v", word, least)
		}
	})
}

func TestSearchRepeatsAndStops(t *testing.T) {
	type run struct {
		Word  dfa.Word
		Steps int64
		Stats budget.Counts
	}
	oracle.Check(t, 200, func(t *rapid.T) {
		p, _ := drawProblem(t)
		search := func(limit int64) (r run, err error) {
			b := newBudget()
			b.LimitSteps(limit)
			err = budget.Run(func() { r.Word, _ = backward.Search(b, p) })
			r.Stats = b.Counts
			if r.Steps = b.Steps(); b.Held() != 0 {
				t.Fatalf("%d bytes are still held", b.Held())
			}
			return r, err
		}
		first, _ := search(budget.Unlimited)
		second, err := search(first.Steps)
		if diff := cmp.Diff(first, second); diff != "" || err != nil {
			t.Fatalf("the second run differs (error %v):\n%s", err, diff)
		}
		stopped, err := search(first.Steps - 1)
		if !errors.Is(err, budget.ErrSteps) || first.Stats.Terms > 1 && stopped.Stats.Terms == 0 {
			t.Fatalf("one step short: error %v and %+v", err, stopped.Stats)
		}
	})
}

// Each level of the skeleton uses the one below twice, so it has 2ⁿ paths.
func TestDeepSharedSkeleton(t *testing.T) {
	depth := 20_000
	if testing.Short() {
		depth = 2_000
	}
	b := newBudget()
	zero, one := &skeleton.Node{DFA: dfa.Has(b, 0, 0)}, &skeleton.Node{DFA: dfa.Has(b, 0, 1)}
	root := zero
	for range depth {
		root = not(and(not(and(root, one)), not(and(root, not(one)))))
	}
	p := skeleton.Problem{Root: root, Kinds: []dfa.Kind{dfa.Set}, Free: []int{0}, Shortest: true}
	word, found := backward.Search(b, p)
	if want := (dfa.Word{{0}}); !found || !cmp.Equal(word, want) {
		t.Errorf("got %v, %t, want %v", word, found, want)
	}
}

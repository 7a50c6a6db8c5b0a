package skeletons

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/dfa"
	"github.com/selkie-solver/selkie/internal/search/skeleton"
	"github.com/selkie-solver/selkie/internal/testbed/budgettest"
)

// A generator draws skeletons over tracks of random kinds.
type generator struct {
	*rapid.T
	b      *budget.Budget
	kinds  []dfa.Kind
	ops    []skeleton.Op
	unused []int
	drawn  []scoped
}

// A scoped node may be used again wherever its scope is a prefix of the present one.
type scoped struct {
	*skeleton.Node
	scope []int
}

func (g *generator) upTo(n int) int { return rapid.IntRange(0, n).Draw(g.T, "n") }

// Draw returns a problem whose nodes are shared here and there. Its root is a
// conjunction, so that many have no solution, or only long ones.
func Draw(t *rapid.T) skeleton.Problem {
	return draw(t, 3, skeleton.And, skeleton.Exists, skeleton.Not, skeleton.Exists, skeleton.Not, skeleton.And, skeleton.Iff)
}

// DrawFlat returns a problem that is made of leaves, Not and And.
func DrawFlat(t *rapid.T) skeleton.Problem {
	p := draw(t, 5, skeleton.And, skeleton.Not)
	p.Shortest = false
	return p
}

func draw(t *rapid.T, maxFree int, ops ...skeleton.Op) skeleton.Problem {
	const width = 8
	g := generator{T: t, b: NewBudget(), ops: ops, unused: rapid.Permutation(Tracks(0, width)).Draw(t, "tracks")}
	choices := []dfa.Kind{dfa.Number, dfa.Set, dfa.Bit}[:2+g.upTo(1)]
	g.kinds = rapid.SliceOfN(rapid.SampledFrom(choices), width, width).Draw(t, "kinds")
	free := slices.Sorted(slices.Values(g.unused[:1+g.upTo(maxFree-1)]))
	g.unused = g.unused[len(free):]
	root := g.node(3+g.upTo(12), free)
	if more := g.upTo(3); more > 0 {
		root = And(root)
		for range more {
			root.Kids = append(root.Kids, g.node(g.upTo(4), free))
		}
	}
	return skeleton.Problem{Root: root, Kinds: g.kinds, Free: free, Shortest: g.upTo(1) == 1}
}

func (g *generator) node(size int, scope []int) *skeleton.Node {
	if len(g.drawn) > 0 && g.upTo(7) == 7 {
		old := g.drawn[len(g.drawn)-1-g.upTo(len(g.drawn)-1)]
		if len(old.scope) <= len(scope) && slices.Equal(old.scope, scope[:len(old.scope)]) {
			return old.Node
		}
	}
	n := g.compose(size, scope)
	g.drawn = append(g.drawn, scoped{n, scope})
	return n
}

func (g *generator) compose(size int, scope []int) *skeleton.Node {
	if size <= 0 {
		a := g.atom(scope)
		for range g.upTo(2) {
			a = dfa.Product(g.b, []dfa.Op{dfa.Xor, dfa.Or, dfa.And}[g.upTo(2)], a, g.atom(scope))
		}
		return Leaf(a)
	}
	op := rapid.SampledFrom(g.ops).Draw(g.T, "op")
	switch {
	case op == skeleton.Exists && len(g.unused) > 0:
		track := g.unused[0]
		g.unused = g.unused[1:]
		return Exists(g.node(size-1, append(slices.Clip(scope), track)), track)
	case op == skeleton.Not:
		return Not(g.node(size-1, scope))
	}
	n := And(g.node(size/2, scope), g.node((size-1)/2, scope))
	if op == skeleton.Iff {
		n.Op = op
	}
	return n
}

// atom draws an atom on one or two of the tracks in scope, the newest most often.
func (g *generator) atom(scope []int) *dfa.DFA {
	x, y := scope[len(scope)-1-g.upTo(len(scope)-1)], scope[g.upTo(len(scope)-1)]
	if g.kinds[x] > g.kinds[y] {
		x, y = y, x
	}
	k := int64(g.upTo(2))
	switch {
	case g.kinds[x] == dfa.Bit:
		return dfa.Has(g.b, x, 0)
	case g.kinds[x] == dfa.Set && g.upTo(1) == 0:
		return dfa.Has(g.b, x, k)
	case g.kinds[x] == dfa.Set:
		return Shifted(g.b, x, k, y)
	case g.kinds[y] == dfa.Set:
		return dfa.In(g.b, x, k, y)
	case x == y:
		return dfa.AtMost(g.b, x, 2*k)
	case g.upTo(2) == 0:
		return dfa.Equal(g.b, x, k, y)
	}
	return dfa.Less(g.b, x, k, y)
}

// Shifted returns the automaton of "i + k ∈ y for each i ∈ x".
func Shifted(b *budget.Budget, x int, k int64, y int) *dfa.DFA {
	i := max(x, y) + 1
	violated := dfa.Product(b, dfa.And, dfa.In(b, i, 0, x), dfa.Complement(b, dfa.In(b, i, k, y)))
	return dfa.Complement(b, dfa.Exists(b, violated, i, dfa.Number))
}

// Deep returns a problem whose only shortest solution is the set {0} on track 0. Each
// of its levels uses the one below twice, so it has 2^depth paths.
//
// For the rest of the test, a recursion that does not move to fresh stacks overflows on it.
func Deep(t testing.TB) skeleton.Problem {
	const depth, maxStack = 4000, 1 << 20
	budgettest.LimitStacks(t, maxStack)
	b := NewBudget()
	root, one := Leaf(dfa.Has(b, 0, 0)), Leaf(dfa.Has(b, 0, 1))
	for range depth {
		root = Or(And(root, one), And(root, Not(one)))
	}
	return skeleton.Problem{Root: root, Kinds: Sets(1), Free: []int{0}, Shortest: true}
}

package skeleton

import (
	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/dfa"
)

// A Grammar builds the paper's language terms, of type T. The lazy kernel is one,
// and so is its public face.
type Grammar[T any] interface {
	Automaton(*dfa.DFA) T
	Union(...T) T
	Intersect(...T) T
	Complement(T) T
	Exists(t T, tracks ...int) T
}

// Translate returns the term of n: [encoding:or] to [encoding:exists].
func Translate[T any](b *budget.Budget, g Grammar[T], n *Node) T {
	const entryBytes = 64 // about what a map takes for a node
	t := &translator[T]{b: b, g: g}
	t.term = budget.Memoize(b, entryBytes, t.translate)
	return t.term(n)
}

// A translator turns the nodes of a skeleton into terms, each once.
type translator[T any] struct {
	b    *budget.Budget
	g    Grammar[T]
	term func(*Node) T
}

func (t *translator[T]) translate(n *Node) T {
	g := t.g
	switch n.Op {
	case Leaf:
		return g.Automaton(n.DFA)
	case Not:
		return g.Complement(t.term(n.Kids[0]))
	case Iff:
		x, y := t.term(n.Kids[0]), t.term(n.Kids[1])
		return g.Union(g.Intersect(x, y), g.Intersect(g.Complement(x), g.Complement(y)))
	case Exists:
		body, tracks := n.Block(t.b)
		return g.Exists(t.term(body), tracks...)
	}
	kids := budget.Make[T](t.b, len(n.Kids))
	for i, kid := range n.Kids {
		kids[i] = t.term(kid)
	}
	return g.Intersect(kids...)
}

// Block returns what is below the run of quantifiers at n, and their tracks.
func (n *Node) Block(b *budget.Budget) (body *Node, tracks []int) {
	for ; n.Op == Exists; n = n.Kids[0] {
		b.Step(1)
		tracks = budget.Append(b, tracks, n.Track)
	}
	return n, tracks
}

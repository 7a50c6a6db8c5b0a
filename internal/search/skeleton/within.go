package skeleton

// A search that is after a short word still carries all that its automata
// remember for the letters to come. If no letters are to come on the free tracks,
// most of that no longer matters. Take "each request in R is answered in A at the
// next position", for 20 pairs of sets. After one letter its automaton has 2²⁰
// states. If R and A end there, two are left: no request was made, or one was.

import (
	"slices"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/dd"
	"github.com/selkie-solver/selkie/internal/dfa"
)

// Within returns the problem of the solutions of p that have at most length letters,
// apart from padding. Bound tracks may still reach beyond them. The caller releases
// its memory.
func (p Problem) Within(b *budget.Budget, length int32) Problem {
	t := &truncation{b: b, free: p.Free, length: length}
	t.node = budget.Memoize(b, 0, t.newNode) // a new node pays for its entry
	p.Root = and(t.node(p.Root), leaf(b, t.ended()))
	return p
}

// A truncation makes automata take the free tracks to be 0 from some position on.
type truncation struct {
	b      *budget.Budget
	free   []int
	length int32
	node   func(*Node) *Node
}

func (t *truncation) isFree(track int) bool {
	_, free := slices.BinarySearch(t.free, track)
	return free
}

func (t *truncation) newNode(n *Node) *Node {
	switch {
	case n.Op != Leaf:
		return n.withKids(t.b, t.node)
	case slices.ContainsFunc(n.DFA.Tracks(), t.isFree):
		return leaf(t.b, t.automaton(n.DFA))
	}
	return n
}

// automaton returns the product of a with a count of the letters, up to t.length.
func (t *truncation) automaton(a *dfa.DFA) *dfa.DFA {
	b := t.b
	defer b.Release(b.Held())
	type state struct{ q, position int32 }
	var (
		states []state
		nodes  []dd.Node
		copies dd.Memo[int32, dd.Ref] // by state or node of a, and position
		copyOf func(r dd.Ref, position int32) dd.Ref
	)
	copyOf = func(r dd.Ref, position int32) dd.Ref {
		if r.IsLeaf() {
			position = min(position+1, t.length)
		}
		c, ok := copies.Get(int32(r), position)
		if ok {
			return c
		}
		n := dd.Top(a.Nodes(), r)
		switch {
		case r.IsLeaf():
			c = dd.Leaf(int32(len(states)))
			states = budget.Append(b, states, state{r.Value(), position})
		case position == t.length && t.isFree(a.Tracks()[n.Level]):
			c = copyOf(n.Lo, position)
		default:
			n.Lo, n.Hi = copyOf(n.Lo, position), copyOf(n.Hi, position)
			c = dd.Ref(len(nodes))
			nodes = budget.Append(b, nodes, n)
		}
		copies.Put(b, int32(r), position, c)
		return c
	}
	copyOf(dd.Leaf(0), -1) // the initial state, at position 0
	var roots []dd.Ref
	var accept []bool
	for i := 0; i < len(states); i++ {
		s := states[i]
		roots = budget.Append(b, roots, copyOf(a.Root(s.q), s.position))
		accept = budget.Append(b, accept, a.Accepting(s.q))
	}
	return dfa.Minimize(b, dfa.New(a.Tracks(), nodes, roots, accept))
}

// ended returns the automaton of the words whose free tracks are 0 from t.length on.
func (t *truncation) ended() *dfa.DFA {
	defer t.b.Release(t.b.Held())
	last, sink := t.length, t.length+1
	roots, accept := budget.Make[dd.Ref](t.b, int(sink)+1), budget.Make[bool](t.b, int(sink)+1)
	for q := range last {
		roots[q], accept[q] = dd.Leaf(q+1), true
	}
	roots[last], accept[last] = dd.Leaf(last), true
	roots[sink] = dd.Leaf(sink)
	var nodes []dd.Node
	for level := range slices.Backward(t.free) {
		nodes = budget.Append(t.b, nodes, dd.Node{Level: int32(level), Lo: roots[last], Hi: dd.Leaf(sink)})
		roots[last] = dd.Ref(len(nodes) - 1)
	}
	return dfa.Minimize(t.b, dfa.New(t.free, nodes, roots, accept))
}

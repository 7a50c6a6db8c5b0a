package dd

import "github.com/selkie-solver/selkie/internal/budget"

// An Operator is a binary operation on the diagrams of one table that commutes
// with fixing a track. It remembers its results.
type Operator struct {
	Table *Table
	// Base returns the result for x and y if it needs no descent, as it must
	// when both are leaves.
	Base func(x, y Ref) (Ref, bool)

	memo Memo[Ref, Ref]
}

// Apply returns the result for x and y.
func (o *Operator) Apply(b *budget.Budget, x, y Ref) Ref {
	b.Step(1)
	r, ok := o.Base(x, y)
	if ok {
		return r
	}
	r, ok = o.memo.Get(x, y)
	if !ok {
		level, x0, x1, y0, y1 := Split(o.Table.Nodes, x, y)
		r = o.Table.Make(b, level, o.Apply(b, x0, y0), o.Apply(b, x1, y1))
		o.memo.Put(b, x, y, r)
	}
	return r
}

// Fold returns a function that computes a value for a diagram of nodes from
// the bottom up: leaf gives that of a leaf, and node that of a node from those
// of its children. It visits each node and leaf once over all its calls, and
// none that it cannot reach, so nodes may be far larger than the diagram.
func Fold[T ~int32](b *budget.Budget, nodes []Node, leaf func(v int32) T, node func(level int32, lo, hi T) T) func(Ref) T {
	var memo Memo[Ref, T]
	var fold func(r Ref) T
	fold = func(r Ref) T {
		v, ok := memo.Get(0, r)
		if ok {
			return v
		}
		if r.IsLeaf() {
			v = leaf(r.Value())
		} else {
			n := nodes[r]
			v = node(n.Level, fold(n.Lo), fold(n.Hi))
		}
		memo.Put(b, 0, r, v)
		return v
	}
	return fold
}

package automata

import (
	"context"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/dd"
	"github.com/selkie-solver/selkie/internal/dfa"
	"github.com/selkie-solver/selkie/internal/public"
	"github.com/selkie-solver/selkie/mtbdd"
)

// FromDiagrams returns the automaton in which next[q] maps each letter to the
// successor of the state q, and the listed states accept. State 0 is initial. The
// diagrams may belong to any forests, and the automaton does not keep them.
func FromDiagrams(ctx context.Context, next []mtbdd.Diagram, accepting ...int) (*DFA, error) {
	return build(ctx, "automata.FromDiagrams", func(b *budget.Budget) *dfa.DFA {
		if len(next) == 0 {
			public.Refuse("there are no states")
		}
		roots, accept := budget.Make[dd.Ref](b, len(next)), budget.Make[bool](b, len(next))
		for _, q := range accepting {
			b.Step(1)
			if q < 0 || q >= len(next) {
				public.Refuse("accepting state %d is outside 0 to %d", q, len(next)-1)
			}
			accept[q] = true
		}
		im := importer{b: b, states: len(next), copies: map[mtbdd.Diagram]dd.Ref{}}
		for q, d := range next {
			roots[q] = im.copy(q, d)
		}
		return assemble(b, im.table.Nodes, roots, accept)
	})
}

type importer struct {
	b      *budget.Budget
	states int
	table  dd.Table
	copies map[mtbdd.Diagram]dd.Ref
}

// copyBytes is a generous estimate of an entry of importer.copies.
const copyBytes = 80

// copy copies d, which is part of the diagram of the state q.
func (im *importer) copy(q int, d mtbdd.Diagram) dd.Ref {
	im.b.Step(4)
	if to, ok := d.Leaf(); ok {
		if to < 0 || to >= im.states {
			public.Refuse("the diagram of state %d leads to %d, which is outside 0 to %d", q, to, im.states-1)
		}
		return dd.Leaf(int32(to))
	}
	track, lo, hi, ok := d.Node()
	if !ok {
		public.Refuse("the diagram of state %d is the zero Diagram", q)
	}
	r, ok := im.copies[d]
	if !ok {
		r = im.table.Make(im.b, int32(track), im.copy(q, lo), im.copy(q, hi))
		im.b.Alloc(copyBytes)
		im.copies[d] = r
	}
	return r
}

// Diagram returns the diagram, in the forest f, that maps each letter to the
// successor of the state q.
func (a *DFA) Diagram(ctx context.Context, f *mtbdd.Forest, q int) (mtbdd.Diagram, error) {
	return public.Call(ctx, "automata.Diagram", func(b *budget.Budget) mtbdd.Diagram {
		k := a.kernel("the automaton")
		if f == nil {
			public.Refuse("the forest is nil")
		}
		var made []mtbdd.Diagram
		add := func(d mtbdd.Diagram, err error) int32 {
			if err != nil {
				budget.Stop(err)
			}
			made = budget.Append(b, made, d)
			return int32(len(made) - 1)
		}
		root := dd.Fold(b, k.Nodes(), func(to int32) int32 {
			return add(mtbdd.Const(int(to)), nil)
		}, func(level, lo, hi int32) int32 {
			return add(f.Branch(WithMemoryLimit(ctx, b.Room()), k.Tracks()[level], made[lo], made[hi]))
		})(k.Root(a.state(q)))
		return made[root]
	})
}

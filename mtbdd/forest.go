package mtbdd

import (
	"context"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/dd"
	"github.com/selkie-solver/selkie/internal/public"
)

// A Forest holds diagrams, which share their nodes. The zero value is empty and
// ready, and must not be copied after its first use.
//
// A forest only grows. To get rid of the nodes that are no longer needed, [Forest.Copy]
// the diagrams that are into a new forest, and drop the old one.
//
// Any number of goroutines may read a forest's diagrams at once, but not while
// a method of the forest runs.
type Forest struct {
	table  dd.Table // a node's level is its track
	values []int    // by leaf
	leaves map[int]dd.Ref
}

// leafBytes is a generous estimate of an entry of Forest.leaves.
const leafBytes = 48

// A builder adds to a forest during one call.
type builder struct {
	*Forest
	b *budget.Budget
}

// build runs body as the method of f with the given name.
func (f *Forest) build(ctx context.Context, name string, body func(builder) dd.Ref) (Diagram, error) {
	return public.Call(ctx, name, func(b *budget.Budget) Diagram {
		if f == nil {
			public.Refuse("the forest is nil")
		}
		b.Alloc(f.table.Size() + budget.SizeOf(f.values) + leafBytes*int64(len(f.values)))
		return f.diagram(body(builder{f, b}))
	})
}

func (f *Forest) diagram(r dd.Ref) Diagram {
	if r.IsLeaf() {
		return Const(f.values[r.Value()])
	}
	return Diagram{forest: f, root: r}
}

// ref returns the root of the argument d, which an error calls what.
func (f builder) ref(d Diagram, what string) dd.Ref {
	d.check(what)
	if d.root.IsLeaf() {
		return f.leaf(d.value)
	}
	if d.forest != f.Forest {
		public.Refuse("%s belongs to another forest", what)
	}
	return d.root
}

func (f builder) leaf(v int) dd.Ref {
	f.b.Step(2)
	r, ok := f.leaves[v]
	if !ok {
		if f.leaves == nil {
			f.leaves = map[int]dd.Ref{}
		}
		f.b.Alloc(leafBytes)
		r = dd.Leaf(int32(len(f.values)))
		f.values = budget.Append(f.b, f.values, v)
		f.leaves[v] = r
	}
	return r
}

// computed returns the leaf for the result of a function of the user's, which
// may be too slow for counting steps to notice a cancellation in time.
func (f builder) computed(v int) dd.Ref {
	f.b.Poll()
	return f.leaf(v)
}

func (f builder) node(level int32, lo, hi dd.Ref) dd.Ref { return f.table.Make(f.b, level, lo, hi) }

// Var returns the diagram whose value is the bit on a track: 0 or 1.
func (f *Forest) Var(ctx context.Context, track int) (Diagram, error) {
	return f.build(ctx, "mtbdd.Var", func(f builder) dd.Ref {
		public.CheckTracks(track)
		return f.node(int32(track), f.leaf(0), f.leaf(1))
	})
}

// Branch returns the diagram that is lo where track is 0 and hi where it is 1.
// It takes constant time if lo and hi test only later tracks.
func (f *Forest) Branch(ctx context.Context, track int, lo, hi Diagram) (Diagram, error) {
	return f.build(ctx, "mtbdd.Branch", func(f builder) dd.Ref {
		public.CheckTracks(track)
		return f.branch(int32(track)).Apply(f.b, f.ref(lo, "lo"), f.ref(hi, "hi"))
	})
}

func (f builder) branch(level int32) *dd.Operator {
	return &dd.Operator{Table: &f.table, Base: func(lo, hi dd.Ref) (dd.Ref, bool) {
		top, lo0, _, _, hi1 := dd.Split(f.table.Nodes, lo, hi)
		if top == level {
			lo, hi = lo0, hi1
		}
		if top < level && lo != hi {
			return 0, false
		}
		return f.node(level, lo, hi), true
	}}
}

// Copy returns the diagram of f that is the same function as d, which may
// belong to any forest.
func (f *Forest) Copy(ctx context.Context, d Diagram) (Diagram, error) {
	return f.build(ctx, "mtbdd.Copy", func(f builder) dd.Ref {
		d.check("the diagram")
		return fold(f.b, d, f.leaf, f.node)
	})
}

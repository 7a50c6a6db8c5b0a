package mtbdd

import (
	"context"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/dd"
	"github.com/selkie-solver/selkie/internal/public"
)

// Apply returns the diagram whose value is op of the values of x and y. The
// result of op must depend only on its arguments.
func (f *Forest) Apply(ctx context.Context, op func(x, y int) int, x, y Diagram) (Diagram, error) {
	return f.build(ctx, "mtbdd.Apply", func(f builder) dd.Ref {
		return f.pointwise(op).Apply(f.b, f.ref(x, "x"), f.ref(y, "y"))
	})
}

func (f builder) pointwise(op func(x, y int) int) *dd.Operator {
	if op == nil {
		public.Refuse("the operator is nil")
	}
	return &dd.Operator{Table: &f.table, Base: func(x, y dd.Ref) (dd.Ref, bool) {
		if !x.IsLeaf() || !y.IsLeaf() {
			return 0, false
		}
		return f.computed(op(f.values[x.Value()], f.values[y.Value()])), true
	}}
}

// Map returns the diagram whose value is fn of the value of d. It calls fn once
// for each value that d takes.
func (f *Forest) Map(ctx context.Context, fn func(v int) int, d Diagram) (Diagram, error) {
	return f.build(ctx, "mtbdd.Map", func(f builder) dd.Ref {
		if fn == nil {
			public.Refuse("the function is nil")
		}
		f.ref(d, "the diagram")
		return fold(f.b, d, func(v int) dd.Ref { return f.computed(fn(v)) }, f.node)
	})
}

// Restrict returns d with the tracks of c fixed as c says.
func (f *Forest) Restrict(ctx context.Context, d Diagram, c Cube) (Diagram, error) {
	return f.build(ctx, "mtbdd.Restrict", func(f builder) dd.Ref {
		f.ref(d, "the diagram")
		zeros, ones := public.NewTrackSet(f.b, c.Zeros), public.NewTrackSet(f.b, c.Ones)
		for _, t := range ones {
			if zeros.Has(t) {
				public.Refuse("track %d is both 0 and 1", t)
			}
		}
		return fold(f.b, d, f.leaf, func(level int32, lo, hi dd.Ref) dd.Ref {
			switch {
			case zeros.Has(int(level)):
				return lo
			case ones.Has(int(level)):
				return hi
			}
			return f.node(level, lo, hi)
		})
	})
}

// Abstract removes tracks from d. For each, from the last to the first, it
// replaces d by op of d with that track 0 and d with that track 1, also where d
// does not depend on it. A track that is listed twice counts once.
//
// On values 0 and 1, the maximum is "for some" and the minimum is "for all".
// Addition counts the assignments.
func (f *Forest) Abstract(ctx context.Context, op func(lo, hi int) int, d Diagram, tracks ...int) (Diagram, error) {
	return f.build(ctx, "mtbdd.Abstract", func(f builder) dd.Ref {
		a := abstraction{builder: f, op: f.pointwise(op), tracks: public.NewTrackSet(f.b, tracks)}
		return a.from(0, f.ref(d, "the diagram"))
	})
}

type abstraction struct {
	builder
	op     *dd.Operator
	tracks public.TrackSet
	memo   dd.Memo[dd.Ref, dd.Ref] // by index in tracks and diagram
}

// from removes tracks[i:] from r.
func (a *abstraction) from(i int, r dd.Ref) dd.Ref {
	if i == len(a.tracks) {
		return r
	}
	result, ok := a.memo.Get(dd.Ref(i), r)
	if ok {
		return result
	}
	if n, level := dd.Top(a.table.Nodes, r), int32(a.tracks[i]); n.Level < level {
		result = a.node(n.Level, a.from(i, n.Lo), a.from(i, n.Hi))
	} else {
		if n.Level > level {
			n.Lo, n.Hi = r, r
		}
		result = a.op.Apply(a.b, a.from(i+1, n.Lo), a.from(i+1, n.Hi))
	}
	a.memo.Put(a.b, dd.Ref(i), r, result)
	return result
}

// Rename returns the diagram that tests to[t] where d tests the track t. Tracks
// that are not keys of to stay. Tracks may swap places, and several may become one.
func (f *Forest) Rename(ctx context.Context, d Diagram, to map[int]int) (Diagram, error) {
	return f.build(ctx, "mtbdd.Rename", func(f builder) dd.Ref {
		f.ref(d, "the diagram")
		rename := public.Renaming(to)
		branches := map[int32]*dd.Operator{}
		return fold(f.b, d, f.leaf, func(level int32, lo, hi dd.Ref) dd.Ref {
			level = int32(rename(int(level)))
			if branches[level] == nil {
				const operatorBytes = 128
				f.b.Alloc(operatorBytes)
				branches[level] = f.branch(level)
			}
			return branches[level].Apply(f.b, lo, hi)
		})
	})
}

// fold is [dd.Fold] on the values of d, which must not be the zero Diagram.
func fold[T ~int32](b *budget.Budget, d Diagram, leaf func(v int) T, node func(level int32, lo, hi T) T) T {
	if d.root.IsLeaf() {
		return leaf(d.value)
	}
	return dd.Fold(b, d.forest.table.Nodes, func(i int32) T { return leaf(d.forest.values[i]) }, node)(d.root)
}

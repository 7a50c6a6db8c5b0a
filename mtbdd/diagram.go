package mtbdd

import (
	"context"
	"fmt"
	"io"
	"iter"
	"slices"
	"strconv"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/dd"
	"github.com/selkie-solver/selkie/internal/dot"
	"github.com/selkie-solver/selkie/internal/public"
)

// A Diagram is an immutable function from the bits on all tracks to an integer.
// It is small, and can key a map. A constant belongs to every forest, and any
// other diagram to the one that made it.
//
// The zero Diagram, which comes with an error, is no function: it is neither a
// leaf nor a node, and has no paths.
type Diagram struct {
	forest *Forest // nil for a constant
	root   dd.Ref
	value  int // of a constant
}

// A Cube is the assignments that have a 0 on each track of Zeros and a 1 on each
// track of Ones, whatever they have elsewhere.
type Cube struct {
	Zeros, Ones []int
}

// Const returns the diagram that is v everywhere.
func Const(v int) Diagram { return Diagram{root: dd.Leaf(0), value: v} }

func (d Diagram) check(what string) {
	if d == (Diagram{}) {
		public.Refuse("%s is the zero Diagram", what)
	}
}

// Leaf returns the value of d, if it is a constant.
func (d Diagram) Leaf() (value int, ok bool) { return d.value, d.root.IsLeaf() }

// Node returns the first track that d depends on, if there is one, and what d
// is where that track is 0 and where it is 1.
func (d Diagram) Node() (track int, lo, hi Diagram, ok bool) {
	if d.forest == nil {
		return 0, Diagram{}, Diagram{}, false
	}
	n := d.forest.table.Nodes[d.root]
	return int(n.Level), d.forest.diagram(n.Lo), d.forest.diagram(n.Hi), true
}

// Eval returns the value of d where the given tracks are 1 and all others are 0.
func (d Diagram) Eval(ones ...int) (int, error) {
	return public.Call(context.Background(), "mtbdd.Eval", func(b *budget.Budget) int {
		d.check("the diagram")
		set := public.NewTrackSet(b, ones)
		for d.forest != nil {
			track, lo, hi, _ := d.Node()
			d = lo
			if set.Has(track) {
				d = hi
			}
		}
		return d.value
	})
}

// Paths yields each path of d, 0s before 1s: the cube that takes it, with its
// tracks in ascending order, and the value at its end. The cubes are disjoint,
// cover all assignments, and are the caller's to keep.
//
// There may be exponentially many paths. Each is found only when it is asked for.
func (d Diagram) Paths() iter.Seq2[Cube, int] {
	return func(yield func(Cube, int) bool) {
		var path Cube
		var walk func(Diagram) bool
		follow := func(side *[]int, track int, d Diagram) bool {
			*side = append(*side, track)
			more := walk(d)
			*side = (*side)[:len(*side)-1]
			return more
		}
		walk = func(d Diagram) bool {
			if track, lo, hi, ok := d.Node(); ok {
				return follow(&path.Zeros, track, lo) && follow(&path.Ones, track, hi)
			}
			return d.root.IsLeaf() && yield(Cube{slices.Clone(path.Zeros), slices.Clone(path.Ones)}, d.value)
		}
		walk(d)
	}
}

// Size returns the number of nodes of d, leaves not counted.
func (d Diagram) Size(ctx context.Context) (int, error) {
	return public.Call(ctx, "mtbdd.Size", func(b *budget.Budget) (size int) {
		d.visit(b, func(int32) { size++ })
		return size
	})
}

// Tracks returns, in ascending order, the tracks that d depends on.
func (d Diagram) Tracks(ctx context.Context) ([]int, error) {
	return public.Call(ctx, "mtbdd.Tracks", func(b *budget.Budget) []int {
		var tracks []int
		d.visit(b, func(level int32) { tracks = budget.Append(b, tracks, int(level)) })
		return slices.Clone(public.NewTrackSet(b, tracks))
	})
}

// visit calls node with the level of each node of d.
func (d Diagram) visit(b *budget.Budget, node func(level int32)) {
	d.check("the diagram")
	fold(b, d, func(int) int32 { return 0 }, func(level, _, _ int32) int32 {
		node(level)
		return 0
	})
}

// String describes the root of d.
func (d Diagram) String() string {
	if track, _, _, ok := d.Node(); ok {
		return fmt.Sprintf("node %d on track %d", d.root, track)
	}
	if v, ok := d.Leaf(); ok {
		return strconv.Itoa(v)
	}
	return "no diagram"
}

// WriteDOT draws d in Graphviz's DOT language, with a dashed edge where a track
// is 0 and a solid one where it is 1. names[t] is the name of track t, and may be
// any text. A track without a name appears as its number, like #3.
func (d Diagram) WriteDOT(ctx context.Context, w io.Writer, names []string) error {
	return dot.Draw(ctx, "mtbdd.WriteDOT", w, names, func(b *budget.Budget, out *dot.Drawing) {
		d.check("the diagram")
		var id int32
		fold(b, d, func(v int) int32 {
			id++
			out.Printf("\t%d [shape=box, label=\"%d\"]", id, v)
			return id
		}, func(level, lo, hi int32) int32 {
			id++
			out.Printf("\t%d [label=%s]", id, dot.Label(out.Track(int(level))))
			out.Printf("\t%d -> %d [style=dashed]", id, lo)
			out.Printf("\t%d -> %d", id, hi)
			return id
		})
	})
}

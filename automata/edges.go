package automata

import (
	"context"
	"iter"
	"slices"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/dd"
	"github.com/selkie-solver/selkie/internal/dfa"
	"github.com/selkie-solver/selkie/internal/public"
)

// A State describes one state to [New].
type State struct {
	Accepting bool
	Edges     []Edge
}

// An Edge leads to the state To on every letter that has a 0 on each track of
// Zeros and a 1 on each track of Ones.
type Edge struct {
	Zeros, Ones []int
	To          int
}

// New returns the automaton whose state q is states[q]. State 0 is initial.
//
// Two edges of a state may share a letter only if they lead to the same state.
// If some letter has no edge, it leads to one more state, which rejects for ever.
func New(ctx context.Context, states []State) (*DFA, error) {
	return build(ctx, "automata.New", func(b *budget.Budget) *dfa.DFA { return fromEdges(b, states) })
}

func fromEdges(b *budget.Budget, states []State) *dfa.DFA {
	if len(states) == 0 {
		public.Refuse("there are no states")
	}
	var table dd.Table
	var q, i int // the edge at hand
	roots, accept := budget.Make[dd.Ref](b, len(states)+1), budget.Make[bool](b, len(states)+1)
	sink := dd.Leaf(int32(len(states)))
	overlay := dd.Operator{Table: &table, Base: func(old, edge dd.Ref) (dd.Ref, bool) {
		switch {
		case old == sink || old == edge:
			return edge, true
		case edge == sink:
			return old, true
		case old.IsLeaf() && edge.IsLeaf():
			public.Refuse("edge %d of state %d leads to %d, and an earlier one leads to %d on the same letter",
				i, q, edge.Value(), old.Value())
		}
		return 0, false
	}}
	for q = range states {
		b.Step(1)
		roots[q], accept[q] = sink, states[q].Accepting
		for i = range states[q].Edges {
			e := states[q].Edges[i]
			if e.To < 0 || e.To >= len(states) {
				public.Refuse("edge %d of state %d: state %d is outside 0 to %d", i, q, e.To, len(states)-1)
			}
			var path dd.Ref
			if err := budget.Run(func() { path = e.path(b, &table, sink) }); err != nil {
				public.Refuse("edge %d of state %d: %w", i, q, err)
			}
			roots[q] = overlay.Apply(b, roots[q], path)
		}
	}

	// Overlaying leaves dead nodes behind, and only a live one shows a need for the sink.
	var live dd.Table
	n := len(states)
	keep := dd.Fold(b, table.Nodes, func(q int32) dd.Ref {
		n = max(n, int(q)+1)
		return dd.Leaf(q)
	}, func(track int32, lo, hi dd.Ref) dd.Ref { return live.Make(b, track, lo, hi) })
	for q, root := range roots[:len(states)] {
		b.Step(1)
		roots[q] = keep(root)
	}
	roots[len(states)] = sink
	return assemble(b, live.Nodes, roots[:n], accept[:n])
}

// path returns the diagram that leads to e.To on the letters of e, and to
// otherwise on all others. Its levels are tracks.
func (e Edge) path(b *budget.Budget, table *dd.Table, otherwise dd.Ref) dd.Ref {
	zeros, ones := public.NewTrackSet(b, e.Zeros), public.NewTrackSet(b, e.Ones)
	defer b.Free(budget.SizeOf(zeros) + budget.SizeOf(ones))
	r := dd.Leaf(int32(e.To))
	for len(zeros)+len(ones) > 0 {
		b.Step(1)
		switch zero, one := last(zeros), last(ones); {
		case zero > one:
			r, zeros = table.Make(b, int32(zero), r, otherwise), zeros[:len(zeros)-1]
		case zero < one:
			r, ones = table.Make(b, int32(one), otherwise, r), ones[:len(ones)-1]
		default:
			public.Refuse("track %d is both 0 and 1", one)
		}
	}
	return r
}

// last returns the greatest of tracks, or -1.
func last(tracks public.TrackSet) int {
	if len(tracks) == 0 {
		return -1
	}
	return tracks[len(tracks)-1]
}

// assemble is [dfa.New] for nodes whose levels are tracks. It changes the nodes.
func assemble(b *budget.Budget, nodes []dd.Node, roots []dd.Ref, accept []bool) *dfa.DFA {
	tested := budget.Make[int](b, len(nodes))
	for i, n := range nodes {
		b.Step(1)
		tested[i] = int(n.Level)
	}
	tracks := slices.Clone(public.NewTrackSet(b, tested))
	for i, n := range nodes {
		b.Step(1)
		level, _ := slices.BinarySearch(tracks, int(n.Level))
		nodes[i].Level = int32(level)
	}
	return dfa.New(tracks, nodes, roots, accept)
}

// Edges yields the edges of the state q, in the order of the states they lead
// to. They cover every letter, and no edge can be left out or made wider. An
// error is yielded with the zero Edge, and ends the sequence.
//
// Some conditions, such as parity, need exponentially many edges, so each is
// found only when it is asked for. [DFA.Diagram] is never larger than a.
func (a *DFA) Edges(ctx context.Context, q int) iter.Seq2[Edge, error] {
	return func(yield func(Edge, error) bool) {
		_, err := public.Call(ctx, "automata.Edges", func(b *budget.Budget) (finished bool) {
			c := newConditions(b, a.kernel("the automaton"))
			for _, g := range c.guards(a.state(q)) {
				for product := range c.products(g.when) {
					b.Poll()
					if !yield(newEdge(product, g.to), nil) {
						return false
					}
				}
			}
			return true
		})
		if err != nil {
			yield(Edge{}, err)
		}
	}
}

func newEdge(product []literal, to int32) Edge {
	e := Edge{To: int(to)}
	for _, l := range product {
		if l.one {
			e.Ones = append(e.Ones, l.track)
		} else {
			e.Zeros = append(e.Zeros, l.track)
		}
	}
	return e
}

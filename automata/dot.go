package automata

import (
	"context"
	"io"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/dot"
)

// maxLabeller is the bytes after which what was worked out for earlier states is
// dropped. States share conditions, but a table that outgrows the cache is slow.
const maxLabeller = 2 << 20

// WriteDOT draws a in Graphviz's DOT language. names[t] is the name of track t,
// and may be any text. A track without a name appears as its number, like #3.
//
// An edge carries a condition such as "x & ~y | z", where x means that its track
// is 1 and ~y that its track is 0. One that would have more than twelve products is
// written as a conjunction if it can be, as in "(x | y) & (u | v)". Beyond that, or
// beyond 2,000 bytes, it is cut off with "…". States that reject and loop on every
// letter are left out, with the edges to them, unless they are initial.
func (a *DFA) WriteDOT(ctx context.Context, w io.Writer, names []string) error {
	return dot.Draw(ctx, "automata.WriteDOT", w, names, func(b *budget.Budget, out *dot.Drawing) {
		k := a.kernel("the automaton")
		drawn := func(q int32) bool { return q == 0 || k.Accepting(q) || !k.IsSink(q) }
		out.Printf("\trankdir=LR")
		out.Printf("\tnode [shape=circle]")
		out.Printf("\tstart [shape=point]")
		out.Printf("\tstart -> 0")
		held := b.Held()
		l := newLabeller(b, k, out)
		for q := range int32(k.States()) {
			b.Step(1)
			if !drawn(q) {
				continue
			}
			if k.Accepting(q) {
				out.Printf("\t%d [shape=doublecircle]", q)
			}
			if b.Held()-held > min(maxLabeller, b.Room()/4) {
				b.Release(held)
				l = newLabeller(b, k, out)
			}
			for _, g := range l.guards(q) {
				if drawn(g.to) {
					out.Edge(int(q), int(g.to), l.label(g.when))
				}
			}
		}
	})
}

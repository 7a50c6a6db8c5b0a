package automata

import (
	"context"
	"io"
	"strings"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/dd"
	"github.com/selkie-solver/selkie/internal/dot"
)

const (
	// fewProducts is the length of a sum that is not worth shortening by a negation.
	fewProducts = 3
	// maxProducts is the length at which a sum is cut off.
	maxProducts = 12
)

// WriteDOT draws a in Graphviz's DOT language. names[t] is the name of track t,
// and may be any text. A track without a name appears as its number, like #3.
//
// An edge carries a condition such as "x & ~y | z", where x means that its track
// is 1 and ~y that its track is 0. A condition of more than twelve products, or
// 2,000 bytes, is cut off with "…". States that reject and loop on every letter
// are left out, with the edges to them, unless they are initial.
func (a *DFA) WriteDOT(ctx context.Context, w io.Writer, names []string) error {
	return dot.Draw(ctx, "automata.WriteDOT", w, names, func(b *budget.Budget, out *dot.Drawing) {
		k := a.kernel("the automaton")
		drawn := func(q int32) bool { return q == 0 || k.Accepting(q) || !k.IsSink(q) }
		out.Printf("\trankdir=LR")
		out.Printf("\tnode [shape=circle]")
		out.Printf("\tstart [shape=point]")
		out.Printf("\tstart -> 0")
		for q := range int32(k.States()) {
			b.Step(1)
			if !drawn(q) {
				continue
			}
			if k.Accepting(q) {
				out.Printf("\t%d [shape=doublecircle]", q)
			}
			held, c := b.Held(), newConditions(b, k)
			for _, g := range c.guards(q) {
				if drawn(g.to) {
					out.Printf("\t%d -> %d [label=%s]", q, g.to, dot.Label(c.text(out, g.when)))
				}
			}
			b.Release(held)
		}
	})
}

// text writes the condition x as a sum of products, or as the negation of a
// shorter one, with a line for each product.
func (c *conditions) text(out *dot.Drawing, x dd.Ref) string {
	const or = "\n| "
	if x == everyLetter {
		return "true"
	}
	sum := c.sum(out, x)
	if len(sum) > fewProducts {
		if negated := c.sum(out, c.not(x)); len(negated) < len(sum) {
			return "~(" + strings.Join(negated, or) + ")"
		}
	}
	return strings.Join(sum, or)
}

// sum returns the texts of the products of x, with "…" for those past maxProducts.
func (c *conditions) sum(out *dot.Drawing, x dd.Ref) (sum []string) {
	for product := range c.products(x) {
		if len(sum) == maxProducts {
			return append(sum, "…")
		}
		var text strings.Builder
		for i, l := range product {
			if text.Len() > dot.MaxLabel {
				break
			}
			if i > 0 {
				text.WriteString(" & ")
			}
			if !l.one {
				text.WriteByte('~')
			}
			text.WriteString(out.Track(l.track))
		}
		sum = append(sum, text.String())
	}
	return sum
}

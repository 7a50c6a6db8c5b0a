package term

import (
	"context"
	"io"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/dot"
)

// String returns t in its present form, cut off after 4,000 bytes.
//
//	A0, A0{1 2}       the store's first automaton; the same with these states accepting
//	∅, Σ*             no word, and every word
//	∪, ∩, ¬, {t, u}   union, intersection, complement, and a set of terms
//	#1≠∅, #1=∅        the number on track 1 has its 1, or does not
//	π[#1] t           the projection of track 1
//	(t − [#0=1 #1=?]) a quotient, here by two letters; with * a star
//	(t ≽ u)           an unfinished quotient and its approximation
func (t Term) String() string {
	if err := t.fault(t.store); err != nil {
		return "invalid term: " + err.Error()
	}
	return t.store.lazy.Text(t.expr)
}

// WriteDOT draws t in its present form in Graphviz's DOT language, with one node
// for all occurrences of a sub-term. names[t] is the name of track t, and may be
// any text. A track without a name appears as its number, like #3.
func (t Term) WriteDOT(ctx context.Context, w io.Writer, names []string) error {
	return dot.Draw(ctx, "term.WriteDOT", w, names, func(b *budget.Budget, d *dot.Drawing) {
		t.check(t.store)
		t.store.run(b, func() { t.store.lazy.Draw(d, t.expr) })
	})
}

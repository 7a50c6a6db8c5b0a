package term_test

import (
	"strings"
	"testing"

	"github.com/selkie-solver/selkie/term"
)

// Each term is printed as it was built, and again after one unfolding.
func TestString(t *testing.T) {
	t.Parallel()
	tests := []struct {
		build         func(f *fixture, a, b term.Term) term.Term
		before, after string
	}{
		{func(f *fixture, _, _ term.Term) term.Term { return f.Union() }, "∅", "∅"},
		{func(f *fixture, _, _ term.Term) term.Term { return f.Intersect() }, "Σ*", "Σ*"},
		{func(f *fixture, _, _ term.Term) term.Term { return f.Complement(f.Set()) }, "¬∅", "Σ*"},
		{func(f *fixture, a, _ term.Term) term.Term { return f.Quotient(a) }, "(A0 − [])", "∅"},
		{func(f *fixture, a, _ term.Term) term.Term { return f.Star(a) }, "(A0 − []*)", "A0{0}"},
		{func(f *fixture, a, b term.Term) term.Term { return f.Union(a, f.Complement(b)) }, "(A0 ∪ ¬A1)", "(A0{0} ∪ A1{0 1})"},
		{func(f *fixture, a, b term.Term) term.Term { return f.Complement(f.Set(a, b)) }, "¬{A0, A1}", "¬{A0{0}, A1{2}}"},
		{func(f *fixture, a, b term.Term) term.Term { return f.Complement(f.Project(f.Intersect(a, b), 1, 0)) },
			"¬π[#0 #1] (A0 ∩ A1)", "¬π[#0 #1] (A0{0} ∩ A1{2})"},
		{func(f *fixture, _, b term.Term) term.Term {
			return f.Star(b, term.Letters{}, term.Letters{Ones: []int{1}, Any: []int{0}})
		}, "(A1 − [zero | #1=1 #0=?]*)", "((A1{2} − [zero | #1=1 #0=?]*) ≽ A1{1 2})"},
	}
	for _, test := range tests {
		f := newFixture(t, 0)
		u := test.build(f, f.even(0), f.counter(1, 3))
		before := u.String()
		f.is(true)(true, u.Unfold(f.Context()))
		if after := u.String(); before != test.before || after != test.after {
			t.Errorf("got %s and then %s, want %s and then %s", before, after, test.before, test.after)
		}
	}
}

func TestDrawingShowsApproximation(t *testing.T) {
	t.Parallel()
	f := newFixture(t, 0)
	u := f.Intersect(f.Complement(f.counter(1, 100)), f.Star(f.counter(0, 100), anything))
	for range 3 {
		f.is(true)(true, u.Unfold(f.Context()))
	}
	var drawing strings.Builder
	f.is(true)(true, u.WriteDOT(f.Context(), &drawing, []string{`a "name"`}))
	for _, want := range []string{`[label="≽", style=dashed]`, `"A1{98 99}"`, `− [\"a \\\"name\\\"\"=?]*`, ` 31 …}`} {
		if !strings.Contains(drawing.String(), want) {
			t.Errorf("no %s in:\n%s", want, &drawing)
		}
	}
}

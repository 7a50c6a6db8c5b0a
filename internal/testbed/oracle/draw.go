package oracle

import (
	"pgregory.net/rapid"

	"github.com/selkie-solver/selkie/ws1s"
)

// Draw returns a formula from [Formulas], and its language.
func Draw(t *rapid.T, size int) (ws1s.Formula, *Language) {
	f := Formulas(size).Draw(t, "formula")
	return f, Reach(t, f)
}

// Reach returns the language of f, and skips the case if that is beyond the
// oracle. It logs f, with the predicates that f calls, for when the case fails.
func Reach(t *rapid.T, f ws1s.Formula) *Language {
	t.Log(f)
	logged := map[*ws1s.Predicate]bool{nil: true}
	for e := range ws1s.Walk(f) {
		if p := ws1s.Inspect(e).Predicate; !logged[p] {
			logged[p] = true
			t.Logf("where %s%v is %v", p.Name(), p.Params(), p.Body())
		}
	}
	l, ok := Of(f)
	if !ok {
		t.Skip("too large for the oracle")
	}
	return l
}

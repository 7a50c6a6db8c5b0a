package plan

import (
	"testing"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/core"
	"github.com/selkie-solver/selkie/internal/search"
)

func newTestSession(t *testing.T) *Session {
	s := NewSession(nil)
	s.Begin(budget.New(t.Context(), 1<<24), Options{})
	return s
}

// A goal is settled only by what its parts have proved.
func TestStatusFollowsFromTheParts(t *testing.T) {
	t.Parallel()
	const short, long = satisfied + 16, satisfied + 32 // with the models x = 1 and x = 2
	for _, test := range []struct {
		kind     goalKind
		shortest bool
		parts    []status
		want     status
	}{
		{anyOf, false, []status{refuted, refuted}, refuted},
		{anyOf, false, []status{refuted, abandoned}, abandoned},
		{anyOf, false, []status{refuted, open}, open},
		{anyOf, false, []status{abandoned, open}, open},
		{anyOf, false, []status{abandoned, open, long, short}, long},
		{anyOf, true, []status{long, short, long, refuted}, short},
		{anyOf, true, []status{short, abandoned}, abandoned},
		{anyOf, true, []status{short, open}, open},
		{allOf, false, []status{short}, short},
		{allOf, false, []status{short, abandoned}, abandoned},
		{allOf, false, []status{short, open}, open},
		{allOf, false, []status{abandoned, open}, open},
		{allOf, false, []status{abandoned, open, refuted}, refuted},
		{noneOf, false, []status{short}, refuted},
		{noneOf, false, []status{refuted}, satisfied},
		{noneOf, false, []status{abandoned}, abandoned},
		{noneOf, false, []status{open}, open},
	} {
		v := newTestSession(t).newAgenda()
		problem := search.Problem{Formula: core.Formula{Args: []core.Var{core.Param(0, core.SortNumber)}}, Shortest: test.shortest}
		g := &goal{Problem: problem, kind: test.kind}
		for _, status := range test.parts {
			p := &goal{Problem: problem, status: status % 16, pass: v.pass, model: []search.Value{{N: int64(status / 16)}}}
			g.parts = append(g.parts, part{p, problem.Formula.Args})
		}
		got := v.visit(g)
		if g.model != nil {
			got += 16 * status(g.model[0].N)
		}
		if got != test.want {
			t.Errorf("%+v: got %d", test, got)
		}
	}
}

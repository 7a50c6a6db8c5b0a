package plan

import (
	"errors"
	"fmt"

	"github.com/selkie-solver/selkie/internal/audit"
	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/core"
	"github.com/selkie-solver/selkie/internal/expr"
	"github.com/selkie-solver/selkie/internal/smt"
	"github.com/selkie-solver/selkie/internal/tuning"
)

// auditAnswer fails if a session that knows nothing gives another answer to f and the
// assertions than found. It may take a few times the steps, or else has no opinion.
func (s *Session) auditAnswer(f *expr.Node, found *Model) {
	const timesSteps, leastSteps = 4, 1 << 18
	if s.Asserted() == 0 && s.memory.questions <= 1 {
		return // s is that session
	}
	conjuncts := []*expr.Node{f}
	for _, a := range s.assertions.list {
		conjuncts = append(conjuncts, a.formula)
	}
	var fresh *Model
	err := budget.Run(func() {
		b := budget.Of(s.b.Context)
		b.LimitSteps(leastSteps + timesSteps*s.b.Steps())
		other := NewSession(func(*expr.Node) fmt.Stringer { return nil })
		other.Begin(b, s.options)
		fresh = other.Solve(expr.Conjunction(conjuncts...))
	})
	switch {
	case errors.Is(err, audit.ErrInternal):
		budget.Stop(err)
	case err != nil:
	case (fresh == nil) != (found == nil):
		audit.Fail("a solver's verdict differs from that of a fresh call")
	case found != nil && s.options.Shortest && s.largestWith(found) != fresh.largest():
		audit.Fail("a solver's shortest model differs in length from that of a fresh call")
	}
}

// largestWith returns the largest number in found and in the models of the other groups.
func (s *Session) largestWith(found *Model) int64 {
	largest := found.largest()
	for _, a := range s.assertions.list {
		if a.joined || a.answer == nil || len(a.vars) == 0 {
			continue
		}
		if _, touched := found.Values[a.vars[0]]; !touched {
			largest = max(largest, a.answer.model.largest())
		}
	}
	return largest
}

// largest returns the largest number in m, or -1 if there is none.
func (m *Model) largest() int64 {
	largest := int64(-1)
	for v, value := range m.Values {
		largest = max(largest, value.Set.Max())
		if v.Sort() == expr.SortNumber {
			largest = max(largest, value.N)
		}
	}
	return largest
}

// secondOpinion returns, under the audit, automata without rewrites and searches.
func secondOpinion() smt.Automata {
	if !audit.On {
		return nil
	}
	return Options{Engine: Explicit, Tuning: Tuning{FirstRound: tuning.FirstRound, Without: core.AllRewrites}}.byAutomata
}

package simplex

import (
	"testing"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/integer"
	"github.com/selkie-solver/selkie/internal/tuning"
)

// Bland's rule is sure to end only if it takes the least of all broken variables.
func TestBlandsRuleSeesEveryBrokenRow(t *testing.T) {
	t.Parallel()
	table := tableau{b: budget.Of(t.Context())}
	x := table.addVariable()
	var slacks []integer.Var
	for range 2 * tuning.LeavingCandidates {
		slack := table.addRow(integer.Single(x))
		table.setBound(slack, lower, bound{value: integer.Of(1), set: true})
		slacks = append(slacks, slack)
	}
	if got := table.rows[table.leaving(true)].basic; got != slacks[0] {
		t.Errorf("the variable %d leaves, want %d", got, slacks[0])
	}
}

package text_test

import (
	"math/rand/v2"
	"testing"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/check"
	"github.com/selkie-solver/selkie/internal/dfa"
	"github.com/selkie-solver/selkie/internal/pattern"
	"github.com/selkie-solver/selkie/internal/testbed/oracle"
	"github.com/selkie-solver/selkie/internal/testbed/patterntest"
	"github.com/selkie-solver/selkie/internal/text"
)

// byRules hides all of a machine but its rules.
type byRules struct{ dfa.Machine }

func TestRulesAndRangesGiveOneAutomaton(t *testing.T) {
	t.Parallel()
	b, r := budget.Of(t.Context()), rand.New(rand.NewPCG(oracle.Seed(t), 0))
	for range oracle.Cases(40) {
		for _, m := range []*text.Matcher{
			{Pattern: pattern.Regexp(patterntest.Regexp(r, 1)), Alphabet: pattern.Bytes},
			{Pattern: patterntest.Tree(r, 3), Alphabet: pattern.CodePoints},
		} {
			if word, differ := dfa.Witness(b, dfa.Xor, dfa.Explore(b, m), dfa.Explore(b, byRules{m})); differ {
				t.Fatalf("%+v: they differ on %v", m.Pattern, word)
			}
		}
	}
}

// operands returns the values of the string that is the first n bytes of cells.
func operands(cells string, n int64) []check.Value {
	values := []check.Value{{N: n, Set: []check.Run{{First: n, Last: n}}}}
	for bit := 7; bit >= 0; bit-- {
		var plane check.Value
		for i := range int64(len(cells)) {
			if cells[i]>>bit&1 == 1 {
				plane.Set = append(plane.Set, check.Run{First: i, Last: i})
			}
		}
		values = append(values, plane)
	}
	return values
}

func TestAtomsAreEvaluatedUpToTheLength(t *testing.T) {
	t.Parallel()
	glob := &text.Matcher{Pattern: pattern.Glob("a?"), Alphabet: pattern.Bytes}
	equal := text.Equality{Alphabet: pattern.Bytes}
	for i, c := range []struct {
		relation check.Relation
		args     []check.Value
		want     check.Truth
	}{
		{glob, operands("abc", 2), check.True},
		{glob, operands("abc", 3), check.False},
		{glob, operands("a", 2), check.True},
		{glob, operands("a", 1<<40), check.Unknown},
		{equal, text.Alternate(operands("abc", 2), operands("abd", 2)), check.True},
		{equal, text.Alternate(operands("abc", 3), operands("abd", 3)), check.False},
		{equal, text.Alternate(operands("a", 1), operands("a", 2)), check.False},
	} {
		if got := c.relation.Holds(budget.Of(t.Context()), c.args); got != c.want {
			t.Errorf("case %d: got %v", i, got)
		}
	}
}

package backward_test

import (
	"testing"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/dfa"
	"github.com/selkie-solver/selkie/internal/lazy"
	"github.com/selkie-solver/selkie/internal/search/skeleton"
	"github.com/selkie-solver/selkie/internal/search/skeleton/backward"
	"github.com/selkie-solver/selkie/internal/testbed/oracle"
	sk "github.com/selkie-solver/selkie/internal/testbed/skeletons"
)

func TestSearchAgreesWithAutomata(t *testing.T) {
	t.Parallel()
	oracle.Check(t, 2000, func(t *rapid.T) {
		config := lazy.Config{Stride: 1 << rapid.IntRange(0, 14).Draw(t, "stride")}
		if rapid.Bool().Draw(t, "weakened") {
			config.Without = rapid.SampledFrom(techniques).Draw(t, "without").Technique
		}
		sk.Check(t, func(b *budget.Budget, p skeleton.Problem) (dfa.Word, bool) {
			return backward.SearchWith(b, p, config)
		}, sk.Draw(t))
	})
}

func TestSearchRepeatsAndStops(t *testing.T) {
	t.Parallel()
	oracle.Check(t, 100, func(t *rapid.T) { sk.CheckRepeats(t, backward.Search, sk.Draw(t)) })
}

// Each level of the skeleton uses the one below twice, so it has 2ⁿ paths.
func TestDeepSharedSkeleton(t *testing.T) {
	t.Parallel()
	word, found := backward.Search(sk.NewBudget(), sk.Deep(t))
	if want := (dfa.Word{{0}}); !found || !cmp.Equal(word, want) {
		t.Errorf("got %v, %t, want %v", word, found, want)
	}
}

package term_test

import (
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/selkie-solver/selkie/automata"
	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/term"
)

func TestFreeNumbers(t *testing.T) {
	t.Parallel()
	const x, y, set = 3, 1, 2
	s := term.NewStore(x, y)
	less := s.Automaton(must(automata.Less(t.Context(), x, y)))
	in := s.Automaton(must(automata.In(t.Context(), y, set)))
	for _, test := range []struct {
		term.Term
		want []int
	}{
		{in, []int{y}},
		{s.Complement(s.Union(less, in)), []int{y, x}},
		{s.Exists(less, y, set), []int{x}},
		{s.Intersect(s.Project(less, x, y), in).Approximation(), []int{y}},
	} {
		if got := test.FreeNumbers(); !slices.Equal(got, test.want) {
			t.Errorf("%v has the free numbers %v, want %v", test.Term, got, test.want)
		}
	}
	if s.Exists(less, x, y) != s.Exists(less, y, x, y) {
		t.Error("the order of the tracks makes another term")
	}
	for text, w := range map[string]automata.Word{"0 ones": {{set}}, "2 ones": {{y}, {y, set}}} {
		if _, err := in.Accepts(t.Context(), w); err == nil || !strings.Contains(err.Error(), "track 1 is a number, and the word has "+text) {
			t.Errorf("%v: got the error %v", w, err)
		}
	}
	if ok, err := in.Accepts(t.Context(), automata.Word{{x}, {y, y, set, x}}); !ok || err != nil {
		t.Errorf("a word with two 1s for a number that is not free: %t, %v", ok, err)
	}
}

// The term asks for a number above 20, at which 8 sets differ from what they are at 10.
func TestNumbersSaveWork(t *testing.T) {
	t.Parallel()
	const x = 8
	ctx := t.Context()
	search := func(s *term.Store, limit int64) (int64, error) {
		ts := []term.Term{s.Automaton(must(automata.Singleton(ctx, x)))}
		below := must(automata.Intersect(ctx, must(automata.Less(ctx, x, x+1)), must(automata.Const(ctx, x+1, 21))))
		ts = append(ts, s.Complement(s.Automaton(must(automata.Project(ctx, below, x+1)))))
		for set := range x {
			in := must(automata.In(ctx, x, set))
			at10 := must(automata.Project(ctx, must(automata.Intersect(ctx, in, must(automata.Const(ctx, x, 10)))), x))
			ts = append(ts, s.Automaton(must(automata.Union(ctx,
				must(automata.Intersect(ctx, in, must(automata.Complement(ctx, at10)))),
				must(automata.Intersect(ctx, at10, must(automata.Complement(ctx, in))))))))
		}
		b := budget.Of(ctx)
		b.LimitSteps(limit)
		s.PayFrom(b)
		_, _, err := s.Intersect(ts...).Witness(ctx)
		return b.Steps(), err
	}
	with, err := search(term.NewStore(x), 1<<22)
	if err != nil {
		t.Fatal(err)
	}
	if without, err := search(new(term.Store), 5*with); !errors.Is(err, budget.ErrSteps) {
		t.Errorf("%d steps with a number, and %d with a singleton", with, without)
	}
}

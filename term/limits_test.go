package term_test

import (
	"context"
	"errors"
	"io"
	"strings"
	"testing"

	"github.com/selkie-solver/selkie/automata"
	"github.com/selkie-solver/selkie/internal/testbed/budgettest"
	"github.com/selkie-solver/selkie/internal/testbed/oracle"
	"github.com/selkie-solver/selkie/term"
)

// questions asks each question about t.
func questions(ctx context.Context, t term.Term) map[string]func() error {
	return map[string]func() error{
		"Accepts":  func() error { _, err := t.Accepts(ctx, automata.Word{{0}}); return err },
		"Witness":  func() error { _, _, err := t.Witness(ctx); return err },
		"Shortest": func() error { _, _, err := t.Shortest(ctx); return err },
		"Subsumes": func() error { _, err := t.Subsumes(ctx, t); return err },
		"Unfold":   func() error { return t.Unfold(ctx) },
		"WriteDOT": func() error { return t.WriteDOT(ctx, io.Discard, nil) },
	}
}

func TestBadArguments(t *testing.T) {
	t.Parallel()
	var s, other term.Store
	all, numbers := s.Automaton(automata.All()), term.NewStore(1)
	for cause, bad := range map[string]term.Term{
		"the zero Term":             {},
		"Complement: the zero Term": s.Complement(term.Term{}),
		"the store is nil":          (*term.Store)(nil).Union(),
		"Automaton: the automaton":  s.Automaton(new(automata.DFA)),
		"is nil or the zero DFA":    s.Exists(s.Set(all, s.Automaton(nil)), 0).Approximation(),
		"another store":             other.Intersect(all),
		"Project: track -1":         s.Project(all, -1),
		"Exists: track 65536":       s.Exists(all, automata.MaxTracks),
		"Star: track -2":            s.Star(all, term.Letters{Any: []int{-2}}),
		"NewStore: track -4":        term.NewStore(-4).Union(),
		"Star: the letters have track 1, which is a number": numbers.Star(numbers.Union(), term.Letters{Any: []int{0, 1}}),
		"Quotient: the letters have track 1":                numbers.Quotient(numbers.Union(), term.Letters{Ones: []int{1}}),
		"Quotient: track -3":                                s.Quotient(all, term.Letters{Ones: []int{-3}}),
	} {
		for name, ask := range questions(t.Context(), bad) {
			if err := ask(); err == nil || !strings.Contains(err.Error(), cause) {
				t.Errorf("%s: got %v, want an error about %q", name, err, cause)
			}
		}
		if !strings.Contains(bad.String(), cause) || bad.Unfolded() || bad.Approximation().Unfolded() {
			t.Errorf("%q: got %v", cause, bad)
		}
	}
	_, errSubsumes := all.Subsumes(t.Context(), other.Union())
	_, errAccepts := all.Accepts(t.Context(), automata.Word{{-1}})
	if errWriter := all.WriteDOT(t.Context(), nil, nil); errSubsumes == nil || errAccepts == nil || errWriter == nil {
		t.Errorf("got %v, %v and %v, want three errors", errSubsumes, errAccepts, errWriter)
	}
	if stats := (*term.Store)(nil).Stats(); stats != (term.Stats{}) {
		t.Errorf("a nil store has %+v", stats)
	}
}

// endless returns a term whose shortest word has more than 10^12 letters.
func endless(f *fixture) term.Term {
	var counters []term.Term
	for _, prime := range []int{101, 103, 107, 109, 113, 127} {
		counters = append(counters, f.counter(0, prime))
	}
	return f.Exists(f.Intersect(counters...), 0)
}

func TestLimits(t *testing.T) {
	t.Parallel()
	f := newFixture(t, 0)
	f.PayFrom(nil)
	hard := endless(f)
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	for name, ask := range questions(cancelled, hard) {
		if err := ask(); !errors.Is(err, context.Canceled) {
			t.Errorf("%s: got %v, want cancellation", name, err)
		}
	}
	for _, name := range []string{"Accepts", "Witness", "Shortest"} {
		if err := questions(automata.WithMemoryLimit(t.Context(), 1<<18), hard)[name](); !errors.Is(err, automata.ErrMemoryLimit) {
			t.Errorf("%s: got %v, want the memory limit", name, err)
		}
	}
	f.is(true)(f.inhabited(f.nonEmpty(0)))
}

// Each level uses the one below twice, so the term has 2ⁿ paths.
func TestDeepSharedTerm(t *testing.T) {
	t.Parallel()
	depth := 5_000
	if !oracle.Long() {
		depth = 1_000
	}
	f := newFixture(t, 0)
	deep, even := f.nonEmpty(0), f.even(1)
	for range depth {
		deep = f.Union(f.Intersect(deep, even), f.Intersect(deep, f.Complement(even)))
	}
	var drawing strings.Builder
	if err := deep.WriteDOT(t.Context(), &drawing, nil); err != nil || drawing.Len() > 300*depth {
		t.Errorf("a drawing of %d bytes, and error %v", drawing.Len(), err)
	}
	f.is(false)(deep.Accepts(f.Context(), nil))
	if w, _, err := deep.Shortest(t.Context()); len(w.Ones(0)) != 1 || len(w) != 1 {
		t.Errorf("got %v, %v, want one letter with track 0", w, err)
	}
	if text := deep.String(); len(text) > 4100 || !strings.HasSuffix(text, "…") {
		t.Errorf("a text of %d bytes that is not cut off", len(text))
	}
}

func BenchmarkCancellation(b *testing.B) {
	for _, name := range []string{"Accepts", "Witness", "Shortest"} {
		budgettest.Cancellation(b, name, func(ctx context.Context) error {
			return questions(ctx, endless(new(fixture)))[name]()
		})
	}
}

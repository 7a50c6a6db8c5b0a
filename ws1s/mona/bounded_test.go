package mona_test

import (
	"errors"
	"strings"
	"testing"

	"github.com/selkie-solver/selkie/ws1s"
	"github.com/selkie-solver/selkie/ws1s/mona"
)

// TestWordsAreAsExactAsTheySay stops the questions at every stage, and runs the words
// through the automaton.
func TestWordsAreAsExactAsTheySay(t *testing.T) {
	t.Parallel()
	seen, turn := map[mona.Exactness]int{}, 0
	eachGenerated(t, func(text string, p *mona.Program) {
		a := automatonOf(t, p)
		turn++
		want, errAutomaton := a.Analyze(t.Context())
		got, errQuestions := p.AnalyzeInOneTurn(t.Context(), 1<<(turn%14))
		if err := errors.Join(errAutomaton, errQuestions); err != nil {
			t.Fatalf("%s\n%v", text, err)
		}
		for _, c := range []struct {
			got, want *mona.Word
			status    mona.Status
		}{{got.Example, want.Example, mona.Accept}, {got.Counterexample, want.Counterexample, mona.Reject}} {
			if c.got == nil && c.want == nil {
				continue
			}
			if c.got == nil || c.want == nil || !isAsExactAsItSays(c.got, c.want) || statusAfter(a, c.got) != c.status {
				t.Fatalf("%s\ngot %+v, want %+v", text, c.got, c.want)
			}
			seen[c.got.Exactness]++
		}
	})
	if len(seen) != 4 && !testing.Short() {
		t.Errorf("the words had only these kinds of exactness: %v", seen)
	}
}

func isAsExactAsItSays(w, canonical *mona.Word) bool {
	rows := func(w *mona.Word) string { return strings.Join(w.Rows, " ") }
	zeros := strings.NewReplacer("X", "0")
	switch w.Exactness {
	case mona.Canonical:
		return rows(w) == rows(canonical)
	case mona.LeastValues:
		return zeros.Replace(rows(w)) == zeros.Replace(rows(canonical))
	case mona.LeastLength:
		return w.Length == canonical.Length
	}
	return w.Length >= canonical.Length
}

// statusAfter returns the status of w in a, with a 1 for each X.
func statusAfter(a *mona.Automaton, w *mona.Word) mona.Status {
	q := 0
	for i := range w.Length + 1 {
		var letter []int
		for track, row := range w.Rows {
			if row[i] != '0' {
				letter = append(letter, track)
			}
		}
		q = a.Next(q, letter)
	}
	return a.Status(q)
}

func TestBoundedAnalysisKeepsToItsBound(t *testing.T) {
	t.Parallel()
	p := parse(t, "m2l-str; var2 M; ex1 p: p in M & p + 60 = max($);")
	const limit = 1 << 19
	var stats ws1s.Stats
	got, err := p.AnalyzeBounded(t.Context(), ws1s.WithStepLimit(limit), ws1s.WithStats(&stats))
	if err != nil || got.Example.Exactness == mona.Canonical || got.Example.Length != 61 || stats.Steps > 6*limit {
		t.Errorf("after %d steps: got %v\n%+v", stats.Steps, err, got.Example)
	}
	if _, err := p.Analyze(t.Context(), ws1s.WithStepLimit(limit)); !errors.Is(err, ws1s.ErrStepLimit) {
		t.Errorf("Analyze gave %v", err)
	}
}

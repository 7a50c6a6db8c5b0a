package mona_test

import (
	"bytes"
	"context"
	"errors"
	"strings"
	"testing"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/testbed/programs"
	"github.com/selkie-solver/selkie/ws1s"
	"github.com/selkie-solver/selkie/ws1s/mona"
	"github.com/selkie-solver/selkie/ws1s/mona/internal/dfafile"
)

// limited returns a budget under which a call gives up after a moment's work.
func limited(ctx context.Context) *budget.Budget {
	b := budget.New(ctx, 64<<20)
	b.LimitSteps(500_000)
	return b
}

func gaveUp(err error) bool {
	return errors.Is(err, budget.ErrSteps) || errors.Is(err, ws1s.ErrMemoryLimit)
}

// FuzzParse checks that a text is refused with a place, or gives formulas over
// its own variables that print and read back.
func FuzzParse(f *testing.F) {
	for _, m := range meanings {
		f.Add([]byte(m.text))
	}
	for _, r := range refusals {
		f.Add([]byte(strings.Replace(r.text, "▸", "", 1)))
	}
	for seed := range uint64(60) {
		text, _ := programs.Generate(seed, false)
		f.Add([]byte(text))
	}
	fsys := exportedLibrary(f)
	fsys["part.inc"] = files("", "var1 x1; var2 X2;")[""]
	f.Fuzz(func(t *testing.T, text []byte) {
		p, err := mona.ParseWithin(limited(t.Context()), fsys, "fuzz.mona", text)
		if e := (*mona.Error)(nil); gaveUp(err) || errors.As(err, &e) && e.Line > 0 && e.Column > 0 && strings.Count(e.Error(), "\n") == 2 {
			return
		} else if err != nil {
			t.Fatalf("the error has no place: %v", err)
		}
		whole := ws1s.And(p.Assumptions, p.Formula)
		free, err := ws1s.FreeVars(t.Context(), ws1s.Exists(p.Vars, whole))
		if err != nil || len(free) > 1 || len(free) == 1 && free[0].Name() != "positions" {
			t.Fatalf("the formulas have the further free variables %v: %v", free, err)
		}
		printed, err := mona.FormatWithin(limited(t.Context()), whole)
		if err == nil {
			_, err = mona.ParseWithin(limited(t.Context()), nil, "printed.mona", printed)
		}
		if err != nil && !gaveUp(err) && !strings.Contains(err.Error(), "beyond MONA's limit") {
			t.Fatal(err)
		}
	})
}

// FuzzAutomaton checks that a file is refused, or can be used, and is written
// back as the same automaton.
func FuzzAutomaton(f *testing.F) {
	f.Add([]byte(hasZero))
	for _, file := range exportedLibrary(f) {
		f.Add(file.Data)
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		b := budget.Of(t.Context())
		a, err := dfafile.Read(b, string(data))
		if err != nil {
			if !strings.HasPrefix(err.Error(), "line ") {
				t.Fatalf("the error has no place: %v", err)
			}
			return
		}
		var written bytes.Buffer
		a.WriteFile(b, &written)
		if err := sameAutomaton(t.Context(), written.Bytes(), data); err != nil {
			t.Fatal(err)
		}
		text := `import("a.dfa"`
		for _, v := range a.Vars {
			text = "var" + "012"[v.Order:v.Order+1] + " " + v.Name + "; " + text + ", " + v.Name + " -> " + v.Name
		}
		p, err := mona.Parse(t.Context(), "a", []byte(text+");"), mona.WithFS(files("a.dfa", string(data))))
		if err != nil {
			return // the names are not identifiers
		}
		if _, err := p.Decide(t.Context(), ws1s.WithMemoryLimit(64<<20), ws1s.WithStepLimit(500_000)); err != nil && !gaveUp(err) {
			t.Fatal(err)
		}
	})
}

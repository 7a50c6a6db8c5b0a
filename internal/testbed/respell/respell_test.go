package main

import (
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/selkie-solver/selkie/internal/testbed/oracle"
	"github.com/selkie-solver/selkie/ws1s"
	"github.com/selkie-solver/selkie/ws1s/mona"
)

func TestSpellingsKeepTheMeaning(t *testing.T) {
	t.Parallel()
	changed := map[string]bool{}
	oracle.Check(t, 200, func(t *rapid.T) {
		f, _ := oracle.Draw(t, 10)
		for _, s := range spellings {
			g := newRespeller(s, 1).respell(f)
			if g.String() == f.String() {
				continue
			}
			changed[s.name] = true
			if !oracle.Reach(t, ws1s.Iff(f, g)).Valid() {
				t.Fatalf("%s changes the meaning", s.name)
			}
		}
	})
	if len(changed) < len(spellings) {
		t.Errorf("only these spellings changed anything: %v", changed)
	}
}

func TestTrialMarksCostlySpellings(t *testing.T) {
	t.Parallel()
	p, err := mona.Parse(t.Context(), "chain.mona", []byte("var2 A, B; all1 p, q: p <= q => (p in A <=> q in B);"))
	if err != nil {
		t.Fatal(err)
	}
	for factor, want := range map[int64]bool{1: false, 10: true} {
		var row strings.Builder
		passed := trial{steps: 1e6, factor: factor}.run(&row, p)
		if passed != want || strings.Contains(row.String(), "!") == want {
			t.Errorf("with the factor %d: got %v and the row %q", factor, passed, row.String())
		}
	}
}

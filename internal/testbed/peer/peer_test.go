package peer

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
)

func TestAsk(t *testing.T) {
	for program, want := range map[string]Answer{
		"true;":                           {Valid, 0, None},
		"false;":                          {Unsatisfiable, None, 0},
		"var1 x; x > 2;":                  {Satisfiable, 4, 1},
		"var1 x; assert false; x = 1;":    {Unsatisfiable, None, None},
		"var1 x; x = y;":                  {Refused, None, None},
		"var1 x; verify x = x; x = 2;":    {Satisfiable, 3, 1},
		`var1 x; verify "a" x = 5; true;`: {Valid, 1, None},
	} {
		if got, out := Ask(t, program); got != want {
			t.Errorf("Ask(%q) = %v, want %v\n%s", program, got, want, out)
		}
	}
}

func TestReadIndex(t *testing.T) {
	dir := t.TempDir()
	write := func(lines ...string) {
		text := strings.ReplaceAll(strings.Join(lines, "\n"), " ", "\t")
		if err := os.WriteFile(filepath.Join(dir, indexFile), []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	const header = "file verdict verdict_from example_length counterexample_length mona_s mona_mb gaston_s"

	write(header, "a/x.mona valid mona 2 - 0.250 4 differs", "b/y.mona ? - - - timeout - 1.5")
	got, err := ReadIndex(dir)
	if err != nil {
		t.Fatal(err)
	}
	want := []Entry{
		{
			File: "a/x.mona", Answer: Answer{Valid, 2, None}, Source: "mona",
			Mona: Record{Time: 250 * time.Millisecond, Memory: 4 << 20}, Gaston: Record{Failure: "differs"}, Z3: Record{Failure: NotRun}, Release: Record{Failure: NotRun},
		},
		{
			File: "b/y.mona", Answer: Answer{Unknown, None, None}, Source: "-",
			Mona: Record{Failure: "timeout"}, Gaston: Record{Time: 1500 * time.Millisecond}, Z3: Record{Failure: NotRun}, Release: Record{Failure: NotRun},
		},
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}

	write(header, "a/x.mona valid")
	if _, err := ReadIndex(dir); err == nil {
		t.Error("a short line was accepted")
	}
}

func TestAllows(t *testing.T) {
	for cell, want := range map[string][]Verdict{
		"valid":       {Valid, Unknown},
		"has a model": {Valid, Satisfiable, Unknown},
		"?":           {Valid, Satisfiable, Unsatisfiable, Unknown},
	} {
		e := entry(map[string]string{"verdict": cell})
		for _, v := range []Verdict{Valid, Satisfiable, Unsatisfiable, Unknown} {
			if got := e.Allows(v); got != slices.Contains(want, v) {
				t.Errorf("an index that says %q allows %s: %v", cell, v, got)
			}
		}
	}
}

func TestAskZ3(t *testing.T) {
	const script = `(declare-const x Int)
		(push) (assert (< x 0)) (check-sat) (pop)
		(push) (assert (< x x)) (check-sat) (pop)`
	got, output := AskZ3(t, script)
	if want := []Verdict{Satisfiable, Unsatisfiable}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v\n%s", got, want, output)
	}
	got, output = AskZ3(t, "(assert y) (check-sat)")
	if len(got) == 0 || got[0] != Refused {
		t.Errorf("an undeclared name gives %v\n%s", got, output)
	}
}

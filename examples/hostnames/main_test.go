package main

import (
	"flag"
	"fmt"
	"regexp"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/selkie-solver/selkie/ws1s/array"
	"github.com/selkie-solver/selkie/ws1s/ws1stest"
)

// checkValid is the test that the author of valid would write. It fails.
func checkValid(t rapid.TB) {
	name := array.NewString("name")
	names := ws1stest.Models(specification(name))
	rapid.Check(t, func(t *rapid.T) {
		if text := name.Value(names.Draw(t, "name")); !valid(text) {
			t.Fatalf("%q is refused", text)
		}
	})
}

// expectedFailure is a test that keeps its error, and goes on.
type expectedFailure struct {
	*testing.T
	message string
}

func (f *expectedFailure) Errorf(format string, args ...any) {
	f.message = fmt.Sprintf(format, args...)
}

func TestThePropertyTestFindsTheBugAndShrinksTheName(t *testing.T) {
	flag.Set("rapid.seed", "1")
	flag.Set("rapid.checks", "1000")
	flag.Set("rapid.nofailfile", "true")
	failure := &expectedFailure{T: t}
	checkValid(failure)
	if want := `"0--0" is refused`; !strings.Contains(failure.message, want) {
		t.Errorf("want %s in %q", want, failure.message)
	}
}

func TestSamplesFindTheBug(t *testing.T) {
	var out strings.Builder
	if err := run(t.Context(), &out); err != nil || !regexp.MustCompile(`refused: name = ".*--.*"`).MatchString(out.String()) {
		t.Errorf("%q, %v", &out, err)
	}
}

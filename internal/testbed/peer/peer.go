// Package peer gives the tests and the benchmark what they compare against: the
// programs mona and z3, and folders of programs with known verdicts. None is part
// of the module.
package peer

import (
	"os"
	"testing"
)

// A Verdict is the answer to a whole program, as the command ws1s words it.
type Verdict string

// The verdicts.
const (
	Valid         Verdict = "valid"
	Satisfiable   Verdict = "satisfiable"
	Unsatisfiable Verdict = "unsatisfiable"
	Unknown       Verdict = "unknown"
	Refused       Verdict = "error"
)

// Decided reports whether v says something about the program's formula.
func (v Verdict) Decided() bool { return v == Valid || v == Satisfiable || v == Unsatisfiable }

// None is the length of an example that does not exist or is not known.
const None = -1

// An Answer is a verdict, with the least lengths of an example and of a
// counter-example, or None.
type Answer struct {
	Verdict                 Verdict
	Example, Counterexample int
}

func absent(t testing.TB, what string, err error) {
	t.Helper()
	if os.Getenv("CI") == "true" {
		t.Fatalf("%s: %v", what, err)
	}
	t.Skipf("%s: %v", what, err)
}

package peer

import (
	"context"
	"os/exec"
	"strings"
	"testing"
	"time"
)

// z3Timeout bounds one run in a test, which may hold thousands of questions.
const z3Timeout = time.Minute

// Z3 returns the path of the z3 program. Without one it skips the test, or fails
// it if CI=true.
func Z3(t testing.TB) string {
	t.Helper()
	path, err := exec.LookPath("z3")
	if err != nil {
		absent(t, "z3 is not installed", err)
	}
	return path
}

// AskZ3 runs a script in SMT-LIB. It returns what [ParseZ3] reads in the output,
// and the output. A run that is cut short gives fewer verdicts than were asked.
func AskZ3(t testing.TB, script string) ([]Verdict, string) {
	t.Helper()
	ctx, cancel := context.WithTimeout(context.Background(), z3Timeout)
	defer cancel()
	cmd := exec.CommandContext(ctx, Z3(t), "-in")
	cmd.Stdin = strings.NewReader(script)
	out, err := cmd.CombinedOutput()
	if cmd.ProcessState == nil {
		t.Fatal(err)
	}
	return ParseZ3(string(out)), string(out)
}

// ParseZ3 returns a verdict for each check-sat in the output of z3, and Refused
// for each error. Satisfiable does not exclude valid here.
func ParseZ3(output string) []Verdict {
	var verdicts []Verdict
	for line := range strings.Lines(output) {
		line = strings.TrimSpace(line)
		switch {
		case line == "sat":
			verdicts = append(verdicts, Satisfiable)
		case line == "unsat":
			verdicts = append(verdicts, Unsatisfiable)
		case line == "unknown" || line == "timeout":
			verdicts = append(verdicts, Unknown)
		case strings.HasPrefix(line, "(error"):
			verdicts = append(verdicts, Refused)
		}
	}
	return verdicts
}

// FirstAnswer returns the answer to the first check-sat in the output of a solver of
// SMT-LIB: Refused if an error comes before it, and Unknown if there is none.
func FirstAnswer(output string) Verdict {
	if verdicts := ParseZ3(output); len(verdicts) > 0 {
		return verdicts[0]
	}
	return Unknown
}

package peer

import (
	"context"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

// askTimeout bounds the time, and with it the memory, of one run in a test.
const askTimeout = 5 * time.Second

// Ask returns what "mona -q -o0" says about a program, and all that it printed.
// The verdict is Unknown if mona gave up, or took more than a few seconds.
func Ask(t testing.TB, program string) (Answer, string) {
	t.Helper()
	return AskIn(t, t.TempDir(), program)
}

// AskIn is [Ask] with dir as the folder of the program and mona's working
// directory, for a program that includes, imports or exports files.
func AskIn(t testing.TB, dir, program string) (Answer, string) {
	t.Helper()
	const name = "asked.mona"
	if err := os.WriteFile(filepath.Join(dir, name), []byte(program), 0o666); err != nil {
		t.Fatal(err)
	}
	ctx, cancel := context.WithTimeout(context.Background(), askTimeout)
	defer cancel()
	cmd := exec.CommandContext(ctx, Mona(t), "-q", "-o0", name)
	cmd.Dir = dir
	out, err := cmd.CombinedOutput()
	if cmd.ProcessState == nil {
		t.Fatal(err)
	}
	answer := ParseMona(string(out))
	if err != nil && answer.Verdict != Refused {
		answer = Answer{Unknown, None, None}
	}
	return answer, string(out)
}

// ParseMona reads the answer for the main formula from the output of "mona -q".
func ParseMona(output string) Answer {
	a := Answer{Unknown, None, None}
	for line := range strings.Lines(output) {
		line = strings.TrimSpace(line)
		_, number, _ := strings.Cut(strings.TrimSuffix(line, ") is:"), "least length (")
		switch {
		case strings.HasPrefix(line, "Error"):
			return Answer{Refused, None, None}
		case line == "Formula is valid":
			a.Verdict = Valid
		case line == "Formula is unsatisfiable":
			a.Verdict = Unsatisfiable
		case strings.HasPrefix(line, "Formula "): // the title of a verify
			return a
		case strings.HasPrefix(line, "A counter-example "):
			a.Counterexample = length(number)
		case strings.HasPrefix(line, "A satisfying example "):
			a.Example = length(number)
			if a.Verdict == Unknown {
				a.Verdict = Satisfiable
			}
		}
	}
	return a
}

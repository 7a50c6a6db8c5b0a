package peer

import (
	"bytes"
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"
)

// askTimeout bounds the time, and with it the memory, of one run in a test.
const askTimeout = 5 * time.Second

// Mona returns the path of the real mona program. Without one it skips the test, or
// fails it if CI=true.
func Mona(t testing.TB) string {
	t.Helper()
	path, err := realMona()
	if err != nil {
		absent(t, "mona is not installed", err)
	}
	return path
}

var realMona = sync.OnceValues(FindMona)

// FindMona returns the first mona on the PATH that is not Selkie's own command of
// that name, with which a comparison would prove nothing.
func FindMona() (string, error) {
	cause := exec.ErrNotFound
	for _, dir := range filepath.SplitList(os.Getenv("PATH")) {
		if !filepath.IsAbs(dir) {
			continue
		}
		path, err := exec.LookPath(filepath.Join(dir, "mona"))
		if err != nil {
			continue
		}
		banner, _ := exec.Command(path).Output() // without arguments it fails, after its banner
		if !bytes.Contains(banner, []byte("Selkie")) {
			return path, nil
		}
		cause = fmt.Errorf("%s is Selkie's own command, and no other is on the PATH", path)
	}
	return "", fmt.Errorf("looking for MONA: %w", cause)
}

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
	output, status := RunMona(t, dir, "-q", "-o0", name)
	answer := ParseMona(output)
	if status != 0 && answer.Verdict != Refused {
		answer = Answer{Unknown, None, None}
	}
	return answer, output
}

// RunMona runs mona in the working directory dir, and returns all that it printed.
// The exit status is -1 if it crashed, or took more than a few seconds.
func RunMona(t testing.TB, dir string, args ...string) (output string, status int) {
	t.Helper()
	ctx, cancel := context.WithTimeout(context.Background(), askTimeout)
	defer cancel()
	cmd := exec.CommandContext(ctx, Mona(t), args...)
	cmd.Dir = dir
	out, err := cmd.CombinedOutput()
	if cmd.ProcessState == nil {
		t.Fatal(err)
	}
	return string(out), cmd.ProcessState.ExitCode()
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

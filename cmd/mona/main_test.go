package main

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"regexp"
	"runtime"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
)

type outcome struct {
	Stdout, Stderr string
	Status         int
}

// run runs the command on args, which may start with settings of the environment.
func run(t *testing.T, stdin, args string) outcome {
	t.Helper()
	words, env := strings.Fields(args), map[string]string{}
	for len(words) > 0 && strings.HasPrefix(words[0], "SELKIE_") {
		name, value, _ := strings.Cut(words[0], "=")
		env[name], words = value, words[1:]
	}
	var stdout, stderr bytes.Buffer
	c := newCommand(strings.NewReader(stdin), &stdout, &stderr)
	err := c.configure(words, func(name string) string { return env[name] })
	if err == nil {
		err = c.run(t.Context())
	}
	status := c.finish(err)
	return outcome{stdout.String(), stderr.String(), status}
}

func writeFile(t *testing.T, name, text string) {
	t.Helper()
	if err := os.WriteFile(name, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
}

// takeFile returns the content of a file, and removes it.
func takeFile(t *testing.T, name string) string {
	t.Helper()
	text, err := os.ReadFile(name)
	if err == nil {
		err = os.Remove(name)
	}
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func lines(text ...string) string { return strings.Join(text, "\n") + "\n" }

const member = "var0 b; var1 x; var2 S; b => x in S;"

var (
	memberListing = lines("",
		"DFA for formula with free variables: b x S ", "Initial state: 0",
		"Accepting states: 3 ", "Rejecting states: 4 ", "Don't-care states: 0 1 2 ", "",
		"Automaton has 5 states and 8 BDD-nodes", "Transitions:",
		"State 0: 0XX -> state 1", "State 0: 1XX -> state 2", "State 1: X0X -> state 1", "State 1: X1X -> state 3",
		"State 2: X0X -> state 2", "State 2: X10 -> state 4", "State 2: X11 -> state 3", "State 3: XXX -> state 3", "State 4: XXX -> state 4")
	memberAnalysis = lines(
		"A counter-example of least length (1) is:", "b               1 X", "x               X 1", "S               X 0", "",
		"b = true", "x = 0", "S = {}", "",
		"A satisfying example of least length (1) is:", "b               0 X", "x               X 1", "S               X X", "",
		"b = false", "x = 0", "S = {}")
	memberFile = lines("MONA DFA", "number of variables: 3", "variables: b x S", "orders: 0 1 2", "states: 5", "initial: 0",
		"bdd nodes: 8", "final: -1 -1 -1 1 -1", "behaviour: 0 3 5 4 7", "bdd:",
		" 0 2 1", " -1 2 0", " -1 1 0", " 1 2 4", " -1 3 0", " 1 1 6", " 2 7 4", " -1 4 0", "end")
)

func TestOutput(t *testing.T) {
	t.Parallel()
	for _, test := range []struct{ program, flags, want string }{
		{member, "-q", memberAnalysis},
		{member, "-q -u -o2", memberAnalysis},
		{member, "-q -demo -o2x -o-1 -o+99999999999", memberAnalysis},
		{member, "-q -w", memberListing + memberAnalysis},
		{member, "-q -w -n", memberListing},
		{member, "-u -xw", memberFile},
		{member, "-xwu", strings.Replace(memberFile, "-1 -1 -1 1", "0 0 0 1", 1)},
		{"true;", "-q", lines("Formula is valid", "A satisfying example of least length (0) is:", "")},
		{"false;", "-q", lines("Formula is unsatisfiable", "", "A counter-example of least length (0) is:", "")},
		{"var2 A; assert false; true;", "-q", lines("Formula is unsatisfiable")},
		{"var2 A; var0 b; assert b & empty(A); true;", "-q", lines("Formula is valid", "", "A satisfying example of least length (0) is:",
			"A               X ", "b               1 ", "", "A = {}", "b = true")},
		{`false; verify "all" true;`, "-q", lines("Main formula:", "Formula is unsatisfiable", "", "A counter-example of least length (0) is:", "",
			"", "Formula all:", "Formula is valid", "A satisfying example of least length (0) is:", "")},
		{"var2 A, B; 0 in A <=> 0 in B;", "-u -gw", lines("", "digraph MONA_DFA {", " rankdir = LR;", " center = true;", ` size = "7.5,10.5";`,
			" edge [fontname = Courier];", " node [height = .5, width = .5];", " node [shape = doublecircle]; 1; 2;", " node [shape = circle]; 0; 3;",
			" node [shape = box];", ` init [shape = plaintext, label = ""];`, " init -> 0;", ` 0 -> 1 [label="X\nX"];`,
			` 1 -> 2 [label="0 1\n0,1"];`, ` 1 -> 3 [label="0 1\n1,0"];`, ` 2 -> 2 [label="X\nX"];`, ` 3 -> 3 [label="X\nX"];`, "}")},
	} {
		if diff := cmp.Diff(outcome{Stdout: test.want}, run(t, test.program, test.flags+" /dev/stdin")); diff != "" {
			t.Errorf("%s\nmona %s:\n%s", test.program, test.flags, diff)
		}
	}
}

var clockText = regexp.MustCompile(`\d\d:\d\d:\d\d\.\d\d`)

func TestHeadingsAndTimes(t *testing.T) {
	t.Parallel()
	start := banner() + lines("PARSING", "Time: T", "", "AUTOMATON CONSTRUCTION", "Time: T")
	analysis := "\nANALYSIS\n" + memberAnalysis
	for flags, want := range map[string]string{
		"":      start + "\nAutomaton has 5 states and 8 BDD-nodes\n" + analysis + "\nTotal time: T\n",
		"-w":    start + memberListing + analysis + "\nTotal time: T\n",
		"-n":    start + "\nTotal time: T\n",
		"-t -q": memberAnalysis + "\nTotal time:     T\n",
	} {
		got := run(t, member, flags+" /dev/stdin")
		got.Stdout = clockText.ReplaceAllString(got.Stdout, "T")
		if diff := cmp.Diff(outcome{Stdout: want}, got); diff != "" {
			t.Errorf("mona %s:\n%s", flags, diff)
		}
	}
	if got := clock(26*time.Hour + 3*time.Minute + 4567*time.Millisecond); got != "26:03:04.56" {
		t.Errorf("got the time %s", got)
	}
}

// everyEvent has an automaton of 2^n states, and short examples.
func everyEvent(n int) string {
	var text strings.Builder
	for i := range n {
		fmt.Fprintf(&text, "var2 A%d; ~empty(A%[1]d);\n", i)
	}
	return text.String()
}

func TestAnalysisNeedsNoAutomaton(t *testing.T) {
	t.Parallel()
	for _, flags := range []string{"-q", ""} {
		got := run(t, everyEvent(40), "SELKIE_MEMORY=4MiB "+flags+" /dev/stdin")
		if got.Status != 0 || !strings.Contains(got.Stdout, "A satisfying example of least length (1) is:\nA0              X 1\n") || strings.Contains(got.Stdout, "Automaton has") {
			t.Errorf("mona %s: got %+v", flags, got)
		}
	}
}

func TestCostlyExampleGetsAWarning(t *testing.T) {
	t.Parallel()
	if testing.Short() {
		t.Skip("the bound is some tenths of a second")
	}
	got := run(t, "m2l-str; var2 M; ex1 p: p in M & p + 200 = max($);", "-q /dev/stdin")
	if !strings.Contains(got.Stdout, "A satisfying example of least length (201) is:\n") || !strings.HasSuffix(got.Stdout, "M = {0}\n") ||
		!strings.Contains(got.Stderr, "Warning: the satisfying example is right, but may") || got.Status != 0 {
		t.Errorf("got %+v", got)
	}
}

func TestWordsTooLongToSpell(t *testing.T) {
	t.Parallel()
	got := run(t, "var1 x; var2 S; assert {5, ..., 600000000} = S & x = 7; true;", "SELKIE_MEMORY=64MiB -q /dev/stdin")
	want := lines("Formula is valid", "", "A satisfying example of least length (600000001) is:", "", "x = 7", "S = {5,...,600000000}")
	if got.Stdout != want || !strings.Contains(got.Stderr, "too long") || got.Status != 0 {
		t.Errorf("got %+v", got)
	}
}

func TestFailures(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, test := range []struct{ program, args, want string }{
		{"var2 A;\n\t0 in B;", "-q /dev/stdin", lines("Error in file '/dev/stdin' line 2 column 7", "  \t0 in B;", "        ^", `"B" is not declared`, "Execution aborted")},
		{"true\n\ntrue;", "-q /dev/stdin", lines(`Error in file '/dev/stdin' near line 3: syntax error: ";" or an operator is missing before "true"`, "Execution aborted")},
		{"ws2s; true;", "-q -w /dev/stdin", lines("", "Error: the flag -w is not supported by Selkie for a program about trees", "Execution aborted")},
		{"", "-q -", lines("Unable to open file '-'", "Execution aborted")},
		{"", "absent", banner() + lines("PARSING", "Unable to open file 'absent'", "Execution aborted")},
		{everyEvent(40), "SELKIE_MEMORY=1MiB -q -w /dev/stdin", lines("", "*** out of memory, execution aborted ***")},
		{everyEvent(40), "SELKIE_TIMEOUT=10ms SELKIE_CORES=1 -q -w /dev/stdin", lines("", "*** out of memory, execution aborted ***", "*** out of time, execution aborted ***", "Execution aborted")},
		{"true;", "SELKIE_CORES=-1 -q /dev/stdin", lines("", "Error: SELKIE_CORES=-1: a limit cannot be negative", "Execution aborted")},
		{"true;", "SELKIE_MEMORY=lots -q /dev/stdin", lines("", "Error: SELKIE_MEMORY=lots: want a positive size, such as 512MiB or 4GiB", "Execution aborted")},
		{"true;", "-m -q /dev/stdin", lines("", "Error: the flag -m is not supported by Selkie", "Execution aborted")},
	} {
		if diff := cmp.Diff(outcome{Stdout: test.want, Status: 255}, run(t, test.program, test.args)); diff != "" {
			t.Errorf("mona %s:\n%s", test.args, diff)
		}
	}
	got := run(t, `export("no/folder.dfa", true);`, "-q /dev/stdin")
	if !strings.HasPrefix(got.Stdout, "\nError: unable to write file 'no/folder.dfa'") || got.Status != 255 {
		t.Errorf("got %+v", got)
	}
}

func TestWrongUsage(t *testing.T) {
	t.Parallel()
	for _, args := range []string{"", "-v", "--version", "-q", "-qw a", "a -q", "a b", "-o a", "-ox a", "-o- a", "-o--1 a", "-demox a", "-x a", "-xq a", "-z a", "1 a"} {
		if diff := cmp.Diff(outcome{Stdout: banner() + usage, Status: 255}, run(t, "", args)); diff != "" {
			t.Errorf("mona %s:\n%s", args, diff)
		}
	}
	first, _, _ := strings.Cut(banner(), "\n")
	if !strings.HasPrefix(first, "MONA v1.4-18 for WS1S/WS2S") || !strings.Contains(first, "Selkie") {
		t.Errorf("the banner starts with %q", first)
	}
}

func TestWarningsGoToStandardError(t *testing.T) {
	t.Parallel()
	want := run(t, "false;", "-q /dev/stdin").Stdout
	for _, test := range []struct{ program, flags string }{
		{"false;", "-q -s"}, {"false;", "-q -i -d"}, {"false;", "-gd -c"}, {"false;", "-gs"}, {"false;", "-n -gs"}, {"false;", "-q -h"}, {"let0 b = true in false;", "-q"},
	} {
		got := run(t, test.program, test.flags+" /dev/stdin")
		if got.Stdout != want || !strings.HasPrefix(got.Stderr, "Warning: ") || got.Status != 0 {
			t.Errorf("mona %s: got %+v", test.flags, got)
		}
	}
}

func TestExportsGoWhereTheyAreNamed(t *testing.T) {
	elsewhere := t.TempDir() + "/member.dfa"
	t.Chdir(t.TempDir())
	run(t, `var0 b; var1 x; var2 S; export("here.dfa", b => x in S) & export("`+elsewhere+`", b => x in S);`, "-q -u -n /dev/stdin")
	for _, name := range []string{"here.dfa", elsewhere} {
		if diff := cmp.Diff(memberFile, takeFile(t, name)); diff != "" {
			t.Errorf("%s:\n%s", name, diff)
		}
	}
}

func TestClosedOutput(t *testing.T) {
	t.Parallel()
	r, closed := io.Pipe()
	r.Close()
	var stderr bytes.Buffer
	c := newCommand(strings.NewReader(everyEvent(8)), closed, &stderr)
	c.settings = settings{file: "/dev/stdin", form: listing, quiet: true, memory: 1 << 30}
	if status := c.finish(c.run(t.Context())); status != 255 || stderr.Len() == 0 {
		t.Errorf("got the status %d, and %q", status, &stderr)
	}
}

// TestMain turns the test binary into the command, for the test of a whole process.
func TestMain(m *testing.M) {
	if os.Getenv("MONA_RUN_MAIN") == "" {
		os.Exit(m.Run())
	}
	main()
}

func TestProcess(t *testing.T) {
	t.Parallel()
	if testing.Short() {
		t.Skip("the short tests also run under emulators, where a test cannot start itself")
	}
	self, err := os.Executable()
	if err != nil {
		t.Fatal(err)
	}
	for memory, want := range map[int]outcome{
		1 << 30: {Stdout: memberListing + memberAnalysis},
		100:     {Stdout: lines("", "*** out of memory, execution aborted ***"), Status: 255},
	} {
		var stdout, stderr bytes.Buffer
		cmd := exec.CommandContext(t.Context(), self, "-q", "-w", "/dev/stdin")
		cmd.Env = append(os.Environ(), "MONA_RUN_MAIN=1", "SELKIE_MEMORY="+strconv.Itoa(memory))
		cmd.Stdin, cmd.Stdout, cmd.Stderr = strings.NewReader(member), &stdout, &stderr
		err := cmd.Run()
		if diff := cmp.Diff(want, outcome{stdout.String(), stderr.String(), cmd.ProcessState.ExitCode()}); diff != "" {
			t.Errorf("with %d bytes: %v\n%s", memory, err, diff)
		}
	}
}

func TestIncludeThroughALink(t *testing.T) {
	t.Chdir(t.TempDir())
	if err := errors.Join(os.MkdirAll("real/sub", 0o777), os.Symlink("real/sub", "link")); err != nil || runtime.GOOS == "windows" {
		t.Skip("links are not as on Unix here:", err)
	}
	writeFile(t, "lib.mona", "false;")
	writeFile(t, "real/lib.mona", "true;")
	writeFile(t, "real/sub/main.mona", `include "../lib.mona";`)
	if got := run(t, "", "-q link/main.mona"); !strings.HasPrefix(got.Stdout, "Formula is valid\n") {
		t.Errorf("got %+v", got)
	}
}

package main

import (
	"bufio"
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"testing/iotest"
	"time"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"github.com/selkie-solver/selkie/internal/testbed/oracle"
	"github.com/selkie-solver/selkie/ws1s"
)

// counting says that a 40-bit counter runs from zero to all ones, which no engine finishes.
func counting() string {
	var declarations, step strings.Builder
	carry := "true"
	for i := range 40 {
		fmt.Fprintf(&declarations, "var2 B%d; pred ends%[1]d() = 0 notin B%[1]d & end in B%[1]d;\n", i)
		fmt.Fprintf(&step, "ends%d & (t < end => (t + 1 in B%[1]d <=> ~(t in B%[1]d <=> %s))) &\n", i, carry)
		carry += fmt.Sprintf(" & t in B%d", i)
	}
	return "var1 end;\n" + declarations.String() + "pred counts() = all1 t: " + step.String() + "true;\n"
}

// inFolder makes a working directory with a program for each outcome.
func inFolder(t *testing.T) {
	t.Chdir(t.TempDir())
	for name, text := range map[string]string{
		"valid":         "true;",
		"both":          "var0 b; var1 x; var2 S; assert (b <=> x = 3) & x in {0, 3} & S = {0, x} \\ {3} union {2}; b;",
		"unsat":         "var1 x; assert x = 1; x < 1;",
		"contradictory": "var1 x; assert x < x; x = 1;",
		"wrong":         "var1 x; x = y;",
		"verify":        `var1 x; assert x = 1; verify "small" x < 2; verify x = 0; true;`,
		"hard":          counting() + "counts;",
		"half":          counting() + "~counts;",
		"hardverify":    counting() + "verify counts; false;",
		"export":        `var2 S; execute export("out.dfa", 1 in S); true;`,
		"escape":        `var2 S; execute export("../out.dfa", 1 in S); true;`,
		"import":        `var2 T; import("sub/out.dfa", S -> T) <=> 1 in T;`,
		"sub/including": `include "../valid";`,
		"-dash":         "false;",
	} {
		if err := errors.Join(os.MkdirAll(filepath.Dir(name), 0o777), os.WriteFile(name, []byte(text), 0o666)); err != nil {
			t.Fatal(err)
		}
	}
}

type outcome struct {
	Stdout, Stderr string
	Status         int
}

func runWith(ctx context.Context, t *testing.T, stdin io.Reader, args string) outcome {
	t.Helper()
	s, err := parseArgs(strings.Fields(args))
	if err != nil {
		t.Fatal(err)
	}
	var stdout, stderr bytes.Buffer
	status := (&command{settings: s, stdin: stdin, stdout: &stdout, stderr: &stderr}).run(ctx)
	return outcome{stdout.String(), stderr.String(), status}
}

func run(t *testing.T, args string) outcome {
	t.Helper()
	return runWith(t.Context(), t, strings.NewReader("false;"), args)
}

func lines(text ...string) string { return strings.Join(text, "\n") + "\n" }

func TestOutput(t *testing.T) {
	inFolder(t)
	for args, want := range map[string]outcome{
		"valid both unsat contradictory": {Stdout: lines(
			"valid: valid",
			"both: satisfiable",
			"  example:", "    b = true", "    x = 3", "    S = {0, 2}",
			"  counter-example:", "    b = false", "    x = 0", "    S = {0, 2}",
			"unsat: unsatisfiable",
			"  counter-example:", "    x = 1",
			"contradictory: unsatisfiable, because its assumptions contradict each other",
		)},
		"-json valid both unsat contradictory": {Stdout: lines(
			`{"file":"valid","verdict":"valid","example":{}}`,
			`{"file":"both","verdict":"satisfiable","example":{"b":true,"x":3,"S":[0,2]},"counterexample":{"b":false,"x":0,"S":[0,2]}}`,
			`{"file":"unsat","verdict":"unsatisfiable","counterexample":{"x":1}}`,
			`{"file":"contradictory","verdict":"unsatisfiable","contradictory":true}`,
		)},
		"verify": {Stdout: lines(
			"verify: valid", "  example:", "    x = 1",
			"verify: verify small: valid", "  example:", "    x = 1",
			"verify: verify 2: unsatisfiable", "  counter-example:", "    x = 1",
		)},
		"verify -json": {Stdout: lines(`{"file":"verify","verdict":"valid","example":{"x":1},"verify":[` +
			`{"title":"small","verdict":"valid","example":{"x":1}},{"title":"","verdict":"unsatisfiable","counterexample":{"x":1}}]}`)},
		"- sub/including -- -dash": {Stdout: lines("-: unsatisfiable", "sub/including: valid", "-dash: unsatisfiable")},
	} {
		for _, flags := range []string{"", "-engine lazy -cores 1", "-engine explicit -shortest", "-j 3 -timeout 1h"} {
			if diff := cmp.Diff(want, run(t, flags+" "+args)); diff != "" {
				t.Errorf("ws1s %s %s:\n%s", flags, args, diff)
			}
		}
	}
}

// mentions checks that text holds the parts, in order.
func mentions(t *testing.T, text string, parts ...string) {
	t.Helper()
	rest := text
	for _, part := range parts {
		var found bool
		_, rest, found = strings.Cut(rest, part)
		if !found {
			t.Errorf("want %q, in order, in:\n%s", parts, text)
			return
		}
	}
}

func TestFailures(t *testing.T) {
	inFolder(t)
	for _, test := range []struct {
		args           string
		status         int
		stdout, stderr []string
	}{
		{"wrong missing sub valid", 1, []string{"wrong: error\nmissing: error\nsub: error\nvalid: valid\n"}, []string{"wrong:1:13: ", "^", "missing: ", "sub: "}},
		{"-json wrong", 1, []string{`{"file":"wrong","verdict":"error","error":"wrong:1:13: `}, nil},
		{"-memory 1MiB hard valid", 3, []string{"hard: unknown: memory limit reached (-memory 1MiB)", "hardest", "valid: valid"}, nil},
		{"-memory 1MiB -json half", 3, []string{`"verdict":"unknown","error":"memory limit`, `"example":{"end":`}, nil},
		{"-memory 1MiB hardverify", 3, []string{"hardverify: unsatisfiable", "verify 1: unknown"}, nil},
		{"-memory 1KiB hard", 3, []string{"hard: unknown: memory limit"}, nil},
		{"-timeout 20ms hard", 3, []string{"hard: unknown: time limit reached (-timeout 20ms)"}, nil},
		{"-memory 1MiB hard wrong hard", 1, []string{"unknown", "error", "unknown"}, []string{"wrong:1:13"}},
		{"-memory 1MiB -dot hard wrong", 1, nil, []string{"hard: memory limit", "wrong:1:13"}},
		{"-export sub escape", 1, []string{"escape: error"}, []string{`escape: cannot export "../out.dfa"`}},
	} {
		t.Run(test.args, func(t *testing.T) {
			got := run(t, test.args)
			mentions(t, got.Stdout, test.stdout...)
			mentions(t, got.Stderr, test.stderr...)
			if got.Status != test.status || test.stdout == nil && got.Stdout != "" || test.stderr == nil && got.Stderr != "" {
				t.Errorf("got %+v, want status %d", got, test.status)
			}
		})
	}
}

func TestExportsNeedPermission(t *testing.T) {
	inFolder(t)
	mentions(t, run(t, "export").Stderr, "-export")
	if written, _ := filepath.Glob("*.dfa"); len(written) > 0 {
		t.Errorf("wrote %v", written)
	}
	mentions(t, run(t, "-export sub export import").Stdout, "export: valid", "import: valid")
}

func TestWarnings(t *testing.T) {
	t.Parallel()
	const program = "let0 b = true in ~b;"
	mentions(t, runWith(t.Context(), t, strings.NewReader(program), "-").Stderr, "warning: -:1:", "MONA")
	mentions(t, runWith(t.Context(), t, strings.NewReader(program), "-json -").Stdout, `"verdict":"unsatisfiable"`, `"warnings":["-:1:`)
}

func TestShortest(t *testing.T) {
	t.Parallel()
	const program = "var1 x; x = 9 | x > 2 & x < 4 | x = 7;"
	mentions(t, runWith(t.Context(), t, strings.NewReader(program), "-shortest -json -").Stdout, `"example":{"x":3},"counterexample":{"x":0}`)
}

func TestStats(t *testing.T) {
	inFolder(t)
	var got struct {
		Stats struct{ Steps, Automata int64 }
	}
	if err := json.Unmarshal([]byte(run(t, "-json -stats -engine explicit -memory 1MiB hard").Stdout), &got); err != nil || got.Stats.Steps == 0 || got.Stats.Automata == 0 {
		t.Errorf("got %+v, %v", got, err)
	}
	mentions(t, run(t, "-stats both").Stdout, "stats:", "seconds", "steps", "peak_memory")
}

func TestDot(t *testing.T) {
	t.Parallel()
	got := runWith(t.Context(), t, strings.NewReader("var2 Req, Ack; Req sub Ack;"), "-dot -")
	if !strings.HasPrefix(got.Stdout, "digraph") || got.Status != 0 {
		t.Errorf("got %+v", got)
	}
	mentions(t, got.Stdout, "~Req")
}

func TestDrawingsCountAsMemory(t *testing.T) {
	t.Parallel()
	var program strings.Builder
	for i := range 8 {
		fmt.Fprintf(&program, "var2 %s%d; ~empty(%[1]s%d);", strings.Repeat("long", 50), i)
	}
	got := runWith(t.Context(), t, strings.NewReader(program.String()), "-dot -memory 2MiB -")
	mentions(t, got.Stderr, "WriteDOT: memory limit")
	if got.Stdout != "" {
		t.Errorf("got %d bytes of a drawing", len(got.Stdout))
	}
}

func TestDotDrawsStrings(t *testing.T) {
	t.Parallel()
	got := runWith(t.Context(), t, strings.NewReader("m2l-str; var2 A; ex1 t: t in A;"), "-dot -").Stdout
	mentions(t, got, `0 -> 0 [label="~A"]`, `0 -> 1 [label="A"]`, `1 -> 1 [label="true"]`)
	if strings.ContainsAny(got, "$2") {
		t.Errorf("got\n%s", got)
	}
}

func TestExamples(t *testing.T) {
	t.Parallel()
	for _, test := range []struct{ program, args, want string }{
		{"var1 x; x > 4;", "-examples 2 -json", `"examples":[{"x":5},{"x":6}]}`},
		{"var1 x; x = 4;", "-examples 9 -json", `"examples":[{"x":4}]}`},
		{"var1 x; x < x;", "-examples 9 -json", `"examples":[]}`},
		{"var1 x; verify x > 1;", "-examples 1 -json", `"examples":[{"x":2}]}]}`},
		{"var1 x; x > 4;", "-examples 2", lines("  example 1:", "    x = 5", "  example 2:", "    x = 6")},
		{"var2 S; true;", "-examples 1000000000 -memory 1MiB", "unknown: memory limit"},
	} {
		mentions(t, runWith(t.Context(), t, strings.NewReader(test.program), test.args+" -").Stdout, test.want)
	}
}

func TestLargeValues(t *testing.T) {
	t.Parallel()
	for _, test := range []struct{ program, args, want string }{
		{"var1 x; x = 600000000;", "-json", `"verdict":"satisfiable","example":{"x":600000000},"counterexample":{"x":`},
		{"var2 S; S = {1, 5, ..., 600000000};", "-json", `"example":{"S":{"runs":[[1,1],[5,600000000]]}}`},
		{"var2 S; S = {1, 5, ..., 600000000};", "", "S = {1, 5, ..., 600000000}\n"},
		{"var2 S; S = {1, 5, ..., 200};", "-json", `"example":{"S":[1,5,6,7,`},
		{"var2 S; S = {1, 5, ..., 8, 600000000};", "", "S = {1, 5, 6, 7, 8, 600000000}\n"},
	} {
		mentions(t, runWith(t.Context(), t, strings.NewReader(test.program), test.args+" -memory 16MiB -").Stdout, test.want)
	}
}

func TestParallelAnswersKeepTheirOrder(t *testing.T) {
	inFolder(t)
	args := " -memory 1MiB -json hard" + strings.Repeat(" valid wrong both unsat", 10)
	if diff := cmp.Diff(run(t, args), run(t, "-j 4"+args)); diff != "" {
		t.Error(diff)
	}
}

func TestDrawingsDoNotPileUpBehindASlowFile(t *testing.T) {
	inFolder(t)
	s, err := parseArgs(strings.Fields("-j 2 -dot -memory 4MiB -export . hard valid export"))
	if err != nil {
		t.Fatal(err)
	}
	for a := range (&command{settings: s}).answers(t.Context()) {
		_, err := os.Stat("out.dfa")
		if written := err == nil; a.name != "valid" && written != (a.name == "export") {
			t.Errorf("at the answer to %s, the last file's export is written: %t", a.name, written)
		}
	}
}

// An interrupter is a standard input at which the user presses Ctrl-C.
type interrupter struct {
	cancel func()
	end    <-chan struct{}
}

func (i interrupter) Read([]byte) (int, error) {
	i.cancel()
	<-i.end
	return 0, io.EOF
}

func TestCancelAnswersEveryFile(t *testing.T) {
	inFolder(t)
	ctx, cancel := context.WithCancel(t.Context())
	want := outcome{Stdout: lines("valid: valid", "-: unknown: interrupted", "both: unknown: interrupted"), Status: 3}
	if diff := cmp.Diff(want, runWith(ctx, t, interrupter{cancel, t.Context().Done()}, "valid - both")); diff != "" {
		t.Error(diff)
	}
}

func TestBrokenStreams(t *testing.T) {
	inFolder(t)
	mentions(t, runWith(t.Context(), t, iotest.ErrReader(errors.New("cable cut")), "-").Stderr, "cable cut")

	r, closed := io.Pipe()
	r.Close()
	var stderr bytes.Buffer
	c := command{settings: settings{files: []string{"valid"}, memory: 1 << 20}, stdout: closed, stderr: &stderr}
	if status := c.run(t.Context()); status != 1 || stderr.Len() == 0 {
		t.Errorf("without a standard output: status %d, and %q", status, &stderr)
	}
}

func TestWrongUsage(t *testing.T) {
	t.Parallel()
	for _, args := range []string{
		"", "-json", "-nope a", "a -nope", "-engine fast a", "-timeout 5 a", "-timeout -1s a", "-memory lots a", "-memory 0 a",
		"-memory NaN a", "-memory 1e30 a", "-cores -1 a", "-j -1 a", "-json -dot a", "-examples -1 a", "-examples 1 -dot a", "- -", "a -engine",
	} {
		if _, err := parseArgs(strings.Fields(args)); err == nil {
			t.Errorf("ws1s %s is accepted", args)
		}
	}
}

func TestAnyNameStaysAName(t *testing.T) {
	t.Parallel()
	oracle.Check(t, 200, func(t *rapid.T) {
		name := rapid.String().Draw(t, "name") + rapid.SampledFrom([]string{"", "\xff", "\u2028", `"}`, "\n"}).Draw(t, "end")
		a := &answer{name: name, err: limitError(name)}
		var got struct{ File, Error string }
		var line bytes.Buffer
		p := printer{Writer: bufio.NewWriter(&line)}
		p.json(a)
		p.Flush()
		if err := json.Unmarshal(line.Bytes(), &got); err != nil || got.File != strings.ToValidUTF8(name, "\uFFFD") || got.Error != got.File {
			t.Fatalf("reads back as %q, %v", got, err)
		}
		if strings.ContainsAny(printable(name), "\n\r\x1b") {
			t.Fatalf("prints as %q", printable(name))
		}
	})
}

func TestProgressLine(t *testing.T) {
	t.Parallel()
	var terminal bytes.Buffer
	s := &statusLine{w: &terminal, columns: func() int { return 80 }}
	stats := ws1s.Stats{Steps: 5e6, PeakMemory: 3 << 20, States: 70}
	longAgo := time.Now().Add(-time.Hour)
	s.reporter(0, "young", time.Now().Add(time.Hour))(stats)
	s.reporter(1, "not due", longAgo)(stats)
	if terminal.Len() > 0 {
		t.Errorf("shows %q too early", &terminal)
	}
	s.reporter(0, "dir/old", longAgo)(stats)
	s.advance(func() { terminal.WriteString("answer") })
	mentions(t, terminal.String(), "\rold: 1h0m", "3MiB, 5 million steps, 70 states\r"+strings.Repeat(" ", 45), "\ranswer")
}

// TestProgressLineNeverWraps plays the output on a terminal that narrows, and echoes Ctrl-C.
func TestProgressLineNeverWraps(t *testing.T) {
	t.Parallel()
	stats := ws1s.Stats{Steps: 5e11, PeakMemory: 3 << 30, States: 7e9}
	for columns := 4; columns < 100; columns++ {
		for _, name := range []string{"a", strings.Repeat("long", 20), strings.Repeat("界", 30)} {
			var terminal bytes.Buffer
			present := 200
			s := &statusLine{w: &terminal, columns: func() int { return present }}
			report := s.reporter(0, name, time.Now().Add(-time.Hour))
			report(stats)
			terminal.Reset()
			present, s.drawn = columns, time.Time{}
			report(stats)
			if columns >= 40 {
				mentions(t, terminal.String(), "1h0m", "3GiB")
			}
			terminal.WriteString("^C")
			s.advance(func() {})
			for line := range strings.SplitSeq(terminal.String(), "\r") {
				if len([]rune(line))+strings.Count(line, "界") >= columns {
					t.Fatalf("in %d columns: %q", columns, line)
				}
			}
		}
	}
}

// TestMain turns the test binary into the command, for the tests of a whole process.
func TestMain(m *testing.M) {
	if os.Getenv("WS1S_RUN_MAIN") == "" {
		os.Exit(m.Run())
	}
	main()
}

func process(t *testing.T, args ...string) *exec.Cmd {
	if testing.Short() {
		t.Skip("the short tests also run under emulators, where a test cannot start itself")
	}
	self, err := os.Executable()
	if err != nil {
		t.Fatal(err)
	}
	cmd := exec.CommandContext(t.Context(), self, args...)
	cmd.Env = append(os.Environ(), "WS1S_RUN_MAIN=1")
	return cmd
}

func TestProcess(t *testing.T) {
	t.Parallel()
	for _, test := range []struct {
		args, output string
		status       int
	}{
		{"-shortest testdata/even.mona", "satisfiable\n  example:\n    x = 6\n", 0},
		{"-help", "Usage", 0},
		{"-version", "ws1s (Selkie) ", 0},
		{"missing", "missing: error", 1},
		{"-nope", "Usage", 2},
	} {
		cmd := process(t, strings.Fields(test.args)...)
		out, err := cmd.CombinedOutput()
		mentions(t, string(out), test.output)
		if cmd.ProcessState.ExitCode() != test.status {
			t.Errorf("ws1s %s: %v, want status %d", test.args, err, test.status)
		}
	}
}

func TestCtrlC(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("a process cannot be sent an interrupt")
	}
	inFolder(t)
	cmd := process(t, "-json", "valid", "hard")
	stdout, err := cmd.StdoutPipe()
	if err := errors.Join(err, cmd.Start()); err != nil {
		t.Fatal(err)
	}
	var first, second struct{ Verdict, Error string }
	decoder := json.NewDecoder(stdout)
	if err := errors.Join(decoder.Decode(&first), cmd.Process.Signal(os.Interrupt), decoder.Decode(&second)); err != nil {
		t.Fatal(err)
	}
	if err := cmd.Wait(); first.Verdict != "valid" || second.Error != "interrupted" || cmd.ProcessState.ExitCode() != 3 {
		t.Errorf("got %v, then %v, then %v", first, second, err)
	}
}

// A single file is at first without a handler, and nothing shows when it has one.
func TestCtrlCOnOneFile(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("a process cannot be sent an interrupt")
	}
	inFolder(t)
	for wait := 100 * time.Millisecond; wait < 10*time.Second; wait *= 4 {
		var stdout strings.Builder
		cmd := process(t, "hard")
		cmd.Stdout = &stdout
		if err := cmd.Start(); err != nil {
			t.Fatal(err)
		}
		time.Sleep(wait)
		_ = errors.Join(cmd.Process.Signal(os.Interrupt), cmd.Wait()) // the status says more
		if cmd.ProcessState.ExitCode() == exitUnknown && strings.Contains(stdout.String(), "interrupted") {
			return
		}
	}
	t.Error("Ctrl-C always kills the process")
}

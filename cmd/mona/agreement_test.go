package main

// These tests compare the command with "mona -o0", byte for byte.

import (
	"flag"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/selkie-solver/selkie/internal/testbed/oracle"
	"github.com/selkie-solver/selkie/internal/testbed/peer"
	"github.com/selkie-solver/selkie/internal/testbed/programs"
)

var (
	programCount = flag.Uint64("programs", 20, "how many generated programs of each kind to compare with mona, in the full run")
	allFiles     = flag.Bool("all", false, "whether to compare every shared file that mona finishes, and not a sample")
)

// forms are the command lines that clients use.
var forms = []string{"-q", "-q -w", "-q -u -w", "-u -xw", "-gw"}

// A tally counts the outcomes of comparisons.
type tally map[string]int

// compare runs both programs in the working directory.
func (outcomes tally) compare(t *testing.T, flags, ourFile, theirFile string) {
	t.Helper()
	want, status := peer.RunMona(t, ".", append(strings.Fields("-o0 "+flags), theirFile)...)
	if status < 0 {
		outcomes["mona crashed or was too slow"]++ // and our listing may be as endless
		return
	}
	got := run(t, "", flags+" "+ourFile)
	switch {
	case status != 0 && status != got.Status:
		outcomes["only mona refused"]++
	case status != 0:
		outcomes["both refused"]++
	case got.Stdout == want && got.Status == 0:
		outcomes["equal"]++
	case got.Stdout == withoutSetBug(want):
		outcomes["equal but for the bug in a set's value"]++
	case strings.Contains(got.Stderr, "mixes up") || strings.Contains(got.Stderr, "may misread"):
		outcomes["different, with a warning of a bug"]++
	default:
		outcomes["different"]++
		text, _ := os.ReadFile(ourFile)
		t.Errorf("mona %s %s\n%.2000s\n%.3000s", flags, ourFile, text, cmp.Diff(want, got.Stdout))
	}
}

var (
	leastLength = regexp.MustCompile(`of least length \((\d+)\) is:`)
	setValue    = regexp.MustCompile(`^\S+ = \{`)
)

// withoutSetBug drops the element that MONA adds to a set when the next variable is a
// true Boolean.
func withoutSetBug(output string) string {
	lines, length := strings.Split(output, "\n"), ""
	for i, line := range lines {
		if match := leastLength.FindStringSubmatch(line); match != nil {
			length = match[1]
		}
		if setValue.MatchString(line) && strings.HasSuffix(lines[i+1], " = true") {
			lines[i] = strings.NewReplacer("{"+length+"}", "{}", ","+length+"}", "}").Replace(line)
		}
	}
	return strings.Join(lines, "\n")
}

// require fails unless most comparisons were made.
func (outcomes tally) require(t *testing.T) {
	t.Helper()
	t.Log(map[string]int(outcomes))
	all := 0
	for _, n := range outcomes {
		all += n
	}
	if 10*outcomes["equal"] <= 8*all {
		t.Errorf("only %d of %d outputs were equal", outcomes["equal"], all)
	}
}

func seeds() (first, end uint64) {
	if testing.Short() {
		return *oracle.SeedFlag, *oracle.SeedFlag + *programCount/10
	}
	return *oracle.SeedFlag, *oracle.SeedFlag + uint64(oracle.Cases(int(*programCount)))
}

func TestTemporalFormulasAgree(t *testing.T) {
	peer.Mona(t)
	t.Chdir(t.TempDir())
	outcomes := tally{}
	for seed, end := seeds(); seed < end; seed++ {
		writeFile(t, "a.mona", programs.Temporal(seed))
		for _, flags := range forms {
			outcomes.compare(t, flags, "a.mona", "a.mona")
		}
	}
	outcomes.require(t)
}

func TestGeneratedProgramsAgree(t *testing.T) {
	peer.Mona(t)
	t.Chdir(t.TempDir())
	for _, a := range programs.Library {
		peer.AskIn(t, ".", a.Program)
	}
	outcomes := tally{}
	for seed, end := seeds(); seed < end; seed++ {
		// MONA gets each let0 spelled out, and its own file to include.
		ours, ourPart := programs.Generate(seed, false)
		theirs, theirPart := programs.Generate(seed, true)
		writeFile(t, "ours.mona", ours)
		writeFile(t, "part.inc", ourPart)
		writeFile(t, "theirs.mona", strings.ReplaceAll(theirs, "part.inc", "their.inc"))
		writeFile(t, "their.inc", theirPart)
		for _, flags := range forms {
			if flags == "-q" || hasCanonicalStart(ours+ourPart) {
				outcomes.compare(t, flags, "ours.mona", "theirs.mona")
			}
		}
	}
	outcomes.require(t)
}

// hasCanonicalStart reports whether state 0 is "don't care" in all of MONA's automata
// for a program. For a "verify" that depends on how it is written.
func hasCanonicalStart(text string) bool {
	return !strings.Contains(text, "verify") || strings.Contains(text, "m2l-str") || strings.Contains(text, "allpos")
}

func TestCorpusAgrees(t *testing.T) {
	peer.Mona(t)
	dir, entries := peer.Index(t)
	dir = absolute(t, dir)
	t.Chdir(t.TempDir()) // for their exports
	outcomes, stride := tally{}, 12
	if !oracle.Long() {
		stride *= 8
	}
	for i, e := range entries {
		sampled := e.Mona.Within(20*time.Millisecond) && i%stride == 0
		const aboutTrees = "manual/ab1.mona"
		if e.File == aboutTrees || !sampled && !(*allFiles && e.Mona.Within(5*time.Second)) {
			continue
		}
		file := filepath.Join(dir, e.File)
		for _, flags := range forms {
			outcomes.compare(t, flags, file, file)
		}
	}
	outcomes.require(t)
}

func TestClientsAgree(t *testing.T) {
	t.Parallel()
	peer.Mona(t)
	dir, entries := peer.ClientsFolder.Index(t)
	outcomes := tally{}
	for _, e := range entries {
		if !*allFiles && !strings.HasPrefix(e.File, "small-") {
			continue
		}
		file := filepath.Join(dir, e.File)
		for _, flags := range forms {
			outcomes.compare(t, flags, file, file)
		}
	}
	if outcomes["equal"] == 0 {
		t.Error("nothing was compared")
	}
	t.Log(map[string]int(outcomes))
}

func absolute(t *testing.T, name string) string {
	name, err := filepath.Abs(name)
	if err != nil {
		t.Fatal(err)
	}
	return name
}

// cause matches the words of an error that are each program's own.
var cause = regexp.MustCompile(`(\^\n|syntax error|illegal character).*(\nExecution aborted\n)$`)

func TestErrorsAgree(t *testing.T) {
	peer.Mona(t)
	t.Chdir(t.TempDir())
	for _, text := range []string{
		"0 in B;", "\tx =\tB; # note", "A in A;", "var1 x;", "x;", "x & true;", "true & true & x;", "true|x;", "x => true;", "x <=> true;",
		"~x;", "A < x;", "A <= x;", "A > x;", "A >= x;", "A ~= x;", "x = A;", "true = true;", "A = x union A;", `A = x \ A;`, "ex1 y: x;",
		"x = min x;", "empty(x);", "A = {A};", "true + 1 = x;", "assert x;", "var1 y where x;", "pred f() = x;", "let1 y = A in true;",
		"allpos x;", "x = x + x;", "x = x * 2;", "pred f(var1 a) = true; f(1, 2);", "pred f(var1 a) = true; f(A);", "g(1);", "x(1);",
		"x = 1\n\ntrue;", "x = 1", "x ! true;", "true && true;", "var1 in;", "m2l-str;", "x = -1;", "x = 1 % 2;", `"abc`, "true);", "var2 door-open;",
		`include "absent";`, `import("absent", A -> A);`,
	} {
		writeFile(t, "t.mona", "var1 x; var2 A;\n"+text+"\n")
		want, status := peer.RunMona(t, ".", "-q", "t.mona")
		got := run(t, "", "-q t.mona")
		if cause.ReplaceAllString(got.Stdout, "$1$2") != cause.ReplaceAllString(want, "$1$2") || got.Status != status || got.Stderr != "" {
			t.Errorf("%s\ngot %d, %q\n%s\nwant %d\n%s", text, got.Status, got.Stderr, got.Stdout, status, want)
		}
	}
}

func TestFlagsAgree(t *testing.T) {
	peer.Mona(t)
	t.Chdir(t.TempDir())
	writeFile(t, "a.mona", `m2l-str; var0 b; var1 x; var2 S; export("out.dfa", b => x in S); verify "one" 1 in S; verify true;`)
	for _, flags := range []string{
		"-q -n", "-q -w -n", "-n -c -q", "-c -n -q -w", "-xwu", "-gwu", "-xw -c", "-xw -w", "-w -gw", "-gw -xw", "-xw -gw", "-q -u", "-u -gw -c", "-q -p -r",
	} {
		want, _ := peer.RunMona(t, ".", strings.Fields("-o0 "+flags+" a.mona")...)
		want += takeFile(t, "out.dfa")
		got := run(t, "", flags+" a.mona").Stdout + takeFile(t, "out.dfa")
		if diff := cmp.Diff(want, got); diff != "" {
			t.Errorf("mona %s:\n%s", flags, diff)
		}
	}
}

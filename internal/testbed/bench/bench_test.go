package main

import (
	"bytes"
	"encoding/xml"
	"errors"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/selkie-solver/selkie/internal/testbed/peer"
	"github.com/selkie-solver/selkie/ws1s"
)

func took(ms time.Duration, megabytes int64) outcome {
	return outcome{Verdicts: []peer.Verdict{peer.Valid}, Time: ms * time.Millisecond, Memory: megabytes << 20}
}

var timeout = failure(timedOut)

type row = map[solver]outcome

func valid(name string, by row) file {
	return file{Entry: peer.Entry{File: name, Answer: peer.Answer{Verdict: peer.Valid}}, by: by}
}

func newResults(set *set, ours []solver, files ...file) *results {
	return &results{set: set, caps: caps{set.timeout, 8 << 30}, ours: ours, files: files}
}

// sample returns results on the corpus in which every configuration did the same.
func sample() *results {
	same := func(name string, ours, byMona, byGaston, old outcome) file {
		f := valid(name, row{auto: ours, oneCore: ours, explicit: ours, lazy: ours, mona: byMona, gaston: byGaston, baseline: old})
		f.Mona.Time = byMona.Time / 2
		return f
	}
	r := newResults(corpusSet, configs,
		same("hip/a", took(2, 4), took(10, 4), took(5, 0), took(2, 4)),
		same("ltlf/counter-1", timeout, timeout, timeout, timeout),
		same("uabe/b", took(100, 30), took(1600, 60), timeout, took(100, 4)),
		same("uabe/c", took(200, 10), took(200, 20), took(50, 0), took(25, 4)))
	r.batch = row{auto: took(1, 4), baseline: took(2, 4)}
	return r
}

func checkTargets(t *testing.T, r *results, want ...string) {
	t.Helper()
	var got []string
	for _, row := range r.targetTable()[1:] {
		got = append(got, row[3]+": "+row[2])
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}

func TestCorpusTargets(t *testing.T) {
	r := sample()
	r.scaleGaston() // by 2
	checkTargets(t, r,
		"NO: 3 of 4",
		"NO: 0.250 (geometric mean of 2)",
		"yes: at worst 0.250, in `uabe/`",
		"yes: `uabe/c`: 200.0 ms of 350.0 ms allowed",
		"yes: `uabe/c`: 200.0 ms of 220.0 ms allowed",
		"yes: 0.250 (geometric mean of 2)",
		"yes: 0.250 (geometric mean of 2)",
		"yes: 0.500 (geometric mean of 1)",
		"yes: 0.100 (1.0 ms against 10.0 ms)",
		"yes: 0.500 (1.0 ms against 2.0 ms)",
		"NO: at worst timeout, for `ltlf/counter-1`",
		"yes: 1 of 1",
		"yes: 1 of 1",
		"NO: 2.000 (geometric mean of 1)",
		"yes: 3 of 3",
		"NO: 2.000 (geometric mean of 3)")
	losses := table{
		{"File", "default", "MONA", "Gaston"},
		{"uabe/c", "200.0 ms", "200.0 ms", "100.0 ms"},
		{"ltlf/counter-1", "timeout", "timeout", "timeout"},
	}
	if diff := cmp.Diff(losses, r.lossTable(auto)); diff != "" {
		t.Error(diff)
	}
}

func TestAnalysersTargets(t *testing.T) {
	r := newResults(analysersSet, []solver{auto},
		valid("go-bounds/a", row{auto: took(5, 4), z3: took(200, 4), baseline: took(5, 4)}),
		valid("inductive/b", row{auto: timeout, baseline: took(50, 4)}),
		valid("shapes/c", row{auto: took(100, 4), z3: took(400, 4)}),
		valid("shapes/d", row{auto: timeout, z3: timeout}),
		valid("smtlib/e", row{auto: took(900, 4), z3: took(10, 4)}))
	r.batch = row{oneCore: took(50, 4), z3: took(100, 4)}
	checkTargets(t, r,
		"NO: 1 of 2",
		"yes: 2 of 2",
		"NO: 0.500 (50.0 ms against 100.0 ms)",
		"yes: 0.250 (geometric mean of 1)",
		"NO: 1 of 2",
		"NO: 10.000 (geometric mean of 2)")
}

func TestSMTTargets(t *testing.T) {
	r := newResults(smtSet, smtSet.ours,
		valid("integers/quick", row{scripts: took(90, 4), z3: took(10, 4)}),
		valid("integers/slow", row{scripts: took(320, 4), z3: took(10, 4)}),
		valid("quantified/won", row{scripts: took(100, 4), z3: timeout}),
		valid("everyday/open", row{scripts: timeout, z3: timeout}),
		valid("everyday/a-as-words-0", row{scripts: timeout, z3: took(50, 4)}),
		valid("go-words/a", row{scripts: took(5, 4), z3: took(500, 4)}),
		valid("policies/a", row{scripts: took(40, 4), z3: took(200, 4)}),
		valid("regexps/lost", row{scripts: timeout, z3: timeout}))
	r.files[3].Release.Failure = timedOut
	r.batch = row{scripts: took(40, 4), z3: took(100, 4)}
	checkTargets(t, r,
		"yes: 2 of 2",
		"yes: 3 of 3",
		"yes: 0.800 (geometric mean of 2)",
		"NO: 0.800 (geometric mean of 2)",
		"yes: 1 of 1",
		"yes: 0.400 (40.0 ms against 100.0 ms)",
		"NO: 0 of 1",
		"NO: 100.000 (geometric mean of 1)",
		"NO: 1 of 2",
		"yes: 0.200 (geometric mean of 1)",
		"NO: 0.200 (geometric mean of 1)")
}

func TestTreesTargetsAndEvidence(t *testing.T) {
	r := newResults(treesSet, treesSet.ours,
		valid("strand/a", row{auto: took(200, 4), mona: took(1000, 4)}),
		valid("retreet/b", row{auto: took(5, 4), mona: timeout}),
		valid("families/c", row{auto: took(5, 4), mona: timeout}),
		valid("families/d", row{auto: took(5, 4), mona: timeout}),
		valid("families/e", row{auto: timeout, mona: took(200, 4)}))
	for i, source := range []string{"selkie", "published", "model-labelled", "selkie", "mona"} {
		r.files[i].Source = source
	}
	checkTargets(t, r,
		"NO: `families/e`: timeout of 350.0 ms allowed",
		"yes: 0.200 (geometric mean of 1)",
		"NO: 0.200 (geometric mean of 1)",
		"yes: 2 of 2",
		"NO: 2 of 3")
	var got []string
	for _, row := range r.evidenceTable()[1:] {
		got = append(got, row[1]+" "+row[2])
	}
	if diff := cmp.Diff([]string{"1 MONA", "1 published", "1 families/", "1 families/d"}, got); diff != "" {
		t.Error(diff)
	}
}

func TestFrontierTargets(t *testing.T) {
	r := newResults(frontierSet, configs,
		valid("a/kept", row{mona: took(4000, 4), auto: took(1000, 4), oneCore: took(2000, 4), explicit: took(500, 4), lazy: failure(slower)}),
		valid("a/lost", row{mona: timeout, auto: timeout}),
		valid("a/won", row{mona: timeout, auto: took(10, 4), explicit: timeout, lazy: took(10, 4)}),
		valid("a/missed", row{mona: timeout, auto: timeout}),
		valid("cliffs/missed", row{mona: took(20, 4), auto: timeout}))
	for i := 2; i < len(r.files); i++ {
		r.files[i].Release.Failure = timedOut
		r.files[i].Source = "selkie"
	}
	checkTargets(t, r,
		"NO: `cliffs/missed`: timeout of 80.0 ms allowed",
		"yes: 0.250 (geometric mean of 1)",
		"yes: 1 of 2",
		"NO: 1 of 2",
		"yes: 2.000 (geometric mean of 1)",
		"NO: 4.000 (geometric mean of 1)",
		"yes: 1 of 1",
		"-: not measured",
		"-: not measured")
}

func TestAutomataTargets(t *testing.T) {
	r := newResults(automataSet, automataSet.ours,
		valid("clients/a", row{monaListing: took(1000, 4), listing: took(100, 4), drawing: took(2000, 4), oldDrawing: took(2000, 4)}),
		valid("clients/b", row{monaListing: timeout, listing: timeout, drawing: timeout}))
	checkTargets(t, r,
		"yes: 0.100 (geometric mean of 1)",
		"yes: `clients/a`: 100.0 ms of 1.55 s allowed",
		"NO: `clients/a`: 2.00 s of 1.55 s allowed",
		"yes: 1 of 1",
		"yes: 1.000 (geometric mean of 1)")
}

func TestGrowthTargets(t *testing.T) {
	counted := func(steps, megabytes int64) outcome {
		o := took(1, megabytes)
		o.Steps = steps
		return o
	}
	r := newResults(growthSet, growthSet.ours)
	r.growth = []growth{
		{"chain", programs, 1, [2]outcome{took(10, 1), took(300, 1)}},
		{"ladder", calls, 1, [2]outcome{counted(10, 1), counted(110, 25)}},
	}
	r.questions = [2]outcome{counted(1000, 1), counted(50, 1)}
	checkTargets(t, r,
		"NO: at worst 30.0 times, for the chain",
		"yes: at worst 11.0 times, for the ladder",
		"NO: at worst 25.0 times, for the ladder",
		"yes: 0.050 (50 against 1000)")
}

func TestFamiliesAreSatisfiable(t *testing.T) {
	for _, family := range analysersFamilies {
		result, err := family.ask(t.Context(), 5)
		if err != nil || result.Verdict != ws1s.Satisfiable || result.Stats.Steps == 0 {
			t.Errorf("%s: %v after %d steps, error %v", family.name, result.Verdict, result.Stats.Steps, err)
		}
	}
}

func TestDisagreements(t *testing.T) {
	says := func(verdicts ...peer.Verdict) outcome { return outcome{Verdicts: verdicts, Time: 1} }
	open := func(name string, hasModel bool, by row) file {
		return file{Entry: peer.Entry{File: name, Answer: peer.Answer{Verdict: peer.Unknown}, HasModel: hasModel}, by: by}
	}
	r := newResults(corpusSet, configs,
		valid("hip/a", row{auto: says(peer.Valid), lazy: failure(unstable)}),
		open("x/b", true, row{auto: says(peer.Unsatisfiable)}),
		open("x/c", false, row{auto: says(peer.Valid), explicit: says(peer.Satisfiable), lazy: timeout}))
	r.batch = row{auto: says(peer.Satisfiable)}
	want := []string{
		"hip/a: lazy changes its verdict from run to run",
		"x/b: default says unsatisfiable, and the index knows of a model",
		"x/c: explicit says satisfiable, and default says valid",
		"hip/a: in one process with others default says satisfiable, and the index says valid",
	}
	if diff := cmp.Diff(want, r.disagreements()); diff != "" {
		t.Error(diff)
	}
}

func TestCactusHasACurveForEachSolver(t *testing.T) {
	var svg struct {
		Curves []struct {
			Points string `xml:"points,attr"`
		} `xml:"polyline"`
	}
	if err := xml.Unmarshal(sample().cactus(), &svg); err != nil {
		t.Fatal(err)
	}
	var points []int
	for _, c := range svg.Curves {
		points = append(points, len(strings.Fields(c.Points)))
	}
	if want := []int{3, 3, 3, 3, 3, 2}; !slices.Equal(points, want) {
		t.Errorf("the curves have %v points, want %v", points, want)
	}
}

func TestRun(t *testing.T) {
	if testing.Short() {
		t.Skip("builds the command")
	}
	peer.Mona(t)
	peer.Z3(t)
	o := options{
		sets: []*set{corpusSet}, folder: filepath.Join(t.TempDir(), "go-bounds"), configs: configs,
		memory: 1 << 30, repeat: 2, cache: filepath.Join(t.TempDir(), "cache"),
	}
	write := func(name, text string) {
		if err := errors.Join(os.MkdirAll(o.folder, 0o777), os.WriteFile(filepath.Join(o.folder, name), []byte(text), 0o666)); err != nil {
			t.Fatal(err)
		}
	}
	expect := func(wantErr error, texts ...string) {
		t.Helper()
		var out bytes.Buffer
		err := run(t.Context(), o, &out, io.Discard)
		for _, text := range texts {
			if !errors.Is(err, wantErr) || !strings.Contains(out.String(), text) {
				t.Fatalf("error %v; want %v, and %q in\n%s", err, wantErr, text, &out)
			}
		}
	}
	write("a.mona", "var1 x; x > 2;")
	write("a.smt2", "(declare-const x Int) (assert (< x x)) (check-sat)")
	write("refused.mona", "x > 2;")
	write("trees.mona", "ws2s; true;")
	expect(nil, "1 of 1", "about trees")

	write("index.tsv", "file\tverdict\na.mona\tvalid\n")
	o.sets = []*set{corpusSet, analysersSet}
	expect(errWrong, "5 measurements are from the cache",
		"a.mona: mona says satisfiable, and the index says valid",
		"a.mona: lazy says satisfiable, and the index says valid",
		"a.mona: z3 says unsatisfiable", "with others z3 says unsatisfiable")

	write("a.smt2", "(declare-const x Int) (assert (< x x)) (check-sat) (get-model)")
	write("index.tsv", "file\tverdict\tz3_s\na.smt2\tsatisfiable\ttimeout\n")
	o.sets = []*set{smtSet}
	expect(errWrong, "selkie-smt says unsatisfiable", "z3 says unsatisfiable", "The peer is Z3")
	o.quick = true
	expect(errWrong, "| timeout |")
}

func TestCaps(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("memory is capped on Linux only")
	}
	for want, c := range map[string]caps{timedOut: {time.Second / 100, 1 << 40}, outOfMemory: {time.Minute, 1}} {
		got, err := runner{}.median(t.Context(), process{invocation: invocation{read: readJSON}, binary: "sleep", inputs: []string{"60"}, caps: c})
		if err != nil || got.Failure != want {
			t.Errorf("under %v: %v, %v; want %s", c, got, err, want)
		}
	}
}

func TestTailKeepsTheEnd(t *testing.T) {
	var out tail
	for range 40 {
		out.Write(make([]byte, tailBytes/8))
	}
	out.Write([]byte("end"))
	if n := len(out.kept); n < tailBytes || n > 3*tailBytes || !bytes.HasSuffix(out.kept, []byte("end")) {
		t.Errorf("kept %d bytes, which end in %q", n, out.kept[n-3:])
	}
}

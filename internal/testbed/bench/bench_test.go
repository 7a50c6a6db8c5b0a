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
)

func took(ms time.Duration, megabytes int64) outcome {
	return outcome{Verdict: peer.Valid, Time: ms * time.Millisecond, Memory: megabytes << 20}
}

// sample returns results in which every configuration did the same.
func sample() *results {
	timeout := failure("timeout")
	row := func(name string, ours, byMona, byGaston outcome) file {
		return file{
			peer.Entry{File: name, Answer: peer.Answer{Verdict: peer.Valid}, Mona: peer.Record{Time: byMona.Time / 2}},
			map[solver]outcome{auto: ours, oneCore: ours, explicit: ours, lazy: ours, mona: byMona, gaston: byGaston},
		}
	}
	return &results{
		Timeout: 20 * time.Second, Memory: 8 << 30,
		Configs: []solver{auto, oneCore, explicit, lazy},
		Files: []file{
			row("hip/a", took(2, 4), took(10, 4), took(5, 0)),
			row("ltlf/counter-1", timeout, timeout, timeout),
			row("uabe/b", took(100, 30), took(1600, 60), timeout),
			row("uabe/c", took(200, 10), took(200, 20), took(50, 0)),
		},
		Batch:  took(1, 4),
		Growth: []growth{{"chain", 1, [2]outcome{took(10, 1), took(300, 1)}}},
	}
}

func TestTargets(t *testing.T) {
	r := sample()
	r.scaleGaston() // by 2
	var got []string
	for _, row := range r.targetTable()[1:] {
		got = append(got, row[3]+": "+row[2])
	}
	want := []string{
		"NO: 3 of 4",
		"NO: 0.250 (geometric mean of 2)",
		"yes: at worst 0.250, in `uabe/`",
		"yes: `uabe/c`: 200.0 ms of 220.0 ms allowed",
		"yes: 0.250 (geometric mean of 2)",
		"yes: 0.250 (geometric mean of 2)",
		"yes: 0.500 (geometric mean of 1)",
		"yes: 0.100 (1.0 ms against 10.0 ms)",
		"NO: at worst timeout, for `ltlf/counter-1`",
		"NO: at worst 30.0 times, for the chain",
		"yes: 1 of 1",
		"yes: 1 of 1",
		"NO: 2.000 (geometric mean of 1)",
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
	losses := table{
		{"File", "default", "MONA", "Gaston"},
		{"uabe/c", "200.0 ms", "200.0 ms", "100.0 ms"},
		{"ltlf/counter-1", "timeout", "timeout", "timeout"},
	}
	if diff := cmp.Diff(losses, r.lossTable(auto)); diff != "" {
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
	o := options{folder: t.TempDir(), configs: configs, caps: caps{time.Minute, 1 << 30}, repeat: 2, mona: "run"}
	o.save = filepath.Join(t.TempDir(), "run.json")
	write := func(name, text string) {
		if err := os.WriteFile(filepath.Join(o.folder, name), []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	write("a.mona", "var1 x; x > 2;")
	write("refused.mona", "x > 2;")
	write("trees.mona", "ws2s; true;")

	var out bytes.Buffer
	if err := run(t.Context(), o, &out, io.Discard); err != nil || !strings.Contains(out.String(), "1 of 1") {
		t.Fatalf("without an index: %v\n%s", err, &out)
	}

	write("index.tsv", "file\tverdict\na.mona\tvalid\n")
	o.mona, o.save = o.save, ""
	err := run(t.Context(), o, &out, io.Discard)
	for _, s := range []solver{mona, lazy} {
		if want := "a.mona: " + string(s) + " says satisfiable, and the index says valid"; !errors.Is(err, errWrong) || !strings.Contains(out.String(), want) {
			t.Errorf("with a wrong index: %v; want %q in\n%s", err, want, &out)
		}
	}
}

func TestCaps(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("memory is capped on Linux only")
	}
	for want, c := range map[string]caps{"timeout": {time.Second / 100, 1 << 40}, "memory": {time.Minute, 1}} {
		got, err := runner{caps: c}.median(t.Context(), process{[]string{"sleep", "60"}, nil, lastVerdict})
		if err != nil || got != failure(want) {
			t.Errorf("under %v: %v, %v; want %s", c, got, err, want)
		}
	}
}

package main

import (
	"encoding/json"
	"fmt"
	"math"
	"os"
	"slices"
	"time"

	"github.com/selkie-solver/selkie/internal/testbed/peer"
)

const (
	slow         = 100 * time.Millisecond // from here on, a time is not mostly start-up
	large        = 50 << 20               // from here on, memory is not mostly the program
	batchSuite   = "hip"                  // small queries, as a verifier sends them
	growthFactor = 10
)

// results holds all that a run measured.
type results struct {
	Timeout     time.Duration
	Memory      int64
	MonaFrom    string
	GastonScale float64
	Configs     []solver
	Files       []file
	Trees       []string // the files that were left out
	Batch       outcome  // of one process on all of batchSuite
	Growth      []growth
}

type file struct {
	Entry peer.Entry
	By    map[solver]outcome
}

// A growth is a family of programs, run at Size and at growthFactor times that.
type growth struct {
	Name string
	Size int
	Runs [2]outcome
}

func (r *results) save(path string) error {
	data, err := json.Marshal(r)
	if err != nil {
		return err
	}
	return os.WriteFile(path, data, 0o666)
}

func load(path string) (*results, error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	r := new(results)
	return r, json.Unmarshal(data, r)
}

// finished reports whether the solver ran and decided the file.
func (o outcome) finished() bool { return o.Time > 0 && o.Failure == "" && o.Verdict != peer.Refused }

// scaleGaston turns Gaston's recorded times into this machine's, by the ratio of
// mona's total on uabe/ here to its total in the index.
func (r *results) scaleGaston() {
	var here, there time.Duration
	for _, f := range r.where(inSuites("uabe")) {
		if f.By[mona].finished() && f.Entry.Mona.Failure == "" {
			here += f.By[mona].Time
			there += f.Entry.Mona.Time
		}
	}
	r.GastonScale = 1
	if there > 0 {
		r.GastonScale = here.Seconds() / there.Seconds()
	}
	for _, f := range r.Files {
		o := f.By[gaston]
		o.Time = time.Duration(float64(o.Time) * r.GastonScale)
		f.By[gaston] = o
	}
}

type filter func(file) bool

func inSuites(names ...string) filter {
	return func(f file) bool { return slices.Contains(names, suite(f.Entry)) }
}

func decidedBy(s solver) filter { return func(f file) bool { return f.By[s].finished() } }

func missedBy(s solver) filter { return func(f file) bool { return !f.By[s].finished() } }

func slowFor(s solver) filter {
	return func(f file) bool { return f.By[s].finished() && f.By[s].Time >= slow }
}

func largeForMona(f file) bool { return f.By[mona].finished() && f.By[mona].Memory > large }

func wellFormed(f file) bool {
	return f.Entry.Verdict != peer.Refused && f.By[mona].Verdict != peer.Refused
}

// where returns the files that pass all the filters.
func (r *results) where(filters ...filter) []file {
	return slices.DeleteFunc(slices.Clone(r.Files), func(f file) bool {
		return slices.ContainsFunc(filters, func(keep filter) bool { return !keep(f) })
	})
}

func (r *results) suites() []string {
	var names []string
	for _, f := range r.Files {
		names = append(names, suite(f.Entry))
	}
	slices.Sort(names)
	return slices.Compact(names)
}

// cost returns the time of an outcome. One that did not finish is charged the cap.
func (r *results) cost(o outcome) time.Duration {
	if !o.finished() {
		return r.Timeout
	}
	return o.Time
}

// timeRatio returns the geometric mean of s's time over other's, or NaN without files.
func (r *results) timeRatio(files []file, s, other solver) float64 {
	return geometricMean(files, func(f file) float64 { return r.cost(f.By[s]).Seconds() / r.cost(f.By[other]).Seconds() })
}

// memoryRatio is the same for peak memory, over mona's.
func (r *results) memoryRatio(files []file, s solver) float64 {
	return geometricMean(files, func(f file) float64 {
		if !f.By[s].finished() {
			return float64(r.Memory) / float64(f.By[mona].Memory)
		}
		return float64(f.By[s].Memory) / float64(f.By[mona].Memory)
	})
}

func geometricMean(files []file, value func(file) float64) float64 {
	sum := 0.0
	for _, f := range files {
		sum += math.Log(value(f))
	}
	return math.Exp(sum / float64(len(files)))
}

// fasterPeer returns the peer that decided f sooner, if either did.
func (f file) fasterPeer() (solver, bool) {
	m, g := f.By[mona], f.By[gaston]
	if g.finished() && (!m.finished() || g.Time < m.Time) {
		return gaston, true
	}
	return mona, m.finished()
}

// disagreements describes each verdict that differs from the index's, or where
// that has none, from the first solver's that has one.
func (r *results) disagreements() []string {
	var found []string
	for _, f := range r.Files {
		want, source := f.Entry.Verdict, solver("the index")
		for _, s := range append([]solver{mona}, r.Configs...) {
			switch got := f.By[s].Verdict; {
			case f.By[s].Failure == unstable:
				found = append(found, fmt.Sprintf("%s: %s changes its verdict from run to run", f.Entry.File, s))
			case got == peer.Unknown:
			case want == peer.Unknown:
				want, source = got, s
			case got != want:
				found = append(found, fmt.Sprintf("%s: %s says %s, and %s says %s", f.Entry.File, s, got, source, want))
			}
		}
	}
	for _, g := range r.Growth {
		for _, o := range g.Runs {
			if o.Verdict != peer.Unknown && o.Verdict != peer.Satisfiable {
				found = append(found, fmt.Sprintf("the generated %s is satisfiable, and %s says %s", g.Name, auto, o.Verdict))
			}
		}
	}
	return found
}

package main

import (
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/selkie-solver/selkie/internal/testbed/peer"
)

// results holds all that a run measured on one set.
type results struct {
	set         *set
	caps        caps
	quick       bool
	reused      int // outcomes that came from the cache
	gastonScale float64
	peerVersion string
	ours        []solver

	files []file
	trees []string           // the files that were left out
	batch map[solver]outcome // of one process on all of the set's batch suite

	growth    []growth
	questions [2]outcome // of one Solver, in turn
}

// solvers returns the columns, in the order in which they are measured.
func (r *results) solvers() []solver {
	return slices.Concat([]solver{r.set.peer}, r.set.beside, r.ours)
}

// columns returns the solvers that ran on some file.
func (r *results) columns() []solver {
	return slices.DeleteFunc(r.solvers(), func(s solver) bool { return len(r.where(givenTo(s))) == 0 })
}

// scaleGaston turns Gaston's recorded times into this machine's, by the ratio of
// mona's total on uabe/ here to its total in the index.
func (r *results) scaleGaston() {
	var here, there time.Duration
	for _, f := range r.where(inSuites("uabe"), decidedBy(mona)) {
		if f.Mona.Failure == "" {
			here += f.by[mona].Time
			there += f.Mona.Time
		}
	}
	r.gastonScale = 1
	if there > 0 {
		r.gastonScale = here.Seconds() / there.Seconds()
	}
	for _, f := range r.where(decidedBy(gaston)) {
		o := f.by[gaston]
		o.Time = time.Duration(float64(o.Time) * r.gastonScale)
		f.by[gaston] = o
	}
}

func (r *results) suites() []string {
	var names []string
	for _, f := range r.files {
		names = append(names, f.Suite())
	}
	slices.Sort(names)
	return slices.Compact(names)
}

// cost returns the time of an outcome. One that did not finish is charged the cap.
func (r *results) cost(o outcome) time.Duration {
	if !o.finished() {
		return r.caps.time
	}
	return o.Time
}

// timeRatio returns the geometric mean of s's time over other's, or NaN without files.
func (r *results) timeRatio(files []file, s, other solver) float64 {
	return geometricMean(files, func(f file) float64 { return r.cost(f.by[s]).Seconds() / r.cost(f.by[other]).Seconds() })
}

// memoryRatio is the same for peak memory, over the peer's.
func (r *results) memoryRatio(files []file, s solver) float64 {
	return geometricMean(files, func(f file) float64 {
		bytes := f.by[s].Memory
		if !f.by[s].finished() {
			bytes = r.caps.memory
		}
		return float64(bytes) / float64(f.by[r.set.peer].Memory)
	})
}

func geometricMean(files []file, value func(file) float64) float64 {
	sum := 0.0
	for _, f := range files {
		sum += math.Log(value(f))
	}
	return math.Exp(sum / float64(len(files)))
}

// fastest returns the least time in which one of the solvers decided f, if any did.
func (f file) fastest(solvers ...solver) (least time.Duration, decided bool) {
	for _, s := range solvers {
		if o := f.by[s]; o.finished() && (!decided || o.Time < least) {
			least, decided = o.Time, true
		}
	}
	return least, decided
}

// disagreements describes each verdict that the index or another solver contradicts.
func (r *results) disagreements() []string {
	var found []string
	for _, f := range r.files {
		found = append(found, f.disagreements(r.solvers())...)
	}
	batch := r.where(inSuites(r.set.batchSuite))
	for _, s := range r.set.batchBy {
		for i, got := range r.batch[s].Verdicts {
			if f := batch[i]; !f.Allows(got) {
				found = append(found, fmt.Sprintf("%s: in one process with others %s says %s, and the index says %s", f.File, s, got, f.Verdict))
			}
		}
	}
	for _, g := range r.growth {
		for _, o := range g.runs {
			if got := o.verdict(); got != peer.Unknown && got != peer.Satisfiable {
				found = append(found, fmt.Sprintf("the generated %s is satisfiable, and %s says %s", g.name, auto, got))
			}
		}
	}
	return found
}

// disagreements compares each verdict with the index's, or where that has none,
// with that of the first solver that has one.
func (f file) disagreements(solvers []solver) (found []string) {
	want, source := f.Verdict, solver("the index")
	for _, s := range solvers {
		switch got := f.by[s].verdict(); {
		case f.by[s].Failure == unstable:
			found = append(found, fmt.Sprintf("%s: %s changes its verdict from run to run", f.File, s))
		case got == peer.Unknown || got == drawn:
		case f.HasModel && !f.Allows(got):
			found = append(found, fmt.Sprintf("%s: %s says %s, and the index knows of a model", f.File, s, got))
		case want == peer.Unknown:
			want, source = got, s
		case got != want:
			found = append(found, fmt.Sprintf("%s: %s says %s, and %s says %s", f.File, s, got, source, want))
		}
	}
	return found
}

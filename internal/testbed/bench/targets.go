package main

import (
	"fmt"
	"slices"
	"strings"
	"time"
)

// A finding is what was measured for a target. It is empty if the run left out
// the files that the target is about.
type finding struct {
	text string
	met  bool
}

type target struct {
	measure, goal string
	config        solver
	check         func(*results, solver) finding
}

var targets = []target{
	{"Files decided", "every one", auto, allDecided},
	{"Time, where MONA needs 0.1 s or more", "at most 1/5 of MONA's", auto, timeOverMona(1.0 / 5)},
	{"The same, by suite", "ahead in every suite", auto, aheadInEverySuite},
	{"Worst file", "at most twice the faster peer's time, plus 20 ms", auto, worstFile},
	{"Time on one core, same files", "at most 1/3 of MONA's", oneCore, timeOverMona(1.0 / 3)},
	{"Time of `-engine explicit`, same files", "at most MONA's", explicit, timeOverMona(1)},
	{"Peak memory, where MONA uses over 50 MB", "at most MONA's", auto, memoryOverMona},
	{"`hip/` in one process", "at most 1/10 of a `mona` process for each file", auto, batchOverMona},
	{"`reports/`, `ltlf/counter-*`", "under 1 s each", auto, reportsAreQuick},
	{"Growth at ten times the size", "near linear: at most 20 times the time", auto, nearLinear},
	{"`-engine lazy`, the paper's files that Gaston decides", "every one", lazy, coversGaston},
	{"`-engine lazy`, those that it does not", "at least half", lazy, exceedsGaston},
	{"`-engine lazy`, where Gaston needs 0.1 s or more", "at most 1/2 of Gaston's time", lazy, timeOverGaston},
}

var inPaper = inSuites("strand", "uabe", "families")

// share finds whether s decides at least the given part of the files.
func share(files []file, s solver, part float64) finding {
	if len(files) == 0 {
		return finding{}
	}
	n := len(slices.DeleteFunc(slices.Clone(files), missedBy(s)))
	return finding{fmt.Sprintf("%d of %d", n, len(files)), float64(n) >= part*float64(len(files))}
}

// mean finds whether a geometric mean over the files is within a bound.
func mean(files []file, ratio, bound float64) finding {
	if len(files) == 0 {
		return finding{}
	}
	return finding{fmt.Sprintf("%s (geometric mean of %d)", formatRatio(ratio), len(files)), ratio <= bound}
}

func allDecided(r *results, s solver) finding { return share(r.where(wellFormed), s, 1) }

func coversGaston(r *results, s solver) finding {
	return share(r.where(inPaper, decidedBy(gaston)), s, 1)
}

func exceedsGaston(r *results, s solver) finding {
	return share(r.where(inPaper, missedBy(gaston)), s, 0.5)
}

func timeOverMona(bound float64) func(*results, solver) finding {
	return func(r *results, s solver) finding {
		files := r.where(slowFor(mona))
		return mean(files, r.timeRatio(files, s, mona), bound)
	}
}

func timeOverGaston(r *results, s solver) finding {
	files := r.where(inPaper, slowFor(gaston))
	return mean(files, r.timeRatio(files, s, gaston), 0.5)
}

func memoryOverMona(r *results, s solver) finding {
	files := r.where(largeForMona)
	return mean(files, r.memoryRatio(files, s), 1)
}

func aheadInEverySuite(r *results, s solver) (worst finding) {
	highest := 0.0
	for _, name := range r.suites() {
		files := r.where(inSuites(name), slowFor(mona))
		if ratio := r.timeRatio(files, s, mona); len(files) > 0 && ratio > highest {
			highest, worst = ratio, finding{fmt.Sprintf("at worst %s, in `%s/`", formatRatio(ratio), name), ratio < 1}
		}
	}
	return worst
}

func worstFile(r *results, s solver) (worst finding) {
	highest, over := 0.0, 0
	for _, f := range r.Files {
		rival, ok := f.fasterPeer()
		if !ok {
			continue
		}
		allowed := 2*f.By[rival].Time + 20*time.Millisecond
		used := r.cost(f.By[s]).Seconds() / allowed.Seconds()
		if used > 1 || !f.By[s].finished() {
			over++
		}
		if used > highest {
			highest = used
			worst.text = fmt.Sprintf("`%s`: %s of %s allowed", f.Entry.File, f.By[s].duration(), formatTime(allowed))
		}
	}
	if worst.met = over == 0; over > 1 {
		worst.text += fmt.Sprintf("; %d files are over", over)
	}
	return worst
}

func batchOverMona(r *results, _ solver) finding {
	var total time.Duration
	for _, f := range r.where(inSuites(batchSuite)) {
		total += r.cost(f.By[mona])
	}
	if total == 0 {
		return finding{}
	}
	ratio := r.cost(r.Batch).Seconds() / total.Seconds()
	return finding{fmt.Sprintf("%s (%s against %s)", formatRatio(ratio), r.Batch.duration(), formatTime(total)), ratio <= 0.1}
}

func reportsAreQuick(r *results, s solver) (worst finding) {
	var longest time.Duration
	for _, f := range r.Files {
		o := f.By[s]
		if (suite(f.Entry) == "reports" || strings.HasPrefix(f.Entry.File, "ltlf/counter-")) && r.cost(o) > longest {
			longest = r.cost(o)
			worst = finding{fmt.Sprintf("at worst %s, for `%s`", o.duration(), f.Entry.File), o.finished() && o.Time < time.Second}
		}
	}
	return worst
}

func nearLinear(r *results, _ solver) (worst finding) {
	highest := 0.0
	for _, g := range r.Growth {
		if !g.Runs[0].finished() || !g.Runs[1].finished() {
			return finding{"not decided: " + g.Name, false}
		}
		if ratio := g.Runs[1].Time.Seconds() / g.Runs[0].Time.Seconds(); ratio > highest {
			highest, worst = ratio, finding{fmt.Sprintf("at worst %.1f times, for the %s", ratio, g.Name), ratio <= 2*growthFactor}
		}
	}
	return worst
}

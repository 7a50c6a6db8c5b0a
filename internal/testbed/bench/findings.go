package main

import (
	"fmt"
	"slices"
	"time"
)

// A finding is what was measured for a target. It is empty if the run left out
// the files or the solver that the target is about.
type finding struct {
	text string
	met  bool
}

// A check measures one of our solvers against a target.
type check func(*results, solver) finding

// of returns the files that s ran on and that pass the filters.
func (r *results) of(s solver, filters ...filter) []file {
	return r.where(append(slices.Clip(filters), givenTo(s))...)
}

// share finds whether at least the given part of the files pass a filter.
func share(files []file, part float64, passes filter) finding {
	if len(files) == 0 {
		return finding{}
	}
	n := len(slices.DeleteFunc(slices.Clone(files), not(passes)))
	return finding{fmt.Sprintf("%d of %d", n, len(files)), float64(n) >= part*float64(len(files))}
}

// mean words a geometric mean over the files.
func mean(files []file, ratio float64, met bool) finding {
	if len(files) == 0 {
		return finding{}
	}
	return finding{fmt.Sprintf("%s (geometric mean of %d)", formatRatio(ratio), len(files)), met}
}

// decides checks that at least the given part of some files are decided.
func decides(part float64, filters ...filter) check {
	return func(r *results, s solver) finding { return share(r.of(s, filters...), part, decidedBy(s)) }
}

// timeOver bounds the geometric mean of the time over another solver's.
func timeOver(other solver, bound float64, filters ...filter) check {
	return func(r *results, s solver) finding {
		files := r.of(s, filters...)
		ratio := r.timeRatio(files, s, other)
		return mean(files, ratio, ratio <= bound)
	}
}

// keepsUpWith returns the targets of one of our solvers against its earlier release.
func keepsUpWith(old, s solver) []target {
	return []target{
		{"Files that the baseline decides", "every one", s, decides(1, decidedBy(old))},
		{"Time against the baseline", "at most 1.05 of it", s, timeOver(old, 1.05, decidedBy(old))},
	}
}

func memoryOverPeer(r *results, s solver) finding {
	files := r.of(s, largeFor(r.set.peer))
	ratio := r.memoryRatio(files, s)
	return mean(files, ratio, ratio <= 1)
}

func aheadInEverySuite(r *results, s solver) (worst finding) {
	highest := 0.0
	for _, name := range r.suites() {
		files := r.of(s, inSuites(name), slowFor(r.set.peer))
		ratio := r.timeRatio(files, s, r.set.peer)
		if len(files) > 0 && ratio > highest {
			highest = ratio
			worst = finding{fmt.Sprintf("at worst %s, in `%s/`", formatRatio(ratio), name), ratio < 1}
		}
	}
	return worst
}

// worstFile checks that no file takes more than a factor times the time of the
// fastest of some peers, plus some slack.
func worstFile(factor float64, slack time.Duration, peers ...solver) check {
	return func(r *results, s solver) (worst finding) {
		highest, over := 0.0, 0
		for _, f := range r.of(s) {
			theirs, ok := f.fastest(peers...)
			if !ok {
				continue
			}
			allowed := time.Duration(factor*float64(theirs)) + slack
			used := r.cost(f.by[s]).Seconds() / allowed.Seconds()
			if used > 1 || !f.by[s].finished() {
				over++
				used = max(used, 1)
			}
			if used > highest {
				highest = used
				worst.text = fmt.Sprintf("`%s`: %s of %s allowed", f.File, f.by[s].duration(), formatTime(allowed))
			}
		}
		worst.met = over == 0
		if over > 1 {
			worst.text += fmt.Sprintf("; %d files are over", over)
		}
		return worst
	}
}

// eachWithin checks that each of some files is decided in less than a time.
func eachWithin(limit time.Duration, filters ...filter) check {
	return func(r *results, s solver) (worst finding) {
		var longest time.Duration
		for _, f := range r.of(s, filters...) {
			if o := f.by[s]; r.cost(o) > longest {
				longest = r.cost(o)
				worst = finding{fmt.Sprintf("at worst %s, for `%s`", o.duration(), f.File), o.finished() && o.Time < limit}
			}
		}
		return worst
	}
}

// batchOver bounds the time for the batch over that of another solver.
func batchOver(other solver, bound float64) check {
	return func(r *results, s solver) finding { return batchAgainst(r.batch[s], r.batch[other].Time, bound) }
}

// batchOverProcesses bounds it over that of a process of the peer for each file.
func batchOverProcesses(bound float64) check {
	return func(r *results, s solver) finding {
		var total time.Duration
		for _, f := range r.where(inSuites(r.set.batchSuite)) {
			total += r.cost(f.by[r.set.peer])
		}
		return batchAgainst(r.batch[s], total, bound)
	}
}

func batchAgainst(ours outcome, theirs time.Duration, bound float64) finding {
	switch {
	case theirs == 0:
		return finding{}
	case !ours.finished():
		return finding{fmt.Sprintf("%s, against %s", ours.duration(), formatTime(theirs)), false}
	}
	ratio := ours.Time.Seconds() / theirs.Seconds()
	return finding{fmt.Sprintf("%s (%s against %s)", formatRatio(ratio), ours.duration(), formatTime(theirs)), ratio <= bound}
}

func secondCoreGains(factor float64) check {
	return func(r *results, s solver) finding {
		files := r.of(s, isLong)
		gain := r.timeRatio(files, s, auto)
		return mean(files, gain, gain >= factor)
	}
}

// overBestEngine bounds the time over that of the faster single engine.
func overBestEngine(bound float64) check {
	return func(r *results, s solver) finding {
		files := r.of(s, isLong, givenTo(explicit), givenTo(lazy))
		ratio := geometricMean(files, func(f file) float64 {
			return r.cost(f.by[s]).Seconds() / min(r.cost(f.by[explicit]), r.cost(f.by[lazy])).Seconds()
		})
		return mean(files, ratio, ratio <= bound)
	}
}

// confirmedByEngine counts engines that finish. One that differs is a disagreement.
func confirmedByEngine(r *results, s solver) finding {
	return share(r.of(s, unconfirmed, decidedBy(auto)), 1, func(f file) bool {
		_, decided := f.fastest(explicit, lazy)
		return decided
	})
}

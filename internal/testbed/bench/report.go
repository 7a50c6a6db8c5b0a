package main

import (
	"cmp"
	"fmt"
	"io"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/selkie-solver/selkie/internal/testbed/peer"
)

func (r *results) print(w io.Writer, brief bool) {
	fmt.Fprintf(w, "%d files, each under %v and %d MiB, on %s/%s with %d cores and %s.\n",
		len(r.Files), r.Timeout, r.Memory>>20, runtime.GOOS, runtime.GOARCH, runtime.NumCPU(), runtime.Version())
	fmt.Fprintf(w, "Source of MONA's figures: %s. Gaston's are the index's, times %.2f.\n", r.MonaFrom, r.GastonScale)
	fmt.Fprint(w, "A ratio is ws1s over the peer. A run that did not finish counts as the cap.\n\n")
	if len(r.Trees) > 0 {
		fmt.Fprintf(w, "Left out, as programs about trees, which ws1s refuses: %s.\n\n", strings.Join(r.Trees, ", "))
	}
	if !brief {
		r.fileTable().print(w, "Files", "")
	}
	for _, s := range r.Configs {
		r.suiteTable(s).print(w, "Suites: "+string(s),
			"Totals are over the files that both decide. Ratios are geometric means: over the files that\n"+
				"MONA decides, over those where it needs 0.1 s or more (slow), and where it uses over 50 MB.")
	}
	r.lossTable(r.Configs[0]).print(w, "Where a peer is faster: "+string(r.Configs[0]),
		fmt.Sprintf("Files that are not decided, and losses of more than %v.", noise))
	r.growthTable().print(w, "Growth", "")
	r.targetTable().print(w, "Targets", "")
	wrong := r.disagreements()
	for _, line := range wrong {
		fmt.Fprintln(w, "- WRONG:", line)
	}
	if len(wrong) == 0 {
		fmt.Fprintln(w, "All verdicts agree.")
	}
}

func (r *results) fileTable() table {
	t := table{{"File", "Verdict", "Gaston", "MONA", "Memory"}}
	for _, s := range r.Configs {
		t[0] = append(t[0], string(s), "Memory", "Ratio")
	}
	for _, f := range r.Files {
		verdict := f.Entry.Verdict
		if verdict == peer.Unknown {
			verdict = f.By[r.Configs[0]].Verdict
		}
		row := []string{f.Entry.File, string(verdict), f.By[gaston].duration(), f.By[mona].duration(), f.By[mona].megabytes()}
		for _, s := range r.Configs {
			ratio := "-"
			if f.By[s].finished() && f.By[mona].finished() {
				ratio = formatRatio(r.timeRatio([]file{f}, s, mona))
			}
			row = append(row, f.By[s].duration(), f.By[s].megabytes(), ratio)
		}
		t = append(t, row)
	}
	return t
}

func (r *results) suiteTable(s solver) table {
	t := table{{"Suite", "Files", "Decided", "By MONA", "By Gaston", "Total", "MONA's", "Time ratio", "Slow files", "Their ratio", "Memory ratio"}}
	add := func(name string, in filter) {
		count := func(keep filter) string { return strconv.Itoa(len(r.where(in, keep))) }
		var ours, theirs time.Duration
		for _, f := range r.where(in, decidedBy(s), decidedBy(mona)) {
			ours += f.By[s].Time
			theirs += f.By[mona].Time
		}
		t = append(t, []string{
			name, count(wellFormed), count(decidedBy(s)), count(decidedBy(mona)), count(decidedBy(gaston)),
			formatTime(ours), formatTime(theirs), formatRatio(r.timeRatio(r.where(in, decidedBy(mona)), s, mona)),
			count(slowFor(mona)), formatRatio(r.timeRatio(r.where(in, slowFor(mona)), s, mona)),
			formatRatio(r.memoryRatio(r.where(in, largeForMona), s)),
		})
	}
	for _, name := range r.suites() {
		add(name, inSuites(name))
	}
	add("all", inSuites(r.suites()...))
	return t
}

// noise is how much the time to start a process varies.
const noise = 3 * time.Millisecond

func (r *results) lossTable(s solver) table {
	loss := func(f file) time.Duration {
		rival, _ := f.fasterPeer()
		return r.cost(f.By[s]) - r.cost(f.By[rival])
	}
	files := r.where(wellFormed, func(f file) bool { return !f.By[s].finished() || loss(f) > noise })
	slices.SortStableFunc(files, func(a, b file) int { return cmp.Compare(loss(b), loss(a)) })
	t := table{{"File", string(s), "MONA", "Gaston"}}
	for _, f := range files {
		t = append(t, []string{f.Entry.File, f.By[s].duration(), f.By[mona].duration(), f.By[gaston].duration()})
	}
	return t
}

func (r *results) growthTable() table {
	t := table{{"Family", "Size", "Time", "Memory", "Size", "Time", "Memory"}}
	for _, g := range r.Growth {
		t = append(t, []string{
			g.Name,
			strconv.Itoa(g.Size), g.Runs[0].duration(), g.Runs[0].megabytes(),
			strconv.Itoa(growthFactor * g.Size), g.Runs[1].duration(), g.Runs[1].megabytes(),
		})
	}
	return t
}

func (r *results) targetTable() table {
	t := table{{"Measure", "Target", "Measured", "Met"}}
	for _, goal := range targets {
		var found finding
		if slices.Contains(r.Configs, goal.config) {
			found = goal.check(r, goal.config)
		}
		met := "NO"
		if found.text == "" {
			found.text, met = "not measured", "-"
		} else if found.met {
			met = "yes"
		}
		t = append(t, []string{goal.measure, goal.goal, found.text, met})
	}
	return t
}

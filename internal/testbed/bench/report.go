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
	r.printMethod(w)
	if !brief {
		r.fileTable().print(w, "Files", "")
	}
	for _, s := range r.ours {
		r.suiteTable(s).print(w, "Suites: "+string(s),
			"Totals are over the files that both decide. Ratios are geometric means: over the files that the\n"+
				"peer decides, over those where it needs 0.1 s or more (slow), and where it uses over 50 MiB.")
	}
	for _, s := range r.ours {
		if s == r.ours[0] || !slices.Contains(configs, s) {
			r.lossTable(s).print(w, "Where a peer is faster: "+string(s),
				fmt.Sprintf("Files that are not decided, and losses of more than %v.", noise))
		}
	}
	r.growthTable().print(w, "Growth", "Where there are steps, the memory is what the library counts, and else what is resident.")
	r.targetTable().print(w, "Targets", "")
	r.evidenceTable().print(w, "What the verdicts rest on", "Each file that we decide counts once, for the first of these that holds.")
	wrong := r.disagreements()
	for _, line := range wrong {
		fmt.Fprintln(w, "- WRONG:", line)
	}
	if len(wrong) == 0 {
		fmt.Fprintln(w, "No verdict is contradicted.")
	}
	fmt.Fprintln(w)
}

func (r *results) printMethod(w io.Writer) {
	fmt.Fprintf(w, "# The set %s\n\n", r.set.name)
	fmt.Fprintf(w, "Each run is under %v and %d MiB, on %s/%s with %d cores and %s.\n",
		r.caps.time, r.caps.memory>>20, runtime.GOOS, runtime.GOARCH, runtime.NumCPU(), runtime.Version())
	if len(r.files) > 0 {
		fmt.Fprintf(w, "There are %d files. A ratio is ours over the peer's. A run that did not finish counts as the cap.\n", len(r.files))
	}
	if slices.Contains(r.columns(), gaston) {
		fmt.Fprintf(w, "Gaston's times are the index's, times %.2f.\n", r.gastonScale)
	}
	if r.peerVersion != "" {
		fmt.Fprintf(w, "The peer is %s.\n", r.peerVersion)
	}
	if r.quick && len(r.files) > 0 {
		fmt.Fprintln(w, "A quick run: a peer is not run where the index has it fail, a run of 0.1 s or more")
		fmt.Fprintln(w, "is not repeated, and only the runs that a target needs were made.")
	}
	if r.reused > 0 {
		fmt.Fprintf(w, "%d measurements are from the cache.\n", r.reused)
	}
	if len(r.trees) > 0 {
		fmt.Fprintf(w, "Left out, as programs about trees: %s.\n", strings.Join(r.trees, ", "))
	}
	fmt.Fprintln(w)
}

func (r *results) fileTable() table {
	t := table{{"File", "Verdict"}}
	columns := r.columns()
	for _, s := range columns {
		t[0] = append(t[0], s.title(), "Memory")
		if slices.Contains(r.ours, s) {
			t[0] = append(t[0], "Ratio")
		}
	}
	for _, f := range r.files {
		verdict := f.Verdict
		if verdict == peer.Unknown {
			verdict = f.by[r.ours[0]].verdict()
		}
		row := []string{f.File, string(verdict)}
		for _, s := range columns {
			row = append(row, f.by[s].duration(), f.by[s].bytes())
			switch {
			case !slices.Contains(r.ours, s):
			case f.by[s].finished() && f.by[r.set.peer].finished():
				row = append(row, formatRatio(r.timeRatio([]file{f}, s, r.set.peer)))
			default:
				row = append(row, "-")
			}
		}
		t = append(t, row)
	}
	return t
}

// peers returns the other people's solvers that have figures.
func (r *results) peers() []solver {
	return slices.DeleteFunc(r.columns(), func(s solver) bool { return s.tool() == oldWs1s || slices.Contains(r.ours, s) })
}

func (r *results) suiteTable(s solver) table {
	them, peers := r.set.peer, r.peers()
	t := table{{"Suite", "Files", "Decided"}}
	for _, p := range peers {
		t[0] = append(t[0], "By "+p.title())
	}
	t[0] = append(t[0], "Total", them.title()+"'s", "Time ratio", "Slow files", "Their ratio", "Memory ratio")
	add := func(name string, in filter) {
		if len(r.of(s, in)) == 0 {
			return
		}
		count := func(keep filter) string { return strconv.Itoa(len(r.of(s, in, keep))) }
		row := []string{name, count(wellFormed), count(decidedBy(s))}
		for _, p := range peers {
			row = append(row, count(decidedBy(p)))
		}
		var ours, theirs time.Duration
		for _, f := range r.of(s, in, decidedBy(s), decidedBy(them)) {
			ours += f.by[s].Time
			theirs += f.by[them].Time
		}
		t = append(t, append(row,
			formatTime(ours), formatTime(theirs), formatRatio(r.timeRatio(r.of(s, in, decidedBy(them)), s, them)),
			count(slowFor(them)), formatRatio(r.timeRatio(r.of(s, in, slowFor(them)), s, them)),
			formatRatio(r.memoryRatio(r.of(s, in, largeFor(them)), s))))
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
	peers := r.peers()
	loss := func(f file) time.Duration {
		theirs, ok := f.fastest(peers...)
		if !ok {
			theirs = r.caps.time
		}
		return r.cost(f.by[s]) - theirs
	}
	files := r.of(s, wellFormed, func(f file) bool { return !f.by[s].finished() || loss(f) > noise })
	slices.SortStableFunc(files, func(a, b file) int { return cmp.Compare(loss(b), loss(a)) })
	t := table{{"File", string(s)}}
	for _, p := range peers {
		t[0] = append(t[0], p.title())
	}
	for _, f := range files {
		row := []string{f.File, f.by[s].duration()}
		for _, p := range peers {
			row = append(row, f.by[p].duration())
		}
		t = append(t, row)
	}
	return t
}

func (r *results) targetTable() table {
	t := table{{"Measure", "Target", "Measured", "Met"}}
	for _, goal := range r.set.targets {
		found := goal.check(r, goal.of)
		met := "NO"
		switch {
		case found.text == "":
			found.text, met = "not measured", "-"
		case found.met:
			met = "yes"
		}
		t = append(t, []string{goal.measure, goal.goal, found.text, met})
	}
	return t
}

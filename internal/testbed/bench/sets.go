package main

// This file says what is measured, and what the project aims at.

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/selkie-solver/selkie/internal/testbed/peer"
)

// A set is some folders of programs, the solvers that run on them, and targets.
type set struct {
	name    string
	folders []peer.Folder // none if the formulas are generated
	timeout time.Duration

	peer   solver   // what ratios are taken against
	ours   []solver // nil for those of -configs
	beside []solver // further columns

	// The files of batchSuite are also given to one process of each of batchBy.
	batchSuite string
	batchBy    []solver

	// needs reports whether a target reads the outcome of s on f, given those so
	// far. A -quick run leaves out the rest. If nil, all are read.
	needs func(f file, s solver) bool

	targets []target
}

// A target is a bound on something that a run measures.
type target struct {
	measure, goal string
	of            solver
	check         check
}

var sets = []*set{corpusSet, analysersSet, frontierSet, automataSet, growthSet}

var corpusSet = &set{
	name:       "corpus",
	folders:    []peer.Folder{peer.CorpusFolder},
	timeout:    20 * time.Second,
	peer:       mona,
	beside:     []solver{gaston, baseline},
	batchSuite: "hip",
	batchBy:    []solver{auto, baseline},
	needs: func(f file, s solver) bool {
		return s == auto || slowFor(mona)(f) || s == lazy && inPaper(f)
	},
	targets: []target{
		{"Files decided", "every one", auto, decides(1, wellFormed)},
		{"Time, where MONA needs 0.1 s or more", "at most 1/5 of MONA's", auto, timeOver(mona, 1.0/5, slowFor(mona))},
		{"The same, by suite", "ahead in every suite", auto, aheadInEverySuite},
		{"Worst file against MONA", nearPeerGoal, auto, nearPeer},
		{"Worst file against both peers", "at most twice the faster one's time, plus 20 ms", auto, worstFile(2, 20*time.Millisecond, mona, gaston)},
		{"Time on one core, where MONA needs 0.1 s or more", "at most 1/3 of MONA's", oneCore, timeOver(mona, 1.0/3, slowFor(mona))},
		{"Time of `-engine explicit`, same files", "at most MONA's", explicit, timeOver(mona, 1, slowFor(mona))},
		{"Peak memory, where MONA uses over 50 MiB", "at most MONA's", auto, memoryOverPeer},
		{"Time against the baseline", "at most 1.1 of it", auto, timeOver(baseline, 1.1, decidedBy(baseline))},
		{"`hip/` in one process", "at most 1/10 of a `mona` process for each file", auto, batchOverProcesses(0.1)},
		{"The same against the baseline", "at most 2/3 of it", auto, batchOver(baseline, 2.0/3)},
		{"`reports/`, `ltlf/counter-*`", "under 1 s each", auto, eachWithin(time.Second, named("reports/", "ltlf/counter-"))},
		{"`-engine lazy`, the paper's files that Gaston decides", "every one", lazy, decides(1, inPaper, decidedBy(gaston))},
		{"`-engine lazy`, those that it does not", "at least half", lazy, decides(0.5, inPaper, not(decidedBy(gaston)))},
		{"`-engine lazy`, where Gaston needs 0.1 s or more", "at most 1/2 of Gaston's time", lazy, timeOver(gaston, 0.5, inPaper, slowFor(gaston))},
	},
}

var inPaper = inSuites("strand", "uabe", "families")

const nearPeerGoal = "at most 1.5 times MONA's time, plus 50 ms"

func nearPeer(r *results, s solver) finding {
	return worstFile(1.5, 50*time.Millisecond, r.set.peer)(r, s)
}

var analysersSet = &set{
	name:       "analysers",
	folders:    []peer.Folder{peer.AnalysersFolder},
	timeout:    5 * time.Second,
	peer:       z3,
	batchSuite: "go-bounds",
	batchBy:    []solver{oneCore, z3},
	needs:      func(_ file, s solver) bool { return s == auto },
	targets: []target{
		{"`go-bounds/` and `inductive/` decided", "every one", auto, decides(1, inSuites("go-bounds", "inductive"))},
		{"Other files that Z3 decides", "every one", auto, decides(1, not(inSuites("go-bounds")), decidedBy(z3))},
		{"`go-bounds/` in one process, on one core", "at most one `z3` process with push and pop", oneCore, batchOver(z3, 1)},
		{"The same", "toward 1/3 of it", oneCore, batchOver(z3, 1.0/3)},
		{"`shapes/` and `smtlib/`, where Z3 needs 0.1 s or more", "at most Z3's time", auto, timeOver(z3, 1, inSuites("shapes", "smtlib"), slowFor(z3))},
	},
}

var frontierSet = &set{
	name:    "frontier",
	folders: []peer.Folder{peer.FrontierFolder},
	timeout: 10 * time.Second,
	peer:    mona,
	needs: func(f file, s solver) bool {
		switch s {
		case auto:
			return true
		case oneCore:
			return decidedBy(auto)(f) && f.by[auto].Time >= long/2 // two cores at most halve a time
		}
		return isLong(f) || decidedBy(auto)(f) && unconfirmed(f)
	},
	targets: []target{
		{"Worst file", nearPeerGoal, auto, nearPeer},
		{"Time, where MONA needs 0.1 s or more", "at most 1/3 of MONA's", auto, timeOver(mona, 1.0/3, slowFor(mona))},
		{"Files that the index has us miss, outside `cliffs/`", "at least half decided", auto, decides(0.5, not(decidedByRelease), not(inSuites("cliffs")))},
		{"Files that the index has us decide", "every one", auto, decides(1, decidedByRelease)},
		{"Two cores against one, on files over a second", "at least 1.4 times as fast", oneCore, secondCoreGains(1.4)},
		{"One core, same files", "at most 1.5 times the best single engine", oneCore, overBestEngine(1.5)},
		{"Verdicts that no other solver confirms", "each found by a single engine too", explicit, confirmedByEngine},
	},
}

var automataSet = &set{
	name:    "automata",
	folders: []peer.Folder{peer.ClientsFolder, peer.CorpusFolder},
	timeout: 10 * time.Second,
	peer:    monaListing,
	ours:    []solver{listing, drawing},
	needs:   func(f file, _ solver) bool { return decidedBy(monaListing)(f) },
	targets: []target{
		{"`cmd/mona`, where MONA needs 0.1 s or more", "at most 1/3 of MONA's", listing, timeOver(monaListing, 1.0/3, slowFor(monaListing))},
		{"`cmd/mona`, worst file", nearPeerGoal, listing, nearPeer},
		{"`ws1s -dot`, worst file", nearPeerGoal, drawing, nearPeer},
	},
}

var growthSet = &set{
	name:    "growth",
	timeout: 20 * time.Second,
	ours:    []solver{auto},
	targets: []target{
		{"Time at ten times the size", "at most 20 times", auto, nearLinear(programs, elapsed)},
		{"Steps of the analysers' families", "at most 20 times", auto, nearLinear(calls, steps)},
		{"Their memory", "at most 20 times", auto, nearLinear(calls, memory)},
		{"An unrelated question under 2,000 assertions", "under 1/10 of the first one's steps", auto, secondQuestion(0.1)},
	},
}

// choose returns the items with the names in a comma-separated list, in the order of items.
func choose[T any](list string, items []T, nameOf func(T) string) ([]T, error) {
	if list == "all" {
		return items, nil
	}
	names := strings.Split(list, ",")
	for _, name := range names {
		if !slices.ContainsFunc(items, func(item T) bool { return nameOf(item) == name }) {
			return nil, fmt.Errorf("nothing is called %q", name)
		}
	}
	return slices.DeleteFunc(slices.Clone(items), func(item T) bool { return !slices.Contains(names, nameOf(item)) }), nil
}

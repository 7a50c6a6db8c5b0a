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
	name      string
	folders   []peer.Folder // none if the formulas are generated
	extension string        // of the files in a folder without an index, if not .mona
	timeout   time.Duration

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

var sets = []*set{corpusSet, analysersSet, frontierSet, smtSet, treesSet, automataSet, growthSet}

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
	targets: append([]target{
		{"Files decided", "every one", auto, decides(1, wellFormed)},
		{"Time, where MONA needs 0.1 s or more", "at most 1/5 of MONA's", auto, timeOver(mona, 1.0/5, slowFor(mona))},
		{"The same, by suite", "ahead in every suite", auto, aheadInEverySuite},
		{"Worst file against MONA", nearPeerGoal, auto, nearPeer},
		{"Worst file against both peers", "at most twice the faster one's time, plus 20 ms", auto, worstFile(2, 20*time.Millisecond, mona, gaston)},
		{"Time on one core, where MONA needs 0.1 s or more", "at most 1/3 of MONA's", oneCore, timeOver(mona, 1.0/3, slowFor(mona))},
		{"Time of `-engine explicit`, same files", "at most MONA's", explicit, timeOver(mona, 1, slowFor(mona))},
		{"Peak memory, where MONA uses over 50 MiB", "at most MONA's", auto, memoryOverPeer},
		{"`hip/` in one process", "at most 1/10 of a `mona` process for each file", auto, batchOverProcesses(0.1)},
		{"The same against the baseline", "at most 1.05 of it", auto, batchOver(baseline, 1.05)},
		{"`reports/`, `ltlf/counter-*`", "under 1 s each", auto, eachWithin(time.Second, named("reports/", "ltlf/counter-"))},
		{"`-engine lazy`, the paper's files that Gaston decides", "every one", lazy, decides(1, inPaper, decidedBy(gaston))},
		{"`-engine lazy`, those that it does not", "at least half", lazy, decides(0.5, inPaper, not(decidedBy(gaston)))},
		{"`-engine lazy`, where Gaston needs 0.1 s or more", "at most 1/2 of Gaston's time", lazy, timeOver(gaston, 0.5, inPaper, slowFor(gaston))},
	}, keepsUpWith(baseline, auto)...),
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
	beside:     []solver{baseline},
	batchSuite: "go-bounds",
	batchBy:    []solver{oneCore, z3},
	needs:      func(_ file, s solver) bool { return s == auto },
	targets: append([]target{
		{"`go-bounds/` and `inductive/` decided", "every one", auto, decides(1, inSuites("go-bounds", "inductive"))},
		{"Other files that Z3 decides", "every one", auto, decides(1, not(inSuites("go-bounds")), decidedBy(z3))},
		{"`go-bounds/` in one process, on one core", "at most 0.4 of one `z3` process with push and pop", oneCore, batchOver(z3, 0.4)},
		{"`shapes/` and `smtlib/`, where Z3 needs 0.1 s or more", "at most Z3's time", auto, timeOver(z3, 1, inSuites("shapes", "smtlib"), slowFor(z3))},
	}, keepsUpWith(baseline, auto)...),
}

var frontierSet = &set{
	name:    "frontier",
	folders: []peer.Folder{peer.FrontierFolder},
	timeout: 10 * time.Second,
	peer:    mona,
	beside:  []solver{baseline},
	needs: func(f file, s solver) bool {
		switch s {
		case auto:
			return true
		case oneCore:
			return decidedBy(auto)(f) && f.by[auto].Time >= long/2 // two cores at most halve a time
		}
		return isLong(f) || decidedBy(auto)(f) && unconfirmed(f)
	},
	targets: append([]target{
		{"Worst file", nearPeerGoal, auto, nearPeer},
		{"Time, where MONA needs 0.1 s or more", "at most 1/3 of MONA's", auto, timeOver(mona, 1.0/3, slowFor(mona))},
		{"Files that the index has us miss, outside `cliffs/`", "at least half decided", auto, decides(0.5, not(decidedByRelease), not(inSuites("cliffs")))},
		{"Files that the index has us decide", "every one", auto, decides(1, decidedByRelease)},
		{"Two cores against one, on files over a second", "at least 1.4 times as fast", oneCore, secondCoreGains(1.4)},
		{"One core, same files", "at most 1.5 times the best single engine", oneCore, overBestEngine(1.5)},
		{"Verdicts that no other solver confirms", "each found by a single engine too", explicit, confirmedByEngine},
	}, keepsUpWith(baseline, auto)...),
}

var smtSet = &set{
	name:       "smt",
	folders:    []peer.Folder{peer.SMTFolder},
	extension:  ".smt2",
	timeout:    5 * time.Second,
	peer:       z3,
	ours:       []solver{scripts},
	batchSuite: "go-words",
	batchBy:    []solver{scripts, z3},
	targets: []target{
		{"Integers: files that Z3 decides", "95%", scripts, decides(0.95, aboutIntegers, decidedBy(z3))},
		{"Integers: files that the index has us decide", "every one", scripts, decides(1, aboutIntegers, decidedByRelease)},
		{"Integers: time, where either needs 0.1 s or more", "at most Z3's", scripts, timeOverZ3(1, aboutIntegers)},
		{"The same", "toward half of it", scripts, timeOverZ3(0.5, aboutIntegers)},
		{"`go-words/` decided", "every one", scripts, decides(1, inSuites("go-words"))},
		{"`go-words/` in one process with push and pop", "at most half of Z3's time", scripts, batchOver(z3, 0.5)},
		{"Other words: files that Z3 decides", "95%", scripts, decides(0.95, aboutWords, decidedBy(z3))},
		{"Other words: time, where either needs 0.1 s or more", "at most Z3's", scripts, timeOverZ3(1, aboutWords)},
		{"Patterns: files that Z3 decides, or the index has us decide", "every one", scripts, decides(1, aboutPatterns, either(decidedBy(z3), decidedByRelease))},
		{"Patterns: time, where either needs 0.1 s or more", "at most 1/3 of Z3's", scripts, timeOverZ3(1.0/3, aboutPatterns)},
		{"The same", "toward 1/10 of it", scripts, timeOverZ3(0.1, aboutPatterns)},
	},
}

func aboutWords(f file) bool {
	return f.Suite() == "words" || f.Suite() == "everyday" && strings.Contains(f.File, "-as-words-")
}

func aboutIntegers(f file) bool {
	return inSuites("integers", "quantified", "differences", "everyday")(f) && !aboutWords(f)
}

var aboutPatterns = inSuites("regexps", "policies", "patterns")

func timeOverZ3(bound float64, about filter) check {
	return timeOver(z3, bound, about, slowForEither(scripts, z3))
}

var treesSet = &set{
	name:    "trees",
	folders: []peer.Folder{peer.TreesFolder},
	timeout: 10 * time.Second,
	peer:    mona,
	ours:    []solver{auto},
	targets: []target{
		{"Worst file", nearPeerGoal, auto, nearPeer},
		{"Time outside `families/` and `basic/`, where MONA needs 0.1 s or more", "at most 1/4 of MONA's", auto, timeOver(mona, 0.25, realTrees, slowFor(mona))},
		{"The same", "toward 1/10 of it", auto, timeOver(mona, 0.1, realTrees, slowFor(mona))},
		{"`retreet/` and `strand/` decided", "every one", auto, decides(1, inSuites("retreet", "strand"))},
		{"`families/` decided", "50 of 52", auto, decides(0.96, inSuites("families"))},
	},
}

var realTrees = not(inSuites("families", "basic"))

var automataSet = &set{
	name:    "automata",
	folders: []peer.Folder{peer.ClientsFolder, peer.CorpusFolder},
	timeout: 10 * time.Second,
	peer:    monaListing,
	ours:    []solver{listing, drawing},
	beside:  []solver{oldDrawing},
	needs:   func(f file, _ solver) bool { return decidedBy(monaListing)(f) },
	targets: append([]target{
		{"`cmd/mona`, where MONA needs 0.1 s or more", "at most 1/3 of MONA's", listing, timeOver(monaListing, 1.0/3, slowFor(monaListing))},
		{"`cmd/mona`, worst file", nearPeerGoal, listing, nearPeer},
		{"`ws1s -dot`, worst file", nearPeerGoal, drawing, nearPeer},
	}, keepsUpWith(oldDrawing, drawing)...),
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

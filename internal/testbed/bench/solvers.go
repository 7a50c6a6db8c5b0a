package main

import (
	"bytes"
	"encoding/json"
	"slices"

	"github.com/selkie-solver/selkie/internal/testbed/peer"
)

// A solver names a column of the results: a peer, or a way to run our commands.
type solver string

const (
	mona        solver = "mona"
	monaListing solver = "mona -w"
	z3          solver = "z3"
	gaston      solver = "gaston" // never run: its times are the index's
	baseline    solver = "baseline"
	oldDrawing  solver = "baseline -dot"

	auto     solver = "default"
	oneCore  solver = "one-core"
	explicit solver = "explicit"
	lazy     solver = "lazy"
	listing  solver = "cmd/mona -w"
	drawing  solver = "ws1s -dot"
	scripts  solver = "selkie-smt"
)

// configs lists the ways to run ws1s that -configs chooses from.
var configs = []solver{auto, oneCore, explicit, lazy}

// A tool is a binary.
type tool string

const (
	ourWs1s   tool = "ws1s"
	ourMona   tool = "our mona"
	ourSMT    tool = "selkie-smt"
	theirMona tool = "mona"
	theirZ3   tool = "z3"
	oldWs1s   tool = "baseline"
)

// An invocation says how to run a solver, and how to read a verdict for each
// question in what it prints.
type invocation struct {
	tool       tool
	flags, env []string
	read       func(stdout []byte) []peer.Verdict
}

var invocations = map[solver]invocation{
	mona:        {theirMona, []string{"-q"}, nil, readMona},
	monaListing: {theirMona, []string{"-q", "-u", "-w"}, nil, readMona},
	z3:          {theirZ3, nil, nil, readSMT},
	baseline:    {oldWs1s, []string{"-json"}, nil, readJSON},
	oldDrawing:  {oldWs1s, []string{"-dot"}, nil, readDOT},

	auto:     {ourWs1s, []string{"-json"}, nil, readJSON},
	oneCore:  onOneCore("auto"),
	explicit: onOneCore("explicit"),
	lazy:     onOneCore("lazy"),
	listing:  {ourMona, []string{"-q", "-u", "-w"}, nil, readMona},
	drawing:  {ourWs1s, []string{"-dot"}, nil, readDOT},
	scripts:  {ourSMT, nil, nil, readSMT},
}

// onOneCore sets GOMAXPROCS too, which holds the garbage collector to that core.
func onOneCore(engine string) invocation {
	return invocation{ourWs1s, []string{"-json", "-cores", "1", "-engine", engine}, []string{"GOMAXPROCS=1"}, readJSON}
}

func readMona(stdout []byte) []peer.Verdict {
	return []peer.Verdict{peer.ParseMona(string(stdout)).Verdict}
}

// readSMT skips errors, since public files set options of other solvers, and ask for
// models that do not exist. A solver that skips an assertion is caught by its verdict.
func readSMT(stdout []byte) []peer.Verdict {
	return slices.DeleteFunc(peer.ParseZ3(string(stdout)), func(v peer.Verdict) bool { return v == peer.Refused })
}

// speaksSMT reports whether t reads SMT-LIB. Its exit status then tells of errors that
// readSMT skips.
func (t tool) speaksSMT() bool { return t == theirZ3 || t == ourSMT }

func (s solver) tool() tool { return invocations[s].tool }

func readJSON(stdout []byte) (verdicts []peer.Verdict) {
	for line := range bytes.Lines(stdout) {
		var answer struct{ Verdict peer.Verdict }
		if json.Unmarshal(line, &answer) != nil {
			return nil
		}
		verdicts = append(verdicts, answer.Verdict)
	}
	return verdicts
}

// drawn stands for the verdict of a run that prints an automaton and gives none.
const drawn peer.Verdict = "drawn"

func readDOT(stdout []byte) []peer.Verdict {
	if !bytes.HasSuffix(stdout, []byte("}\n")) {
		return nil
	}
	return []peer.Verdict{drawn}
}

func (s solver) title() string {
	switch s {
	case mona, monaListing:
		return "MONA"
	case z3:
		return "Z3"
	case gaston:
		return "Gaston"
	case auto, oneCore, explicit, lazy:
		return "ws1s " + string(s)
	}
	return string(s)
}

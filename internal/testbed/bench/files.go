package main

import (
	"cmp"
	"errors"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/selkie-solver/selkie/internal/testbed/peer"
)

// A file is a program, and how each solver did on it.
type file struct {
	peer.Entry
	path string // absolute
	twin string // the path of the same question in SMT-LIB, if there is one
	by   map[solver]outcome
}

// recorded returns the outcome that the index holds for a solver.
func (f file) recorded(r peer.Record) outcome {
	switch r.Failure {
	case peer.NotRun:
		return outcome{}
	case "":
		return outcome{Verdicts: []peer.Verdict{f.Verdict}, Time: r.Time, Memory: r.Memory}
	}
	return failure(r.Failure)
}

// recordOf returns how a peer did when the index was made.
func (f file) recordOf(s solver) peer.Record {
	switch {
	case s.tool() == theirMona:
		return f.Mona
	case s == z3:
		return f.Z3
	}
	return peer.Record{Failure: peer.NotRun}
}

// inputFor returns the path of f in the language of a solver, or "" if it has none.
func (f file) inputFor(s solver) string {
	if s.tool().speaksSMT() {
		return f.twin
	}
	return f.path
}

var treeHeader = regexp.MustCompile(`(?m)^\s*(ws2s|m2l-tree)\s*;`)

// listFiles returns the files of a set that the options select. From a set about
// words it sets apart the programs in a logic of trees.
func listFiles(o options, set *set) (files []file, trees []string, err error) {
	dirs := []string{o.folder}
	if o.folder == "" {
		dirs = nil
		for _, folder := range set.folders {
			dirs = append(dirs, folder.Dir())
		}
	}
	for _, dir := range dirs {
		all, err := filesIn(dir, cmp.Or(set.extension, ".mona"))
		if err != nil {
			return nil, nil, err
		}
		for _, f := range slices.DeleteFunc(all, func(f file) bool { return !o.selects(f, set) }) {
			text, err := os.ReadFile(f.path)
			switch {
			case err != nil:
				return nil, nil, err
			case set != treesSet && treeHeader.Match(text):
				trees = append(trees, f.File)
			default:
				files = append(files, f)
			}
		}
	}
	if len(files) == 0 {
		return nil, nil, errors.New("no file is selected")
	}
	return files, trees, nil
}

// filesIn lists the programs in dir. One outside any suite gets dir's name for one.
func filesIn(dir, extension string) ([]file, error) {
	dir, err := filepath.Abs(dir)
	if err != nil {
		return nil, err
	}
	entries, err := peer.List(dir, extension)
	var files []file
	for _, e := range entries {
		f := file{Entry: e, path: filepath.Join(dir, filepath.FromSlash(e.File)), by: map[solver]outcome{}}
		if !strings.Contains(f.File, "/") {
			f.File = filepath.Base(dir) + "/" + f.File
		}
		twin := strings.TrimSuffix(f.path, extension) + ".smt2"
		if _, err := os.Stat(twin); err == nil {
			f.twin = twin
		}
		files = append(files, f)
	}
	return files, err
}

func (o options) selects(f file, set *set) bool {
	switch {
	case o.suites != "" && !slices.Contains(strings.Split(o.suites, ","), f.Suite()):
		return false
	case o.match != nil && !o.match.MatchString(f.File):
		return false
	}
	return !o.slow || !f.recordOf(set.peer).Within(slow-1)
}

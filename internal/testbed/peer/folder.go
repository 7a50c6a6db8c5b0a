package peer

import (
	"errors"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"strings"
	"testing"
)

// A Folder is a collection of programs that is kept outside the module.
type Folder string

// The folders.
const (
	CorpusFolder    Folder = "corpus"    // the benchmarks of MONA, Gaston and their users
	AnalysersFolder Folder = "analysers" // what program analysers ask, most with a twin in SMT-LIB
	FrontierFolder  Folder = "frontier"  // hard for Selkie, for MONA or for both
	ClientsFolder   Folder = "clients"   // written by tools that read whole automata; it has no index
	FaultsFolder    Folder = "faults"    // inputs that are known to go wrong or to take long
	TreesFolder     Folder = "trees"     // programs in the logics of trees
	SMTFolder       Folder = "smt"       // integers, machine words and patterns, in SMT-LIB
)

// Dir returns where f is expected: $SELKIE_CORPUS for the corpus and so on, or
// else shared/corpus beside the module that holds the working directory.
func (f Folder) Dir() string {
	dir := os.Getenv(f.variable())
	if dir == "" {
		dir = filepath.Join(ModuleRoot(), "..", "shared", string(f))
	}
	return dir
}

func (f Folder) variable() string { return "SELKIE_" + strings.ToUpper(string(f)) }

// Index returns the path of f and its programs. Without the folder it skips the
// test, or fails it if CI=true.
func (f Folder) Index(t testing.TB) (dir string, entries []Entry) {
	t.Helper()
	dir = f.Dir()
	if _, err := os.Stat(dir); err != nil {
		absent(t, "no "+string(f)+" (set "+f.variable()+" to its folder)", err)
	}
	entries, err := List(dir, ".mona")
	if err != nil {
		t.Fatal(err)
	}
	return dir, entries
}

// Index is CorpusFolder.Index.
func Index(t testing.TB) (dir string, entries []Entry) {
	t.Helper()
	return CorpusFolder.Index(t)
}

// Corpus returns the path of the corpus, as [Index] does.
func Corpus(t testing.TB) string {
	t.Helper()
	dir, _ := Index(t)
	return dir
}

// List returns the entries of the index in dir. Without an index it returns an
// entry of unknown verdict for each file below dir that has the extension.
func List(dir, extension string) ([]Entry, error) {
	entries, err := ReadIndex(dir)
	if !errors.Is(err, fs.ErrNotExist) {
		return entries, err
	}
	err = fs.WalkDir(os.DirFS(dir), ".", func(name string, _ fs.DirEntry, err error) error {
		if path.Ext(name) == extension {
			entries = append(entries, entry(map[string]string{"file": name}))
		}
		return err
	})
	return entries, err
}

// ModuleRoot returns the nearest folder at or above the working directory that
// has a go.mod, or "." if there is none.
func ModuleRoot() string {
	dir, err := os.Getwd()
	for err == nil && dir != filepath.Dir(dir) {
		if _, err := os.Stat(filepath.Join(dir, "go.mod")); err == nil {
			return dir
		}
		dir = filepath.Dir(dir)
	}
	return "."
}

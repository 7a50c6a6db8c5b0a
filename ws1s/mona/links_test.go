package mona_test

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/selkie-solver/selkie/ws1s"
	"github.com/selkie-solver/selkie/ws1s/mona"
)

// system hands every path below a folder to the system, as it is.
type system string

func (dir system) Open(name string) (fs.File, error) { return os.Open(string(dir) + "/" + name) }

// opener hides all methods of a file system but Open.
type opener struct{ fs.FS }

// linkedFolder returns a folder in which real/ has the right files, and the top has
// wrong ones of the same names.
func linkedFolder(t *testing.T) string {
	if runtime.GOOS == "windows" {
		t.Skip(`Windows itself cleans ".." as text`)
	}
	automaton := func(formula string) string {
		p, err := mona.Parse(t.Context(), "a", []byte(`var2 A; export("a", `+formula+`);`))
		var text string
		err = errors.Join(err, p.Export(t.Context(), func(_ string, data []byte) error {
			text = string(data)
			return nil
		}))
		if err != nil {
			t.Fatal(err)
		}
		return text
	}
	dir := t.TempDir()
	err := errors.Join(
		os.CopyFS(dir, files(
			"lib.mona", "false;",
			"a.dfa", automaton("0 notin A"),
			"real/lib.mona", "true;",
			"real/a.dfa", automaton("0 in A"),
			"real/sub/main.mona", `include "../lib.mona";`,
			"real/sub/lib.mona", `include "../lib.mona";`)),
		os.Symlink("real/sub", dir+"/link"),
		os.Symlink("link", dir+"/twice"),
		os.Symlink("../link", dir+"/real/back"),
		os.Symlink("loop", dir+"/loop"),
		os.Symlink(filepath.Join(dir, "real/sub"), dir+"/absolute"))
	if err != nil {
		t.Fatal(err)
	}
	return dir
}

// A file system may refuse a path through a link, but no other file takes its place.
func TestPathsThroughLinks(t *testing.T) {
	t.Parallel()
	dir := linkedFolder(t)
	_, readsLinks := os.DirFS(dir).(interface{ ReadLink(string) (string, error) })
	for _, c := range []struct {
		name, text string
		inDirFS    bool // whether os.DirFS can reach the files
	}{
		{"real/sub/main.mona", `include "../lib.mona";`, true},
		{"link/main.mona", `include "../lib.mona";`, readsLinks},
		{"link/../main.mona", `include "lib.mona";`, readsLinks},
		{"main.mona", `include "link/main.mona";`, readsLinks},
		{"main.mona", `include "twice/./../lib.mona";`, readsLinks},
		{"main.mona", `include "real/back/../../real//lib.mona";`, readsLinks},
		{"main.mona", `include "absolute/../lib.mona";`, false},
		{"lib.mona", `include "link/../lib.mona";`, readsLinks}, // which is no cycle
		{"main.mona", `var2 S; import("link/../a.dfa", A -> S) <=> 0 in S;`, readsLinks},
		{"main.mona", `var2 S; import("a.dfa", A -> S) <=> ~import("link/../a.dfa", A -> S);`, readsLinks},
	} {
		for _, in := range []struct {
			fsys    fs.FS
			reaches bool
		}{
			{system(dir), true},
			{os.DirFS(dir), c.inDirFS},
			{opener{os.DirFS(dir)}, strings.HasPrefix(c.name, "real/")},
		} {
			p, err := mona.Parse(t.Context(), c.name, []byte(c.text), mona.WithFS(in.fsys))
			if (err == nil) != in.reaches {
				t.Errorf("%s in %s of a %T: the error is %v", c.text, c.name, in.fsys, err)
			}
			if err != nil {
				continue
			}
			if report, err := p.Decide(t.Context()); report.Verdict != ws1s.Valid {
				t.Errorf("%s in %s of a %T: got %v, %v", c.text, c.name, in.fsys, report.Verdict, err)
			}
		}
	}
}

func TestPathsThatLeadNowhere(t *testing.T) {
	t.Parallel()
	dir := linkedFolder(t)
	for _, c := range []struct {
		fsys fs.FS
		name string
	}{
		{os.DirFS(dir), "loop/../lib.mona"},
		{system(dir), "loop/../lib.mona"},
		{system(dir), "absent/../lib.mona"},
		{system(dir), "a.dfa/../lib.mona"},
	} {
		_, err := mona.Parse(t.Context(), "main.mona", []byte(`include "`+c.name+`";`), mona.WithFS(c.fsys))
		if err == nil || !strings.Contains(err.Error(), "cannot include") {
			t.Errorf("%s in a %T: got %v", c.name, c.fsys, err)
		}
	}
}

func TestFolderOfTheProgramNeedNotExist(t *testing.T) {
	t.Parallel()
	_, err := mona.Parse(t.Context(), "absent/main.mona", []byte(`include "../lib";`), mona.WithFS(files("lib", "true;")))
	if err != nil {
		t.Error(err)
	}
}

func TestExportsThroughLinks(t *testing.T) {
	t.Parallel()
	const text = `var0 b; export("a", b) & export("link/../a", b) & export("real/../a", b);`
	p, err := mona.Parse(t.Context(), "main.mona", []byte(text), mona.WithFS(system(linkedFolder(t))))
	if want := []string{"a", "link/../a"}; !slices.Equal(p.Exports(), want) {
		t.Errorf("got %q, %v; want %q", p.Exports(), err, want)
	}
}

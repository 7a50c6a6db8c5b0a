package host

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestFilesAreReadWhole(t *testing.T) {
	files, name := Files{Context: t.Context()}, filepath.Join(t.TempDir(), "a")
	if _, err := files.Open(name); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("for an absent file: got %v", err)
	}
	for _, size := range []int{0, 1, 512, 100_000} {
		// The file grows after it is opened.
		want := strings.Repeat("x", size+size/2)
		errBefore := os.WriteFile(name, []byte(want[:size]), 0o666)
		f, err := files.Open(name)
		if err := errors.Join(errBefore, err, os.WriteFile(name, []byte(want), 0o666)); err != nil {
			t.Fatal(err)
		}
		got, err := io.ReadAll(f)
		if err := errors.Join(err, f.Close()); err != nil || string(got) != want {
			t.Errorf("got %d of %d bytes, %v", len(got), len(want), err)
		}
	}
}

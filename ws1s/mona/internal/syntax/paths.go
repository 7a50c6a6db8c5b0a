package syntax

// A path cannot be cleaned as text. If lib is a link to vendor/v2, then the system
// takes lib/../base.inc for vendor/base.inc, and not for base.inc. Yet most file
// systems of Go refuse every path with "..". So each "dir/.." is looked into:
//
//	dir is a plain folder                    the two cancel
//	else, if the file system accepts ".."    they stay, and it resolves them
//	else, if dir is a link                   its target takes its place
//	else                                     they cancel, as in a file system without folders
//
// Where the target of a link is out of reach they stay too, so the file is refused.

import (
	"io/fs"
	"path"
	"runtime"
	"slices"
	"strings"

	"github.com/selkie-solver/selkie/internal/budget"
)

const (
	// maxLinks is the most links to follow for one path. Linux has the same limit.
	maxLinks = 40
	// openSteps is the cost of one request to a file system.
	openSteps = 256

	onWindows = runtime.GOOS == "windows"
)

// A linkFS is a file system that tells about its links, as [os.DirFS] does from Go 1.25 on.
type linkFS interface {
	Lstat(name string) (fs.FileInfo, error)
	ReadLink(name string) (string, error)
}

// beside returns the path that name stands for in the text of a file.
func beside(file, name string, windows bool) string {
	if root, _ := cutRoot(name, windows); root != "" {
		return name
	}
	root, rest := cutRoot(file, windows)
	dir, _ := path.Split(rest)
	return root + dir + name
}

// cutRoot splits a path after its root, which is empty if the path is relative.
// Both parts have slashes for separators.
func cutRoot(name string, windows bool) (root, rest string) {
	if windows {
		name = strings.ReplaceAll(name, `\`, "/")
	}
	length := 0
	switch {
	case windows && strings.HasPrefix(name, "//"): // a server's share
		length = len("//")
	case strings.HasPrefix(name, "/"):
		length = len("/")
	case windows && strings.Index(name, ":/") == 1:
		length = len("C:/")
	case windows && strings.Index(name, ":") == 1: // the working directory of a drive
		length = len("C:")
	}
	return name[:length], name[length:]
}

// CleanPath returns a short path to the file that name leads to in fsys, which may be nil.
func CleanPath(b *budget.Budget, fsys fs.FS, name string) string {
	root, rest := cutRoot(name, onWindows)
	var done []string
	links := 0
	for todo := strings.Split(rest, "/"); len(todo) > 0; {
		b.Step(1)
		element := todo[0]
		todo = todo[1:]
		last := len(done) - 1
		switch {
		case element == "" || element == ".":
		case element != ".." || last < 0 || done[last] == "..":
			done = append(done, element)
		default:
			b.Step(len(done))
			target, replaced := standIn(b, fsys, root+strings.Join(done, "/"))
			switch {
			case !replaced || links == maxLinks:
				done = append(done, element)
			case target == "":
				done = done[:last]
			default:
				links++
				done = done[:last]
				todo = slices.Concat(strings.Split(target, "/"), []string{element}, todo)
			}
		}
	}
	if root == "" && len(done) == 0 {
		return "."
	}
	return root + strings.Join(done, "/")
}

// standIn says what becomes of "dir/..". If it is to be replaced, then the target
// is that of the link dir, or empty if the two cancel.
func standIn(b *budget.Budget, fsys fs.FS, dir string) (target string, replaced bool) {
	if fsys == nil {
		return "", true
	}
	b.Step(openSteps)
	mode := typeOf(b, fsys, dir)
	switch {
	case mode == fs.ModeDir:
		return "", true
	case acceptsDots(fsys):
		return "", false
	case mode != fs.ModeSymlink:
		return "", true
	}
	links, ok := fsys.(linkFS)
	if !ok {
		return "", false
	}
	target, err := links.ReadLink(dir)
	root, target := cutRoot(target, onWindows)
	return target, err == nil && root == "" && target != ""
}

// typeOf returns the type of a file without following it, or 0 if fsys does not tell.
func typeOf(b *budget.Budget, fsys fs.FS, name string) fs.FileMode {
	if links, ok := fsys.(linkFS); ok {
		info, err := links.Lstat(name)
		if err != nil {
			return 0
		}
		return info.Mode().Type()
	}
	dir, base := path.Split(name)
	if dir != "/" {
		dir = strings.TrimSuffix(dir, "/")
	}
	if dir == "" {
		dir = "."
	}
	entries, _ := fs.ReadDir(fsys, dir)
	b.Step(len(entries))
	for _, entry := range entries {
		if entry.Name() == base {
			return entry.Type()
		}
	}
	return 0
}

// acceptsDots reports whether fsys opens paths that [fs.ValidPath] refuses.
func acceptsDots(fsys fs.FS) bool {
	_, err := fs.Stat(fsys, "./.")
	return err == nil
}

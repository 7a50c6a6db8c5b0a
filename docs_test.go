package selkie_test

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// A block is the Go code between two fences of a page.
type block struct {
	page string
	line int // of the first line of code
	code string
}

func goBlocks(page, text string) []block {
	var blocks []block
	inside := false
	for i, line := range strings.Split(text, "\n") {
		switch fence := strings.TrimSpace(line); {
		case fence == "```go":
			inside, blocks = true, append(blocks, block{page: page, line: i + 2})
		case fence == "```":
			inside = false
		case inside:
			blocks[len(blocks)-1].code += line + "\n"
		}
	}
	return blocks
}

// prelude is what a block that is not a whole program may take for granted.
const prelude = `package block

import (
	"context"
	"errors"
	"fmt"
	"log"
	"os"
	"time"

	"github.com/selkie-solver/selkie/automata"
	"github.com/selkie-solver/selkie/mtbdd"
	"github.com/selkie-solver/selkie/term"
	"github.com/selkie-solver/selkie/ws1s"
	"github.com/selkie-solver/selkie/ws1s/array"
	"github.com/selkie-solver/selkie/ws1s/bitvec"
	"github.com/selkie-solver/selkie/ws1s/linear"
	"github.com/selkie-solver/selkie/ws1s/mona"
	"github.com/selkie-solver/selkie/ws2s"
)

var (
	_, _, _, _, _ = errors.New, fmt.Print, log.Print, os.Exit, time.Now

	_ *automata.DFA
	_ mtbdd.Diagram
	_ term.Term
	_ ws1s.Formula
	_ *array.Array
	_ *bitvec.Word
	_ *linear.Int
	_ *mona.Program
	_ ws2s.Formula
)

func _(ctx context.Context) {
`

// source returns a file whose errors the compiler reports at the page's lines.
func (b block) source() string {
	code := fmt.Sprintf("//line %s:%d\n%s", b.page, b.line, b.code)
	if strings.HasPrefix(b.code, "package ") {
		return code
	}
	return prelude + code + "}\n"
}

// compile builds each block as a package of a module that depends on this one.
func compile(t *testing.T, blocks []block) (output []byte, err error) {
	t.Helper()
	if testing.Short() {
		t.Skip("runs the compiler")
	}
	root, err := os.Getwd()
	if err != nil {
		t.Fatal(err)
	}
	const module = "github.com/selkie-solver/selkie"
	sums, err := os.ReadFile("go.sum")
	if err != nil {
		t.Fatal(err)
	}
	files := map[string]string{
		"go.sum": string(sums),
		"go.mod": fmt.Sprintf("module docs\ngo 1.24\nrequire %s v0.0.0\nreplace %[1]s => %q\n", module, root),
	}
	for i, b := range blocks {
		files[fmt.Sprintf("block%d/block.go", i)] = b.source()
	}
	dir := t.TempDir()
	for name, text := range files {
		path := filepath.Join(dir, name)
		if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	build := exec.Command("go", "build", "-mod=mod", "./...")
	build.Dir = dir
	return build.CombinedOutput()
}

func TestCodeInDocsCompiles(t *testing.T) {
	t.Parallel()
	pages, err := filepath.Glob("docs/*.md")
	if err != nil {
		t.Fatal(err)
	}
	var blocks []block
	for _, page := range append(pages, "README.md") {
		text, err := os.ReadFile(page)
		if err != nil {
			t.Fatal(err)
		}
		blocks = append(blocks, goBlocks(filepath.ToSlash(page), string(text))...)
	}
	if len(blocks) == 0 {
		t.Fatal("the docs have no Go code")
	}
	if out, err := compile(t, blocks); err != nil {
		t.Errorf("%v\n%s", err, out)
	}
}

func TestBrokenCodeInDocsIsLocated(t *testing.T) {
	t.Parallel()
	const page = "Text\n```sh\nnot Go\n```\n```go\n_ = ctx\nws1s.Not(ws1s.Empty())\n```\n"
	out, err := compile(t, goBlocks("page.md", page))
	if err == nil || !strings.Contains(string(out), "page.md:7") {
		t.Errorf("want an error at page.md:7, got %v\n%s", err, out)
	}
}

package mona

import (
	"context"
	"io/fs"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/ws1s/mona/internal/syntax"
	"github.com/selkie-solver/selkie/ws1s/mona/internal/translate"
)

// The limits of the reader. Past one, it returns an [*Error] that names it.
const (
	// MaxSize is the most bytes in a program with all that it includes, and in
	// each automaton that it imports.
	MaxSize = 256 << 20
	// MaxNesting is the deepest nesting of parentheses, quantifiers and operators.
	MaxNesting = 250_000
)

// MaxConstant is the largest constant that MONA reads, and so that [Format] writes.
// MONA's integers wrap around beyond it. The reader goes on, with a warning, up to
// 2^62 or the largest int, whichever is less.
const MaxConstant = 1<<31 - 1

// An Option changes how a program is read. A later option overrides an earlier
// one of its kind, and the zero Option changes nothing.
type Option struct{ apply func(*config) }

type config struct {
	fsys   fs.FS
	memory int64
}

// WithFS lets a program include and import the files of fsys.
//
// As in MONA, an included path is relative to the file that includes it, and
// an imported one to the working directory, which is the root of fsys. Paths
// are cleaned, and ".." after a link leads to the folder above its target. A
// path that is absolute or starts with ".." is passed on, and so is one with
// ".." after a link that fsys cannot read or that is absolute. A file system
// that keeps the rules of [fs.ValidPath] refuses those; to allow them, pass one
// whose Open does.
func WithFS(fsys fs.FS) Option { return Option{func(c *config) { c.fsys = fsys }} }

// WithMemoryLimit bounds the bytes that reading holds, beyond which it fails
// with [ws1s.ErrMemoryLimit]. The default is [ws1s.DefaultMemoryLimit]. Where
// the context has a limit too, the smaller holds.
func WithMemoryLimit(bytes int64) Option {
	return Option{func(c *config) { c.memory = bytes }}
}

// Parse reads the program in src. Its name, with slashes, is for errors and for
// the paths that it includes. It can reach no file unless [WithFS] is given.
//
// The error is an [*Error], or wraps [ws1s.ErrMemoryLimit] or the error of ctx.
func Parse(ctx context.Context, name string, src []byte, opts ...Option) (*Program, error) {
	c := newConfig(ctx, nil, opts)
	return read(budget.New(ctx, c.memory), c.fsys, name, func() []byte { return src })
}

// Load is [Parse] for the named file of fsys, which also serves as [WithFS].
func Load(ctx context.Context, fsys fs.FS, name string, opts ...Option) (*Program, error) {
	c := newConfig(ctx, fsys, opts)
	b := budget.New(ctx, c.memory)
	return read(b, c.fsys, name, func() []byte {
		src, err := syntax.ReadFile(b, fsys, name)
		if err != nil {
			budget.Stop(syntax.Unreadable(name, err))
		}
		return src
	})
}

func newConfig(ctx context.Context, fsys fs.FS, opts []Option) config {
	c := config{fsys: fsys, memory: budget.MemoryOf(ctx)}
	for _, o := range opts {
		if o.apply != nil {
			o.apply(&c)
		}
	}
	return c
}

func read(b *budget.Budget, fsys fs.FS, name string, source func() []byte) (*Program, error) {
	var p *Program
	err := budget.Run(func() {
		b.Poll()
		text := syntax.Parse(b, fsys, name, source())
		p = newProgram(text, translate.Program(b, fsys, text))
	})
	return p, publish(err)
}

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
	// MaxConstant is the largest constant, also while it is computed. MONA's
	// integers wrap around beyond it.
	MaxConstant = 1<<31 - 1
)

// An Option changes how a program is read. A later option overrides an earlier
// one of its kind, and the zero Option changes nothing.
type Option struct{ apply func(*config) }

type config struct {
	fsys   fs.FS
	budget *budget.Budget
}

// WithFS lets a program include and import the files of fsys.
//
// As in MONA, an included path is relative to the file that includes it, and
// an imported one to the working directory, which is the root of fsys. Paths
// are cleaned, but one that is absolute or starts with ".." is passed on. A
// file system that keeps the rules of [fs.ValidPath] refuses those; to allow
// them, pass one whose Open does.
func WithFS(fsys fs.FS) Option { return Option{func(c *config) { c.fsys = fsys }} }

// WithMemoryLimit bounds the bytes that reading holds, beyond which it fails
// with [ws1s.ErrMemoryLimit]. The default is [ws1s.DefaultMemoryLimit].
func WithMemoryLimit(bytes int64) Option {
	return Option{func(c *config) { c.budget = budget.New(c.budget.Context, bytes) }}
}

// Parse reads the program in src. Its name, with slashes, is for errors and for
// the paths that it includes. It can reach no file unless [WithFS] is given.
//
// The error is an [*Error], or wraps [ws1s.ErrMemoryLimit] or the error of ctx.
func Parse(ctx context.Context, name string, src []byte, opts ...Option) (*Program, error) {
	return read(config{budget: budget.Of(ctx)}, opts, name, func(config) []byte { return src })
}

// Load is [Parse] for the named file of fsys, which also serves as [WithFS].
func Load(ctx context.Context, fsys fs.FS, name string, opts ...Option) (*Program, error) {
	return read(config{fsys, budget.Of(ctx)}, opts, name, func(c config) []byte {
		src, err := syntax.ReadFile(c.budget, fsys, name)
		if err != nil {
			budget.Stop(syntax.Unreadable(name, err))
		}
		return src
	})
}

func read(c config, opts []Option, name string, source func(config) []byte) (*Program, error) {
	for _, o := range opts {
		if o.apply != nil {
			o.apply(&c)
		}
	}
	var p *Program
	err := budget.Run(func() {
		c.budget.Poll()
		tree := syntax.Parse(c.budget, c.fsys, name, source(c))
		p = newProgram(translate.Program(c.budget, c.fsys, tree), tree.Warnings)
	})
	return p, publish(err)
}

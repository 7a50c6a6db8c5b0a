package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"time"

	"github.com/selkie-solver/selkie/automata"
	"github.com/selkie-solver/selkie/cmd/internal/host"
	"github.com/selkie-solver/selkie/ws1s"
	"github.com/selkie-solver/selkie/ws1s/mona"
)

// An answer is what became of a file, or of one "verify" declaration in it.
type answer struct {
	name string // of the file, or the title of the declaration
	vars ws1s.Vars
	tree *mona.Tree // of a program about trees
	mona.Report
	examples []*ws1s.Model // with -examples; not nil if they were listed
	err      error         // why there is no verdict: a limitError, or a refusal
	elapsed  time.Duration

	verify    []*answer
	warnings  []*mona.Error
	unwritten int      // exports that were not allowed
	dot       [][]byte // with -dot
}

// A limitError says what stopped the work on a file that was not at fault.
type limitError string

func (e limitError) Error() string { return string(e) }

func (a *answer) refused() bool { return a.err != nil && !errors.As(a.err, new(limitError)) }

func (a *answer) verdict() string {
	switch {
	case a.refused():
		return "error"
	case a.err != nil:
		return "unknown"
	}
	return a.Verdict.String()
}

func (a *answer) exitStatus() int {
	for _, part := range append([]*answer{a}, a.verify...) {
		if part.refused() {
			return exitRefused
		} else if part.err != nil {
			return exitUnknown
		}
	}
	return exitDecided
}

// answer does all the work on the file at an index of c.files, within its limits.
func (c *command) answer(ctx context.Context, index int) *answer {
	start := time.Now()
	if c.timeout > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, c.timeout)
		defer cancel()
	}
	ctx = automata.WithMemoryLimit(ctx, c.memory)
	a := &answer{name: c.files[index]}
	opts := []ws1s.Option{
		ws1s.WithEngine(c.engine), ws1s.WithMemoryLimit(c.memory), ws1s.WithCores(c.cores),
		ws1s.WithProgress(c.status.reporter(index, a.name, start)),
	}
	if c.shortest {
		opts = append(opts, ws1s.WithShortestModel())
	}

	p, err := mona.Load(ctx, host.Files{Context: ctx, Streams: map[string]io.Reader{stdinName: c.stdin}}, filepath.ToSlash(a.name))
	if err == nil {
		a.warnings = p.Warnings
		err = cmp.Or(c.refuseForTrees(p), c.export(ctx, a, p, opts))
	}
	switch {
	case err != nil:
	case c.dot:
		a.dot, err = c.draw(ctx, p, opts)
	default:
		err = c.decide(ctx, a, p, opts)
	}
	a.err, a.elapsed = c.classify(err), time.Since(start)
	if p != nil && !c.dot && !a.refused() {
		for _, goal := range p.Verify {
			start, part := time.Now(), &answer{name: goal.Title}
			part.err = c.classify(c.decide(ctx, part, goal, opts))
			part.elapsed = time.Since(start)
			a.verify = append(a.verify, part)
		}
	}
	return a
}

// decide gives a the verdict of p, and the examples that were asked for.
func (c *command) decide(ctx context.Context, a *answer, p *mona.Program, opts []ws1s.Option) (err error) {
	a.vars, a.tree = p.Vars, p.Tree
	a.Report, err = p.Decide(ctx, opts...)
	if err != nil || c.examples == 0 {
		return err
	}
	a.examples = []*ws1s.Model{}
	if a.Example == nil {
		return nil
	}
	var bytes int64
	for m, err := range p.Examples(ctx, append(slices.Clip(opts), ws1s.WithStats(&a.Stats))...) {
		if err != nil {
			return err
		}
		bytes += modelBytes(m, a.vars)
		if bytes > c.memory {
			return ws1s.ErrMemoryLimit
		}
		a.examples = append(a.examples, m)
		if len(a.examples) == c.examples {
			break
		}
	}
	return nil
}

// modelBytes estimates the memory of a model.
func modelBytes(m *ws1s.Model, vars ws1s.Vars) int64 {
	const fixedBytes, variableBytes, runBytes = 512, 192, 32
	bytes := fixedBytes + variableBytes*int64(len(vars))
	for _, v := range vars {
		if s, ok := v.(*ws1s.SetVar); ok {
			for range m.Runs(s) {
				bytes += runBytes
			}
		}
	}
	return bytes
}

// classify words a limit in terms of the flag that sets it.
func (c *command) classify(err error) error {
	switch {
	case errors.Is(err, context.Canceled):
		return limitError("interrupted")
	case errors.Is(err, context.DeadlineExceeded):
		return limitError(fmt.Sprintf("time limit reached (-timeout %v)", c.timeout))
	case errors.Is(err, ws1s.ErrMemoryLimit):
		return limitError(fmt.Sprintf("%v (-memory %s)", err, host.FormatSize(c.memory)))
	}
	return err
}

func (c *command) export(ctx context.Context, a *answer, p *mona.Program, opts []ws1s.Option) error {
	if c.exportDir == "" {
		a.unwritten = len(p.Exports())
		return nil
	}
	return p.Export(ctx, func(name string, data []byte) error {
		if err := writeInside(ctx, c.exportDir, name, data); err != nil {
			return fmt.Errorf("cannot export %q: %w", name, err)
		}
		return nil
	}, opts...)
}

package main

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"

	"github.com/selkie-solver/selkie/internal/testbed/peer"
)

// A session is the state of a benchmark run.
type session struct {
	options
	runner   runner
	progress io.Writer
	binaries map[tool]string // those found or built so far
	kept     *cache          // nil without -cache
	reused   int             // outcomes of this set that came from there
}

func newSession(o options, progress io.Writer) (*session, error) {
	s := &session{options: o, runner: runner{repeat: o.repeat, steady: long}, progress: progress, binaries: map[tool]string{}}
	if o.quick {
		s.runner = runner{repeat: min(o.repeat, 3), steady: slow}
	}
	var err error
	if o.cache != "" {
		s.kept, err = openCache(o.cache)
	}
	if err == nil {
		s.runner.dir, err = os.MkdirTemp("", "bench")
	}
	return s, err
}

func (s *session) close() {
	os.RemoveAll(s.runner.dir)
	if s.kept != nil {
		s.kept.file.Close()
	}
}

// process returns the process of a solver on inputs that hold some questions.
func (s *session) process(ctx context.Context, by solver, limits caps, questions int, inputs ...string) (process, error) {
	p := process{invocation: invocations[by], inputs: inputs, questions: questions, caps: limits}
	if s.binaries[p.tool] == "" {
		binary, err := s.locate(ctx, p.tool)
		if err != nil {
			return p, err
		}
		s.binaries[p.tool] = binary
	}
	p.binary = s.binaries[p.tool]
	return p, nil
}

// run returns the outcome of a solver on one input.
func (s *session) run(ctx context.Context, by solver, limits caps, input string) (outcome, error) {
	p, err := s.process(ctx, by, limits, 1, input)
	if err != nil {
		return outcome{}, err
	}
	if s.kept == nil {
		return s.runner.median(ctx, p)
	}
	key, err := s.kept.key(p)
	if err != nil {
		return outcome{}, err
	}
	if o, ok := s.kept.outcomes[key]; ok {
		s.reused++
		return o, nil
	}
	o, err := s.runner.median(ctx, p)
	if err != nil {
		return o, err
	}
	return o, s.kept.put(key, o)
}

// locate returns the absolute path of a tool, which it may have to build.
func (s *session) locate(ctx context.Context, t tool) (string, error) {
	switch {
	case t == oldWs1s:
		return filepath.Abs(s.baseline)
	case t == ourWs1s && s.ws1s != "":
		return filepath.Abs(s.ws1s)
	case t == ourWs1s:
		return s.build(ctx, "ws1s")
	case t == ourSMT && s.smt != "":
		return filepath.Abs(s.smt)
	case t == ourSMT:
		return s.build(ctx, "selkie-smt")
	case t == ourMona:
		return s.build(ctx, "mona")
	case t == theirMona:
		return peer.FindMona()
	}
	path, err := exec.LookPath(cmp.Or(s.z3, "z3"))
	if err != nil {
		return "", err
	}
	return filepath.Abs(path)
}

// z3Version returns what the Z3 that has run says of itself, or "" if it does not say.
func (s *session) z3Version(ctx context.Context) string {
	banner, _ := exec.CommandContext(ctx, s.binaries[theirZ3], "-version").Output()
	return strings.TrimSpace(string(banner))
}

// build builds one of our commands. It leaves out the commit's name, so that a
// commit which does not change the command does not empty the cache.
func (s *session) build(ctx context.Context, command string) (string, error) {
	binary := filepath.Join(s.runner.dir, command+".exe") // Windows needs the suffix
	build := exec.CommandContext(ctx, "go", "build", "-buildvcs=false", "-o", binary, "./cmd/"+command)
	build.Dir = peer.ModuleRoot()
	if out, err := build.CombinedOutput(); err != nil {
		return "", fmt.Errorf("building %s: %w\n%s", command, err, out)
	}
	return binary, nil
}

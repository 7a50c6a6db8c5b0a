package main

import (
	"context"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"

	"github.com/selkie-solver/selkie/internal/testbed/bench/scaled"
	"github.com/selkie-solver/selkie/internal/testbed/peer"
)

// A session is the state of a benchmark run.
type session struct {
	options
	runner   runner
	progress io.Writer
	// monaOn returns mona's outcome on a file, measured now or before.
	monaOn func(context.Context, peer.Entry) (outcome, error)
}

func measure(ctx context.Context, o options, progress io.Writer) (*results, error) {
	entries, err := listFiles(o)
	if err != nil {
		return nil, err
	}
	dir, err := os.MkdirTemp("", "bench")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(dir)
	s := &session{options: o, runner: runner{o.caps, o.repeat, dir}, progress: progress}
	if err := s.prepare(ctx); err != nil {
		return nil, err
	}

	r := &results{Timeout: o.caps.time, Memory: o.caps.memory, MonaFrom: o.mona}
	if entries, r.Trees, err = splitTrees(o.folder, entries); err != nil {
		return nil, err
	}
	for _, c := range o.configs {
		r.Configs = append(r.Configs, c.name)
	}
	for i, e := range entries {
		fmt.Fprintf(progress, "%d/%d %s", i+1, len(entries), e.File)
		f, err := s.measureFile(ctx, e)
		fmt.Fprintln(progress)
		if err != nil {
			return nil, err
		}
		r.Files = append(r.Files, f)
	}
	r.scaleGaston()
	if r.Batch, err = s.measureBatch(ctx, r.where(inSuites(batchSuite))); err == nil && o.growth {
		r.Growth, err = s.measureGrowth(ctx)
	}
	return r, err
}

// prepare builds ws1s if none was given, and finds the source of mona's figures.
func (s *session) prepare(ctx context.Context) (err error) {
	if s.ws1s == "" {
		s.ws1s = filepath.Join(s.runner.dir, "ws1s.exe") // Windows needs the suffix
		build := exec.CommandContext(ctx, "go", "build", "-o", s.ws1s, "./cmd/ws1s")
		build.Dir = peer.ModuleRoot()
		if out, err := build.CombinedOutput(); err != nil {
			return fmt.Errorf("building ws1s: %w\n%s", err, out)
		}
	}
	for _, path := range []*string{&s.ws1s, &s.folder} {
		if *path, err = filepath.Abs(*path); err != nil {
			return err
		}
	}
	switch s.mona {
	case "run":
		binary, err := exec.LookPath("mona")
		s.monaOn = func(ctx context.Context, e peer.Entry) (outcome, error) {
			return s.runner.median(ctx, monaProcess(binary, s.path(e)))
		}
		return err
	case "index":
		s.monaOn = func(_ context.Context, e peer.Entry) (outcome, error) { return recorded(e, e.Mona), nil }
		return nil
	}
	earlier, err := load(s.mona)
	s.monaOn = func(_ context.Context, e peer.Entry) (outcome, error) {
		for _, f := range earlier.Files {
			if f.Entry.File == e.File {
				return f.By[mona], nil
			}
		}
		return outcome{}, fmt.Errorf("%s has no figures for %s", s.mona, e.File)
	}
	return err
}

func (s *session) path(e peer.Entry) string {
	return filepath.Join(s.folder, filepath.FromSlash(e.File))
}

// recorded returns the outcome that the index holds for a peer.
func recorded(e peer.Entry, r peer.Record) outcome {
	if r.Failure != "" {
		return failure(r.Failure)
	}
	return outcome{Verdict: e.Verdict, Time: r.Time, Memory: r.Memory}
}

func (s *session) measureFile(ctx context.Context, e peer.Entry) (f file, err error) {
	f = file{e, map[solver]outcome{gaston: recorded(e, e.Gaston)}}
	if f.By[mona], err = s.monaOn(ctx, e); err != nil {
		return f, err
	}
	fmt.Fprintf(s.progress, "  mona %s", f.By[mona].duration())
	for _, c := range s.configs {
		if f.By[c.name], err = s.runner.median(ctx, c.process(s.ws1s, s.path(e))); err != nil {
			break
		}
		fmt.Fprintf(s.progress, "  %s %s", c.name, f.By[c.name].duration())
	}
	return f, err
}

// measureBatch gives all the files to one process.
func (s *session) measureBatch(ctx context.Context, files []file) (outcome, error) {
	if len(files) == 0 {
		return outcome{}, nil
	}
	var paths []string
	for _, f := range files {
		paths = append(paths, s.path(f.Entry))
	}
	return s.runner.median(ctx, config{}.process(s.ws1s, paths...))
}

func (s *session) measureGrowth(ctx context.Context) ([]growth, error) {
	var all []growth
	path := filepath.Join(s.runner.dir, "scaled.mona")
	for _, family := range scaled.Families() {
		g := growth{Name: family.Name, Size: family.Size}
		for i, size := range []int{family.Size, growthFactor * family.Size} {
			err := os.WriteFile(path, []byte(family.Program(size)), 0o666)
			if err == nil {
				g.Runs[i], err = s.runner.median(ctx, config{}.process(s.ws1s, path))
			}
			if err != nil {
				return nil, err
			}
			fmt.Fprintf(s.progress, "%s %d  %s\n", family.Name, size, g.Runs[i].duration())
		}
		all = append(all, g)
	}
	return all, nil
}

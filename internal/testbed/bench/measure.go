package main

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"time"
)

// measure runs the solvers of a set on its files.
func (s *session) measure(ctx context.Context, set *set) (*results, error) {
	r := &results{set: set, caps: caps{cmp.Or(s.timeout, set.timeout), s.memory}, quick: s.quick, ours: set.ours}
	if r.ours == nil {
		r.ours = s.configs
	}
	s.reused = 0
	defer func() { r.reused = s.reused }()
	if len(set.folders) == 0 {
		return r, s.measureGrowth(ctx, r)
	}
	var err error
	r.files, r.trees, err = listFiles(s.options, set)
	if err != nil {
		return nil, err
	}
	for i, f := range r.files {
		fmt.Fprintf(s.progress, "%d/%d %s", i+1, len(r.files), f.File)
		err := s.measureFile(ctx, r, f)
		fmt.Fprintln(s.progress)
		if err != nil {
			return nil, err
		}
	}
	r.scaleGaston()
	if set.peer == z3 {
		r.peerVersion = s.z3Version(ctx)
	}
	return r, s.measureBatch(ctx, r)
}

func (s *session) measureFile(ctx context.Context, r *results, f file) error {
	for _, by := range r.solvers() {
		o, err := s.outcome(ctx, r, f, by)
		if err != nil {
			return err
		}
		if o.ran() {
			f.by[by] = o
			fmt.Fprintf(s.progress, "  %s %s", by, o.duration())
		}
	}
	return nil
}

// outcome runs a solver on f, unless the index or the options stand in for that.
func (s *session) outcome(ctx context.Context, r *results, f file, by solver) (outcome, error) {
	switch {
	case by == gaston:
		return f.recorded(f.Gaston), nil
	case by.tool() == oldWs1s && s.baseline == "", f.inputFor(by) == "":
		return outcome{}, nil
	case !s.quick:
	case f.recorded(f.recordOf(by)).Failure != "":
		return f.recorded(f.recordOf(by)), nil
	case (by == oldDrawing || slices.Contains(r.ours, by)) && r.set.needs != nil && !r.set.needs(f, by):
		return outcome{}, nil
	case by == lazy && r.set == frontierSet && decidedBy(explicit)(f):
		// Only the better of the two engines counts there.
		o, err := s.run(ctx, by, caps{f.by[explicit].Time, r.caps.memory}, f.path)
		if o.Failure == timedOut {
			o.Failure = slower
		}
		return o, err
	}
	return s.run(ctx, by, r.caps, f.inputFor(by))
}

// batchTimeout caps one process on a whole suite of small files.
const batchTimeout = time.Minute

// batchRounds is the runs of each solver on a batch. A target rests on this one figure, and
// the speed of a machine drifts, so the solvers take turns. Nothing of it is cached.
const batchRounds = 9

// measureBatch gives all the files of the set's batch suite to one process.
func (s *session) measureBatch(ctx context.Context, r *results) error {
	r.batch = map[solver]outcome{}
	files := r.where(inSuites(r.set.batchSuite))
	runs := map[solver][]outcome{}
	for range batchRounds {
		for _, by := range r.set.batchBy {
			absent := len(files) == 0 || by == baseline && s.baseline == ""
			if last := r.batch[by]; absent || last.Failure != "" || last.Time >= long {
				continue
			}
			o, err := s.runBatch(ctx, by, files, r.caps.memory)
			if err != nil {
				return err
			}
			runs[by] = append(runs[by], o)
			r.batch[by] = o
			if o.Failure == "" {
				r.batch[by] = medianOf(runs[by])
			}
			fmt.Fprintf(s.progress, "all of %s  %s %s\n", r.set.batchSuite, by, o.duration())
		}
	}
	return nil
}

func (s *session) runBatch(ctx context.Context, by solver, files []file, memory int64) (outcome, error) {
	inputs, err := s.batchInputs(files, by)
	if err != nil {
		return outcome{}, err
	}
	p, err := s.process(ctx, by, caps{batchTimeout, memory}, len(files), inputs...)
	if err != nil {
		return outcome{}, err
	}
	return s.runner.once(ctx, p)
}

// batchInputs returns the paths of files, or for a solver of SMT-LIB that of one
// script which asks the question of each twin between a push and a pop.
func (s *session) batchInputs(files []file, by solver) (paths []string, err error) {
	if !by.tool().speaksSMT() {
		for _, f := range files {
			paths = append(paths, f.path)
		}
		return paths, nil
	}
	var script bytes.Buffer
	for _, f := range files {
		text, err := os.ReadFile(f.twin)
		if err != nil {
			return nil, fmt.Errorf("the twin of %s: %w", f.File, err)
		}
		fmt.Fprintf(&script, "(push)\n%s\n(pop)\n", text)
	}
	path := filepath.Join(s.runner.dir, "batch.smt2")
	return []string{path}, os.WriteFile(path, script.Bytes(), 0o666)
}

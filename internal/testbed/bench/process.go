package main

import (
	"cmp"
	"context"
	"os"
	"os/exec"
	"slices"
	"time"

	"github.com/selkie-solver/selkie/internal/testbed/peer"
)

// caps are the limits at which a process is killed.
type caps struct {
	time   time.Duration
	memory int64
}

// An outcome is how one solver did on one file, or on a batch. The zero value
// says that it was not run.
type outcome struct {
	Verdicts []peer.Verdict // one for each question
	Failure  string         // why there are none
	Time     time.Duration
	Memory   int64 // peak bytes; 0 if not measured
	Steps    int64 // only of a call of the library
}

// The failures.
const (
	timedOut    = "timeout"
	outOfMemory = "memory"
	failed      = "failed"
	unstable    = "unstable" // the verdict changes from run to run
	slower      = "slower"   // stopped, since another engine was faster
)

func failure(why string) outcome { return outcome{Failure: why} }

func (o outcome) ran() bool { return o.Failure != "" || len(o.Verdicts) > 0 }

// verdict returns the verdict on a single file.
func (o outcome) verdict() peer.Verdict {
	if len(o.Verdicts) == 0 {
		return peer.Unknown
	}
	return o.Verdicts[0]
}

// finished reports whether the solver ran and answered every question.
func (o outcome) finished() bool {
	return len(o.Verdicts) > 0 && !slices.Contains(o.Verdicts, peer.Refused)
}

// A process is one run of a solver.
type process struct {
	invocation
	binary    string
	inputs    []string
	questions int // in the inputs
	caps      caps
}

// A runner runs processes, one at a time.
type runner struct {
	repeat int
	steady time.Duration // a run that takes so long is not repeated
	dir    string        // where a program's exports go
}

// median runs p several times if it is quick, and returns the run of median time.
func (r runner) median(ctx context.Context, p process) (outcome, error) {
	var runs []outcome
	for range max(r.repeat, 1) {
		o, err := r.once(ctx, p)
		if err != nil || o.Failure != "" {
			return o, err
		}
		runs = append(runs, o)
		if !slices.Equal(o.Verdicts, runs[0].Verdicts) {
			return failure(unstable), nil
		}
		if runs[0].Time >= r.steady {
			break
		}
	}
	return medianOf(runs), nil
}

// medianOf returns the run of median time. It reorders runs.
func medianOf(runs []outcome) outcome {
	slices.SortFunc(runs, func(a, b outcome) int { return cmp.Compare(a.Time, b.Time) })
	return runs[len(runs)/2]
}

func (r runner) once(ctx context.Context, p process) (outcome, error) {
	capped, kill := context.WithTimeout(ctx, p.caps.time)
	defer kill()
	var stdout tail
	cmd := exec.CommandContext(capped, p.binary, slices.Concat(p.flags, p.inputs)...)
	cmd.Dir, cmd.Env, cmd.Stdout = r.dir, append(os.Environ(), p.env...), &stdout
	start := time.Now()
	if err := cmd.Start(); err != nil {
		return outcome{}, err
	}
	go watchMemory(capped, cmd.Process.Pid, p.caps.memory, kill)
	err := cmd.Wait() // a status other than 0 is an outcome
	if cmd.ProcessState == nil {
		return outcome{}, err
	}
	o := outcome{Time: time.Since(start), Memory: peakMemory(cmd.ProcessState)}
	o.Verdicts = p.read(stdout.kept)
	switch {
	case o.Memory > p.caps.memory:
		o = failure(outOfMemory)
	case o.Time >= p.caps.time || capped.Err() != nil:
		o = failure(timedOut)
	case len(o.Verdicts) != p.questions || slices.Contains(o.Verdicts, peer.Unknown):
		o = failure(failed)
	case o.finished() && !cmd.ProcessState.Success() && !p.tool.speaksSMT():
		o = failure(failed)
	}
	return o, ctx.Err()
}

// A tail keeps the end of an output. The listing of an automaton can take
// gigabytes, and the verdict comes after it.
type tail struct{ kept []byte }

// tailBytes is the least that a tail keeps. The examples that follow a verdict must fit.
const tailBytes = 4 << 20

func (t *tail) Write(p []byte) (int, error) {
	if len(t.kept) > 2*tailBytes {
		t.kept = append(t.kept[:0], t.kept[len(t.kept)-tailBytes:]...)
	}
	t.kept = append(t.kept, p...)
	return len(p), nil
}

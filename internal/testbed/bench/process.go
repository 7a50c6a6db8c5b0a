package main

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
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

// An outcome is how one solver did on one file.
type outcome struct {
	Verdict peer.Verdict
	Failure string `json:",omitempty"` // why the verdict is unknown
	Time    time.Duration
	Memory  int64 // peak resident bytes; 0 if not measured
}

func failure(why string) outcome { return outcome{Verdict: peer.Unknown, Failure: why} }

// A process is a command line, and a way to read the verdict in what it prints.
type process struct {
	argv, env []string
	verdict   func(stdout []byte) peer.Verdict
}

func monaProcess(binary, file string) process {
	return process{[]string{binary, "-q", file}, nil, func(stdout []byte) peer.Verdict {
		return peer.ParseMona(string(stdout)).Verdict
	}}
}

func (c config) process(binary string, files ...string) process {
	return process{slices.Concat([]string{binary, "-json"}, c.flags, files), c.env, lastVerdict}
}

// lastVerdict returns the verdict on the last line of the output of ws1s -json,
// unless an earlier file was not decided.
func lastVerdict(stdout []byte) peer.Verdict {
	verdict := peer.Unknown
	for line := range bytes.Lines(stdout) {
		var answer struct{ Verdict peer.Verdict }
		if json.Unmarshal(line, &answer) != nil {
			return peer.Unknown
		}
		if verdict = answer.Verdict; !verdict.Decided() {
			break
		}
	}
	return verdict
}

// A runner runs processes, one at a time.
type runner struct {
	caps   caps
	repeat int
	dir    string // where a program's exports go
}

// median runs p several times if it is quick, and returns the run of median time.
// Runs that differ in their verdict are a failure.
func (r runner) median(ctx context.Context, p process) (outcome, error) {
	var runs []outcome
	for range max(r.repeat, 1) {
		o, err := r.once(ctx, p)
		if err != nil || o.Failure != "" {
			return o, err
		}
		if runs = append(runs, o); o.Verdict != runs[0].Verdict {
			return failure(unstable), nil
		}
		if runs[0].Time >= time.Second {
			break
		}
	}
	slices.SortFunc(runs, func(a, b outcome) int { return cmp.Compare(a.Time, b.Time) })
	return runs[len(runs)/2], nil
}

const unstable = "unstable"

func (r runner) once(ctx context.Context, p process) (outcome, error) {
	capped, kill := context.WithTimeout(ctx, r.caps.time)
	defer kill()
	var stdout bytes.Buffer
	cmd := exec.CommandContext(capped, p.argv[0], p.argv[1:]...)
	cmd.Dir, cmd.Env, cmd.Stdout = r.dir, append(os.Environ(), p.env...), &stdout
	start := time.Now()
	if err := cmd.Start(); err != nil {
		return outcome{}, err
	}
	go watchMemory(capped, cmd.Process.Pid, r.caps.memory, kill)
	if err := cmd.Wait(); cmd.ProcessState == nil {
		return outcome{}, err
	}
	o := outcome{Time: time.Since(start), Memory: peakMemory(cmd.ProcessState), Verdict: p.verdict(stdout.Bytes())}
	switch {
	case o.Memory > r.caps.memory:
		o = failure("memory")
	case o.Time >= r.caps.time || capped.Err() != nil:
		o = failure("timeout")
	case o.Verdict == peer.Unknown || o.Verdict.Decided() && !cmd.ProcessState.Success():
		o = failure("failed")
	}
	return o, ctx.Err()
}

//go:build linux

package main

import (
	"context"
	"os"
	"os/exec"
	"runtime/debug"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"
)

// makeFIFO makes a FIFO in the working directory, and frees at the end of the test
// whoever still waits for it.
func makeFIFO(t *testing.T, name string) {
	if err := syscall.Mkfifo(name, 0o666); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		if f, err := os.OpenFile(name, os.O_RDWR, 0); err == nil {
			f.Close()
		}
	})
}

func TestIdleFIFO(t *testing.T) {
	inFolder(t)
	makeFIFO(t, "fifo")
	makeFIFO(t, "out.dfa")
	for args, stdin := range map[string]string{
		"fifo":        "",
		"-":           `include "fifo";`,
		"-export . -": `var1 x; execute export("out.dfa", x = 3000);`, // more than a pipe holds
	} {
		got := runWith(t.Context(), t, strings.NewReader(stdin), "-timeout 50ms "+args)
		mentions(t, got.Stdout, "unknown: time limit reached")
	}
	ctx, cancel := context.WithCancel(t.Context())
	time.AfterFunc(10*time.Millisecond, cancel)
	mentions(t, runWith(ctx, t, nil, "fifo").Stdout, "fifo: unknown: interrupted")
}

func TestLateWriterOfFIFO(t *testing.T) {
	inFolder(t)
	makeFIFO(t, "fifo")
	written := make(chan error)
	time.AfterFunc(10*time.Millisecond, func() { written <- os.WriteFile("fifo", []byte("true;"), 0) })
	mentions(t, run(t, "fifo").Stdout, "fifo: valid")
	if err := <-written; err != nil {
		t.Error(err)
	}
}

func TestDefaultMemoryUnderUlimit(t *testing.T) {
	t.Parallel()
	if info, ok := debug.ReadBuildInfo(); ok && slices.Contains(info.Settings, debug.BuildSetting{Key: "-race", Value: "true"}) {
		t.Skip("the race detector maps terabytes")
	}
	self := process(t)
	cmd := exec.CommandContext(t.Context(), "sh", "-c", `ulimit -v 2000000 && exec "$0" -dot -`, self.Path)
	cmd.Env, cmd.Stdin = self.Env, strings.NewReader("var2 S; 100000000 in S;")
	out, err := cmd.CombinedOutput()
	mentions(t, string(out), "memory limit reached (-memory ", "MiB)")
	if cmd.ProcessState.ExitCode() != exitUnknown {
		t.Errorf("got %v", err)
	}
}

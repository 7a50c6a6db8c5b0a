// Selkie-smt runs scripts in SMT-LIB 2.6.
//
// Usage:
//
//	selkie-smt [flags] [FILE...]
//
// Each file is a script of its own. Without a file, or for the file -, it holds a
// dialogue on standard input: each response is written before the next command is
// read.
//
// The exit status is 0 if every command succeeded, 1 if one was refused, 2 for
// wrong usage, and otherwise 3 if a check answered unknown.
//
// "selkie-smt -help" lists the flags, and docs/smtlib.md in the module describes them.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"runtime"

	"github.com/selkie-solver/selkie/automata"
	"github.com/selkie-solver/selkie/cmd/internal/host"
	"github.com/selkie-solver/selkie/ws1s"
	"github.com/selkie-solver/selkie/ws1s/smtlib"
)

// The exit statuses.
const (
	exitDecided = 0
	exitRefused = 1
	exitUsage   = 2
	exitUnknown = 3
)

// stdinName is the file that stands for standard input.
const stdinName = "-"

// A command is one run of the program.
type command struct {
	settings
	stdin          io.Reader
	stdout, stderr io.Writer
}

func main() {
	s, err := parseArgs(os.Args[1:])
	switch {
	case errors.Is(err, flag.ErrHelp):
		fmt.Print(usage)
		return
	case err != nil:
		fmt.Fprintf(os.Stderr, "selkie-smt: %v\n\n%s", err, usage)
		os.Exit(exitUsage)
	case s.version:
		fmt.Println("selkie-smt (Selkie)", host.Version(), runtime.Version())
		return
	}
	host.TuneCollector(s.memory, 1)
	host.KeepToCores(s.cores, 1)
	c := command{s, os.Stdin, os.Stdout, os.Stderr}
	os.Exit(c.run(context.Background()))
}

// run runs every file, and returns the exit status.
func (c *command) run(ctx context.Context) int {
	ctx = automata.WithMemoryLimit(ctx, c.memory)
	status := exitDecided
	for _, name := range c.files {
		summary, err := c.runFile(ctx, name)
		if err != nil {
			fmt.Fprintln(c.stderr, "selkie-smt:", err)
		}
		switch {
		case err != nil || summary.Errors > 0:
			status = exitRefused
		case summary.Unknown > 0 && status == exitDecided:
			status = exitUnknown
		}
	}
	return status
}

func (c *command) runFile(ctx context.Context, name string) (smtlib.Summary, error) {
	script := c.stdin
	if name == stdinName {
		name = "stdin"
	} else {
		file, err := os.Open(name)
		if err != nil {
			return smtlib.Summary{}, err
		}
		defer file.Close()
		script = file
	}
	var stats ws1s.Stats
	interpreter := smtlib.Interpreter{
		Options: []ws1s.Option{ws1s.WithMemoryLimit(c.memory), ws1s.WithCores(c.cores), ws1s.WithStats(&stats)},
		Timeout: c.timeout,
	}
	summary, err := interpreter.Run(ctx, name, script, c.stdout)
	if c.stats {
		fmt.Fprintf(c.stderr, "%s: %d steps, %d automata, %s of memory\n", name, stats.Steps, stats.Automata, host.FormatSize(stats.PeakMemory))
	}
	return summary, err
}

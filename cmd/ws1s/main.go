// Ws1s decides programs in MONA's syntax.
//
// Usage:
//
//	ws1s [flags] FILE...
//
// The file - is standard input. A program is valid if it has an example and no
// counter-example, satisfiable if it has both, and unsatisfiable if it has no
// example. The verdict is unknown if a limit was reached, and error if the file
// was refused.
//
// The exit status is 0 if every file was decided, 1 if one was refused, 2 for
// wrong usage, and otherwise 3 if one is unknown.
//
// "ws1s -help" lists the flags, and docs/command.md in the module describes them.
package main

import (
	"bufio"
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"iter"
	"os"
	"os/signal"
	"runtime"
	"time"

	"github.com/selkie-solver/selkie/cmd/internal/host"
)

// The exit statuses.
const (
	exitDecided = 0
	exitRefused = 1
	exitUsage   = 2
	exitUnknown = 3
)

// bufferSize is the most bytes that are written at once: what a pipe holds on Linux.
const bufferSize = 1 << 16

// A command is one run of the program.
type command struct {
	settings
	stdin          io.Reader
	stdout, stderr io.Writer
	status         *statusLine // nil unless stderr is a terminal
}

func main() {
	s, err := parseArgs(os.Args[1:])
	switch {
	case errors.Is(err, flag.ErrHelp):
		fmt.Print(usage)
		return
	case err != nil:
		fmt.Fprintf(os.Stderr, "ws1s: %v\n\n%s", err, usage)
		os.Exit(exitUsage)
	case s.version:
		fmt.Println("ws1s (Selkie)", host.Version(), runtime.Version())
		return
	}
	host.TuneCollector(s.memory, s.jobs)
	host.KeepToCores(s.cores, s.jobs)
	c := command{settings: s, stdin: os.Stdin, stdout: os.Stdout, stderr: os.Stderr}
	if host.IsTerminal(os.Stderr) {
		c.status = &statusLine{w: os.Stderr, columns: func() int { return host.Columns(os.Stderr) }}
	}
	os.Exit(c.run(interruptible(len(s.files))))
}

// interruptible returns a context that Ctrl-C cancels. A second one kills the process.
//
// Catching a signal starts two threads, which is a tenth of the time of a small file. Until
// the first answer there is nothing to lose, so a single file has a few milliseconds without.
func interruptible(files int) context.Context {
	const delay = 5 * time.Millisecond
	ctx, cancel := context.WithCancel(context.Background())
	catch := func() {
		caught, stop := signal.NotifyContext(ctx, os.Interrupt)
		context.AfterFunc(caught, func() {
			stop()
			cancel()
		})
	}
	if files > 1 {
		catch()
	} else {
		time.AfterFunc(delay, catch)
	}
	return ctx
}

// run answers every file, and returns the exit status.
func (c *command) run(ctx context.Context) int {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	status := exitDecided
	p := printer{bufio.NewWriterSize(c.stdout, bufferSize), c.stats}
	for a := range c.answers(ctx) {
		var err error
		c.status.advance(func() { err = c.print(p, a) })
		if err != nil {
			fmt.Fprintln(c.stderr, "ws1s:", err)
			return exitRefused
		}
		if s := a.exitStatus(); s != exitDecided && status != exitRefused {
			status = s
		}
	}
	return status
}

// answers yields the answer to each file in order, working on up to c.jobs at once.
func (c *command) answers(ctx context.Context) iter.Seq[*answer] {
	if c.jobs > 1 {
		return c.parallelAnswers(ctx)
	}
	return func(yield func(*answer) bool) {
		for i := range c.files {
			if !yield(c.answer(ctx, i)) {
				return
			}
		}
	}
}

func (c *command) parallelAnswers(ctx context.Context) iter.Seq[*answer] {
	return func(yield func(*answer) bool) {
		ready := make([]chan *answer, len(c.files))
		for i := range ready {
			ready[i] = make(chan *answer, 1)
		}
		released := make(chan int, len(c.files))
		defer close(released)
		for range c.jobs {
			go func() {
				for i := range released {
					ready[i] <- c.answer(ctx, i)
				}
			}()
		}
		next := 0
		for i := range c.files {
			for ; next < min(i+c.window(), len(c.files)); next++ {
				released <- next
			}
			if !yield(<-ready[i]) {
				return
			}
		}
	}
}

// window returns how many files may be begun and not yet printed. Their answers wait
// in memory while an earlier file is slow.
func (c *command) window() int {
	if c.dot || c.examples > 0 {
		return c.jobs // each answer may fill the memory limit
	}
	const verdictsPerJob = 16 // they are small, and a slow file should not idle the others
	return verdictsPerJob * c.jobs
}

// print writes an answer in the chosen form. Reasons go to stderr, except in JSON.
func (c *command) print(p printer, a *answer) error {
	switch {
	case c.json:
		p.json(a)
	case c.dot:
		for _, piece := range a.dot {
			p.Write(piece)
		}
	default:
		p.text(a)
	}
	err := p.Flush()
	if !c.json {
		c.explain(a)
	}
	return err
}

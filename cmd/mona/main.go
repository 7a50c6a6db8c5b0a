// Mona stands in for the program of that name, so that the tools which start MONA
// and read its output run on Selkie unchanged.
//
// Usage:
//
//	mona [options] FILE
//
// It takes MONA's flags, and prints what "mona -o0" does.
// The exit status is 0 for every verdict, and 255 for an error or a limit.
//
// Run without arguments, it lists the flags. docs/drop-in.md in the module describes
// them, and the few differences from MONA.
package main

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"time"

	"github.com/selkie-solver/selkie/automata"
	"github.com/selkie-solver/selkie/cmd/internal/host"
	"github.com/selkie-solver/selkie/ws1s"
	"github.com/selkie-solver/selkie/ws1s/mona"
)

// exitAborted is MONA's status for every failure.
const exitAborted = 255

// outOfMemory is how MONA gives up.
const outOfMemory = "\n*** out of memory, execution aborted ***\n"

// banner starts with the words that scripts look for to learn MONA's version.
func banner() string {
	return "MONA v1.4-18 for WS1S/WS2S, emulated by Selkie " + host.Version() + "\n" +
		"This is not MONA itself.\n\n"
}

// A command is one run of the program.
type command struct {
	settings
	stdin          io.Reader
	stdout         *bufio.Writer // which keeps its first error for Flush
	stderr         io.Writer
	start, lastLap time.Time
}

func main() {
	c := newCommand(os.Stdin, os.Stdout, os.Stderr)
	err := c.configure(os.Args[1:], os.Getenv)
	if err == nil {
		host.TuneCollector(c.memory, 1)
		host.KeepToCores(c.cores, 1)
		err = c.run(context.Background())
	}
	os.Exit(c.finish(err))
}

func newCommand(stdin io.Reader, stdout, stderr io.Writer) *command {
	now := time.Now()
	return &command{stdin: stdin, stdout: bufio.NewWriter(stdout), stderr: stderr, start: now, lastLap: now}
}

// configure reads the command line and the environment.
func (c *command) configure(args []string, getenv func(string) string) (err error) {
	c.settings, err = parseArgs(args)
	if err != nil {
		return err
	}
	if c.unsupported != "" {
		return fmt.Errorf("the flag %s is not supported by Selkie", c.unsupported)
	}
	return c.readLimits(getenv)
}

// run reads the program, writes its exports and prints its answers.
func (c *command) run(ctx context.Context) error {
	if c.timeout > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, c.timeout)
		defer cancel()
	}
	ctx = automata.WithMemoryLimit(ctx, c.memory)
	for _, text := range c.warnings {
		fmt.Fprintln(c.stderr, "Warning:", text)
	}
	if !c.quiet {
		c.print(banner() + "PARSING\n")
	}
	files := host.Files{Context: ctx, Streams: map[string]io.Reader{"/dev/stdin": c.stdin}}
	p, err := mona.Load(ctx, files, filepath.ToSlash(c.file))
	if err != nil {
		return err
	}
	for _, w := range p.Warnings {
		fmt.Fprintln(c.stderr, "Warning:", w)
	}
	c.lap("\nAUTOMATON CONSTRUCTION\n")
	if err := c.export(ctx, p); err != nil {
		return err
	}
	return c.answer(ctx, p)
}

// export writes each export where its name says, as MONA does.
func (c *command) export(ctx context.Context, p *mona.Program) error {
	for _, name := range p.Exports() {
		a, err := p.Exported(ctx, name, ws1s.WithCores(c.cores))
		if err != nil {
			return err
		}
		err = host.Write(ctx,
			func() (*os.File, error) { return os.Create(name) },
			func(w io.Writer) error { return c.shown(a).WriteDFA(ctx, w) })
		if err != nil {
			return fmt.Errorf("unable to write file '%s': %w", name, err)
		}
	}
	return nil
}

// finish prints err, if there is one, in the words that MONA's clients look for. It
// returns the exit status.
func (c *command) finish(err error) int {
	var refusal *mona.Error
	switch {
	case err == nil:
	case errors.Is(err, errUsage):
		c.print(banner() + usage)
	case errors.Is(err, ws1s.ErrMemoryLimit):
		c.print(outOfMemory)
	case errors.Is(err, context.DeadlineExceeded):
		// MONA has no limit on time. Jahob takes any other first line for a hard error.
		c.print(outOfMemory + "*** out of time, execution aborted ***\nExecution aborted\n")
	case errors.As(err, &refusal):
		c.print(refusal.Framed())
	default:
		c.print("\nError: " + err.Error() + "\nExecution aborted\n")
	}
	flushErr := c.stdout.Flush()
	if flushErr != nil {
		fmt.Fprintln(c.stderr, "mona:", flushErr)
	}
	if err != nil || flushErr != nil {
		return exitAborted
	}
	return 0
}

func (c *command) print(text string) { c.stdout.WriteString(text) }

// lap ends a section with the time that it took, and prints what follows it.
func (c *command) lap(next string) {
	if !c.quiet {
		c.print("Time: " + clock(time.Since(c.lastLap)) + "\n" + next)
		c.stdout.Flush() // the next section may be long
		c.lastLap = time.Now()
	}
}

// clock writes d as hours, minutes, seconds and hundredths.
func clock(d time.Duration) string {
	return fmt.Sprintf("%02d:%02d:%02d.%02d", d/time.Hour, d/time.Minute%60, d/time.Second%60, d/(time.Second/100)%100)
}

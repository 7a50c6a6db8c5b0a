package smtlib

import (
	"context"
	"io"
	"time"

	"github.com/selkie-solver/selkie/ws1s"
)

// An Interpreter runs scripts as a solver does. The zero value sets no limit but the
// default one on memory.
type Interpreter struct {
	// Options are those of every question.
	Options []ws1s.Option
	// Timeout, if it is positive, bounds each command. A check that reaches this or
	// another limit answers unknown.
	Timeout time.Duration
}

// A Summary counts what went wrong in a script.
type Summary struct {
	Errors  int // responses that are errors
	Unknown int // checks that answered unknown
}

// Run reads commands from r, up to its end or to exit, and writes the response to
// each, in one Write, before it reads on. The name stands for r in messages. Each
// run starts with nothing declared.
//
// A command that fails gets an error as its response, and the run goes on. If it may
// have been meant to assert something, every check answers unknown until its level
// is popped. A run ends early, with such a response, if r fails or cannot be split
// into commands. Its error is that of w or of ctx.
//
// The terms of a script keep to the memory limit of ctx, which
// automata.WithMemoryLimit sets. Run cannot interrupt a Read or a Write.
func (in Interpreter) Run(ctx context.Context, name string, r io.Reader, w io.Writer) (Summary, error) {
	if ctx == nil {
		ctx = context.Background()
	}
	if r == nil || w == nil {
		return Summary{}, errNilStream
	}
	s := newSession(ctx, in.Options, in.Timeout)
	commands := newScanner(s.b, name, r)
	var summary Summary
	for !s.exited && ctx.Err() == nil {
		e, err := commands.command()
		if err == io.EOF || ctx.Err() != nil {
			break
		}
		s.exited = err != nil
		response, wantedSuccess := "", s.printSuccess
		if err == nil {
			response, err = s.execute(ctx, e, commands.fault)
		}
		summary.Unknown = s.unknown
		switch {
		case err != nil:
			summary.Errors++
			response = "(error " + quote(err.Error()) + ")"
		case response != "":
		case s.printSuccess, wantedSuccess && commandName(e) == "reset":
			response = "success"
		default:
			continue
		}
		if _, err := io.WriteString(w, response+"\n"); err != nil {
			return summary, err
		}
	}
	return summary, ctx.Err()
}

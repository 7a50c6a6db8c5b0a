package mona

import (
	"errors"
	"fmt"

	"github.com/selkie-solver/selkie/ws1s/mona/internal/syntax"
)

// An Error says where a program is wrong, or beyond a limit, and why.
type Error struct {
	File string
	// Line and Column count from 1, and Column counts characters. Both are 0 if
	// the fault is with the file as a whole.
	Line, Column int
	Message      string
	// Excerpt is the line, cut to what is near the fault, and under it a second
	// line with a caret. It is empty if Line is 0.
	Excerpt string
	// Err is the cause of a failure to read a file, such as [io/fs.ErrNotExist], or nil.
	Err error

	frame syntax.Frame
}

func newError(e *syntax.Error) *Error {
	return &Error{e.File, e.Line, e.Column, e.Message, e.Excerpt, e.Err, e.Frame}
}

// Error returns "file:line:column: message", and the excerpt on two more lines.
func (e *Error) Error() string {
	switch {
	case e == nil:
		return "<nil>"
	case e.Line == 0:
		return e.File + ": " + e.Message
	}
	return fmt.Sprintf("%s:%d:%d: %s\n%s", e.File, e.Line, e.Column, e.Message, e.Excerpt)
}

// Framed returns the lines that MONA prints for the fault, up to "Execution aborted",
// with Message in place of MONA's cause. For a warning, or an Error that the reader
// did not make, it is [Error.Error].
func (e *Error) Framed() string {
	if e == nil || e.frame == (syntax.Frame{}) {
		return e.Error()
	}
	return e.frame.Around(e.Message)
}

// Unwrap returns e.Err.
func (e *Error) Unwrap() error {
	if e == nil {
		return nil
	}
	return e.Err
}

// publish gives a fault of the reader its public type.
func publish(err error) error {
	var e *syntax.Error
	if errors.As(err, &e) {
		return newError(e)
	}
	return err
}

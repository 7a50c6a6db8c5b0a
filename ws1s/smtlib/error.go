package smtlib

import (
	"errors"
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/selkie-solver/selkie/internal/budget"
)

// An Error says why a command was refused, and where.
type Error struct {
	File         string
	Line, Column int // from 1; a column counts characters
	// Err is the cause. It matches [errors.ErrUnsupported] if the command is beyond
	// what Selkie decides, and the error of a limit if it reached one.
	Err error
}

// Error returns the place and the cause, as in "a.smt2:3:9: x is not declared".
func (e *Error) Error() string {
	return fmt.Sprintf("%s:%d:%d: %v", e.File, e.Line, e.Column, e.Err)
}

// Unwrap returns the cause.
func (e *Error) Unwrap() error { return e.Err }

// unsupported names a construct that is beyond what Selkie decides.
type unsupported string

func (u unsupported) Error() string      { return string(u) + " is not supported" }
func (unsupported) Is(target error) bool { return target == errors.ErrUnsupported }

// A place is a position in a script.
type place struct {
	file         string
	line, column int
}

// after returns the place at the end of a text that starts at p. A line ends with
// LF, CR LF or CR.
func (p place) after(text string) place {
	if last := strings.LastIndexAny(text, "\r\n"); last >= 0 {
		p.line += strings.Count(text, "\n") + strings.Count(text, "\r") - strings.Count(text, "\r\n")
		p.column = 1
		text = text[last+1:]
	}
	p.column += utf8.RuneCountInString(text)
	return p
}

func (p place) wrap(cause error) *Error { return &Error{p.file, p.line, p.column, cause} }

// fail ends the command with an error at e.
func (e sexpr) fail(format string, args ...any) {
	budget.Stop(e.place().wrap(fmt.Errorf(format, args...)))
}

// refuse ends the command with the error that a construct at e is not supported.
func (e sexpr) refuse(format string, args ...any) {
	budget.Stop(e.place().wrap(unsupported(fmt.Sprintf(format, args...))))
}

// locate places err at e, unless it is nil or has a place.
func (e sexpr) locate(err error) error {
	if err == nil || errors.As(err, new(*Error)) {
		return err
	}
	return e.place().wrap(err)
}

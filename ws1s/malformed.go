package ws1s

import (
	"errors"
	"fmt"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"github.com/selkie-solver/selkie/internal/expr"
)

// A fault says why an expression is malformed, and who built it where.
type fault struct {
	builder string
	place   string // empty for an expression that no builder has seen
	cause   error
}

func (f *fault) Error() string {
	if f.place == "" {
		return fmt.Sprintf("%v: %v", ErrMalformed, f.cause)
	}
	return fmt.Sprintf("%v: %s at %s: %v", ErrMalformed, f.builder, f.place, f.cause)
}

func (f *fault) Unwrap() []error { return []error{ErrMalformed, f.cause} }

// Validate returns nil if e is well formed, and otherwise the error, wrapping
// [ErrMalformed], that every call which uses e returns. It takes constant time.
func Validate(e Expr) error {
	own, flaw := unwrap(e)
	if own == nil {
		return &fault{cause: errors.New("it " + flaw)}
	}
	return own.Err
}

// Malformed returns a formula that has no meaning, for a package of builders to
// return when it is misused. Every expression that holds the formula is
// malformed too, so [IfNat] and [IfSet] make terms of it.
//
// Its error wraps [ErrMalformed] and cause. It names the builder, such as
// "array.Is", and the line that called into the builder's package. In a main or
// external test package, which nobody imports, that is the line that called
// Malformed. A cause from [Validate] that already names a line is kept as it is.
func Malformed(builder string, cause error) Formula {
	if cause == nil {
		cause = errors.New("no cause was given")
	}
	return misuse(builder, cause, callerOfPackage)
}

// misuse is Malformed with a function that finds the line.
func misuse(builder string, cause error, caller func() string) Formula {
	n := expr.New(expr.Nil, 0)
	switch known, isFault := cause.(*fault); {
	case !isFault:
		n.Err = &fault{builder, caller(), cause}
	case known.place == "":
		n.Err = &fault{builder, caller(), fmt.Errorf("an operand is no expression: %w", known.cause)}
	default:
		n.Err = known
	}
	return (*formula)(n)
}

// fail records a fault in n, with the place in the user's code that built it.
func fail(n *node, cause string, values ...any) {
	if n.Err == nil {
		n.Err = &fault{Op(n.Op).String(), callerOfBuilder(), fmt.Errorf(cause, values...)}
	}
}

// maxCalls bounds the search for the user's line. Builders call one another only
// a few levels deep.
const maxCalls = 32

// outsideCalls returns the calls in progress, from the nearest that is outside
// this package. There is at least one.
func outsideCalls() []runtime.Frame {
	var pcs [maxCalls]uintptr
	frames := runtime.CallersFrames(pcs[:runtime.Callers(1, pcs[:])])
	var calls []runtime.Frame
	for more := true; more; {
		var call runtime.Frame
		call, more = frames.Next()
		calls = append(calls, call)
	}
	return leavePackage(calls)
}

// callerOfBuilder returns the line that called into this package.
func callerOfBuilder() string { return place(outsideCalls()[0]) }

// callerOfPackage returns the line that called into the package that calls this one.
func callerOfPackage() string {
	calls := outsideCalls()
	if name := packageOf(calls[0]); name != "main" && !strings.HasSuffix(name, "_test") {
		calls = leavePackage(calls)
	}
	return place(calls[0])
}

// leavePackage drops the leading calls that are in the package of the first,
// unless all of them are.
func leavePackage(calls []runtime.Frame) []runtime.Frame {
	first := packageOf(calls[0])
	i := slices.IndexFunc(calls, func(call runtime.Frame) bool { return packageOf(call) != first })
	return calls[max(i, 0):]
}

// packageOf returns the import path in a name such as "example.com/a/b.(*T).f".
func packageOf(call runtime.Frame) string {
	folder := strings.LastIndexByte(call.Function, '/') + 1
	name, _, _ := strings.Cut(call.Function[folder:], ".")
	return call.Function[:folder] + name
}

func place(call runtime.Frame) string {
	return fmt.Sprintf("%s:%d", filepath.Base(call.File), call.Line)
}

package ws2s

import (
	"fmt"
	"path/filepath"
	"runtime"
	"strings"

	"github.com/selkie-solver/selkie/internal/treeexpr"
	"github.com/selkie-solver/selkie/ws1s"
)

// Validate returns nil if e is well formed, and otherwise the error, wrapping
// [ws1s.ErrMalformed], that every call which uses e returns. It takes constant time.
func Validate(e Expr) error {
	x, flaw := unwrap(e)
	if x == nil {
		return fmt.Errorf("%w: it %s", ws1s.ErrMalformed, flaw)
	}
	return x.Err
}

// unwrap returns the body of e, or else nil and what is wrong with it.
func unwrap(e Expr) (x *treeexpr.Expr, flaw string) {
	flaw = "is nil"
	defer func() { _ = recover() }() // e, or what a struct embeds in its place, is nil
	x, sort := e.body()
	switch {
	case x == nil:
		return nil, flaw
	case x.Op == treeexpr.None:
		return nil, "is a variable that was not made by NewBool, NewNode or NewSet"
	case x.Sort != sort:
		return nil, "is a variable that was converted to another sort"
	}
	return x, ""
}

// A draft is an expression that a builder is making. A fault does not panic: it travels up
// to the root, where the call that uses the expression reports it.
type draft struct {
	*treeexpr.Expr
	builder string
}

func build[E Expr](builder string, op treeexpr.Op, operands ...E) draft {
	d := draft{&treeexpr.Expr{Op: op, Args: make([]*treeexpr.Expr, len(operands))}, builder}
	for i, operand := range operands {
		x, flaw := unwrap(operand)
		if x == nil {
			d.fail("operand %d %s", i+1, flaw)
			continue
		}
		d.Args[i] = x
		d.include(x)
	}
	return d
}

// include accounts for x as a part of d.
func (d draft) include(x *treeexpr.Expr) {
	if d.Err == nil {
		d.Err = x.Err
	}
	depth := x.Depth + 1
	if x.Op == d.Op && (d.Op == treeexpr.And || d.Op == treeexpr.Or) {
		depth = x.Depth
	}
	d.Depth = min(max(d.Depth, depth), ws1s.MaxDepth+1)
	if d.Depth > ws1s.MaxDepth {
		d.fail("operators are nested more than %d deep", ws1s.MaxDepth)
	}
}

// variables returns the bodies of the variables of b, each once, and one that is repeated.
func (d draft) variables(b Binder) (vars []*treeexpr.Expr, repeated *treeexpr.Expr) {
	seen := map[*treeexpr.Expr]bool{}
	for i, v := range listOf(b) {
		x, flaw := unwrap(v)
		switch {
		case x == nil:
			d.fail("variable %d %s", i+1, flaw)
		case x.Op != treeexpr.Var:
			d.fail("variable %d is not a variable", i+1)
		case seen[x]:
			repeated = x
		default:
			seen[x] = true
			vars = append(vars, x)
		}
	}
	return vars, repeated
}

// listOf returns the variables of b. A binder that is nil counts as a variable that is.
func listOf(b Binder) (list Vars) {
	list = Vars{nil}
	defer func() { _ = recover() }()
	return b.vars()
}

// along gives d a path to follow.
func (d draft) along(path Path) draft {
	d.Text = string(path)
	if err := path.check(); err != nil {
		d.fail("%v", err)
	}
	return d
}

func (d draft) formula() Formula { return (*formula)(d.Expr) }

func (d draft) node() Node {
	d.Sort = treeexpr.Node
	return (*nodeTerm)(d.Expr)
}

func (d draft) set() Set {
	d.Sort = treeexpr.Set
	return (*setTerm)(d.Expr)
}

// fail records the first fault, with the line that called into this package.
func (d draft) fail(format string, values ...any) {
	if d.Err != nil {
		return
	}
	const maxCalls = 8 // builders call one another only a few levels deep
	var calls [maxCalls]uintptr
	frames := runtime.CallersFrames(calls[:runtime.Callers(1, calls[:])])
	caller, more := frames.Next()
	inside := strings.TrimSuffix(caller.Function, "draft.fail")
	for more && strings.HasPrefix(caller.Function, inside) {
		caller, more = frames.Next()
	}
	d.Err = fmt.Errorf("%w: %s at %s:%d: %s", ws1s.ErrMalformed, d.builder, filepath.Base(caller.File), caller.Line, fmt.Sprintf(format, values...))
}

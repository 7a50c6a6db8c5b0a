package ws1s

import (
	"fmt"
	"path/filepath"
	"runtime"
	"strings"

	"github.com/selkie-solver/selkie/automata"
)

// MaxDepth is the deepest nesting of operators that an expression may have.
// An [And] directly inside an And, or an [Or] inside an Or, does not count, so
// a conjunction can grow in a loop without limit.
const MaxDepth = 1_000_000

// An Expr is a [Formula], a [Nat] or a [Set]. Expressions are immutable, and
// safe to share between goroutines. Only this package implements Expr.
type Expr interface {
	// String returns the expression in a notation close to MONA's, cut off
	// after 64 KiB. Package mona prints whole programs.
	String() string

	expr() *node
	variable() Var // the variable that the expression is, or nil
}

// A Formula is an expression that is true or false.
type Formula interface {
	Expr
	isFormula()
}

// A Nat is an expression whose value is a natural number.
type Nat interface {
	Expr
	isNat()
}

// A Set is an expression whose value is a finite set of natural numbers.
type Set interface {
	Expr
	isSet()
}

// A node is the body of every expression, and its address the identity.
type node struct {
	op    Op
	depth int32 // as MaxDepth counts it
	size  int32 // of the expression as a tree, up to maxSize
	k     int
	args  []Expr
	err   error // the first fault in or below this node

	*extra
}

// extra holds the fields that few nodes need.
type extra struct {
	bound     Vars
	predicate *Predicate
	automaton *automata.DFA
}

const maxSize = 1 << 29

type (
	formula node
	natTerm node
	setTerm node
)

func (f *formula) expr() *node { return (*node)(f) }
func (t *natTerm) expr() *node { return (*node)(t) }
func (s *setTerm) expr() *node { return (*node)(s) }

func (f *formula) String() string { return format(f) }
func (t *natTerm) String() string { return format(t) }
func (s *setTerm) String() string { return format(s) }

func (*formula) variable() Var { return nil }
func (*natTerm) variable() Var { return nil }
func (*setTerm) variable() Var { return nil }

func (*formula) isFormula() {}
func (*natTerm) isNat()     {}
func (*setTerm) isSet()     {}

// nodeOf returns the node of e, or nil if e is nil or a nil variable.
func nodeOf(e Expr) *node {
	if e == nil {
		return nil
	}
	return e.expr()
}

// newNode builds a node that keeps args. A fault does not panic: it travels up
// to the root, where the call that uses the expression reports it.
func newNode(op Op, k int, args ...Expr) *node {
	n := &node{op: op, k: k, args: args, size: 1}
	if k < 0 {
		n.fail("the constant %d is negative", k)
	}
	for i, arg := range args {
		if m := nodeOf(arg); m != nil {
			n.include(m)
		} else {
			n.fail("operand %d is nil", i+1)
		}
	}
	return n
}

// include accounts for m as a part of n.
func (n *node) include(m *node) {
	depth := m.depth + 1
	if m.op == n.op && (n.op == OpAnd || n.op == OpOr) {
		depth = m.depth
	}
	n.depth = min(max(n.depth, depth), MaxDepth+1)
	n.size = min(n.size+max(m.size, 1), maxSize)
	if n.err == nil {
		n.err = m.err
	}
	if n.depth > MaxDepth {
		n.fail("operators are nested more than %d deep", MaxDepth)
	}
}

// fail records a fault in n, with the place in the user's code that built it.
func (n *node) fail(cause string, values ...any) {
	if n.err == nil {
		n.err = fmt.Errorf("%w: %v at %s: %s", ErrMalformed, n.op, caller(), fmt.Sprintf(cause, values...))
	}
}

// caller returns the file and line of the nearest call from outside this package.
func caller() string {
	var pcs [8]uintptr
	frames := runtime.CallersFrames(pcs[:runtime.Callers(2, pcs[:])])
	for {
		f, more := frames.Next()
		if !more || !strings.Contains(f.Function, "/ws1s.") {
			return fmt.Sprintf("%s:%d", filepath.Base(f.File), f.Line)
		}
	}
}

// Validate returns nil if e is well formed, and otherwise the error, wrapping
// [ErrMalformed], that every call which uses e returns. It takes constant time.
func Validate(e Expr) error {
	n := nodeOf(e)
	if n == nil {
		return fmt.Errorf("%w: it is nil", ErrMalformed)
	}
	return n.err
}

func exprs[E Expr](list []E) []Expr {
	args := make([]Expr, len(list))
	for i, e := range list {
		args[i] = e
	}
	return args
}

package ws1s

import (
	"slices"

	"github.com/selkie-solver/selkie/automata"
	"github.com/selkie-solver/selkie/internal/search"
)

// MaxDepth is the deepest nesting of operators that an expression may have.
// An [And] directly inside an And, or an [Or] inside an Or, does not count, so
// a conjunction can grow in a loop without limit.
const MaxDepth = 1_000_000

// An Expr is a [Formula], a [Nat] or a [Set]. Expressions are immutable, and
// safe to share between goroutines. Only this package implements Expr. A struct
// that embeds an expression stands for that expression.
type Expr interface {
	// String returns the expression in a notation close to MONA's, cut off
	// after 64 KiB. Where different variables of one name are in scope, they
	// print as x, x#2, x#3 and so on. Package mona prints whole programs.
	String() string

	expr() *node
	self() Expr // the receiver, without any struct that embeds it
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
	op       Op
	indirect bool  // whether such an operator is at or below it: see purify.go
	depth    int32 // as MaxDepth counts it
	size     int32 // of the expression as a tree, up to maxSize
	k        int
	args     []Expr // none is a caller's struct: see unwrap
	err      error  // the first fault in or below this node

	*extra
}

// extra holds the fields that few nodes need.
type extra struct {
	bound     Vars
	predicate *Predicate
	automaton *automata.DFA
	machine   automata.Machine
	relation  search.Explored // of the machine
}

// maxSize is where sizes stop growing, so that the sum of two fits an int32.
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

func (f *formula) self() Expr { return f }
func (t *natTerm) self() Expr { return t }
func (s *setTerm) self() Expr { return s }

func (*formula) isFormula() {}
func (*natTerm) isNat()     {}
func (*setTerm) isSet()     {}

// newNode builds a node that keeps args. A fault does not panic: it travels up
// to the root, where the call that uses the expression reports it.
func newNode(op Op, k int, args ...Expr) *node {
	n := &node{op: op, k: k, args: args, size: 1, indirect: op.isIndirect()}
	if k < 0 {
		n.fail("the constant %d is negative", k)
	}
	for i, arg := range args {
		own, flaw := unwrap(arg)
		args[i] = own
		if own == nil {
			n.fail("operand %d %s", i+1, flaw)
		} else {
			n.include(own.expr())
		}
	}
	return n
}

// include accounts for m as a part of n.
func (n *node) include(m *node) {
	n.measure(m)
	if n.err == nil {
		n.err = m.err
	}
	if n.depth > MaxDepth {
		n.fail("operators are nested more than %d deep", MaxDepth)
	}
}

// measure adds the operand m to what n records of its parts.
func (n *node) measure(m *node) {
	depth := m.depth + 1
	if m.op == n.op && (n.op == OpAnd || n.op == OpOr) {
		depth = m.depth
	}
	n.depth = min(max(n.depth, depth), MaxDepth+1)
	n.size = min(n.size+max(m.size, 1), maxSize)
	n.indirect = n.indirect || m.indirect
}

// ExprsOf joins lists of expressions of any one type, such as []*SetVar or [Vars],
// into the arguments of [Predicate.Call], [Accepts] or [Recognizes].
func ExprsOf[E Expr](lists ...[]E) []Expr {
	var all []Expr
	for _, list := range lists {
		all = slices.Grow(all, len(list))
		for _, e := range list {
			all = append(all, e)
		}
	}
	return all
}

package ws1s

import (
	"slices"

	"github.com/selkie-solver/selkie/internal/expr"
)

// MaxDepth is the deepest nesting of operators that an expression may have.
// An [And] directly inside an And, or an [Or] inside an Or, does not count, so
// a conjunction can grow in a loop without limit.
const MaxDepth = 1_000_000

const _ = uint(MaxDepth-expr.MaxDepth) + uint(expr.MaxDepth-MaxDepth) // they are equal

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
type node = expr.Node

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

// exprOf returns the expression whose node is n, or nil if that is nil.
func exprOf(n *node) Expr {
	switch {
	case n == nil:
		return nil
	case n.Op == expr.Var:
		return varOf(n)
	case n.Sort() == expr.SortNumber:
		return (*natTerm)(n)
	case n.Sort() == expr.SortSet:
		return (*setTerm)(n)
	}
	return (*formula)(n)
}

func exprsOf(nodes []*node) []Expr {
	if nodes == nil {
		return nil
	}
	list := make([]Expr, len(nodes))
	for i, n := range nodes {
		list[i] = exprOf(n)
	}
	return list
}

// NodeOf and ExprOf are the way in and out for package nodes. No user can name their types.
func (*formula) NodeOf(e Expr) *node { return nodeOf(e) }
func (*formula) ExprOf(n *node) Expr { return exprOf(n) }

// newNode builds a node. A fault does not panic: it travels up to the root, where
// the call that uses the expression reports it.
func newNode[E Expr](op Op, k int, args ...E) *node {
	n := expr.Blank(expr.Op(op), k, len(args))
	if k < 0 {
		fail(n, "the constant %d is negative", k)
	}
	for i, arg := range args {
		own, flaw := unwrap(arg)
		if own == nil {
			fail(n, "operand %d %s", i+1, flaw)
			continue
		}
		n.Args[i] = own
		include(n, own)
	}
	return n
}

// include accounts for m as a part of n.
func include(n, m *node) {
	n.Include(m)
	if n.Depth > MaxDepth {
		fail(n, "operators are nested more than %d deep", MaxDepth)
	}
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

package ws1s

import "github.com/selkie-solver/selkie/internal/expr"

// Only this package implements Expr and Binder, but a caller can still make
// values that it did not: a struct that embeds one, which may be nil, and a
// pointer to a variable converted to another sort. They are dealt with here, on
// the way in, so that a node holds only this package's own expressions.

// What can be wrong with a value that is no expression. Each follows its subject.
const (
	flawNil       = "is nil"
	flawEmbedsNil = "embeds a nil value"
	flawSort      = "was made with another sort"
)

// unwrap returns the node of the expression that e is or embeds, or else nil and the flaw of e.
func unwrap(e Expr) (own *node, flaw string) {
	switch e := e.(type) {
	case nil:
		return nil, flawNil
	case *formula:
		return e.expr(), ""
	case *natTerm:
		return e.expr(), ""
	case *setTerm:
		return e.expr(), ""
	case *BoolVar:
		return (*variable)(e).check(expr.SortBool)
	case *NatVar:
		return (*variable)(e).check(expr.SortNumber)
	case *SetVar:
		return (*variable)(e).check(expr.SortSet)
	}
	inner, ok := callEmbedded(func() Expr { return e.self() })
	if !ok {
		return nil, flawEmbedsNil
	}
	if claims[Formula](e, inner) || claims[Nat](e, inner) || claims[Set](e, inner) {
		return nil, flawSort
	}
	return unwrap(inner)
}

// claims reports whether a struct has a sort that its expression lacks, which it
// gets by embedding a second one.
func claims[Sort Expr](outer, inner Expr) bool {
	_, has := outer.(Sort)
	_, should := inner.(Sort)
	return has && !should
}

// callEmbedded calls a method of this package that a caller's struct promotes.
// It reports false if the way to it passes through nil, the only cause of a panic.
func callEmbedded[T any](method func() T) (result T, ok bool) {
	defer func() { _ = recover() }()
	return method(), true
}

// nodeOf returns the node of e, or nil if e is no expression.
func nodeOf(e Expr) *node {
	own, _ := unwrap(e)
	return own
}

// bind returns a copy of the variables of b, and faults n if one is no variable.
func bind(n *node, b Binder) []*node {
	list, ok := callEmbedded(func() Vars { return b.vars() })
	if !ok {
		fail(n, "the bound variable is nil")
		return nil
	}
	vars := make([]*node, len(list))
	for i, v := range list {
		own, flaw := unwrap(v)
		switch {
		case own == nil:
			fail(n, "bound variable %d %s", i+1, flaw)
		case own.Op != expr.Var:
			fail(n, "bound variable %d is no variable", i+1)
		default:
			vars[i] = own
		}
	}
	return vars
}

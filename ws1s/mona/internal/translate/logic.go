package translate

import (
	"fmt"

	"github.com/selkie-solver/selkie/ws1s/mona/internal/syntax"
)

// An Expr is an expression of package ws1s or, in a program about trees, of package ws2s.
// The parser has checked its sort.
type Expr fmt.Stringer

// A predicate returns its call on some arguments.
type predicate func(args []Expr) Expr

// A logic builds what the expressions about words and about trees have in common.
type logic interface {
	newVar(sort syntax.Sort, name string) Expr
	not(f Expr) Expr
	// join returns the And or the Or of formulas, or the set of some Elements.
	join(op syntax.Op, operands []Expr) Expr
	// binary applies an operator with two operands. Eq takes any sort, and In also a set.
	binary(op syntax.Op, x, y Expr) Expr
	quantify(op syntax.Op, vars []Expr, body Expr) Expr
	define(name string, params []Expr, body Expr) predicate
	// isTooDeep reports whether e is beyond the limit, which is all that can be wrong with it.
	isTooDeep(e Expr) bool

	// special translates a term or an atom that only this logic has.
	special(n *syntax.Node) Expr
	// prefixClosed returns what allpos says of its set.
	prefixClosed(set Expr) Expr
	// domain returns the formula that v has a value of its kind, or nil if every value is one.
	domain(v *variable) Expr
}

// cast returns the expressions of a list, which have the type E, in the room of buffer.
func cast[E Expr](buffer []E, list []Expr) []E {
	buffer = buffer[:0]
	for _, e := range list {
		buffer = append(buffer, e.(E))
	}
	return buffer
}

// widest bounds the operands of one call of a builder, which cannot be cancelled.
const widest = 1 << 14

// extendList appends f to the conjuncts fs. If that is too long, it first joins them into one.
func (t *translator) extendList(fs []Expr, f Expr) []Expr {
	t.b.Step(1)
	t.b.Alloc(operandBytes)
	if len(fs) == widest {
		fs = append(fs[:0], t.and(fs...))
	}
	return append(fs, f)
}

// conjoin is and for a list of any length. It overwrites fs.
func (t *translator) conjoin(fs []Expr) Expr {
	list := fs[:0]
	for _, f := range fs {
		list = t.extendList(list, f)
	}
	return t.and(list...)
}

// and returns the conjunction of those of fs that are not plainly true. It overwrites fs.
func (t *translator) and(fs ...Expr) Expr {
	kept := fs[:0]
	for _, f := range fs {
		if f != t.truth {
			kept = append(kept, f)
		}
	}
	switch len(kept) {
	case 0:
		return t.truth
	case 1:
		return kept[0]
	}
	return t.join(syntax.And, kept)
}

func (t *translator) exists(v, body Expr) Expr { return t.quantify(syntax.Exists, []Expr{v}, body) }

// A helper is a variable for a term that the builder lacks. It is bound around the atom or
// the call that has the term. Most definitions give it exactly one value.
type helper struct{ value, definition Expr }

// withHelpers binds around f the helpers made since mark, and drops them.
func (t *translator) withHelpers(mark int, f Expr) Expr {
	f = t.underHelpers(mark, f)
	t.helpers = t.helpers[:mark]
	return f
}

func (t *translator) underHelpers(mark int, f Expr) Expr {
	for i := len(t.helpers) - 1; i >= mark; i-- {
		t.b.Step(8)
		f = t.exists(t.helpers[i].value, t.join(syntax.And, []Expr{t.helpers[i].definition, f}))
	}
	return f
}

package ws2s

import "github.com/selkie-solver/selkie/internal/treeexpr"

// An Expr is a [Formula], a [Node] or a [Set]. Expressions are immutable, and safe to share
// between goroutines. They may be nested as deeply as those of package ws1s. Only this package
// implements Expr. A struct that embeds an expression stands for that expression.
type Expr interface {
	// String returns the expression in a notation close to MONA's, cut off if it is very
	// long or deep. Different variables of one name print as x, x#2, x#3 and so on.
	String() string

	// body returns the expression, and the sort that its type stands for.
	body() (*treeexpr.Expr, treeexpr.Sort)
}

// A Formula is an expression that is true or false.
type Formula interface {
	Expr
	isFormula()
}

// A Node is an expression whose value is a node of the infinite binary tree.
type Node interface {
	Expr
	isNode()
}

// A Set is an expression whose value is a finite set of nodes.
type Set interface {
	Expr
	isSet()
}

type (
	formula  treeexpr.Expr
	nodeTerm treeexpr.Expr
	setTerm  treeexpr.Expr
)

func (f *formula) body() (*treeexpr.Expr, treeexpr.Sort)  { return (*treeexpr.Expr)(f), treeexpr.Bool }
func (t *nodeTerm) body() (*treeexpr.Expr, treeexpr.Sort) { return (*treeexpr.Expr)(t), treeexpr.Node }
func (s *setTerm) body() (*treeexpr.Expr, treeexpr.Sort)  { return (*treeexpr.Expr)(s), treeexpr.Set }

func (f *formula) String() string  { return (*treeexpr.Expr)(f).String() }
func (t *nodeTerm) String() string { return (*treeexpr.Expr)(t).String() }
func (s *setTerm) String() string  { return (*treeexpr.Expr)(s).String() }

func (*formula) isFormula() {}
func (*nodeTerm) isNode()   {}
func (*setTerm) isSet()     {}

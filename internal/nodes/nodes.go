// Package nodes lets the packages of builders reach the nodes behind expressions.
package nodes

import (
	"github.com/selkie-solver/selkie/internal/expr"
	"github.com/selkie-solver/selkie/ws1s"
)

// A bridge has methods of the formulas of package ws1s that their public type hides.
type bridge interface {
	NodeOf(ws1s.Expr) *expr.Node
	ExprOf(*expr.Node) ws1s.Expr
	Restrict(*ws1s.Model, []*expr.Node) (*ws1s.Model, bool)
}

// way is any formula, for the sake of those methods. It never changes.
var way = ws1s.True().(bridge)

// Of returns the node of e, or nil if e is no expression.
func Of(e ws1s.Expr) *expr.Node { return way.NodeOf(e) }

// Expr returns the expression of n. An application is a [ws1s.Set] that must never
// reach a user: pass it to [ws1s.Recognizes].
func Expr(n *expr.Node) ws1s.Expr { return way.ExprOf(n) }

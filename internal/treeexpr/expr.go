// Package treeexpr holds the expressions of package ws2s as the user wrote them.
package treeexpr

import (
	"fmt"

	"github.com/selkie-solver/selkie/internal/tree"
)

// A Sort is the type of an expression.
type Sort uint8

// The sorts.
const (
	Bool Sort = iota
	Node
	Set
)

func (s Sort) String() string { return [...]string{"formula", "node", "set"}[s] }

// An Op is the operator of an expression.
type Op uint8

// The operators, with the fields that they use besides Args.
const (
	None Op = iota // of a zero value, which no builder has made
	Var            // Text is the name
	Not
	And
	Or
	Implies
	Iff
	Exists  // Bound
	ForAll  // Bound
	Call    // Predicate
	Accepts // Table
	Eq      // of two nodes or two sets
	Ancestor
	AncestorEq
	In
	Subset
	Singleton
	Root
	Follow // a node, or each of a set, followed by the path in Text
	Parent // of a node, or of each of a set
	If     // a node or a set
	SetOf
	Range
	Union
	Intersect
	Diff
)

// An Expr is immutable, and its address is its identity.
type Expr struct {
	Op    Op
	Sort  Sort
	Depth int32 // of nested operators, apart from an And in an And, or an Or in an Or
	Text  string
	Args  []*Expr
	Err   error // the first fault in or below it
	*Detail
}

// Detail holds the fields that few expressions need.
type Detail struct {
	Bound     []*Expr
	Predicate *Predicate
	Table     *tree.Table
	Public    fmt.Stringer // of a variable: its form in package ws2s
}

// A Predicate is a formula with parameters. The other variables of its body are those of
// the place of a call.
//
// Its fields are private, since the public type converts to it.
type Predicate struct {
	name   string
	params []*Expr
	body   *Expr
	err    error
}

// Define returns a predicate, which has the fault err unless that is nil.
func Define(name string, params []*Expr, body *Expr, err error) *Predicate {
	return &Predicate{name, params, body, err}
}

// Name returns the name of p.
func (p *Predicate) Name() string { return p.name }

// Params returns the parameters of p.
func (p *Predicate) Params() []*Expr { return p.params }

// Body returns the formula that defines p.
func (p *Predicate) Body() *Expr { return p.body }

// Err returns the first fault in p, or nil.
func (p *Predicate) Err() error { return p.err }

// OfTable returns the predicate that a table accepts its arguments: a node for each pebble,
// and then the sets.
func OfTable(name string, table *tree.Table) *Predicate {
	params := make([]*Expr, table.Pebbles+table.Sets)
	for i := range params {
		params[i] = &Expr{Op: Var, Sort: Set}
		if i < table.Pebbles {
			params[i].Sort = Node
		}
	}
	return Define(name, params, &Expr{Op: Accepts, Args: params, Detail: &Detail{Table: table}}, nil)
}

// A Value is the value of a variable, as the ascending paths of the nodes that it holds. A
// Boolean that is true holds the root.
type Value []string

// Package syntax turns the text of a MONA program into a tree in which every
// name is resolved, every sort checked and every constant folded.
//
// A fault stops the budget with an [*Error].
package syntax

// A Sort is the type of an expression. Its value is MONA's order: var0, var1, var2.
type Sort uint8

// The sorts.
const (
	Bool Sort = iota
	Nat       // a number, or in a program about trees a node
	Set
)

// String names the sort for a message.
func (s Sort) String() string { return [...]string{"a formula", "a number", "a set"}[s] }

// An Op is the operator of a [Node].
type Op uint8

// The operators, with the fields that they use besides Args.
const (
	Var Op = iota // Symbol
	True
	False
	Not
	And
	Or
	Implies
	Iff
	Exists // Bound
	ForAll // Bound
	Let    // Bound; Args are their values, then the body
	Call   // Symbol
	Restrict
	Prefix
	Import // File, Tracks; Args are the variables on those
	Export // File
	Eq     // of two numbers or two sets
	Less
	LessEq
	In
	Subset
	Const    // K, which may be negative
	Offset   // K ≠ 0, added to a number or to each element of a set
	Modulo   // K, added to Args[0] modulo Args[1]
	Min      //
	Max      //
	Elements // Args are numbers and Ranges
	Range
	Union
	Inter
	Diff

	// Those of the tree logics.
	Root      // Regions has the one whose root it is, if one is named
	IsRoot    // Regions
	Follow    // Paths[0], after a node or each element of a set
	Parent    // of a node or each element of a set
	Labelled  // Labels has that of a node, or of each element of a set
	Variant   // Labels has that of Args[0], and Args[1] the node that Paths[0] leads to from it
	IsTree    //
	TreeRoot  //
	ConstTree // Labels has that of its start, and Paths lead from there to its variants
)

// A Node is an expression.
type Node struct {
	Op     Op
	Sort   Sort
	Pos    Pos
	K      int64
	Args   []*Node
	Symbol *Symbol
	*Detail
}

// Detail holds the fields that few nodes need.
type Detail struct {
	Bound  []*Symbol
	File   string
	Tracks []string

	Regions []*Symbol // universes, labels, or variables that stand for theirs; of a Call: its universes
	Labels  []int32   // of the guide
	Paths   []string
}

// A Symbol is a declared name: a variable, a constant or a routine.
type Symbol struct {
	Name    string
	Pos     Pos
	Sort    Sort
	Global  bool
	IsValue bool     // whether it was declared with "tree"
	Counts  bool     // whether it has a mention that no macro can drop
	Serial  int      // its number among all symbols, in the order of reading
	Slot    int      // of a variable: its number among the globals, or in its routine
	Where   *Node    // of a variable: its restriction, or nil
	Routine *Routine // of a predicate or macro
	*Place           // in a program about trees, of some symbols

	use        Node    // a Var node that all mentions share, or a constant's value
	restricted bool    // whether it has a "where", which may not have been read yet
	shadowed   *Symbol // what the name meant before
}

// Unconditional reports whether s has no "where", or one that is just "true".
func (s *Symbol) Unconditional() bool { return s.Where == nil || s.Where.Op == True }

// A Routine is a predicate, a macro or a default restriction.
type Routine struct {
	Name   string
	Macro  bool
	Params []*Symbol // the variables
	// Signature has, in a program about trees, all parameters: also those that are universes.
	Signature []*Symbol
	Body      *Node
	Slots     int // the number of its parameters and bound variables
}

// A Role says what a top-level formula is for.
type Role uint8

// The roles.
const (
	Main Role = iota
	Assert
	Execute
	Verify
)

// A Statement is a top-level formula.
type Statement struct {
	Role    Role
	Formula *Node
}

// A Program is a file with all that it includes.
type Program struct {
	Globals    []*Symbol
	Statements []Statement
	Titles     []string    // of the Verify statements
	Defaults   [3]*Routine // by sort
	Slots      int         // the number of variables bound outside routines

	Bound *Symbol // the variable of allpos or lastpos
	M2L   bool    // whether the header is m2l-str
	Trees *Forest // nil unless the header is ws2s or m2l-tree
	Uses  Uses

	// Warnings lists the first use of each construct that MONA gets wrong.
	Warnings []*Error
	Sources  Sources

	warned [len(bugs)]bool
}

// Uses says which of the troublesome constructs occur in a program.
type Uses struct {
	Words              bool    // prefix or import
	SideGoals          bool    // execute, verify or export
	Choices            bool    // tree_root or const_tree, which may have several values or none
	ParamWhere         bool    // a parameter with a "where"
	TermArgument       [3]bool // by sort: an argument that is not a variable
	RestrictedArgument [3]bool // by sort: a number or set with a "where", as an argument
}

// DefaultBound returns S if the default restriction for a sort is "p in S" or
// "P sub S" for a global S, and otherwise nil.
func (p *Program) DefaultBound(sort Sort) *Symbol {
	r := p.Defaults[sort]
	if r == nil || r.Body.Op != In && r.Body.Op != Subset {
		return nil
	}
	if left, right := r.Body.Args[0], r.Body.Args[1]; left.Symbol == r.Params[0] && right.Op == Var && right.Symbol.Global {
		return right.Symbol
	}
	return nil
}

// Package treecore is the small logic that the automata for trees decide, and its rewrites.
//
// As in package core, which has the logic of words, a formula is a hash-consed shape applied
// to variables, so formulas that are equal up to renaming share their rewrites and their
// automaton. The two packages share no type. Nodes are only partially ordered, and no rule
// that counts on a linear order can be applied to a formula of this one.
package treecore

import (
	"github.com/selkie-solver/selkie/internal/tree"
)

// A Sort is what a variable ranges over.
type Sort uint8

// The sorts, in the order of their tracks.
const (
	SortNode Sort = iota
	SortSet       // the finite sets of nodes
	SortBool
	sortCount
)

// A Var is a variable from [Builder.Fresh], which knows its sort.
type Var int32

// NoVar stands where a term or a value has no variable.
const NoVar Var = -1

const sortBits = 2

// Sort returns the sort of v.
func (v Var) Sort() Sort { return Sort(v & (1<<sortBits - 1)) }

func (v Var) index() int { return int(v >> sortBits) }

// A Term is the node that a path, of the digits 0 and 1, leads to from a variable, or from
// the root if that is [NoVar].
type Term struct {
	From Var
	Path string
}

// A Constant is a set of nodes, from [Builder.Constant].
type Constant struct {
	Paths []string // ascending
	id    uint32
}

// An Op is the operator of a shape.
type Op uint8

// The operators. The terms t and u of an atom start at its first parameters.
const (
	And     Op = iota // all of Kids; true if there are none
	Iff               // two Kids, neither negated
	Exists            // Kids[0] for some values of its arguments beyond the parameters
	Bool              // the Boolean parameter
	In                // t is in the last parameter
	Equal             // t = u, where both start at variables and u has no path
	Below             // t is a prefix of u
	Under             // t is a proper prefix of u
	Among             // the parameter is in Constant
	Exactly           // the parameter is Constant
	Accepts           // Table accepts the parameters
)

// A Shape is an immutable formula over the parameters 0, 1, …, all of which occur in it.
// They are sorted by sort, and beyond that in a good order of tracks.
type Shape struct {
	Op       Op
	Sorts    []Sort // of the parameters
	Kids     []Part
	Terms    [2]Operand
	Constant *Constant
	Table    *tree.Table

	Size   int32 // as a tree, up to maxSize
	Height int32 // of nested quantifiers

	id         uint32
	polarities []polarity // by parameter
}

// maxSize leaves room in an int32 for the sum of two sizes.
const maxSize = 1 << 28

// An Operand is a term of an atom.
type Operand struct {
	Rooted bool // whether it starts at the root, and not at the next parameter
	Path   string
}

// A Part is a shape, or its negation, applied to places in some list of variables.
type Part struct {
	*Shape
	Neg    bool
	Places []int
}

// Of returns p for the given list of variables.
func (p Part) Of(vars []Var) Formula {
	args := make([]Var, len(p.Places))
	for i, place := range p.Places {
		args[i] = vars[place]
	}
	return Formula{p.Shape, p.Neg, args}
}

// A Formula is a shape, or its negation, applied to distinct variables.
type Formula struct {
	*Shape
	Neg  bool
	Args []Var
}

// Not returns the negation of f.
func (f Formula) Not() Formula { return f.negatedIf(true) }

func (f Formula) negatedIf(neg bool) Formula { return Formula{f.Shape, f.Neg != neg, f.Args} }

// Is reports whether f is the constant v.
func (f Formula) Is(v bool) bool { return f.Op == And && len(f.Kids) == 0 && f.Neg != v }

// IsAnd reports whether f is a conjunction, possibly of nothing.
func (f Formula) IsAnd() bool { return f.Op == And && !f.Neg }

// IsOr reports whether f is a disjunction, of the negations of its kids.
func (f Formula) IsOr() bool { return f.Op == And && f.Neg }

// IsExists reports whether f starts with an existential quantifier.
func (f Formula) IsExists() bool { return f.Op == Exists && !f.Neg }

// IsAtom reports whether s has no sub-formulas.
func (s *Shape) IsAtom() bool { return s.Op > Exists }

// Operands returns the conjuncts of a conjunction, or the cases of a disjunction.
func (f Formula) Operands() []Formula {
	operands := make([]Formula, len(f.Kids))
	for i, kid := range f.Kids {
		operands[i] = kid.Of(f.Args).negatedIf(f.Neg)
	}
	return operands
}

// A polarity says how a formula depends on a set or a Boolean. It has none for a node:
// x.0 < y gains neither from an x that is higher nor from one that is lower.
type polarity uint8

const (
	positive polarity = 1 << iota // somewhere a larger value can make the formula true
	negative                      // somewhere it can make it false

	mixed = positive | negative
)

func (p polarity) negatedIf(neg bool) polarity {
	if neg && p != mixed {
		return p ^ mixed
	}
	return p
}

// Package core is the small logic that the engines decide, and its rewrites.
//
// A formula is a shape applied to variables. Shapes are hash-consed and name
// their variables by position, so formulas that are equal up to renaming share
// one shape, with its rewrites and its automaton, and nothing is ever captured.
// Every constructor simplifies: there is no separate pass. [Rewrite] lists the rules.
package core

import (
	"fmt"
	"math"
	"slices"
)

// A Sort is what a variable ranges over.
type Sort uint8

// The sorts.
const (
	SortBool   Sort = iota // false and true
	SortNumber             // 0, 1, 2, …
	SortSet                // the finite sets of numbers
)

// A Var names a variable, and knows its sort. It is a parameter of some shape,
// or one from [Builder.Fresh].
type Var int32

// NoVar stands where a sum has no variable.
const NoVar Var = -1

// A Var holds its sort, above that whether it is fresh, and above that its index.
const (
	sortBits   = 2
	freshBit   = 1 << sortBits
	indexShift = sortBits + 1
	maxIndex   = math.MaxInt32 >> indexShift
)

// Param returns parameter number i.
func Param(i int, sort Sort) Var { return Var(i)<<indexShift | Var(sort) }

// Index returns the number of the parameter v.
func (v Var) Index() int { return int(v >> indexShift) }

// IsFresh reports whether v is from [Builder.Fresh].
func (v Var) IsFresh() bool { return v&freshBit != 0 }

// Sort returns the sort of v.
func (v Var) Sort() Sort { return Sort(v & (freshBit - 1)) }

// An Op is the operator of a shape.
type Op uint8

// The operators. The parameters of an atom are x, y and S, in that order.
const (
	And     Op = iota // all of Kids; true if there are none
	Iff               // two Kids, neither negated
	Exists            // Kids[0] for some value of Bound
	Related           // Relation holds of the parameters, which are sets
	Bool              // the Boolean parameter
	AtMost            // x ≤ K
	At                // x = K
	Less              // x + K < y
	Equal             // x + K = y
	Has               // K ∈ S
	In                // x + K ∈ S
	HasUpTo           // {0, …, K} ⊆ S
	InUpTo            // {0, …, x + K} ⊆ S
)

// A Shape is a formula over the parameters 0, 1, …, all of which occur in it.
// Their order is a good order of tracks. A shape is immutable.
type Shape struct {
	Op     Op
	Bound  Var // of Exists: the parameter after the last
	K      int64
	Params []Var
	Kids   []Formula // over Params and Bound

	Relation Relation // of Related
	OnTrack  []Var    // of Related: by track, a parameter, or NoVar for the empty set

	Size    int32 // as a tree, up to maxSize
	Height  int32 // of nested quantifiers
	Largest int64 // of the constants in its atoms

	// Origin is the part of the user's formula that first gave rise to the shape.
	Origin fmt.Stringer

	id     uint32
	digest uint32 // the high half of its hash
	roles  []role // by parameter
	next   *Shape // in its chain of the table
}

// maxSize leaves room in an int32 for the sum of two sizes.
const maxSize = 1 << 28

// A Formula is a shape, or its negation, applied to distinct variables.
type Formula struct {
	*Shape
	Neg  bool
	Args []Var
}

// Not returns the negation of f.
func (f Formula) Not() Formula {
	f.Neg = !f.Neg
	return f
}

func (f Formula) negateIf(neg bool) Formula {
	f.Neg = f.Neg != neg
	return f
}

// Is reports whether f is the constant v.
func (f Formula) Is(v bool) bool { return f.Op == And && len(f.Kids) == 0 && f.Neg != v }

// IsAnd reports whether f is a conjunction, possibly of nothing.
func (f Formula) IsAnd() bool { return f.Op == And && !f.Neg }

// IsOr reports whether f is a disjunction, of the negations of its kids.
func (f Formula) IsOr() bool { return f.Op == And && f.Neg }

// IsAtom reports whether s has no sub-formulas.
func (s *Shape) IsAtom() bool { return s.Op > Exists }

// Local returns f applied to its own parameters.
func (f Formula) Local() Formula { return Formula{f.Shape, f.Neg, f.Params} }

// With returns f, whose variables are parameters, with args[i] for parameter i.
func (f Formula) With(args []Var) Formula {
	renamed := make([]Var, len(f.Args))
	for i, v := range f.Args {
		renamed[i] = args[v.Index()]
	}
	return Formula{f.Shape, f.Neg, renamed}
}

func (f Formula) equal(g Formula) bool { return f.Neg == g.Neg && f.sameBase(g) }

// sameBase reports whether f is g or its negation.
func (f Formula) sameBase(g Formula) bool { return f.Shape == g.Shape && slices.Equal(f.Args, g.Args) }

// hash ignores the negation of f.
func (f Formula) hash() uint64 {
	h := combine(0, uint64(f.id))
	for _, v := range f.Args {
		h = combine(h, uint64(v))
	}
	return h
}

// combine mixes v into the hash h. A product is good only in its high bits, so those
// of h are first folded down. The 1 keeps zeros from vanishing.
func combine(h, v uint64) uint64 {
	const goldenRatio = 0x9e3779b97f4a7c15
	return (h ^ h>>31 + v + 1) * goldenRatio
}

// Package forward searches for a word by reading it from the left: it takes
// derivatives of a formula, on demand, where the backward search takes quotients.
// It wins where a short word exists, and where the reversed language is the large one.
//
// What is left of a formula after some letters is a residual: the same
// connectives and quantifiers, over the states that its automata have reached.
// Take ∃Y: A(X, Y), where A goes from p to q if Y is 1, and else to r if X is 1
// and to s if it is 0. The derivative is a diagram over the free tracks:
//
//	X = 0   ∃Y: q  ∨  ∃Y: s
//	X = 1   ∃Y: q  ∨  ∃Y: r
//
// That is one row of the subset construction. The search makes only the rows that
// it visits, and never minimises. It ends at a residual that holds the empty word.
package forward

import (
	"slices"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/dd"
	"github.com/selkie-solver/selkie/internal/dfa"
)

// A residual is a hash-consed language: twice its number, plus one if it is negated.
// Conjunctions are flat and sorted, and ∃ is pushed through disjunctions, which
// leaves a formula finitely many of them.
type residual int32

const (
	always residual = iota // the empty conjunction
	never
)

func (r residual) not() residual { return r ^ 1 }
func (r residual) negated() bool { return r&1 == 1 }
func (r residual) number() int32 { return int32(r >> 1) }

// negation returns the bit that makes r of its positive form, by exclusive or.
func (r residual) negation() residual { return r & 1 }
func (r residual) positive() residual { return r &^ 1 }

// The operators, and what follows them in a residual's list.
const (
	opAnd    residual = iota // conjuncts
	opIff                    // two residuals, not negated
	opState                  // a leaf, and its state
	opExists                 // a binder, and a residual
)

// A store holds the residuals of one search, and what is known of them.
type store struct {
	b       *budget.Budget
	lists   dd.Lists[residual]
	leaves  []leaf
	tracks  []track
	binders []binder
	merged  []residual // scratch

	nullable []truth                     // by number
	bound    dd.Memo[residual, residual] // by body and binder

	table   dd.Table
	derived dd.Memo[int32, diagram] // by residual and scope
	copied  dd.Memo[int32, diagram] // by node of a leaf, and scope
	ands    dd.Memo[diagram, diagram]
	iffs    dd.Memo[diagram, diagram]
	erased  dd.Memo[int32, diagram] // by diagram and binder
	wrapped dd.Memo[int32, diagram] // by diagram and binder
}

type leaf struct {
	*dfa.DFA
	base int32 // numbers its nodes apart from those of other leaves
}

type track struct {
	kind dfa.Kind
	// height is that of its quantifier, so outer tracks are higher; or allTracks.
	height scope
}

// A binder is a quantifier over one number, or over a run of sets and Booleans.
type binder struct {
	tracks []int32  // ascending
	kind   dfa.Kind // Bit only if all of them are
	height scope    // of its outermost track
	reach  scope    // the greatest height of a bound track that it reads
}

func (s *store) intern(list ...residual) residual {
	const maxResiduals = 1 << 30 // so that the negation fits too
	id, added := s.lists.Add(s.b, list)
	if added {
		if id >= maxResiduals {
			budget.Overflow("terms")
		}
		s.nullable = budget.Append(s.b, s.nullable, unknown)
	}
	return residual(id << 1)
}

// parts returns the operator and the operands of r, ignoring its negation.
func (s *store) parts(r residual) (op residual, operands []residual) {
	list := s.lists.At(r.number())
	return list[0], list[1:]
}

// negatedDisjuncts returns the negations of the disjuncts of r, or nil if it is no disjunction.
func (s *store) negatedDisjuncts(r residual) []residual {
	if op, operands := s.parts(r); op == opAnd && r.negated() {
		return operands
	}
	return nil
}

func (s *store) isDisjunction(r residual) bool { return s.negatedDisjuncts(r) != nil }

func (s *store) isUniversal(r residual) bool {
	op, _ := s.parts(r)
	return op == opExists && r.negated()
}

// appendConjuncts appends the conjuncts of r to list.
func (s *store) appendConjuncts(list []residual, r residual) []residual {
	if op, operands := s.parts(r); op == opAnd && !r.negated() {
		return append(budget.Grow(s.b, list, len(operands)), operands...)
	}
	return budget.Append(s.b, list, r)
}

func (s *store) state(leaf, q int32) residual {
	a := s.leaves[leaf]
	switch {
	case !a.IsSink(q):
		return s.intern(opState, residual(leaf), residual(q))
	case a.Accepting(q):
		return always
	}
	return never
}

func (s *store) and(conjuncts ...residual) residual {
	s.merged = budget.Append(s.b, s.merged[:0], opAnd)
	for _, r := range conjuncts {
		s.merged = s.appendConjuncts(s.merged, r)
	}
	list := s.merged[1:]
	budget.Sort(s.b, list)
	list = slices.Compact(list)
	for i, r := range list {
		if r == never || i > 0 && r == list[i-1].not() {
			return never
		}
	}
	if len(list) == 1 {
		return list[0]
	}
	return s.intern(s.merged[:1+len(list)]...)
}

func (s *store) iff(x, y residual) residual {
	negation := x.negation() ^ y.negation()
	x, y = min(x, y).positive(), max(x, y).positive()
	switch x {
	case y:
		return always ^ negation
	case always:
		return y ^ negation
	}
	return s.intern(opIff, x, y) ^ negation
}

// exists returns "body, for some values of a binder's tracks", where a number has
// yet to have its 1.
//
// It applies ∃: G ∧ (A ∨ B) = (∃: G ∧ A) ∨ (∃: G ∧ B), so that the states of A and B
// add up and do not multiply. With two disjunctions the cases would multiply instead.
func (s *store) exists(binder int32, body residual) residual {
	if body == always || body == never {
		return body
	}
	if r, ok := s.bound.Get(body, residual(binder)); ok {
		return r
	}
	if !s.b.Enter() {
		return budget.OnNewStack(s.b, func() residual { return s.exists(binder, body) })
	}
	defer s.b.Leave()
	conjuncts := s.appendConjuncts(nil, body)
	defer s.b.Free(budget.SizeOf(conjuncts))
	s.b.Step(len(conjuncts) / budget.TestsPerStep)
	var r residual
	i := slices.IndexFunc(conjuncts, s.isDisjunction)
	if i < 0 || slices.ContainsFunc(conjuncts[i+1:], s.isDisjunction) {
		r = s.intern(opExists, residual(binder), body)
	} else {
		negations := slices.Clone(s.negatedDisjuncts(conjuncts[i]))
		for j, n := range negations {
			conjuncts[i] = n.not()
			negations[j] = s.exists(binder, s.and(conjuncts...)).not()
		}
		r = s.and(negations...).not()
	}
	s.bound.Put(s.b, body, residual(binder), r)
	return r
}

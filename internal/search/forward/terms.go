// Package forward searches for a word by reading it from the left: it takes
// derivatives of a formula, on demand, where package term takes quotients. It
// wins where a short word exists, and where the reversed language is the large one.
package forward

import (
	"slices"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/dd"
	"github.com/selkie-solver/selkie/internal/dfa"
)

// A term is a hash-consed language: twice its number, plus one if it is negated.
// Conjunctions are flat and sorted, and ∃ is pushed through disjunctions, which
// leaves a formula finitely many derivatives.
type term int32

const (
	always term = iota // the empty conjunction
	never
)

func (t term) not() term     { return t ^ 1 }
func (t term) negated() bool { return t&1 == 1 }

// The operators, and what follows them in a term's list.
const (
	opAnd    term = iota // conjuncts
	opIff                // two terms, not negated
	opState              // a leaf, and its state
	opExists             // a track, and a term
)

// terms holds the terms of one search, and what is known of them.
type terms struct {
	b      *budget.Budget
	lists  dd.Lists[term]
	leaves []leaf
	tracks []track
	merged []term // scratch

	nullable []truth // by number

	table   dd.Table
	derived dd.Memo[int32, edge] // by term and scope
	copied  dd.Memo[int32, edge] // by node of a leaf, and scope
	ands    dd.Memo[edge, edge]
	iffs    dd.Memo[edge, edge]
	erased  dd.Memo[int32, edge] // by edge and track
	wrapped dd.Memo[int32, edge] // by edge and track
}

type leaf struct {
	*dfa.DFA
	base int32 // numbers its nodes apart from those of other leaves
}

type track struct {
	kind dfa.Kind
	// height is that of its quantifier, so outer tracks are higher; or allTracks.
	height scope
	// reach is the greatest height of a bound track that its quantifier reads.
	reach scope
}

func (ts *terms) intern(list ...term) term {
	id, added := ts.lists.Add(ts.b, list)
	if added {
		if id >= 1<<30 {
			budget.Overflow("terms")
		}
		ts.nullable = budget.Append(ts.b, ts.nullable, unknown)
	}
	return term(id << 1)
}

// parts returns the operator and the operands of t, ignoring its negation.
func (ts *terms) parts(t term) (op term, operands []term) {
	list := ts.lists.At(int32(t >> 1))
	return list[0], list[1:]
}

// disjuncts returns the negations of the disjuncts of t, or nil if it is no disjunction.
func (ts *terms) disjuncts(t term) []term {
	if op, operands := ts.parts(t); op == opAnd && t.negated() {
		return operands
	}
	return nil
}

// appendConjuncts appends the conjuncts of t to list.
func (ts *terms) appendConjuncts(list []term, t term) []term {
	if op, operands := ts.parts(t); op == opAnd && !t.negated() {
		return append(budget.Grow(ts.b, list, len(operands)), operands...)
	}
	return budget.Append(ts.b, list, t)
}

func (ts *terms) state(leaf, q int32) term {
	if a := ts.leaves[leaf]; a.IsSink(q) {
		if a.Accepting(q) {
			return always
		}
		return never
	}
	return ts.intern(opState, term(leaf), term(q))
}

func (ts *terms) and(conjuncts ...term) term {
	ts.merged = budget.Append(ts.b, ts.merged[:0], opAnd)
	for _, t := range conjuncts {
		ts.merged = ts.appendConjuncts(ts.merged, t)
	}
	list := ts.merged[1:]
	budget.Sort(ts.b, list)
	list = slices.Compact(list)
	for i, t := range list {
		if t == never || i > 0 && t == list[i-1].not() {
			return never
		}
	}
	if len(list) == 1 {
		return list[0]
	}
	return ts.intern(ts.merged[:1+len(list)]...)
}

func (ts *terms) iff(s, t term) term {
	neg := (s ^ t) & 1
	switch s, t = min(s, t)&^1, max(s, t)&^1; s {
	case t:
		return always ^ neg
	case always:
		return t ^ neg
	}
	return ts.intern(opIff, s, t) ^ neg
}

// exists returns "t for some value of track", where a number has yet to have its 1.
func (ts *terms) exists(track int32, t term) term {
	if t == always || t == never {
		return t
	}
	negations := ts.disjuncts(t)
	if negations == nil {
		return ts.intern(opExists, term(track), t)
	}
	cases := make([]term, len(negations))
	for i, n := range negations {
		cases[i] = ts.intern(opExists, term(track), n.not()).not()
	}
	return ts.and(cases...).not()
}

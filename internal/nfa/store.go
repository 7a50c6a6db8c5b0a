// Package nfa is the kernel for patterns: nondeterministic automata over ranges of
// symbols, whose states are found when a search gets to them.
//
// A state is a [Term], the regular expression that the rest of the string must
// match, and its successors are Antimirov's partial derivatives. So making the
// automaton of a pattern is only copying its syntax, and a counted repetition is one
// term with its two counts. For .*ab{2}:
//
//	.*ab{2} ──any──► .*ab{2}
//	        ───a───► b{2} ──b──► b ──b──► ε
//
// A set of states is their union, which is a term too. The derivative of that by a
// symbol is one step of the subset construction, and is what a complement takes.
// Equal terms are one, so patterns share states and all that is known about those.
//
// A stop of the budget leaves a [Store] consistent. Arguments are trusted.
package nfa

import (
	"math"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/dd"
	"github.com/selkie-solver/selkie/internal/pattern"
)

// A Symbol is a byte or a code point.
type Symbol = pattern.Symbol

// lastSymbol ends the largest alphabet. Terms are over that one, and a search keeps
// to the symbols of its own.
const lastSymbol = Symbol(pattern.CodePoints - 1)

// A Term is a regular expression in a [Store].
type Term int32

// The terms that every store has.
const (
	Empty     Term = iota // no word
	epsilon               // the empty word
	anySymbol             // every word of one symbol
	Full                  // every word
)

// An op is the operator of a term. A term's key is its op and then its operands,
// which are listed here.
type op uint8

const (
	opUnion        op = iota // terms, in the order of [Store.place]
	opEpsilon                // none
	opClass                  // the first and last symbol of each range, ascending
	opText                   // an index in Store.texts, and the offset from which it is left
	opSearch                 // an index in Store.texts, and how many of its symbols have matched: see overlap.go
	opGroup                  // a union that is one state: see trie.go
	opConcat                 // a head and a tail
	opRepeat                 // a body, the least and the most times
	opIntersection           // terms, ascending, but a complement is the last
	opComplement             // a term
	opAhead                  // a term that all the rest of the string must match
	opBehind                 // the contexts that may come before this place
	opAfter                  // a context, and a term that starts in it
)

// unbounded is the count, or the length, that has no limit.
const unbounded = math.MaxInt32

// A node is what is known about a term.
type node struct {
	summary
	edges []edge // those found so far, ascending
}

// A Store holds terms and their transitions.
type Store struct {
	// Pause, if set, is called now and then in a search. If it returns an error it stops
	// the computation with that, and the same query later goes on where it was.
	Pause func() error

	b     *budget.Budget
	keys  dd.Lists[Term] // by term
	nodes []node         // by term
	texts dd.Lists[Symbol]

	patterns map[*pattern.Pattern]Term
	borders  map[Term][]int32 // by text
	answers  map[query]answer
	paused   race  // the latest that Pause has stopped
	graphic  Term  // see graphicText; Empty until it is needed
	loose    int64 // the bytes of the edges and the maps

	stack   []Term // operands that are being collected, across recursive calls
	key     []Term
	sorting []uint64
}

// entryBytes is about what an entry in one of a store's maps takes.
const entryBytes = 64

// New returns an empty store, paid for from b.
func New(b *budget.Budget) *Store {
	s := &Store{b: b, patterns: map[*pattern.Pattern]Term{}, borders: map[Term][]int32{}, answers: map[query]answer{}}
	s.intern(opUnion)
	s.intern(opEpsilon)
	s.intern(opClass, 0, Term(lastSymbol))
	s.intern(opRepeat, anySymbol, 0, unbounded)
	return s
}

// Resume makes b pay for all further work.
func (s *Store) Resume(b *budget.Budget) {
	s.b = b
	s.stack = s.stack[:0] // a stop may have left operands there
}

// Size returns the bytes that s holds.
func (s *Store) Size() int64 {
	buffers := budget.SizeOf(s.stack) + budget.SizeOf(s.key) + budget.SizeOf(s.sorting)
	return s.keys.Size() + budget.SizeOf(s.nodes) + s.texts.Size() + s.loose + s.paused.bytes + buffers
}

// scratch begins an operation. The function that it returns frees all that was
// allocated in between, but for what the store has grown by.
func (s *Store) scratch() (release func()) {
	others := s.b.Held() - s.Size()
	return func() { s.b.Release(others + s.Size()) }
}

// keep pays for memory of the store that is in none of its tables.
func (s *Store) keep(bytes int64) {
	s.b.Alloc(bytes)
	s.loose += bytes
}

// intern returns the term with an operator and operands that are in normal form.
func (s *Store) intern(o op, operands ...Term) Term {
	s.key = append(budget.Grow(s.b, s.key[:0], 1+len(operands)), Term(o))
	s.key = append(s.key, operands...)
	if len(s.nodes) == cap(s.nodes) {
		s.growNodes()
	}
	id, added := s.keys.Add(s.b, s.key)
	if added {
		s.nodes = append(s.nodes, node{summary: s.summarize(Term(id), o, operands)})
		s.b.Count(int64(budget.ObjectSteps + len(operands)/budget.ItemsPerStep))
	}
	return Term(id)
}

// growNodes makes room for half as many again. They are most of a store's memory, too
// much to double.
func (s *Store) growNodes() {
	const least = 64
	nodes := budget.Make[node](s.b, least+len(s.nodes)*3/2)
	s.b.Free(budget.SizeOf(s.nodes))
	s.nodes = nodes[:copy(nodes, s.nodes)]
}

func (s *Store) op(t Term) op { return s.nodes[t].op }

// operands returns the key of t without its operator.
func (s *Store) operands(t Term) []Term { return s.keys.At(int32(t))[1:] }

// members returns the terms of which t is the union.
func (s *Store) members(t Term) []Term {
	if s.op(t) == opUnion {
		return s.operands(t)
	}
	return []Term{t}
}

func (s *Store) push(t Term) { s.stack = budget.Append(s.b, s.stack, t) }

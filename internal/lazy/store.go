// Package lazy evaluates language terms, after Fiedor, Holík, Janků, Lengál and
// Vojnar, "Lazy Automata Techniques for WS1S". Names in brackets, such as
// [rewrite:star], are the labels of that paper's rules. Package term is its
// public face.
//
// There are two layers. A [Term] has no quotient left in it: terms live in flat
// tables, and all the hot loops work on them. An [Expr] is a term of the whole
// grammar. It lies between two Terms, which close in on it as its stars unfold.
//
// A stop of the budget leaves a [Store] consistent. Arguments are trusted.
package lazy

import (
	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/dd"
	"github.com/selkie-solver/selkie/internal/dfa"
)

// Config adapts a store to its problem. The zero value suits any automata.
type Config struct {
	// Kinds says how each track is read. Those beyond its end are sets. Of a number
	// only words with exactly one 1 count: see [Store.Guarded].
	Kinds []dfa.Kind
	// Bits keeps the first letter apart from the rest of the word, so that
	// tracks of kind [dfa.Bit] are guessed there alone. Every language must then
	// be closed under padding, and only [Store.Witness] may be asked, which gives a
	// zero letter for the empty word.
	Bits bool
	// Stride is the number of steps for which a star unfolds before its first
	// approximation is used. It always unfolds once.
	Stride int64
	// Without holds the techniques that are off.
	Without Technique
}

// A Store holds expressions, their terms, and all that is known about them.
type Store struct {
	config Config
	b      *budget.Budget

	nodes      []node
	lists      interned[Term] // the operands of inner nodes
	sets       interned[limb] // the vertices of leaves
	blocks     dd.Lists[track]
	cuts       []*cut
	subsumes   cache
	firstTerms dd.Memo[Term, Term]

	exprs    interned[int32]
	exprList []*Expr
	automata map[*dfa.DFA]*Expr
	guards   map[int]*Expr // by track
	round    int64         // counts the passes of improve
	stride   int64         // the steps that each star has in this pass

	// Scratch. Only the stack is held across a recursive call.
	stack, key, members, merged []Term
	leafKeys                    [2]leafKey
}

// New returns an empty store, paid for from b.
func New(b *budget.Budget, config Config) *Store {
	s := &Store{config: config, automata: map[*dfa.DFA]*Expr{}, guards: map[int]*Expr{}}
	s.Resume(b)
	s.nodes = budget.Append(b, s.nodes, node{top: noTrack, next: [2]Term{Empty, Empty}})
	return s
}

// Resume makes b pay for all further work.
func (s *Store) Resume(b *budget.Budget) {
	s.b = b
	s.stack = s.stack[:0] // a stop may have left operands there
}

// An interned maps lists to values, which are filled in once they are complete.
type interned[T ~int32] struct {
	dd.Lists[T]
	values []int32
}

// find returns the number of list, and its value or -1.
func (m *interned[T]) find(b *budget.Budget, list []T) (id, value int32) {
	m.values = budget.Grow(b, m.values, 1)
	id, added := m.Add(b, list)
	if added {
		m.values = append(m.values, -1)
	}
	return id, m.values[id]
}

// A Technique is a set of the ideas that make evaluation fast. None of them
// changes an answer. Tests and benchmarks turn them off to see what they buy.
type Technique uint16

// The techniques.
const (
	Subsumption   Technique = 1 << iota // prune by more than identity
	LevelPruning                        // prune within a letter
	Approximation                       // use a star before it is finished
	ShortCircuit                        // skip operands that cannot matter
	Caching                             // remember tests of subsumption
	Lengths                             // bound the lengths of a term's words
	Merging                             // unite members that differ in one leaf
	Numbers                             // forget a number once it is placed
	Booleans                            // guess Booleans in the first letter only
)

func (s *Store) uses(t Technique) bool { return s.config.Without&t == 0 }

// firstApart reports whether the first letter is kept apart: see [Config].
func (s *Store) firstApart() bool { return s.config.Bits && s.uses(Booleans) }

func (s *Store) is(t track, kind dfa.Kind) bool {
	return 0 <= t && int(t) < len(s.config.Kinds) && s.config.Kinds[t] == kind
}

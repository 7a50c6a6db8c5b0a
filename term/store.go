package term

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/selkie-solver/selkie/automata"
	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/dd"
	"github.com/selkie-solver/selkie/internal/dfa"
	"github.com/selkie-solver/selkie/internal/lazy"
	"github.com/selkie-solver/selkie/internal/public"
)

// A Store holds terms, and all that questions have found out about them. It only
// grows: drop it to free its memory. The zero value is empty and ready, and has no
// numbers: see [NewStore]. A store must not be copied after its first use.
//
// A store and its terms are for one goroutine at a time. Any number of stores
// may share an automaton.
type Store struct {
	// Slices are behind pointers, so that a Store is comparable, as it was released.
	kinds      *[]dfa.Kind    // by track; nil if there are no numbers
	without    lazy.Technique // which only tests set
	err        error          // of NewStore
	lazy       *lazy.Store
	held       int64 // in bytes
	stats      Stats
	numberSets *dd.Lists[int32] // the free numbers of terms

	payer *budget.Budget // if a test sets it, pays for every question
}

// budget returns the budget of a question.
func (s *Store) budget(ctx context.Context) *budget.Budget {
	if s != nil && s.payer != nil {
		return s.payer
	}
	return budget.Of(ctx)
}

// Stats counts the work of a store.
type Stats struct {
	Terms      int64 // distinct terms that evaluation made
	Unfoldings int64 // members of stars whose quotients were taken
	Pruned     int64 // terms dropped because another subsumes them
	CacheHits  int64 // tests of membership or subsumption that were looked up
}

// Stats returns the counts so far.
func (s *Store) Stats() Stats {
	if s == nil {
		return Stats{}
	}
	return s.stats
}

// run calls f with b paying for all that s holds.
func (s *Store) run(b *budget.Budget, f func()) {
	mark, before := b.Held(), b.Counts
	b.Alloc(s.held)
	defer func() {
		s.held = b.Held() - mark
		s.stats.Terms += b.Counts.Terms - before.Terms
		s.stats.Unfoldings += b.Counts.Unfoldings - before.Unfoldings
		s.stats.Pruned += b.Counts.Pruned - before.Pruned
		s.stats.CacheHits += b.Counts.CacheHits - before.CacheHits
	}()
	if s.lazy == nil {
		s.numberSets = new(dd.Lists[int32])
		s.lazy = lazy.New(b, lazy.Config{Kinds: s.trackKinds(), Without: s.without})
	}
	s.lazy.Resume(b)
	f()
}

// A Term is a language. Terms that one store built in the same way are ==.
// The zero Term is not valid.
type Term struct {
	store   *Store
	expr    *lazy.Expr
	numbers int32 // in store.numberSets
	err     error
}

// fault returns why t cannot be used with s, if it cannot.
func (t Term) fault(s *Store) error {
	switch {
	case t.err != nil:
		return t.err
	case t.expr == nil:
		return errors.New("the zero Term is not valid")
	case t.store != s:
		return errors.New("a term belongs to another store")
	}
	return nil
}

// A call is the use of a builder.
type call struct {
	name         string
	operands     []Term
	reads, binds []int // tracks, beside those of the operands
}

// build runs body for a call. It takes time and memory in proportion to its
// arguments, so it has no limits.
func (s *Store) build(c call, body func(operands ...*lazy.Expr) *lazy.Expr) Term {
	fail := func(err error) Term { return Term{err: fmt.Errorf("%s: %w", c.name, err)} }
	switch {
	case s == nil:
		return fail(errors.New("the store is nil"))
	case s.err != nil:
		return Term{err: s.err}
	}
	exprs := make([]*lazy.Expr, len(c.operands))
	for i, t := range c.operands {
		if t.err != nil {
			return t
		}
		if err := t.fault(s); err != nil {
			return fail(err)
		}
		exprs[i] = t.expr
	}
	b := budget.New(context.Background(), math.MaxInt64)
	t := Term{store: s}
	err := budget.Run(func() {
		s.run(b, func() {
			public.CheckTracks(c.binds...)
			t.expr = body(exprs...)
			t.numbers = s.freeNumbers(b, c)
		})
	})
	if err != nil {
		return fail(err)
	}
	return t
}

// Automaton returns the words that a accepts.
func (s *Store) Automaton(a *automata.DFA) Term {
	return s.build(call{name: "Automaton", reads: a.Tracks()}, func(...*lazy.Expr) *lazy.Expr {
		if a.States() == 0 {
			public.Refuse("the automaton is nil or the zero DFA")
		}
		return s.lazy.Automaton((*dfa.DFA)(a))
	})
}

// Union returns the words that are in some of ts. Its operands are tried in order.
func (s *Store) Union(ts ...Term) Term {
	return s.build(call{name: "Union", operands: ts}, func(es ...*lazy.Expr) *lazy.Expr { return s.lazy.Union(es...) })
}

// Set returns the same words as [Store.Union], but drops each member that
// another subsumes. That pays when the members are built of the same automata.
func (s *Store) Set(ts ...Term) Term {
	return s.build(call{name: "Set", operands: ts}, func(es ...*lazy.Expr) *lazy.Expr { return s.lazy.Set(es...) })
}

// Intersect returns the words that are in all of ts. Its operands are tried in order.
func (s *Store) Intersect(ts ...Term) Term {
	return s.build(call{name: "Intersect", operands: ts}, func(es ...*lazy.Expr) *lazy.Expr { return s.lazy.Intersect(es...) })
}

// Complement returns the words that are not in t.
func (s *Store) Complement(t Term) Term {
	return s.build(call{name: "Complement", operands: []Term{t}}, func(es ...*lazy.Expr) *lazy.Expr { return s.lazy.Complement(es[0]) })
}

// Project returns the words that are in t once the tracks are overwritten in
// some way, a number with exactly one 1. It keeps the length of a word, unlike [Store.Exists].
func (s *Store) Project(t Term, tracks ...int) Term {
	return s.build(call{name: "Project", operands: []Term{t}, binds: tracks}, func(es ...*lazy.Expr) *lazy.Expr {
		return s.lazy.Projection(es[0], tracks)
	})
}

// Exists returns "t, for some values on these tracks", where a value may reach
// beyond the end of the word. It is the star of [Store.Project] by the zero letter.
// Over sets it has the language of [automata.Project].
func (s *Store) Exists(t Term, tracks ...int) Term {
	return s.build(call{name: "Exists", operands: []Term{t}, binds: tracks}, func(es ...*lazy.Expr) *lazy.Expr {
		return s.lazy.Exists(es[0], tracks...)
	})
}

// Letters are the letters that have anything on the tracks of Any, and of the
// other tracks a 1 on just those of Ones. The zero value is the zero letter.
// Neither list may hold a track that is a number in the store.
type Letters struct {
	Ones, Any []int
}

// Quotient returns the words that are in t once one of the letters is appended.
func (s *Store) Quotient(t Term, by ...Letters) Term {
	return s.build(call{name: "Quotient", operands: []Term{t}}, func(es ...*lazy.Expr) *lazy.Expr {
		return s.lazy.Quotient(es[0], s.cubes(by)...)
	})
}

// Star returns the words that are in t once any number of the letters are appended.
func (s *Store) Star(t Term, by ...Letters) Term {
	return s.build(call{name: "Star", operands: []Term{t}}, func(es ...*lazy.Expr) *lazy.Expr {
		return s.lazy.Star(es[0], s.cubes(by)...)
	})
}

func (s *Store) cubes(sets []Letters) []lazy.Cube {
	cubes := make([]lazy.Cube, len(sets))
	for i, letters := range sets {
		s.checkSets(letters.Ones)
		s.checkSets(letters.Any)
		cubes[i] = s.lazy.Cube(letters.Ones, letters.Any)
	}
	return cubes
}

package term

import (
	"context"
	"slices"

	"github.com/selkie-solver/selkie/automata"
	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/lazy"
	"github.com/selkie-solver/selkie/internal/public"
)

// ask runs body as the question of the given name about t.
func ask[T any](ctx context.Context, name string, t Term, body func(*lazy.Store) T) (T, error) {
	return public.CallWith(t.store.budget(ctx), name, func(b *budget.Budget) (answer T) {
		t.check(t.store)
		t.store.run(b, func() { answer = body(t.store.lazy) })
		return answer
	})
}

// check stops a question if t cannot be used with s.
func (t Term) check(s *Store) {
	if err := t.fault(s); err != nil {
		budget.Stop(err)
	}
}

// Accepts reports whether w is in t. With the empty word it is the test to which
// all others come down: a sentence is true when its term accepts nil. It is an
// error if w does not have exactly one 1 for each free number of t.
func (t Term) Accepts(ctx context.Context, w automata.Word) (bool, error) {
	return ask(ctx, "term.Accepts", t, func(s *lazy.Store) bool {
		t.checkWord(w)
		e := t.expr
		for _, letter := range slices.Backward(w) {
			e = s.Quotient(e, s.Cube(letter, nil))
		}
		return s.HasEmptyWord(e)
	})
}

// Witness returns a word in t, and whether there is one. The same calls on a new
// store give the same word.
func (t Term) Witness(ctx context.Context) (w automata.Word, found bool, err error) {
	return t.witness(ctx, "term.Witness", false)
}

// Shortest returns a shortest word in t, and whether there is one. Unlike
// [Term.Witness], it has to finish every star in t first.
func (t Term) Shortest(ctx context.Context) (w automata.Word, found bool, err error) {
	return t.witness(ctx, "term.Shortest", true)
}

func (t Term) witness(ctx context.Context, name string, shortest bool) (w automata.Word, found bool, err error) {
	found, err = ask(ctx, name, t, func(s *lazy.Store) bool {
		word, found := s.Witness(s.Guarded(t.expr, t.freeNumbers()), s.Alphabet(), shortest)
		w = automata.Word(word)
		return found
	})
	return w, found, err
}

// Subsumes reports whether the shapes of t and u show that every word of u is in
// t. It unfolds their quotients as far as that helps.
//
// False proves nothing. For an exact answer, ask for a witness of u intersected
// with the complement of t.
func (t Term) Subsumes(ctx context.Context, u Term) (bool, error) {
	return ask(ctx, "term.Subsumes", t, func(s *lazy.Store) bool {
		u.check(t.store)
		return s.Subsumed(u.expr, t.expr)
	})
}

// Unfold takes one more step in every star of t that is not finished. Questions
// do that on their own; this is for watching them, or for working ahead.
func (t Term) Unfold(ctx context.Context) error {
	_, err := ask(ctx, "term.Unfold", t, func(s *lazy.Store) struct{} {
		s.Unfold(t.expr)
		return struct{}{}
	})
	return err
}

// Unfolded reports whether t has been rewritten to a term without quotients, so
// that it has the language of its approximation.
func (t Term) Unfolded() bool { return t.expr != nil && t.expr.Settled() }

// Approximation returns a term without quotients whose words are all in t: what
// the unfolding of t has found so far. It is empty at first.
func (t Term) Approximation() Term {
	if t.err != nil {
		return t
	}
	if t.expr == nil {
		return Term{}
	}
	return t.store.build(call{name: "Approximation", operands: []Term{t}}, func(es ...*lazy.Expr) *lazy.Expr {
		return t.store.lazy.Approximation(es[0])
	})
}

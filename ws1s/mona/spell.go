package mona

// This file finds the least example, with the cells that do not matter, by asking
// questions instead of building the automaton.
//
// A shortest model gives the length. Then the cells are settled in order. Where the
// model has a 1, a question asks for a model that agrees so far and has a 0. Where
// it has a 0, a question asks whether any continuation, of any length, changes its
// status when that bit is flipped. If none does, the minimal automaton would not
// test the bit, and the cell is X.
//
// For "var2 A, B; 0 in A | 0 in B" the first model may be A = {0}, B = {}:
//
//	cell of A   is there a model without 0 ∈ A?      yes, B = {0}; it takes over
//	            can adding 0 to A change a status?   yes, so the cell is 0
//	cell of B   is there one without 0 ∈ B too?      no, so the cell is 1
//
// A number needs no such question. A word in which it has no 1 does not care and
// the example does, so its cells matter up to its 1, and never after it.

import (
	"context"
	"errors"
	"math"

	"github.com/selkie-solver/selkie/ws1s"
	"github.com/selkie-solver/selkie/ws1s/mona/internal/translate"
)

// A speller finds the words of an analysis. It can stop after any question, and go on later.
type speller struct {
	encoding
	example, counterexample *spelling // nil if there is none

	mentioned map[ws1s.Var]bool // by the formulas
	solver    *ws1s.Solver      // of this turn
	stepsLeft int64             // in this turn
}

// A spelling is a word that is settled up to a cell.
type spelling struct {
	kind   ws1s.Formula // which the word satisfies
	model  *ws1s.Model  // a shortest one that agrees with the settled cells, or nil at first
	length int
	rows   [][]byte
	next   cell
}

// A cell is the bit of a track at a position. The Booleans' letter is at position -1.
type cell struct{ position, track int }

func newSpeller(e encoding, report Report) *speller {
	s := &speller{encoding: e}
	if report.Example != nil {
		s.example = &spelling{kind: e.formula}
	}
	if report.Counterexample != nil {
		s.counterexample = &spelling{kind: ws1s.Not(e.formula)}
	}
	return s
}

// advance goes on for about so many steps, and fails with [ws1s.ErrStepLimit] if they are too few.
func (s *speller) advance(ctx context.Context, steps int64, opts []ws1s.Option) (Analysis, error) {
	free, err := ws1s.FreeVars(ctx, ws1s.And(s.assumptions, s.formula))
	if err != nil {
		return Analysis{}, err
	}
	s.mentioned = make(map[ws1s.Var]bool, len(free))
	for _, v := range free {
		s.mentioned[v] = true
	}
	opts = with(opts, ws1s.WithStepLimit(steps))
	s.solver, s.stepsLeft = ws1s.NewSolver(opts...), steps
	defer func() { s.solver = nil }() // the automaton's turn needs the memory

	example, err := s.spell(ctx, s.example, opts)
	if err != nil {
		return Analysis{}, err
	}
	counterexample, err := s.spell(ctx, s.counterexample, opts)
	if err != nil {
		return Analysis{}, err
	}
	return Analysis{s.tracks, example, counterexample}, nil
}

// spell settles the rest of w.
func (s *speller) spell(ctx context.Context, w *spelling, opts []ws1s.Option) (*Word, error) {
	if w == nil {
		return nil, nil
	}
	if w.model == nil {
		if err := s.measure(ctx, w, opts); err != nil {
			return nil, err
		}
	}
	for len(w.rows) > 0 && w.next.position < w.length {
		bit, err := s.settle(ctx, w)
		if err != nil {
			return nil, err
		}
		w.rows[w.next.track] = append(w.rows[w.next.track], bit)
		w.next.track++
		if w.next.track == len(s.tracks) {
			w.next = cell{position: w.next.position + 1}
		}
	}
	word := &Word{Length: w.length, Model: restrict(w.model, s.tracks)}
	for _, row := range w.rows {
		word.Rows = append(word.Rows, string(row))
	}
	return word, nil
}

// measure gives w its first model and its length.
func (s *speller) measure(ctx context.Context, w *spelling, opts []ws1s.Option) error {
	f := ws1s.And(s.assumptions, w.kind)
	if s.word != nil {
		f = ws1s.And(f, s.within(s.word))
	}
	result, err := ws1s.Decide(ctx, f, with(opts, ws1s.WithShortestModel())...)
	s.stepsLeft -= result.Stats.Steps
	if err != nil {
		return err
	}
	largest := -1
	for _, v := range append(ws1s.Vars{s.word}, s.tracks...) {
		switch v := v.(type) {
		case *ws1s.NatVar:
			largest = max(largest, result.Model.Nat(v))
		case *ws1s.SetVar:
			for _, last := range result.Model.Runs(v) {
				largest = max(largest, last)
			}
		}
	}
	if largest == math.MaxInt {
		return errors.New("the length of the shortest word is beyond the range of an int")
	}
	w.model, w.length, w.next = result.Model, largest+1, cell{position: -1}
	if !tooLong(w.length, len(s.tracks)) {
		w.rows = make([][]byte, len(s.tracks))
	}
	return nil
}

// settle returns the next cell of w.
func (s *speller) settle(ctx context.Context, w *spelling) (byte, error) {
	v, position := s.tracks[w.next.track], w.next.position
	number, isNumber := v.(*ws1s.NatVar)
	_, isBoolean := v.(*ws1s.BoolVar)
	if isBoolean != (position < 0) || isNumber && w.model.Nat(number) < position {
		return 'X', nil
	}
	if isOne(w.model, v, position) {
		m, err := s.ask(ctx, s.assumptions, w.kind, s.ofLength(w.length), s.settled(w), ws1s.Not(bit(v, position)))
		if m == nil {
			return '1', err
		}
		w.model = m
	}
	switch {
	case isNumber:
		return '0', nil
	case !s.mentioned[v]:
		return 'X', nil
	}
	continuations := ws1s.And(s.settled(w), ws1s.Not(bit(v, position)), s.reaches(position))
	for _, change := range s.changes(v, position) {
		m, err := s.ask(ctx, continuations, change)
		if m != nil || err != nil {
			return '0', err
		}
	}
	return 'X', nil
}

// ask returns a model of the conjuncts, or nil if there is none.
func (s *speller) ask(ctx context.Context, conjuncts ...ws1s.Formula) (*ws1s.Model, error) {
	// Building a question and starting on it take a few microseconds, which no step counts.
	const stepsForAsking = 256
	if s.stepsLeft <= 0 {
		return nil, ws1s.ErrStepLimit
	}
	result, err := s.solver.Decide(ctx, ws1s.And(conjuncts...))
	s.stepsLeft -= result.Stats.Steps + stepsForAsking
	return result.Model, err
}

// bit returns the formula that v has a 1 at a position.
func bit(v ws1s.Var, position int) ws1s.Formula {
	switch v := v.(type) {
	case *ws1s.NatVar:
		return ws1s.Eq(v, ws1s.Const(position))
	case *ws1s.SetVar:
		return ws1s.In(ws1s.Const(position), v)
	}
	return v.(ws1s.Formula)
}

// isOne reports whether m satisfies bit(v, position).
func isOne(m *ws1s.Model, v ws1s.Var, position int) bool {
	switch v := v.(type) {
	case *ws1s.NatVar:
		return m.Nat(v) == position
	case *ws1s.SetVar:
		return m.Contains(v, position)
	}
	return m.Bool(v.(*ws1s.BoolVar))
}

// changes returns the ways in which a 1 for the Boolean or set v at a position can
// change the status of a word. Each is a conjunction, which the solver takes apart
// far better than an equivalence.
func (e encoding) changes(v ws1s.Var, position int) []ws1s.Formula {
	var after ws1s.Expr = ws1s.True()
	flip := ws1s.True()
	if set, ok := v.(*ws1s.SetVar); ok {
		// A variable, where a term would put a quantifier around each call. The parts
		// that do not mention v are then seen to be the same before and after.
		larger := ws1s.NewSet(set.Name() + "'")
		after, flip = larger, ws1s.SetEq(larger, ws1s.Union(set, ws1s.SetOf(ws1s.Const(position))))
	}
	defined, truth := e.assumptions, e.formula
	definedAfter := ws1s.Define("defined", v, defined).Call(after)
	truthAfter := ws1s.Define("truth", v, truth).Call(after)
	return []ws1s.Formula{
		ws1s.And(flip, defined, ws1s.Not(definedAfter)),
		ws1s.And(flip, ws1s.Not(defined), definedAfter),
		ws1s.And(flip, defined, truth, ws1s.Not(truthAfter)),
		ws1s.And(flip, defined, ws1s.Not(truth), truthAfter),
	}
}

// reaches returns the formula that the variables are those of a word with a letter for a position.
func (e encoding) reaches(position int) ws1s.Formula {
	if e.word == nil {
		return ws1s.True() // zero letters at the end change nothing
	}
	return ws1s.And(ws1s.Subset(below(position+1), e.word), e.within(e.word))
}

// settled returns the formula that the variables agree with w before its next cell.
func (e encoding) settled(w *spelling) ws1s.Formula {
	var parts []ws1s.Formula
	for track, v := range e.tracks {
		end := w.next.position // of the settled positions
		if track < w.next.track {
			end++
		}
		switch v := v.(type) {
		case *ws1s.BoolVar:
			if end >= 0 && w.model.Bool(v) {
				parts = append(parts, v)
			} else if end >= 0 {
				parts = append(parts, ws1s.Not(v))
			}
		case *ws1s.NatVar:
			if n := w.model.Nat(v); n < end {
				parts = append(parts, ws1s.Eq(v, ws1s.Const(n)))
			} else if end > 0 {
				parts = append(parts, ws1s.LessEq(ws1s.Const(end), v))
			}
		case *ws1s.SetVar:
			ones := ws1s.Empty()
			for first, last := range w.model.Runs(v) {
				if first < end {
					ones = ws1s.Union(ones, ws1s.Range(ws1s.Const(first), ws1s.Const(min(last, end-1))))
				}
			}
			parts = append(parts, ws1s.SetEq(ws1s.Intersect(v, below(end)), ones))
		}
	}
	return ws1s.And(parts...)
}

// below returns the set of the numbers below n.
func below(n int) ws1s.Set {
	if n <= 0 {
		return ws1s.Empty()
	}
	return ws1s.Range(ws1s.Const(0), ws1s.Const(n-1))
}

// ofLength returns the formula that the variables are those of a word of n positions.
func (e encoding) ofLength(n int) ws1s.Formula {
	if e.word == nil {
		return e.within(below(n))
	}
	return ws1s.And(ws1s.SetEq(e.word, below(n)), e.within(e.word))
}

// within returns the formula that all numbers and sets lie within the given positions.
func (e encoding) within(positions ws1s.Set) ws1s.Formula {
	var parts []ws1s.Formula
	for _, v := range e.tracks {
		if _, isBoolean := v.(*ws1s.BoolVar); !isBoolean {
			parts = append(parts, translate.Within(v, positions))
		}
	}
	return ws1s.And(parts...)
}

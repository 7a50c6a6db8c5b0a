package mona

// This file finds the least example, with the cells that do not matter, by asking
// questions instead of building the automaton.
//
// There are three stages, the cheapest first, and each leaves a right example. A
// shortest model gives the length. Then, for each 1 in turn, a question asks for a
// model that agrees so far and has a 0. Last, for each 0, a question asks whether any
// continuation, of any length, changes its status when that bit is flipped. If none
// does, the minimal automaton would not test the bit, and the cell is X.
//
// For "var2 A, B; 0 in A | 0 in B" the first model may be A = {0}, B = {}:
//
//	1 of A   is there a model without 0 ∈ A?      yes, B = {0}; it takes over
//	1 of B   is there one without 0 ∈ B too?      no, so the cell is 1
//	0 of A   can adding 0 to A change a status?   yes, so the cell is 0
//
// The 0s of a number need no question. A word in which it has no 1 does not care
// and the example does, so its cells matter up to its 1, and never after it.

import (
	"context"
	"errors"
	"math"

	"github.com/selkie-solver/selkie/internal/nodes"
	"github.com/selkie-solver/selkie/internal/plan"
	"github.com/selkie-solver/selkie/ws1s"
)

// A speller finds the words of an analysis. It can stop after any question, and go on later.
type speller struct {
	encoding
	example, counterexample *spelling // nil if there is none

	mentioned map[ws1s.Var]bool // by the formulas
	solver    *ws1s.Solver      // of this turn
	stepsLeft int64             // in this turn
}

// A spelling is a word on its way to the canonical one.
type spelling struct {
	kind      ws1s.Formula // which the word satisfies
	exactness Exactness    // from the stages that are done
	model     *ws1s.Model  // nil at first
	length    int
	next      cell   // of the stage under way
	unread    []cell // the 0s that are known not to matter
}

// A cell is the bit of a track at a position. The Booleans' letter is at position -1.
type cell struct{ position, track int }

func newSpeller(e encoding, report Report) *speller {
	s := &speller{encoding: e}
	if report.Example != nil {
		s.example = &spelling{kind: e.formula, exactness: AnyLength}
	}
	if report.Counterexample != nil {
		s.counterexample = &spelling{kind: ws1s.Not(e.formula), exactness: AnyLength}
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
	withinTurn := plan.NewOption(func(o *plan.Options) { o.Steps = max(s.stepsLeft, 1) })
	opts = with(opts, ws1s.Option(withinTurn))
	s.solver, s.stepsLeft = ws1s.NewSolver(opts...), steps
	defer func() { s.solver = nil }() // the automaton's turn needs the memory

	for _, stage := range []struct {
		from, to Exactness
		run      func(*spelling) error
	}{
		{AnyLength, LeastLength, func(w *spelling) error { return s.measure(ctx, w, with(opts, ws1s.WithShortestModel())) }},
		{LeastLength, LeastValues, func(w *spelling) error { return s.eachCell(ctx, w, s.lower) }},
		{LeastValues, Canonical, func(w *spelling) error { return s.eachCell(ctx, w, s.blank) }},
	} {
		for _, w := range []*spelling{s.example, s.counterexample} {
			if w == nil || w.exactness != stage.from || tooLong(w.length, len(s.tracks)) {
				continue
			}
			if err := stage.run(w); err != nil {
				return Analysis{}, err
			}
			w.exactness, w.next = stage.to, cell{position: -1}
		}
	}
	return s.analysis(), nil
}

// finish returns the words as far as they have got. One that has no model yet gets a
// shortest one if that takes no more than the given steps, and else any.
func (s *speller) finish(ctx context.Context, steps int64, opts []ws1s.Option) (Analysis, error) {
	for _, w := range []*spelling{s.example, s.counterexample} {
		if w == nil || w.model != nil {
			continue
		}
		err := s.measure(ctx, w, with(opts, ws1s.WithShortestModel(), ws1s.WithStepLimit(steps)))
		if err == nil {
			w.exactness = LeastLength
		} else if isLimit(err) {
			err = s.measure(ctx, w, opts)
		}
		if err != nil {
			return Analysis{}, err
		}
	}
	return s.analysis(), nil
}

func (s *speller) analysis() Analysis {
	return Analysis{s.tracks, s.spell(s.example), s.spell(s.counterexample)}
}

// spell returns the word for w, which may be nil.
func (s *speller) spell(w *spelling) *Word {
	if w == nil {
		return nil
	}
	model, _ := nodes.Restrict(w.model, s.tracks)
	word := &Word{Length: w.length, Model: model, Exactness: w.exactness}
	if tooLong(w.length, len(s.tracks)) {
		return word
	}
	rows := make([][]byte, len(s.tracks))
	for track, v := range s.tracks {
		for position := -1; position < w.length; position++ {
			rows[track] = append(rows[track], s.plainCell(w.model, v, position))
		}
	}
	for _, c := range w.unread {
		rows[c.track][c.position+1] = 'X'
	}
	for _, row := range rows {
		word.Rows = append(word.Rows, string(row))
	}
	return word
}

// plainCell returns the cell of v at a position, with an X only where that takes no question.
func (s *speller) plainCell(m *ws1s.Model, v ws1s.Var, position int) byte {
	number, isNumber := v.(*ws1s.NatVar)
	_, isBoolean := v.(*ws1s.BoolVar)
	switch {
	case isBoolean != (position < 0), isNumber && m.Nat(number) < position:
		return 'X'
	case isOne(m, v, position):
		return '1'
	case !isNumber && !s.mentioned[v]:
		return 'X'
	}
	return '0'
}

// measure gives w its first model and its length.
func (s *speller) measure(ctx context.Context, w *spelling, opts []ws1s.Option) error {
	f := ws1s.And(s.assumptions, w.kind)
	if s.word != nil {
		f = ws1s.And(f, s.within(s.word))
	}
	result, err := ws1s.Decide(ctx, f, opts...)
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
	w.model, w.length = result.Model, largest+1
	return nil
}

// eachCell calls visit for the cells of w from its next one on.
func (s *speller) eachCell(ctx context.Context, w *spelling, visit func(context.Context, *spelling) error) error {
	for len(s.tracks) > 0 && w.next.position < w.length {
		if err := visit(ctx, w); err != nil {
			return err
		}
		w.next.track++
		if w.next.track == len(s.tracks) {
			w.next = cell{position: w.next.position + 1}
		}
	}
	return nil
}

// lower turns a 1 in the next cell of w into a 0, if the later cells can make up for that.
func (s *speller) lower(ctx context.Context, w *spelling) error {
	v, position := s.tracks[w.next.track], w.next.position
	if s.plainCell(w.model, v, position) != '1' {
		return nil
	}
	m, err := s.ask(ctx, s.assumptions, w.kind, s.ofLength(w.length), s.settled(w), ws1s.Not(bit(v, position)))
	if m != nil {
		w.model = m
	}
	return err
}

// blank notes a 0 in the next cell of w, if it does not matter.
func (s *speller) blank(ctx context.Context, w *spelling) error {
	v, position := s.tracks[w.next.track], w.next.position
	if _, isNumber := v.(*ws1s.NatVar); isNumber || s.plainCell(w.model, v, position) != '0' {
		return nil
	}
	continuations := ws1s.And(s.settled(w), ws1s.Not(bit(v, position)), s.reaches(position))
	for _, change := range s.changes(v, position) {
		m, err := s.ask(ctx, continuations, change)
		if m != nil || err != nil {
			return err
		}
	}
	w.unread = append(w.unread, w.next)
	return nil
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

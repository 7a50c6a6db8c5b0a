package mona

// This file has the formulas about the cells of a word, for the questions of spell.go.

import (
	"github.com/selkie-solver/selkie/ws1s"
	"github.com/selkie-solver/selkie/ws1s/mona/internal/translate"
)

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

package mona

import (
	"context"
	"fmt"

	"github.com/selkie-solver/selkie/ws1s"
	"github.com/selkie-solver/selkie/ws1s/mona/internal/translate"
)

// An encoding is a program restated for MONA's words. Those have no track for the
// variable of allpos or lastpos, since their length tells its value.
type encoding struct {
	tracks ws1s.Vars
	// word is the set of the word's positions, or nil if the length does not matter.
	word *ws1s.SetVar
	// assumptions and formula are those of the program, over tracks and word.
	assumptions, formula ws1s.Formula
}

// encode returns the encoding of p.
func (p *Program) encode(ctx context.Context) (encoding, error) {
	p = p.orZero()
	if p.Tree != nil {
		return encoding{}, ws1s.Validate(p.Formula)
	}
	e := encoding{word: p.positions, assumptions: p.Assumptions, formula: p.Formula}
	substitute := func(v ws1s.Var, value ws1s.Expr) {
		e.assumptions = ws1s.Define("assumptions", v, e.assumptions).Call(value)
		e.formula = ws1s.Define("formula", v, e.formula).Call(value)
	}
	switch end := p.end.(type) {
	case *ws1s.SetVar: // of allpos
		if e.word != nil {
			substitute(e.word, end)
		}
		e.word = end
	case *ws1s.NatVar: // of lastpos
		if e.word == nil {
			e.word = ws1s.NewSet("positions")
		}
		substitute(end, ws1s.Max(e.word))
		e.assumptions = ws1s.And(e.assumptions, translate.PrefixClosed(e.word), ws1s.In(ws1s.Const(0), e.word))
	}

	known := map[ws1s.Var]bool{nil: true, p.end: true, e.word: true}
	for _, v := range p.Vars {
		if !known[v] {
			known[v] = true
			e.tracks = append(e.tracks, v)
		}
	}
	free, err := ws1s.FreeVars(ctx, ws1s.And(e.assumptions, e.formula))
	for _, v := range free {
		if !known[v] {
			return e, fmt.Errorf("the program's formulas mention %v, which is not among its Vars", v)
		}
	}
	return e, err
}

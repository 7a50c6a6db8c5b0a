package mona

import (
	"github.com/selkie-solver/selkie/ws1s"
	"github.com/selkie-solver/selkie/ws1s/mona/internal/syntax"
	"github.com/selkie-solver/selkie/ws1s/mona/internal/translate"
)

// A Program is the meaning of a text. Its fields are the caller's to change, for
// example to add a constraint before [Program.Decide].
//
// If the text uses "prefix", or imports an automaton that tells apart words for
// the same values, its meaning depends on the length of the word. The formulas
// then have one free variable besides Vars: the set of the word's positions.
type Program struct {
	// Vars are the free variables, in the order of their declarations. Under
	// m2l-str the first is "$", the positions of the string.
	Vars ws1s.Vars
	// Assumptions holds for the values on which the program is true or false,
	// and not "don't care".
	Assumptions ws1s.Formula
	// Formula holds, among those values, where the program is true.
	Formula ws1s.Formula

	// Tree is nil unless the text is about trees. It then takes the place of the three
	// fields above, and of the methods only Decide applies: the others find no variable, or
	// fail with [ws1s.ErrMalformed].
	Tree *Tree

	// Verify has a program for each "verify" declaration. Its formula is decided
	// on its own, under the same assertions and with the same Vars.
	Verify []*Program
	// Title is the title of a "verify" declaration, if it has one.
	Title string

	// Warnings says where the text means something else here than in MONA, because
	// MONA has a bug, or has a part that is ignored. Show them to the user.
	Warnings []*Error

	exports   []translate.Export
	end       ws1s.Var     // the variable of allpos or lastpos, or nil
	positions *ws1s.SetVar // the free variable besides Vars, or nil
}

func newProgram(text *syntax.Program, r translate.Result) *Program {
	logic := wordPrograms
	if text.Trees != nil {
		logic = treePrograms
	}
	of := logic(text, r)
	p := of(r.Main)
	p.exports = r.Exports
	for _, g := range r.Verify {
		p.Verify = append(p.Verify, of(g))
	}
	for _, w := range text.Warnings {
		p.Warnings = append(p.Warnings, newError(w))
	}
	return p
}

// wordPrograms returns a function that makes the program of each goal of a text about words.
func wordPrograms(_ *syntax.Program, r translate.Result) func(translate.Goal) *Program {
	vars := make(ws1s.Vars, len(r.Vars))
	for i, v := range r.Vars {
		vars[i] = v.(ws1s.Var)
	}
	end, _ := r.End.(ws1s.Var)
	return func(g translate.Goal) *Program {
		return &Program{
			Vars: vars, Assumptions: g.Assumptions.(ws1s.Formula), Formula: g.Formula.(ws1s.Formula),
			Title: g.Title, end: end, positions: g.Positions,
		}
	}
}

// Bool returns the free variable declared by "var0 name", or nil.
func (p *Program) Bool(name string) *ws1s.BoolVar { return find[*ws1s.BoolVar](p, name) }

// Nat returns the free variable declared by "var1 name", or nil.
func (p *Program) Nat(name string) *ws1s.NatVar { return find[*ws1s.NatVar](p, name) }

// Set returns the free variable declared by "var2 name", or nil.
func (p *Program) Set(name string) *ws1s.SetVar { return find[*ws1s.SetVar](p, name) }

func find[V ws1s.Var](p *Program, name string) (none V) {
	for _, v := range p.orZero().Vars {
		if v, ok := v.(V); ok && v.Name() == name {
			return v
		}
	}
	return none
}

func (p *Program) orZero() *Program {
	if p == nil {
		return new(Program)
	}
	return p
}

package translate

import (
	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/ws1s"
	"github.com/selkie-solver/selkie/ws1s/mona/internal/syntax"
)

// An Export is an automaton that a program asks to write. Its formulas speak of
// MONA's words, whose first letter is for the Booleans alone.
type Export struct {
	File   string
	Tracks []Track
	// Word has a 1 in every letter.
	Word           *ws1s.SetVar
	Defined, Truth ws1s.Formula
}

// A Track is a variable of an exported automaton.
type Track struct {
	Name string
	Sort syntax.Sort
	Bits *ws1s.SetVar // the letters in which the track is 1
}

// export translates export("file", F), which is F, and notes the automaton.
func (t *translator) export(n *syntax.Node) ws1s.Formula {
	if t.unshare() {
		return truth
	}
	if !t.exporting {
		expanding := t.expanding
		t.exporting, t.expanding = true, true
		t.exports = budget.Append(t.b, t.exports, t.onLetters(n.File, t.enclose(n.Args[0])))
		t.exporting, t.expanding = false, expanding
	}
	return t.formula(n.Args[0])
}

// onLetters restates op in terms of the bits of its tracks.
func (t *translator) onLetters(file string, op operand) Export {
	e := Export{File: file, Word: ws1s.NewSet("letters")}
	first := ws1s.SetOf(ws1s.Const(0))
	rest := func(bits ws1s.Set) ws1s.Set { return ws1s.ShiftDown(ws1s.Diff(bits, first), 1) }
	var params ws1s.Vars
	var args []ws1s.Expr
	for _, v := range op.vars {
		t.b.Step(32)
		t.b.Alloc(8 * nodeBytes)
		params = append(params, v.value)
		// The variable of allpos or lastpos gets no track: the word tells its value.
		bits, pick := e.Word, ws1s.Max
		if v.sym != t.prog.Bound {
			bits, pick = ws1s.NewSet(v.sym.Name), ws1s.Min
			e.Tracks = append(e.Tracks, Track{v.sym.Name, v.sym.Sort, bits})
		}
		switch v.sym.Sort {
		case syntax.Bool:
			args = append(args, ws1s.In(ws1s.Const(0), bits))
		case syntax.Set:
			args = append(args, rest(bits))
		default:
			params, args = append(params, t.presence(v).(ws1s.Var)), append(args, pick(rest(bits)), ws1s.Not(ws1s.Subset(bits, first)))
		}
	}
	if op.mentions&wordLevel != 0 {
		params, args = append(params, t.word), append(args, rest(e.Word))
	}
	e.Defined = t.valid(ws1s.Define("defined", params, op.defined).Call(args...))
	e.Truth = t.valid(ws1s.Define("truth", params, and(op.defined, op.truth)).Call(args...))
	return e
}

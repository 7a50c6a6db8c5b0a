package translate

import (
	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/ws1s"
	"github.com/selkie-solver/selkie/ws1s/mona/internal/syntax"
)

// An Export is an automaton that a program asks to write. Its formulas speak of
// MONA's words, whose first letter is for the Booleans alone.
type Export struct {
	File string
	// Vars stand for the variables of the automaton. Bits has, for each of them, the
	// set of the letters in which its track is 1.
	Vars, Bits ws1s.Vars
	// Word has a 1 in every letter.
	Word           *ws1s.SetVar
	Defined, Truth ws1s.Formula
}

// An exportSite is where the export that a file holds was made.
type exportSite struct {
	index     int // among the exports
	statement syntax.Statement
}

// export translates export("file", F), which is F, and notes the automaton.
func (t *translator) export(n *syntax.Node) Expr {
	if t.sharing() {
		return t.unshare()
	}
	if !t.exporting {
		expanding := t.expanding
		t.exporting, t.expanding = true, true
		t.note(t.onLetters(n.File, t.enclose(n.Args[0])))
		t.exporting, t.expanding = false, expanding
	}
	return t.expr(n.Args[0])
}

// note adds e to the exports, unless an earlier one prevails. MONA builds the parts
// of a formula from the last to the first, so its file ends up with the first. But it
// builds each "execute" and "verify" after what comes before it.
func (t *translator) note(e Export) {
	file := syntax.CleanPath(t.b, t.fsys, e.File)
	site, taken := t.exported[file]
	switch role := t.statement.Role; {
	case !taken:
		t.b.Alloc(entryBytes)
		site.index = len(t.exports)
		t.exports = budget.Append(t.b, t.exports, e)
	case site.statement != t.statement && (role == syntax.Execute || role == syntax.Verify):
		t.exports[site.index] = e
	default:
		return
	}
	if t.exported == nil {
		t.exported = map[string]exportSite{}
	}
	t.exported[file] = exportSite{site.index, t.statement}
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
		params = append(params, v.word())
		// The variable of allpos or lastpos gets no track: the word tells its value.
		bits, pick := e.Word, ws1s.Max
		if v.sym != t.prog.Bound {
			bits, pick = ws1s.NewSet(v.sym.Name), ws1s.Min
			e.Vars = append(e.Vars, newVar(v.sym.Sort, v.sym.Name))
			e.Bits = append(e.Bits, bits)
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
	e.Defined = t.valid(ws1s.Define("defined", params, op.defined).Call(args...)).(ws1s.Formula)
	e.Truth = t.valid(ws1s.Define("truth", params, t.all(op.defined, op.truth)).Call(args...)).(ws1s.Formula)
	return e
}

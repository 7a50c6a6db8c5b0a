package translate

import (
	"github.com/selkie-solver/selkie/automata"
	"github.com/selkie-solver/selkie/internal/dfa"
	"github.com/selkie-solver/selkie/ws1s"
	"github.com/selkie-solver/selkie/ws1s/mona/internal/dfafile"
	"github.com/selkie-solver/selkie/ws1s/mona/internal/syntax"
)

// An imported is an automaton from a file, as predicates on its variables.
//
// If it sees the word, their first parameter is for the positions, and they
// take a number as a set, which is empty if the number is not present.
type imported struct {
	vars           []dfafile.Var
	index          map[string]int // into vars
	seesWord       bool
	truth, defined *ws1s.Predicate
}

func (t *translator) load(n *syntax.Node) *imported {
	name := syntax.CleanPath(t.b, t.fsys, n.File)
	if im := t.imports[name]; im != nil {
		return im
	}
	data, err := syntax.ReadFile(t.b, t.fsys, name)
	if err != nil {
		t.prog.Sources.Fail(t.b, syntax.Importing, n.Pos, "cannot import %s: %v", syntax.Quote(name), err)
	}
	a, err := dfafile.Read(t.b, syntax.Decode(t.b, data))
	if err != nil {
		t.prog.Sources.Fail(t.b, syntax.Importing, n.Pos, "cannot import %s: the file is damaged: %v", syntax.Quote(name), err)
	}
	im := &imported{vars: a.Vars, index: map[string]int{}, seesWord: a.SeesWord(t.b)}
	for i, v := range a.Vars {
		t.b.Step(1)
		if _, taken := im.index[v.Name]; taken {
			t.prog.Sources.Fail(t.b, syntax.Importing, n.Pos,
				"cannot import %s: two of its variables have the name %s", syntax.Quote(name), syntax.Quote(v.Name))
		}
		im.index[v.Name] = i
	}
	params, tracks := t.letters(im)
	define := func(name string, least dfafile.Status) *ws1s.Predicate {
		accepts := func(s dfafile.Status) bool { return s == dfafile.Accept || s == least }
		var d *dfa.DFA
		if im.seesWord {
			d = a.OnWord(t.b, accepts)
		} else {
			d = a.OnValues(t.b, accepts)
		}
		return ws1s.Define(name, params, ws1s.Accepts((*automata.DFA)(d), tracks...))
	}
	im.truth, im.defined = define("imported", dfafile.Accept), define("imported_defined", dfafile.Reject)
	if t.imports == nil {
		t.imports = map[string]*imported{}
	}
	t.imports[name] = im
	return im
}

// letters returns the parameters of im, and the tracks that MONA's word for
// them has: all but the Booleans start at its second letter.
func (t *translator) letters(im *imported) (params ws1s.Vars, tracks []ws1s.Expr) {
	if im.seesWord {
		word := ws1s.NewSet("positions")
		params, tracks = ws1s.Vars{word}, []ws1s.Expr{ws1s.Union(ws1s.SetOf(ws1s.Const(0)), ws1s.Shift(word, 1))}
	}
	for _, v := range im.vars {
		t.b.Step(16)
		t.b.Alloc(4 * nodeBytes)
		sort := syntax.Sort(v.Order)
		if im.seesWord && sort == syntax.Nat {
			sort = syntax.Set
		}
		p := newVar(sort, v.Name)
		params = append(params, p)
		if sort == syntax.Bool {
			tracks = append(tracks, p)
		} else {
			tracks = append(tracks, offset(p, 1))
		}
	}
	return params, tracks
}

// importCall translates import("file", A -> B, …). It calls for no restriction
// of the variables: the automaton has its own "don't care".
func (t *translator) importCall(n *syntax.Node) Expr {
	im := t.load(n)
	mapped := t.mapping(n, im)
	if t.sharing() && (im.seesWord || t.instance.routine.Macro && !t.plain) {
		return t.unshare() // a macro's argument must keep its restriction out of it
	}
	mark := len(t.helpers)
	args, mentions := measure(t, func() (args []ws1s.Expr) {
		if im.seesWord {
			args = append(args, t.positions(n.Pos, "the automaton "+syntax.Quote(n.File)))
		}
		for _, arg := range mapped {
			args = append(args, t.track(n.Pos, arg, im.seesWord))
		}
		return args
	})
	t.assume(t.underHelpers(mark, im.defined.Call(args...)), mentions)
	return t.withHelpers(mark, im.truth.Call(args...))
}

// track returns the argument of an imported automaton for the variable n.
func (t *translator) track(pos syntax.Pos, n *syntax.Node, seesWord bool) ws1s.Expr {
	v := t.resolve(n)
	switch {
	case v == nil && seesWord && n.Sort != syntax.Bool:
		t.fail(pos, "this automaton depends on the length of the word, so %s must stand for a variable, not a term",
			syntax.Quote(n.Symbol.Name))
	case v == nil:
		return t.expr(n).(ws1s.Expr) // a macro's argument
	}
	v = v.root()
	if !seesWord || n.Sort != syntax.Nat {
		t.read(v)
		return v.word()
	}
	t.lend(v)
	t.mentions |= v.level
	bits := ws1s.NewSet(v.sym.Name)
	present, alone := t.presence(v), Equal(bits, ws1s.SetOf(v.value.(ws1s.Nat)))
	t.helpers = append(t.helpers, helper{bits, ws1s.Or(t.all(present, alone), ws1s.And(ws1s.Not(present), Equal(bits, ws1s.Empty())))})
	return bits
}

// mapping returns the program's variable for each of the automaton's.
func (t *translator) mapping(n *syntax.Node, im *imported) []*syntax.Node {
	file, mapped := syntax.Quote(n.File), make([]*syntax.Node, len(im.vars))
	for i, name := range n.Tracks {
		t.b.Step(2)
		j, ok := im.index[name]
		arg := n.Args[i]
		switch {
		case !ok:
			t.fail(n.Pos, "the automaton %s has no variable %s", file, syntax.Quote(name))
		case mapped[j] != nil:
			t.fail(n.Pos, "the variable %s of the automaton %s is mapped twice", syntax.Quote(name), file)
		case int(arg.Sort) != im.vars[j].Order:
			t.fail(n.Pos, "the variable %s of the automaton %s is a var%d, but %s is a var%d",
				syntax.Quote(name), file, im.vars[j].Order, syntax.Quote(arg.Symbol.Name), arg.Sort)
		default:
			mapped[j] = arg
		}
	}
	for j, arg := range mapped {
		if arg == nil {
			t.fail(n.Pos, "the variable %s of the automaton %s is not mapped", syntax.Quote(im.vars[j].Name), file)
		}
	}
	return mapped
}

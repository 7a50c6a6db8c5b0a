package translate

import (
	"github.com/selkie-solver/selkie/ws1s"
	"github.com/selkie-solver/selkie/ws1s/mona/internal/syntax"
)

// The value of prefix(F), and that of some imported automata, depends on the
// length of the word that encodes the variables, which WS1S cannot see. Such a
// formula gets one more free variable: the set of the word's positions.
//
// A quantifier around it may add zero letters to the word, so it binds that
// variable anew. It also tries a track without any 1 for a number. An atom does
// not care about such a word, but prefix may, so the number gets a Boolean
// companion that says whether it is present.

// positions returns the variable for the word, on which the construct at pos depends.
func (t *translator) positions(pos syntax.Pos, construct string) *ws1s.SetVar {
	if t.restricts {
		t.fail(pos, `%s depends on the length of the word, which is not supported in a "where" or a default restriction`, construct)
	}
	if t.word == nil {
		t.word = ws1s.NewSet("positions")
	}
	t.mentions |= wordLevel
	return t.word
}

// presence returns the formula "the word has a 1 for the number v".
func (t *translator) presence(v *variable) ws1s.Formula {
	if v.isGlobal() && !t.exporting {
		return truth
	}
	if v.present == nil {
		v.present = ws1s.NewBool(v.sym.Name + "_present")
	}
	return v.present
}

// fits returns the formula "the word holds the value of v".
func (t *translator) fits(v *variable) ws1s.Formula {
	switch v.sym.Sort {
	case syntax.Bool:
		return truth
	case syntax.Nat:
		return ws1s.Implies(t.presence(v), Within(v.word(), t.word))
	}
	return Within(v.word(), t.word)
}

// wholeWord returns the condition that ties the word to the free variables.
func (t *translator) wholeWord() ws1s.Formula {
	parts := []ws1s.Formula{PrefixClosed(t.word)}
	for _, v := range t.globals {
		t.expand(v.sym.Pos, 1)
		parts = append(parts, t.fits(v))
	}
	if end := t.prog.Bound; end != nil && end.Sort == syntax.Set {
		parts = append(parts, Equal(t.globals[end.Slot].word(), t.word))
	} else if end != nil {
		parts = append(parts, Equal(t.globals[end.Slot].word(), ws1s.Max(t.word)))
	}
	return t.all(parts...)
}

// An extension is a longer word, on which some variables are bound anew.
type extension struct {
	copies, bound ws1s.Vars
	saves, rules  []ws1s.Formula
}

func (t *translator) extend() (e *extension, oldWord ws1s.Set) {
	e = new(extension)
	oldWord = e.rebind(syntax.Set, t.word).(ws1s.Set)
	e.rules = append(e.rules, ws1s.Subset(oldWord, t.word), PrefixClosed(t.word))
	return e, oldWord
}

// rebind binds v anew, and returns a variable with its old value.
func (e *extension) rebind(sort syntax.Sort, v ws1s.Var) ws1s.Var {
	old := newVar(sort, v.Name()+"_before")
	e.copies, e.bound, e.saves = append(e.copies, old), append(e.bound, v), append(e.saves, Equal(old, v))
	return old
}

// exists returns the formula "f holds on some such extension".
func (e *extension) exists(f ws1s.Formula) ws1s.Formula {
	return ws1s.Exists(e.copies, ws1s.And(ws1s.And(e.saves...), ws1s.Exists(e.bound, ws1s.And(ws1s.And(e.rules...), f))))
}

// closeOnWord is close for a quantifier whose body depends on the word.
func (t *translator) closeOnWord(op syntax.Op, vars []*variable, restriction, scope Expr, mentions levels) Expr {
	e, _ := t.extend()
	guards, body := []ws1s.Formula{restriction.(ws1s.Formula)}, scope.(ws1s.Formula)
	for _, v := range vars {
		t.b.Step(16)
		e.bound, e.rules = append(e.bound, v.word()), append(e.rules, t.fits(v))
		if v.sym.Sort == syntax.Nat {
			e.bound = append(e.bound, v.present)
			if v.read {
				guards = append(guards, v.present)
			} else if v.named != nil {
				body = ws1s.And(v.present, body)
			}
		}
	}
	guard := t.all(guards...)
	if guard != truth {
		t.assume(e.exists(guard), mentions|wordLevel)
	}
	if op == syntax.Exists {
		return e.exists(t.all(guard, body))
	}
	return ws1s.Not(e.exists(t.all(guard, ws1s.Not(body))))
}

// prefix translates prefix(F), which is true of a word if F is true of some
// continuation, and otherwise has the value of F.
func (t *translator) prefix(n *syntax.Node) Expr {
	t.positions(n.Pos, "prefix")
	if t.sharing() {
		return t.unshare()
	}
	op := t.enclose(n.Args[0])
	e, oldWord := t.extend()
	for _, v := range op.vars {
		t.b.Step(32)
		t.b.Alloc(16 * nodeBytes)
		t.lend(v)
		switch {
		case v.sym.Sort == syntax.Set:
			old := e.rebind(syntax.Set, v.word())
			e.rules = append(e.rules, t.fits(v), Equal(old, ws1s.Intersect(v.value.(ws1s.Set), oldWord)))
		case v.sym.Sort == syntax.Nat && t.presence(v) != truth:
			old, was := e.rebind(syntax.Nat, v.word()), e.rebind(syntax.Bool, v.present).(ws1s.Formula)
			e.rules = append(e.rules, t.fits(v),
				ws1s.Implies(was, ws1s.And(v.present, Equal(old, v.word()))),
				ws1s.Or(was, ws1s.Not(Within(v.word(), oldWord))))
		}
	}
	continues := e.exists(t.all(op.defined, op.truth))
	t.mentions |= op.mentions
	if op.defined != truth {
		t.assume(ws1s.Or(continues, op.defined), op.mentions|wordLevel)
	}
	return continues
}

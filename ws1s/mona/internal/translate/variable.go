package translate

import (
	"slices"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/ws1s"
	"github.com/selkie-solver/selkie/ws1s/mona/internal/syntax"
	"github.com/selkie-solver/selkie/ws1s/mona/internal/variant"
)

// An env is one use of a routine, or the top level.
type env struct {
	vars    []*variable // by slot
	variant *variant.Variant
}

func (t *translator) newEnv(slots int, v *variant.Variant) *env {
	return &env{budget.Make[*variable](t.b, slots), v}
}

// A variable is what a name stands for. In an expanded call, a parameter stands
// for its argument: it has a target or a text, and no value.
type variable struct {
	sym    *syntax.Symbol
	env    *env // where its restriction, or its text, is read
	value  Expr
	level  levels
	serial int // its place in the order of tracks of an exported automaton

	target *variable    // the argument of a predicate
	text   *syntax.Node // the argument of a macro
	facts  *globalFacts // nil until one is called for

	named   *syntax.Node // the value of a temporary or of the variable of a let, or nil
	isParam bool         // whether it is a parameter in a shared form
	byName  bool         // whether it is a parameter in the shared form of a macro
	mode    variant.Mode // of a parameter
	busy    bool         // whether its restriction is being translated, which then does not apply to it

	uses
	present *ws1s.BoolVar // see word.go
	region  *region       // of a parameter that is a universe: see universes.go
}

// uses says which restrictions of a variable are called for. A restriction
// counts only if the variable is mentioned, so its scope adds it on closing.
type uses struct {
	enclosure *enclosure // that these uses are in
	read      bool       // whether an automaton reads its track
	used      bool       // whether its "where" applies
	defaulted bool       // whether the default restriction applies
}

// globalFacts are the conditions that a use of a global calls for.
type globalFacts struct {
	lent, read, where, plainWhere, defaulted fact
	whereHasDefaults                         bool
}

// isGlobal reports whether v is a free variable of the program.
func (v *variable) isGlobal() bool { return v.sym.Global }

// global returns the facts about the global v. Most globals never need them.
func (v *variable) global() *globalFacts {
	if v.facts == nil {
		v.facts = new(globalFacts)
	}
	return v.facts
}

func (t *translator) newVariable(sym *syntax.Symbol) *variable {
	t.b.Step(4)
	t.b.Alloc(variableBytes)
	t.variables++
	v := &variable{sym: sym, env: t.env, serial: t.variables, value: t.newVar(sym.Sort, sym.Name)}
	v.enclosure = t.enclosure
	return v
}

func (t *translator) lookup(sym *syntax.Symbol) *variable {
	if sym.Global {
		return t.globals[sym.Slot]
	}
	return t.env.vars[sym.Slot]
}

// resolve returns the variable that n is, looking through macros, or nil.
func (t *translator) resolve(n *syntax.Node) *variable {
	for e := t.env; n.Op == syntax.Var; t.b.Step(1) {
		if n.Symbol.Global {
			return t.globals[n.Symbol.Slot]
		}
		v := e.vars[n.Symbol.Slot]
		if v.text == nil {
			return v
		}
		n, e = v.text, v.env
	}
	return nil
}

// root returns the variable that holds the value of v.
func (v *variable) root() *variable {
	if v.target != nil {
		return v.target
	}
	return v
}

// mention returns the value of v, and calls for its restriction.
func (t *translator) mention(v *variable) Expr {
	if v.text != nil {
		outer := t.env
		t.env = v.env
		e := t.expr(v.text)
		t.env = outer
		return e
	}
	root := v.root()
	t.read(root)
	switch {
	case v.busy || v.byName || v.mode == variant.Muted:
	case v.sym.Where == nil:
		if v.mode == variant.Ordinary {
			t.callForDefault(root)
		}
	case v.target != nil:
		t.assume(t.where(v))
	case v.isGlobal():
		t.need(t.whereFact(v))
	default:
		v.used = true
	}
	return root.value
}

// read notes that the track of v matters.
func (t *translator) read(v *variable) {
	t.mentions |= v.level
	if v.isGlobal() {
		if t.enclosure != nil || t.instance != nil || t.defining != nil {
			v.global().read.of = v
			t.need(&v.global().read)
		}
		return
	}
	if v.enclosure != t.enclosure {
		t.borrow(v)
	}
	v.read = true
}

// where translates the restriction that v was declared with.
func (t *translator) where(v *variable) (Expr, levels) {
	outerEnv, restricts := t.env, t.restricts
	t.env, t.restricts, v.busy = v.env, true, true
	f, mentions := measure(t, func() Expr { return t.expr(v.sym.Where) })
	t.env, t.restricts, v.busy = outerEnv, restricts, false
	return f, mentions
}

// whereFact returns the restriction of the global v. Where a default
// restriction mentions v, MONA reads it once more without defaults.
func (t *translator) whereFact(v *variable) *fact {
	g := v.global()
	if g.where.of == nil {
		g.where.of, g.plainWhere.of = v, v
		g.where.fill = func() { t.defineWhere(v, &g.where, false) }
		g.plainWhere.fill = func() {
			t.defineWhere(v, &g.plainWhere, true)
			if parts := g.where.filled(); !g.whereHasDefaults {
				g.plainWhere.parts = withConditionsOf(g.plainWhere.parts, parts)
			}
		}
	}
	if t.plain {
		return &g.plainWhere
	}
	return &g.where
}

func (t *translator) defineWhere(v *variable, f *fact, plain bool) {
	t.collect(f, situation{defining: v, plain: plain, exporting: plain}, func() { t.assume(t.where(v)) })
}

// withConditionsOf replaces the conditions in parts by the equivalent ones in
// twins, so that a gathering takes them once.
func withConditionsOf(parts, twins []part) []part {
	parts = slices.DeleteFunc(parts, func(p part) bool { return p.fact == nil })
	for _, p := range twins {
		if p.fact == nil {
			parts = append(parts, p)
		}
	}
	return parts
}

package translate

import (
	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/ws1s/mona/internal/syntax"
)

func (t *translator) call(n *syntax.Node) Expr {
	in := t.instanceOf(n.Symbol.Routine, t.env.variant.Callee(n), false)
	if in.open && t.sharing() {
		return t.unshare()
	}
	vars := make([]*variable, len(n.Args)) // the arguments that are variables
	for i, arg := range n.Args {
		// A Boolean with its restriction is a formula like any other.
		if v := t.resolve(arg); v != nil && (arg.Sort != syntax.Bool || v.sym.Unconditional() || v.busy) {
			vars[i] = v
		}
	}
	expand := t.mustExpand(in, n.Args, vars)
	switch {
	case in.routine.Macro && expand:
		return t.expandMacro(n)
	case in.routine.Macro:
		return t.share(in, n.Args, vars)
	}
	return t.callPredicate(in, n, vars, expand)
}

// sharing reports whether a shared form is being made.
func (t *translator) sharing() bool { return t.instance != nil }

// unshare gives up the shared form that is being made. It returns a formula to go on with.
func (t *translator) unshare() Expr {
	t.instance.open = true
	return t.truth
}

// mustExpand reports whether a call means something else than the shared form.
func (t *translator) mustExpand(in *instance, args []*syntax.Node, vars []*variable) bool {
	expand := in.open
	for i, v := range vars {
		switch {
		case v == nil && in.routine.Macro:
			// A macro may move a formula under a quantifier, which changes the word.
			expand = expand || in.passing || t.prog.Uses.Words && args[i].Sort == syntax.Bool
			// It may also copy a term that has several values.
			expand = expand || t.prog.Uses.Choices && args[i].Sort != syntax.Bool
		case v != nil && v.root().byName && (in.passing || !in.routine.Macro && in.guards(i)):
			t.instance.passing = true
		}
	}
	return expand
}

// share calls the shared form. Where vars has a variable, that is the argument.
func (t *translator) share(in *instance, args []*syntax.Node, vars []*variable) Expr {
	values := make([]Expr, 0, len(args))
	taken, mark := vars[:0], len(t.helpers)
	_, mentions := measure(t, func() (none struct{}) {
		for i, v := range vars {
			switch {
			case !in.takes(i):
			case v == nil:
				values = append(values, t.expr(args[i]))
			default:
				values, taken = append(values, t.pass(v, in.params[i], args[i] != nil)), append(taken, v.root())
			}
		}
		return none
	})
	if len(taken) == len(values) {
		return t.apply(in, values, mentions, taken)
	}
	t.need(&in.facts)
	if in.defined != nil {
		t.assume(t.underHelpers(mark, in.defined(values)), mentions)
	}
	return t.withHelpers(mark, in.truth(values))
}

// pass returns the value of v as the argument for param. A variable that the
// program wrote there counts as mentioned; a temporary does not.
func (t *translator) pass(v, param *variable, written bool) Expr {
	t.mentions |= v.root().level
	if written {
		t.mention(v)
	} else if param.read {
		t.read(v)
	}
	if param.defaulted {
		t.callForDefault(v.root())
	}
	return v.root().value
}

// callPredicate binds temporaries to the arguments that need them, and calls.
func (t *translator) callPredicate(in *instance, n *syntax.Node, vars []*variable, expand bool) Expr {
	args := n.Args
	var parts []Expr
	for i, arg := range n.Args {
		if vars[i] != nil || !expand && !in.guards(i) && !(t.prog.Uses.Words && arg.Sort == syntax.Bool) {
			continue
		}
		if parts == nil {
			t.open()
			args = budget.Clone(t.b, args)
		}
		v, definition := t.name(&syntax.Symbol{Name: in.params[i].sym.Name, Sort: arg.Sort}, arg)
		vars[i], args[i], parts = v, nil, append(parts, definition)
	}
	var f Expr
	if expand {
		f = t.expandPredicate(n, args, vars)
	} else {
		f = t.share(in, args, vars)
	}
	if parts == nil {
		return f
	}
	return t.close(syntax.Exists, t.and(append(parts, f)...))
}

func (t *translator) expandPredicate(n *syntax.Node, args []*syntax.Node, vars []*variable) Expr {
	r := n.Symbol.Routine
	e := t.newEnv(r.Slots, t.env.variant.Callee(n))
	for i, v := range vars {
		if args[i] != nil {
			t.mention(v)
		}
		e.vars[r.Params[i].Slot] = &variable{sym: r.Params[i], env: e, target: v.root(), mode: e.variant.Mode(i)}
	}
	return t.expandBody(n, e)
}

func (t *translator) expandMacro(n *syntax.Node) Expr {
	r := n.Symbol.Routine
	e := t.newEnv(r.Slots, t.env.variant.Callee(n))
	for i, arg := range n.Args {
		e.vars[r.Params[i].Slot] = &variable{sym: r.Params[i], env: t.env, text: arg}
	}
	return t.expandBody(n, e)
}

func (t *translator) expandBody(call *syntax.Node, e *env) Expr {
	t.expand(call.Pos, len(e.vars))
	if call.Detail != nil {
		t.passUniverses(call, e)
	}
	outer, expanding := t.env, t.expanding
	t.env, t.expanding = e, true
	f := t.expr(call.Symbol.Routine.Body)
	t.env, t.expanding = outer, expanding
	return f
}

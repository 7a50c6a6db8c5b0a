package translate

import (
	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/ws1s"
	"github.com/selkie-solver/selkie/ws1s/mona/internal/syntax"
)

func (t *translator) call(n *syntax.Node) ws1s.Formula {
	in := t.instanceOf(n.Symbol.Routine, false)
	if in.open && t.unshare() {
		return truth
	}
	vars := make([]*variable, len(n.Args)) // the arguments that are variables
	for i, arg := range n.Args {
		if vars[i] = t.resolve(arg); arg.Sort == syntax.Bool && !in.routine.Macro {
			vars[i] = nil // a predicate takes even a Boolean variable by value
		}
	}
	t.inherit(in, vars)
	expand := t.mustExpand(in, n.Args, vars)
	switch {
	case in.routine.Macro && expand:
		return t.expandMacro(in.routine, n)
	case in.routine.Macro:
		return t.share(in, n.Args, vars)
	}
	return t.callPredicate(in, n, vars, expand)
}

// unshare reports whether a shared form is being made, and if so gives it up.
func (t *translator) unshare() bool {
	if t.instance != nil {
		t.instance.open = true
	}
	return t.instance != nil
}

// inherit passes the weak spots of a callee to the routine that calls it.
func (t *translator) inherit(callee *instance, vars []*variable) {
	caller := t.instance
	if caller == nil {
		return
	}
	caller.wary = caller.wary || callee.wary
	for i, v := range vars {
		if v != nil && caller.isMacroParam(v.root()) && (callee.passing || !callee.routine.Macro && callee.guards(i)) {
			caller.passing = true
		}
	}
}

// mustExpand reports whether a call means something else than the shared form.
func (t *translator) mustExpand(in *instance, args []*syntax.Node, vars []*variable) bool {
	if in.open {
		return true
	}
	var seen map[*variable]bool
	for i, v := range vars {
		switch {
		case v == nil:
			// A macro may move a formula under a quantifier, which changes the word.
			if in.routine.Macro && (in.passing || t.prog.SeesWords && args[i].Sort == syntax.Bool) {
				return true
			}
		case in.wary:
			if seen == nil {
				seen = map[*variable]bool{}
			}
			if v = v.root(); v.busy || seen[v] {
				return true
			}
			seen[v] = true
		}
	}
	return false
}

// share calls the shared form. Where vars has a variable, that is the argument.
func (t *translator) share(in *instance, args []*syntax.Node, vars []*variable) ws1s.Formula {
	values := make([]ws1s.Expr, 0, len(args))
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
		t.assume(t.underHelpers(mark, in.defined.Call(values...)), mentions)
	}
	return t.withHelpers(mark, in.truth.Call(values...))
}

// pass returns the value of v as the argument for param. A variable that the
// program wrote there counts as mentioned; a temporary does not.
func (t *translator) pass(v, param *variable, written bool) ws1s.Expr {
	if t.read(v.root()); written {
		t.mention(v)
	}
	if param.defaulted {
		t.callForDefault(v.root())
	}
	return v.root().value
}

// callPredicate binds temporaries to the arguments that need them, and calls.
func (t *translator) callPredicate(in *instance, n *syntax.Node, vars []*variable, expand bool) ws1s.Formula {
	args := n.Args
	var parts []ws1s.Formula
	for i, arg := range n.Args {
		if vars[i] != nil || !expand && !in.guards(i) && !(t.prog.SeesWords && arg.Sort == syntax.Bool) {
			continue
		}
		if parts == nil {
			t.open()
			args = budget.Clone(t.b, args)
		}
		v, definition := t.name(&syntax.Symbol{Name: in.params[i].sym.Name, Sort: arg.Sort}, arg)
		v.bare = arg.Sort == syntax.Nat
		vars[i], args[i], parts = v, nil, append(parts, definition)
	}
	var f ws1s.Formula
	if expand {
		f = t.expandPredicate(in.routine, n.Pos, args, vars)
	} else {
		f = t.share(in, args, vars)
	}
	if parts == nil {
		return f
	}
	return t.close(syntax.Exists, conjunction(append(parts, f)))
}

func (t *translator) expandPredicate(r *syntax.Routine, pos syntax.Pos, args []*syntax.Node, vars []*variable) ws1s.Formula {
	e := t.newEnv(r, pos)
	for i, v := range vars {
		if args[i] != nil {
			t.mention(v)
		}
		e[i] = &variable{sym: r.Params[i], env: e, target: v.root()}
	}
	return t.expandBody(r, e)
}

func (t *translator) expandMacro(r *syntax.Routine, n *syntax.Node) ws1s.Formula {
	e := t.newEnv(r, n.Pos)
	for i, arg := range n.Args {
		e[i] = &variable{sym: r.Params[i], env: t.env, text: arg}
	}
	return t.expandBody(r, e)
}

func (t *translator) newEnv(r *syntax.Routine, pos syntax.Pos) env {
	t.expand(pos, r.Slots)
	return budget.Make[*variable](t.b, r.Slots)
}

func (t *translator) expandBody(r *syntax.Routine, e env) ws1s.Formula {
	outer, expanding := t.env, t.expanding
	t.env, t.expanding = e, true
	f := t.formula(r.Body)
	t.env, t.expanding = outer, expanding
	return f
}

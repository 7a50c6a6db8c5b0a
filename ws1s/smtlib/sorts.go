package smtlib

import "github.com/selkie-solver/selkie/internal/budget"

// An alias is what define-sort defines. No sort here is built from others, so its
// body comes down to one sort, or to one of its parameters.
type alias struct {
	arity int
	body  sort
}

// A parameter stands for an argument in the body of an alias.
type parameter struct {
	sort  // nil: no variable has a parameter as its sort
	index int
}

func (t *translator) defineSort(name sexpr, params []sexpr, body sexpr) {
	byName := map[string]sort{}
	for i, param := range params {
		byName[param.name()] = parameter{index: i}
	}
	t.add(name, symbolKey{name.name(), true}, &definition{alias: alias{len(params), t.sortUnder(body, byName)}})
}

// sort translates a sort.
func (t *translator) sort(e sexpr) sort { return t.sortUnder(e, nil) }

// sortUnder translates a sort that may mention the parameters of an alias.
func (t *translator) sortUnder(e sexpr, params map[string]sort) sort {
	if !t.b.Enter() {
		return budget.OnNewStack(t.b, func() sort { return t.sortUnder(e, params) })
	}
	defer t.b.Leave()
	head, args := e, []sexpr(nil)
	if e.kind() == list && e.first().isSymbol() && e.first().text() != "_" {
		head, args = e.first(), e.items()[1:]
	}
	name, indices := identifier(head)
	if indices == nil {
		if s, ok := params[name]; ok && len(args) == 0 {
			return s
		}
		if d := t.lookUp(head, symbolKey{name, true}); d != nil {
			return t.applyAlias(e, d, args, params)
		}
	}
	for _, theory := range t.theories {
		c := t.newCall(e, name, indices, nil)
		if s := theory.sort(c); s != nil && len(args) == 0 {
			c.checkIndices()
			return s
		}
	}
	e.refuse("the sort %s", e.brief())
	return nil
}

// applyAlias returns the sort e, which applies d to args.
func (t *translator) applyAlias(e sexpr, d *definition, args []sexpr, params map[string]sort) sort {
	if len(args) != d.alias.arity {
		e.fail("%s takes %s, and has %d", brief(d.written), count(d.alias.arity, "sort", "sorts"), len(args))
	}
	sorts := make([]sort, len(args))
	for i, arg := range args {
		sorts[i] = t.sortUnder(arg, params)
	}
	if p, ok := d.alias.body.(parameter); ok {
		return sorts[p.index]
	}
	return d.alias.body
}

package smtlib

import "github.com/selkie-solver/selkie/internal/budget"

// sort translates a sort.
func (t *translator) sort(e sexpr) sort { return t.sortUnder(e, nil) }

// sortUnder translates a sort in the body of a define-sort, whose parameters have
// the given values.
func (t *translator) sortUnder(e sexpr, params map[string]sort) sort {
	if !t.b.Enter() {
		return budget.OnNewStack(t.b, func() sort { return t.sortUnder(e, params) })
	}
	defer t.b.Leave()
	head, args := e, []sexpr(nil)
	if e.kind() == list && e.first().text() != "_" {
		head = e.first()
		head.name()
		args = e.items()[1:]
	}
	name, indices := identifier(head)
	if indices == nil {
		if s, ok := params[name]; ok && len(args) == 0 {
			return s
		}
		if d := t.lookUp(head, symbolKey{name, true}); d != nil {
			return t.expandSort(e, d, args, params)
		}
	}
	for _, theory := range t.theories {
		c := t.newCall(e, name, indices, nil)
		if s := theory.sort(c); s != nil && len(args) == 0 {
			if !c.indexed {
				c.indexedBy(0)
			}
			return s
		}
	}
	e.refuse("the sort %s", e.brief())
	return nil
}

// expandSort returns the sort e, which applies the defined sort d to args.
func (t *translator) expandSort(e sexpr, d *definition, args []sexpr, params map[string]sort) sort {
	if want := len(d.macro.params); len(args) != want {
		e.fail("%s takes %s, and has %d", brief(d.written), count(want, "sort", "sorts"), len(args))
	}
	values := make(map[string]sort, len(args))
	for i, arg := range args {
		values[d.macro.params[i].name()] = t.sortUnder(arg, params)
	}
	caller := t.within
	t.within = d
	result := t.sortUnder(d.macro.body, values)
	t.within = caller
	return result
}

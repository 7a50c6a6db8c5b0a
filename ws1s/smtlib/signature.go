package smtlib

import (
	"encoding/binary"
	"errors"
	"slices"
	"strings"

	"github.com/selkie-solver/selkie/internal/budget"
)

// A signature holds the symbols that commands have declared and defined.
type signature struct {
	definitions map[symbolKey]*definition
	order       []*definition // oldest first
	serial      int           // of the latest
}

// A symbolKey is a name among the terms or among the sorts.
type symbolKey struct {
	name   string
	isSort bool
}

// A definition is the meaning of a symbol.
type definition struct {
	key     symbolKey
	written string // the name, with its bars if it has any
	serial  int    // greater for a later one

	term     term      // of a constant
	variable *variable // of a declared constant
	macro    *macro    // of a function
	alias    alias     // of a sort
	refusal  error     // why the command that gave the symbol failed
}

// A macro is a function, whose body is read again for new arguments.
type macro struct {
	params []sexpr
	body   sexpr
	sorts  []sort // of the parameters
	result sort
}

// define adds a symbol among the terms.
func (t *translator) define(name sexpr, d *definition) { t.add(name, symbolKey{name: name.name()}, d) }

func (t *translator) add(name sexpr, key symbolKey, d *definition) {
	if t.definitions[key] != nil {
		name.fail("%s is already declared", name.brief())
	}
	t.b.Alloc(termBytes + 2*int64(len(key.name)))
	t.serial++
	d.key = symbolKey{strings.Clone(key.name), key.isSort}
	d.written = strings.Clone(name.text())
	d.serial = t.serial
	t.definitions[d.key] = d
	t.order = append(t.order, d)
}

// forgetSymbols drops all but the n oldest definitions.
func (s *signature) forgetSymbols(n int) {
	for _, d := range s.order[n:] {
		delete(s.definitions, d.key)
	}
	s.order = slices.Delete(s.order, n, len(s.order))
}

// lookUp returns the definition that the symbol e has in the present scope, or nil.
func (t *translator) lookUp(e sexpr, key symbolKey) *definition {
	d := t.definitions[key]
	if d == nil || t.within != nil && d.serial >= t.within.serial {
		return nil
	}
	if d.refusal != nil {
		e.fail("%s cannot be used: %w", e.brief(), d.refusal)
	}
	return d
}

// use returns the term e, which applies d to args.
func (t *translator) use(e sexpr, d *definition, args []term) term {
	m := d.macro
	if m == nil {
		if len(args) > 0 {
			e.fail("%s is not a function", brief(d.written))
		}
		return d.term
	}
	c := t.newCall(e, brief(d.written), nil, args)
	c.arity(len(m.params))
	for i, s := range m.sorts {
		c.wantSort(i, s)
	}
	if t.checking {
		return t.newTerm(m.result.variable(c).value)
	}
	t.key = binary.AppendUvarint(append(t.key[:0], functionKey), uint64(d.serial))
	return t.share(args, func() (result term) {
		if t.within != nil {
			return t.expand(d, args, false)
		}
		// An error deep in definitions is also placed in the command that led to it.
		if err := budget.Run(func() { result = t.expand(d, args, false) }); err != nil {
			e.fail("in this call of %s: %w", brief(d.written), err)
		}
		return result
	})
}

// expand returns the body of the function d with args for its parameters.
func (t *translator) expand(d *definition, args []term, checking bool) term {
	if !t.b.Enter() {
		return budget.OnNewStack(t.b, func() term { return t.expand(d, args, checking) })
	}
	defer t.b.Leave()
	bindings := make([]binding, len(args))
	for i, arg := range args {
		bindings[i] = binding{d.macro.params[i], arg}
	}
	caller := t.scope
	t.scope = scope{within: d, checking: checking}
	result := t.under(bindings, func() term { return t.termOfSort(d.macro.body, d.macro.result) })
	t.scope = caller
	return result
}

// defineFunction defines a function, whose expressions must outlast the command.
func (t *translator) defineFunction(name sexpr, params []sexpr, result, body sexpr) {
	m := &macro{body: body, result: t.sort(result)}
	for _, pair := range params {
		param := pair.match(2, "(NAME SORT)")
		m.params = append(m.params, param)
		m.sorts = append(m.sorts, t.sort(param.next()))
	}
	d := &definition{macro: m}
	t.define(name, d)

	// The body is checked on variables. What is unsupported on those may not be on the
	// arguments of a call: (* x y) is linear where x is 3.
	keys, held := len(t.keys), t.b.Held()
	err := budget.Run(func() {
		args := make([]term, len(params))
		for i := range args {
			args[i] = t.newTerm(t.variable(m.params[i], m.sorts[i]).value)
		}
		t.expand(d, args, true)
	})
	t.forgetTerms(keys)
	t.b.Release(held)
	if err != nil && !errors.Is(err, errors.ErrUnsupported) {
		budget.Stop(err)
	}
}

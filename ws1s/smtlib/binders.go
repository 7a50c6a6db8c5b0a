package smtlib

import (
	"maps"
	"strings"

	"github.com/selkie-solver/selkie/ws1s"
)

// A scope is what an expression can see of the binders around it.
type scope struct {
	locals     map[string]term // bound by let, by a quantifier or as a parameter
	within     *definition     // whose body this is, or nil; it sees only earlier ones
	quantified bool            // whether a quantifier is around
	checking   bool            // whether only the sort of the result matters
}

// A binding is a local name with its term.
type binding struct {
	name sexpr
	term term
}

// under translates body with more local names, which hide any others.
func (t *translator) under(bindings []binding, body func() term) term {
	if t.locals == nil {
		t.locals = map[string]term{}
	}
	if len(bindings) > 1 {
		checkDistinct(bindings)
	}
	var hidden map[string]term
	for _, b := range bindings {
		name := b.name.name()
		if outer, ok := t.locals[name]; ok {
			if hidden == nil {
				hidden = map[string]term{}
			}
			hidden[name] = outer
		}
		t.locals[name] = b.term
	}
	result := body()
	for _, b := range bindings {
		delete(t.locals, b.name.name())
	}
	maps.Copy(t.locals, hidden)
	return result
}

func checkDistinct(bindings []binding) {
	seen := make(map[string]bool, len(bindings))
	for _, b := range bindings {
		if seen[b.name.name()] {
			b.name.fail("%s is bound twice", b.name.brief())
		}
		seen[b.name.name()] = true
	}
}

// let binds all its names at once, so that none of its terms sees them.
func (t *translator) let(e sexpr) term {
	pairs := e.match(3, "(let ((NAME TERM)...) TERM)").next()
	var bindings []binding
	for _, pair := range pairs.items() {
		name := pair.match(2, "(NAME TERM)")
		bindings = append(bindings, binding{name, t.term(name.next())})
	}
	return t.under(bindings, func() term { return t.term(pairs.next()) })
}

// quantifier translates forall or exists. Guard joins the domain of the variables
// to the body.
func (t *translator) quantifier(e sexpr, quantify func(ws1s.Binder, ws1s.Formula) ws1s.Formula, guard func(domain, body ws1s.Formula) ws1s.Formula) term {
	pairs := e.match(3, "("+e.first().text()+" ((NAME SORT)...) TERM)").next()
	var bindings []binding
	var vars ws1s.Vars
	var domains []ws1s.Formula
	for _, pair := range pairs.items() {
		name := pair.match(2, "(NAME SORT)")
		v := t.variable(name, t.sort(name.next()))
		bindings = append(bindings, binding{name, t.newTerm(v.value)})
		vars = append(vars, v.vars...)
		if v.domain != nil {
			domains = append(domains, v.domain)
		}
	}
	outer := t.quantified
	t.quantified = true
	body := t.under(bindings, func() term { return t.termOfSort(pairs.next(), boolSort{}) })
	t.quantified = outer
	f := body.value.(boolean).formula
	if len(domains) > 0 {
		f = guard(conjunction(domains), f)
	}
	return t.newTerm(boolean{quantify(vars, f)})
}

// variable returns a new variable of a name and a sort.
func (t *translator) variable(name sexpr, s sort) variable {
	return s.variable(t.newCall(name, strings.Clone(name.name()), nil, nil))
}

// annotated translates (! TERM ATTRIBUTE...). Only :named has an effect, and only
// where the term is sure to be closed.
func (t *translator) annotated(e sexpr) term {
	body := e.first().next()
	result := t.term(body)
	for _, name := range namesOf(e) {
		if !t.quantified && t.within == nil {
			t.define(name, &definition{term: result})
		}
	}
	return result
}

// namesOf returns the values of the attributes :named, if e is an annotated term.
func namesOf(e sexpr) (names []sexpr) {
	if e.kind() != list || e.first().text() != "!" {
		return nil
	}
	wantKeyword := true
	for item := range e.first().next().next().onward() {
		if wantKeyword && item.kind() != keyword {
			item.fail("want an attribute, found %s", item.brief())
		}
		wantKeyword = item.kind() != keyword
		if item.text() == ":named" {
			names = append(names, item.next())
		}
	}
	return names
}

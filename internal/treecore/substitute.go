package treecore

import "slices"

// A Value is what a variable is replaced by. Any variable can become another of its sort,
// which is From. Besides, a node can become a term, a set a constant, and a Boolean a formula.
type Value struct {
	Term
	Constant *Constant
	Formula  *Formula
}

// Same returns the value that is the variable v.
func Same(v Var) Value { return Value{Term: Term{From: v}} }

// SetValue returns the value that is a constant set.
func SetValue(k *Constant) Value { return Value{Term: Term{From: NoVar}, Constant: k} }

// Truth returns the value that is a formula.
func Truth(f Formula) Value {
	if f.Op == Bool && !f.Neg {
		return Same(f.Args[0])
	}
	return Value{Term: Term{From: NoVar}, Formula: &f}
}

// Identity returns the values that leave vars as they are.
func Identity(vars []Var) []Value {
	values := make([]Value, len(vars))
	for i, v := range vars {
		values[i] = Same(v)
	}
	return values
}

// Vars returns the variables that v mentions.
func (v Value) Vars() []Var {
	switch {
	case v.Formula != nil:
		return v.Formula.Args
	case v.From != NoVar:
		return []Var{v.From}
	}
	return nil
}

func (v Value) isVar() bool { return v.From != NoVar && v.Path == "" }

// Substitute returns f with values[i] in place of f.Args[i].
func (c *Builder) Substitute(f Formula, values []Value) Formula {
	c.b.Scan(len(values))
	c.forget()
	c.key = append(c.key[:0], 's')
	c.spell(int(f.id))
	vars := make([]Var, 0, len(values))
	renaming := true
	for _, value := range values {
		c.spellValue(value)
		renaming = renaming && value.isVar() && c.placeOf(value.From) < 0
		for _, v := range value.Vars() {
			if c.placeOf(v) < 0 {
				c.setPlace(v, len(vars))
				vars = append(vars, v)
			}
			c.spell(c.placeOf(v))
		}
	}
	if renaming {
		return Formula{f.Shape, f.Neg, vars}
	}
	return c.cached(vars, func() Formula { return c.rebuild(f.Shape, values) }).negatedIf(f.Neg)
}

// spellValue adds to the key all of v but its variables.
func (c *Builder) spellValue(v Value) {
	switch {
	case v.Formula != nil:
		c.spell('f', signed(v.Formula.Shape, v.Formula.Neg))
	case v.Constant != nil:
		c.spell('k', int(v.Constant.id))
	case v.From == NoVar:
		c.spell('r')
		c.spellText(v.Path)
	default:
		c.spell('v')
		c.spellText(v.Path)
	}
}

// rebuild returns s with values for its parameters.
func (c *Builder) rebuild(s *Shape, values []Value) Formula {
	if s.IsAtom() {
		return c.rebuildAtom(s, values)
	}
	var bound []Var
	if s.Op == Exists {
		bound = c.freshBound(s)
		values = slices.Concat(values, Identity(bound))
	}
	kids := make([]Formula, len(s.Kids))
	for i, kid := range s.Kids {
		own := make([]Value, len(kid.Places))
		for j, place := range kid.Places {
			own[j] = values[place]
		}
		kids[i] = c.Substitute(Formula{Shape: kid.Shape, Neg: kid.Neg}, own)
		if s.Op == And && kids[i].Is(false) {
			return kids[i]
		}
	}
	switch s.Op {
	case And:
		return c.And(kids...)
	case Iff:
		return c.Iff(kids[0], kids[1])
	}
	return c.Exists(bound, kids[0])
}

func (c *Builder) rebuildAtom(s *Shape, values []Value) Formula {
	nextTerm := func(o Operand) Term {
		if o.Rooted {
			return Term{NoVar, o.Path}
		}
		start := values[0]
		values = values[1:]
		return Term{start.From, start.Path + o.Path}
	}
	switch s.Op {
	case Bool:
		return c.Has(values[0])
	case In:
		t := nextTerm(s.Terms[0])
		if values[0].Constant != nil {
			return c.Among(t, values[0].Constant)
		}
		return c.In(t, values[0].From)
	case Equal:
		return c.Equal(nextTerm(s.Terms[0]), nextTerm(s.Terms[1]))
	case Below, Under:
		return c.Prefix(nextTerm(s.Terms[0]), nextTerm(s.Terms[1]), s.Op == Under)
	case Among:
		return c.Among(values[0].Term, s.Constant)
	case Exactly:
		return c.Const(values[0].Constant == s.Constant) // a variable would be a renaming
	}
	// A table reads only distinct variables, so each value gets one.
	var args []Var
	var conjuncts []Formula
	for i, value := range values {
		args = append(args, c.Fresh(s.Sorts[i]))
		conjuncts = append(conjuncts, c.Is(args[i], value))
	}
	return c.bind(args, c.And(append(conjuncts, c.Accepts(s.Table, args))...))
}

// Has returns the formula that is the value of a Boolean.
func (c *Builder) Has(v Value) Formula {
	if v.Formula != nil {
		return *v.Formula
	}
	return c.Bool(v.From)
}

// Is returns the formula that v has a value.
func (c *Builder) Is(v Var, value Value) Formula {
	switch {
	case v.Sort() == SortBool:
		return c.Iff(c.Bool(v), c.Has(value))
	case v.Sort() == SortNode:
		return c.Equal(value.Term, Term{From: v})
	case value.Constant != nil:
		return c.Exactly(v, value.Constant)
	}
	x := Term{From: c.Fresh(SortNode)}
	return c.bind([]Var{x.From}, c.Iff(c.In(x, v), c.In(x, value.From)).Not()).Not()
}

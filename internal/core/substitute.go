package core

// A substitution is remembered for a shape, and not for a formula. The values are
// written over parameters of their own, so that putting x + 1, x, S into a shape is
// the same work as putting in y + 1, y, T, and is done once. Values that are distinct
// variables cost only a new list of arguments.

import (
	"encoding/binary"
	"slices"

	"github.com/selkie-solver/selkie/internal/budget"
)

// A Value is what replaces a variable: another variable, a [Sum] for a number,
// [NoVar] for a constant set, or a formula for a Boolean.
type Value struct {
	Sum
	Formula  *Formula // if not nil, the value
	Elements Elements // of a constant set
	// Prefix reads a set only up to its first gap. That changes nothing for a
	// set without gaps, and frees automata from following the others.
	Prefix bool
}

// Same returns the value that is the variable v.
func Same(v Var) Value { return Value{Sum: Sum{Var: v}} }

// Truth returns the value that is the formula f.
func Truth(f Formula) Value {
	if f.Op == Bool && !f.Neg {
		return Same(f.Args[0])
	}
	g := f // so that only this path allocates
	return Value{Sum: Number(0), Formula: &g}
}

func (v Value) isVar() bool { return v.Var != NoVar && v.K == 0 && !v.Prefix }

// Substitute returns f with values[i] in place of f.Args[i], for all i at once.
func (c *Builder) Substitute(f Formula, values []Value) Formula {
	if !c.b.Enter() {
		return budget.OnNewStack(c.b, func() Formula { return c.Substitute(f, values) })
	}
	defer c.b.Leave()
	c.b.Scan(len(values))
	args := c.renaming(values)
	if args != nil {
		return Formula{f.Shape, f.Neg, args}
	}
	if f.IsAtom() && f.Op != Related {
		return c.substituteAtom(f.Shape, values).negateIf(f.Neg)
	}
	defer func(top int) { c.values = c.values[:top] }(len(c.values))
	local, vars := c.localize(f.Shape, values)
	g, ok := c.rewrites[string(c.key)]
	if !ok {
		key, origin := string(c.key), c.Origin
		c.Origin = f.Origin
		g = c.rebuild(f.Shape, local, len(vars))
		c.Origin = origin
		c.remember(key, g)
	}
	return g.With(vars).negateIf(f.Neg)
}

// replace returns f with value in place of v.
func (c *Builder) replace(f Formula, v Var, value Value) Formula {
	i := slices.Index(f.Args, v)
	if i < 0 {
		return f
	}
	values := Identity(f.Args)
	values[i] = value
	return c.Substitute(f, values)
}

// pushValues returns room for n values and one more, until Substitute returns.
// If the stack moves, what was pushed earlier stays valid where it is.
func (c *Builder) pushValues(n int) []Value {
	top := len(c.values)
	if top+n+1 > cap(c.values) {
		const least = 64 // so that a small formula allocates it once
		c.values = make([]Value, max(2*(top+n+1), least))
	}
	c.values = c.values[:top+n+1]
	return c.values[top : top+n : top+n+1]
}

// renaming returns the values as distinct variables, or nil if they are not.
func (c *Builder) renaming(values []Value) []Var {
	c.table.reset()
	for _, v := range values {
		if !v.isVar() {
			return nil
		}
		if c.table.has(v.Var) {
			return nil
		}
		c.table.set(v.Var, 0)
	}
	args := make([]Var, len(values))
	for i, v := range values {
		args[i] = v.Var
	}
	return args
}

// localize restates values over parameters, which stand for the variables that
// it returns, and describes the substitution in c.key.
func (c *Builder) localize(s *Shape, values []Value) (local []Value, vars []Var) {
	c.table.reset()
	vars = make([]Var, 0, len(values))
	c.key = binary.AppendUvarint(append(c.key[:0], 's'), uint64(s.id))
	param := func(v Var) Var {
		if v != NoVar {
			i, ok := c.table.get(v)
			if !ok {
				i = int32(len(vars))
				vars = append(vars, v)
				c.table.set(v, i)
			}
			v = Param(int(i), v.Sort())
		}
		c.key = binary.AppendVarint(c.key, int64(v))
		return v
	}
	local = c.pushValues(len(values))
	for i, v := range values {
		if f := v.Formula; f != nil {
			c.key = binary.AppendUvarint(append(c.key, 'f', byte(oneIf(f.Neg))), uint64(f.id))
			args := make([]Var, len(f.Args))
			for j, arg := range f.Args {
				args[j] = param(arg)
			}
			v.Formula = &Formula{f.Shape, f.Neg, args}
		} else {
			c.key = binary.AppendUvarint(append(c.key, byte(oneIf(v.Prefix))), uint64(v.K))
			c.key = binary.AppendUvarint(c.key, uint64(v.Elements))
			v.Var = param(v.Var)
		}
		local[i] = v
	}
	return local, vars
}

// rebuild makes s again from values over the first n parameters.
func (c *Builder) rebuild(s *Shape, values []Value, n int) Formula {
	valuesOf := func(kid Formula) []Value {
		own := c.pushValues(len(kid.Args))
		for i, v := range kid.Args {
			own[i] = values[v.Index()]
		}
		return own
	}
	switch s.Op {
	case And:
		var few [4]Formula // on the stack
		kids := slices.Grow(few[:0], len(s.Kids))[:len(s.Kids)]
		for i, kid := range s.Kids {
			top := len(c.values)
			kids[i] = c.Substitute(kid, valuesOf(kid))
			c.values = c.values[:top]
			if kids[i].Is(false) {
				return kids[i]
			}
		}
		return c.And(kids...)
	case Related:
		return c.substituteRelated(s, values)
	case Iff:
		return c.Iff(c.Substitute(s.Kids[0], valuesOf(s.Kids[0])), c.Substitute(s.Kids[1], valuesOf(s.Kids[1])))
	}
	// A run of quantifiers is pushed down again as one block.
	var bound []Var
	for f := (Formula{Shape: s}); ; {
		c.b.Scan(len(values))
		bound = append(bound, Param(n+len(bound), f.Bound.Sort()))
		values = append(values, Same(bound[len(bound)-1]))
		f = f.Kids[0]
		values = valuesOf(f)
		if f.Op != Exists || f.Neg {
			return c.Exists(bound, c.Substitute(f, values))
		}
	}
}

func (c *Builder) substituteAtom(s *Shape, values []Value) Formula {
	first, last := values[0], values[len(values)-1]
	switch s.Op {
	case Bool:
		return *first.Formula
	case AtMost:
		return c.Less(Number(s.K), first.Sum).Not()
	case At:
		return c.Equal(first.Sum, Number(s.K))
	case Less:
		return c.Less(first.Plus(s.K), last.Sum)
	case Equal:
		return c.Equal(first.Plus(s.K), last.Sum)
	}
	position := Number(s.K)
	if s.Op == In || s.Op == InUpTo {
		position = first.Plus(s.K)
	}
	upTo := last.Prefix || s.Op == HasUpTo || s.Op == InUpTo
	if last.Elements != 0 {
		return c.among(position, last.Elements, upTo)
	}
	return c.member(position, last.Var, upTo)
}

package treecore

import (
	"slices"

	"github.com/selkie-solver/selkie/internal/tuning"
)

// Exists returns "f, for some values of vars". It removes the variables that have
// definitions, and otherwise leaves the quantifier where it is: see [Builder.Narrow].
func (c *Builder) Exists(vars []Var, f Formula) Formula {
	vars, f = c.eliminate(vars, f)
	return c.bind(vars, f)
}

// ForAll returns "f, for all values of vars".
func (c *Builder) ForAll(vars []Var, f Formula) Formula { return c.Exists(vars, f.Not()).Not() }

// eliminate returns the variables and the body of a quantifier that means ∃vars: f. The
// body does not start with another, and defines none of the variables.
func (c *Builder) eliminate(vars []Var, f Formula) ([]Var, Formula) {
	defer c.b.Release(c.b.Held())
	for round := 0; ; round++ {
		if vars = c.occurring(vars, f); len(vars) == 0 {
			return nil, f
		}
		if f.IsExists() {
			var inner []Var
			inner, f = c.Open(f)
			vars = append(vars, inner...)
		}
		values := c.Definitions(f, vars)
		if values == nil || round == tuning.MaxTreeRounds {
			return vars, f
		}
		f = c.Substitute(f, values)
	}
}

// occurring returns those of vars that f mentions, in its order.
func (c *Builder) occurring(vars []Var, f Formula) []Var {
	c.number(vars)
	c.b.Scan(len(f.Args))
	return slices.DeleteFunc(slices.Clone(f.Args), func(v Var) bool { return c.placeOf(v) < 0 })
}

// bind returns ∃vars: f as it stands.
func (c *Builder) bind(vars []Var, f Formula) Formula {
	vars = c.occurring(vars, f)
	if len(vars) == 0 {
		return f
	}
	free := slices.DeleteFunc(slices.Clone(f.Args), func(v Var) bool { return c.placeOf(v) >= 0 })
	return c.intern(Shape{Op: Exists}, free, vars, f)
}

// Open returns fresh variables for those that the quantifier of f binds, and its body.
func (c *Builder) Open(f Formula) (bound []Var, body Formula) {
	bound = c.freshBound(f.Shape)
	return bound, f.Kids[0].Of(slices.Concat(f.Args, bound))
}

// freshBound returns a fresh variable for each that s binds.
func (c *Builder) freshBound(s *Shape) (bound []Var) {
	body := s.Kids[0]
	c.b.Scan(len(body.Places))
	for i, place := range body.Places {
		if place >= len(s.Sorts) {
			bound = append(bound, c.Fresh(body.Sorts[i]))
		}
	}
	return bound
}

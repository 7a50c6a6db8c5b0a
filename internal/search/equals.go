package search

import "github.com/selkie-solver/selkie/internal/core"

// Equals returns the formula that gives v the value.
func Equals(c *core.Builder, v core.Var, value Value) core.Formula {
	switch {
	case v.Sort() == core.SortNumber:
		return c.Equal(core.Sum{Var: v}, core.Number(value.N))
	case v.Sort() == core.SortBool && value.N == 1:
		return c.Bool(v)
	case v.Sort() == core.SortBool:
		return c.Bool(v).Not()
	}
	position := core.Sum{Var: c.Fresh(core.SortNumber)}
	return c.ForAll([]core.Var{position.Var}, c.Iff(c.In(position, v), memberOf(c, position, value.Set)))
}

// memberOf returns t ∈ set, as a balanced tree. Its automaton then takes n log n
// steps for n runs, where one flat disjunction could take n².
func memberOf(c *core.Builder, t core.Sum, set Runs) core.Formula {
	switch len(set) {
	case 0:
		return c.Const(false)
	case 1:
		return c.And(c.Less(t, core.Number(set[0].First)).Not(), c.Less(core.Number(set[0].Last), t).Not())
	}
	half := len(set) / 2
	return c.Or(memberOf(c, t, set[:half]), memberOf(c, t, set[half:]))
}

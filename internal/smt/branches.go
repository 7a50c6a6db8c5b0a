package smt

// A table of n rows is a chain of n choices. Asking each for each value would take n² gates,
// and giving each a variable n equations. So a choice absorbs those below it that nothing
// else uses, and has a branch for each term at which they end:
//
//	If(a, 3, If(b, x, If(c, 3, y)))    is    3 where a ∨ ¬b ∧ c,    x where ¬a ∧ b,    and so on

import (
	"slices"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/integer"
	"github.com/selkie-solver/selkie/internal/sat"
)

// A branch says where a choice equals a sum.
type branch struct {
	integer.Sum
	where sat.Lit
}

// branches have different sums, and exactly one of them holds.
type branches struct {
	constants []branch // ascending
	others    []branch
}

// branchesOf returns the branches of c, which it finds at its first call.
func (z *Integers) branchesOf(c *choice) *branches {
	if c.branches != nil {
		return c.branches
	}
	var sums []integer.Sum
	var paths [][]sat.Lit // by sum
	places := map[string]int{}
	for stack := []branch{{c.otherwise, c.condition.Not()}, {c.then, c.condition}}; len(stack) > 0; {
		b := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		z.b.Step(b.Steps())
		if b.where == sat.False {
			continue
		}
		if inner := z.absorbable(b.Sum); inner != nil {
			stack = append(stack,
				branch{inner.otherwise, z.And(b.where, inner.condition.Not())},
				branch{inner.then, z.And(b.where, inner.condition)})
			continue
		}
		z.key = b.AppendKey(z.key[:0])
		i, known := places[string(z.key)]
		if !known {
			i = len(sums)
			places[string(z.key)] = i
			sums, paths = append(sums, b.Sum), append(paths, nil)
		}
		paths[i] = append(paths[i], b.where)
	}
	all := new(branches)
	for i, s := range sums {
		if b := (branch{s, z.Or(paths[i]...)}); s.IsConstant() {
			all.constants = budget.Append(z.b, all.constants, b)
		} else {
			all.others = budget.Append(z.b, all.others, b)
		}
	}
	slices.SortFunc(all.constants, func(b, c branch) int { return b.Constant.Cmp(c.Constant) })
	c.branches = all
	return all
}

// absorbable returns the choice that s is, if that has had no other use.
func (z *Integers) absorbable(s integer.Sum) *choice {
	if len(s.Form) != 1 || !s.Form[0].Coefficient.IsOne() || !s.Constant.IsZero() {
		return nil
	}
	v := &z.vars[s.Form[0].Var]
	if c := v.choice; c != nil && c.users == 1 && c.branches == nil && !v.used {
		return c
	}
	return nil
}

// liftBranches returns the literal that c is a value, or at least that.
func (z *Integers) liftBranches(c *choice, value integer.Int, equation bool) sat.Lit {
	all := z.branchesOf(c)
	first, found := slices.BinarySearchFunc(all.constants, value, func(b branch, k integer.Int) int { return b.Constant.Cmp(k) })
	var cases []sat.Lit
	switch {
	case !equation:
		for _, b := range all.constants[first:] {
			cases = append(cases, b.where)
		}
	case found:
		cases = append(cases, all.constants[first].where)
	}
	z.b.Step(len(cases) + len(all.others))
	for _, b := range all.others {
		cases = append(cases, z.And(b.where, z.lift(b.Plus(value.Neg()), equation)))
	}
	return z.Or(cases...)
}

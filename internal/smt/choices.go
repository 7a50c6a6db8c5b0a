package smt

// A choice between constants needs no arithmetic. An atom on it is lifted into the
// Boolean structure:
//
//	If(b, 3, If(c, 5, 7)) ≥ 5    is    ¬b ∧ (c ∧ 5 ≥ 5 ∨ ¬c ∧ 7 ≥ 5),    which is ¬b
//
// Each choice lists the values that it can take, which ends most branches at once.
// Such terms are the program counters of model checking.

import (
	"encoding/binary"
	"slices"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/integer"
	"github.com/selkie-solver/selkie/internal/sat"
	"github.com/selkie-solver/selkie/internal/tuning"
)

type choice struct {
	condition       sat.Lit
	then, otherwise integer.Sum
	values          []int64   // all that it can take, ascending, or nil if they are not few
	users           int       // the other choices that hold it
	branches        *branches // once they are needed
}

// A liftedAtom says that a choice is one of its values, or at least that.
type liftedAtom struct {
	x        integer.Var
	index    int32 // of the value
	equation bool
}

// If implements [arith.Algebra].
func (z *Integers) If(condition sat.Lit, then, otherwise integer.Sum) integer.Sum {
	if condition.Negated() {
		condition, then, otherwise = condition.Not(), otherwise, then
	}
	switch {
	case condition == sat.True:
		return then
	case len(then.Form) <= tuning.CopiedTerms && then.Form.Equal(otherwise.Form):
		// They differ by a constant, so the choice is a multiple of one between 1 and 0.
		step := then.Constant.Sub(otherwise.Constant)
		return otherwise.AddMultiple(step, z.choose(condition, integer.Sum{Constant: integer.Of(1)}, integer.Sum{}))
	}
	return z.choose(condition, then, otherwise)
}

// Name returns s, as a variable if it is too long to be copied.
func (z *Integers) Name(s integer.Sum) integer.Sum {
	if len(s.Form) <= tuning.CopiedTerms {
		return s
	}
	return z.choose(sat.True, s, integer.Sum{})
}

func (z *Integers) choose(condition sat.Lit, then, otherwise integer.Sum) integer.Sum {
	z.key = binary.AppendUvarint(append(z.key[:0], '?'), uint64(condition))
	z.key = otherwise.AppendKey(then.AppendKey(z.key))
	return z.function(func() integerVar {
		z.b.Alloc(entryBytes + then.Bytes() + otherwise.Bytes())
		for _, t := range slices.Concat(then.Form, otherwise.Form) {
			if inner := z.vars[t.Var].choice; inner != nil {
				inner.users++
			}
		}
		values := z.union(z.valuesOf(then), z.valuesOf(otherwise))
		return integerVar{choice: &choice{condition: condition, then: then, otherwise: otherwise, values: values}}
	})
}

// valuesOf returns all values that s can take and maybe others, ascending, or nil if they are not few.
func (z *Integers) valuesOf(s integer.Sum) []int64 {
	const most = 1 << 30 // so that a product and a sum fit in a word
	isSmall := func(n int64, fits bool) bool { return fits && -most < n && n < most }
	constant, fits := s.Constant.Int64()
	if !isSmall(constant, fits) {
		return nil
	}
	values := []int64{constant}
	for _, t := range s.Form {
		own := z.valuesOfVar(t.Var)
		a, fits := t.Coefficient.Int64()
		switch {
		case own == nil || !isSmall(a, fits) || len(values)*len(own) > tuning.ChoiceValues:
			return nil
		case len(s.Form) == 1 && a == 1 && constant == 0:
			return own
		}
		z.b.Step(len(values) * len(own))
		var sums []int64
		for _, u := range values {
			for _, v := range own {
				sums = append(sums, u+a*v)
			}
		}
		slices.Sort(sums)
		values = slices.Compact(sums)
		if !isSmall(values[0], true) || !isSmall(values[len(values)-1], true) {
			return nil
		}
	}
	return values
}

func (z *Integers) valuesOfVar(x integer.Var) []int64 {
	if c := z.vars[x].choice; c != nil {
		return c.values
	}
	return nil
}

// union returns the values of both lists, or nil if one is nil or they are too many.
func (z *Integers) union(few, many []int64) []int64 {
	if len(few) > len(many) {
		few, many = many, few
	}
	if few == nil {
		return nil
	}
	z.b.Step(len(few) + len(many)/budget.WordsPerStep)
	all := slices.Clip(many)
	for _, v := range few {
		if i, found := slices.BinarySearch(all, v); !found {
			all = slices.Insert(all, i, v)
		}
	}
	switch {
	case len(all) > tuning.ChoiceValues:
		return nil
	case len(all) > len(many):
		return budget.Clone(z.b, all)
	}
	return many
}

// lift returns s = 0 or s ≥ 0, without atoms of arithmetic if s is made of a few choices
// with few values.
func (z *Integers) lift(s integer.Sum, equation bool) sat.Lit {
	if s.IsConstant() {
		return sat.True.NotIf(s.Constant.Sign() < 0 || equation && s.Constant.Sign() > 0)
	}
	if !z.b.Enter() {
		return budget.OnNewStack(z.b, func() sat.Lit { return z.lift(s, equation) })
	}
	defer z.b.Leave()
	if len(s.Form) == 1 && z.valuesOfVar(s.Form[0].Var) != nil {
		return z.liftOne(s, equation)
	}
	if x, ok := z.toSplit(s); ok {
		var cases []sat.Lit
		for i, value := range z.valuesOfVar(x) {
			if rest := z.lift(s.Substitute(x, integer.Sum{Constant: integer.Of(value)}), equation); rest != sat.False {
				cases = append(cases, z.And(z.liftValue(liftedAtom{x, int32(i), true}), rest))
			}
		}
		return z.Or(cases...)
	}
	if l, ok := z.count(s, equation); ok {
		return l
	}
	if equation {
		return z.And(z.bound(s), z.bound(s.Neg()))
	}
	return z.bound(s)
}

// toSplit returns the choice in s with the fewest values, if s has few cases.
func (z *Integers) toSplit(s integer.Sum) (fewest integer.Var, ok bool) {
	if len(s.Form) > tuning.SplitChoices {
		return 0, false
	}
	fewest = s.Form[0].Var
	for _, t := range s.Form {
		n := len(z.valuesOfVar(t.Var))
		if n == 0 {
			return 0, false
		}
		if n < len(z.valuesOfVar(fewest)) {
			fewest = t.Var
		}
	}
	return fewest, true
}

// liftOne is lift for a multiple of one choice, plus a constant.
func (z *Integers) liftOne(s integer.Sum, equation bool) sat.Lit {
	x, a := s.Form[0].Var, s.Form[0].Coefficient
	switch {
	case equation && !a.Divides(s.Constant):
		return sat.False
	case !equation && a.Sign() < 0:
		return z.liftOne(s.Complement(), false).Not()
	}
	values, least := z.valuesOfVar(x), s.Constant.Div(a).Neg()
	i, found := slices.BinarySearchFunc(values, least, func(v int64, least integer.Int) int { return integer.Of(v).Cmp(least) })
	if equation && !found || i == len(values) {
		return sat.False
	}
	return z.liftValue(liftedAtom{x, int32(i), equation})
}

func (z *Integers) liftValue(a liftedAtom) sat.Lit {
	c := z.vars[a.x].choice
	if a.index == 0 && !a.equation {
		return sat.True
	}
	l, known := z.lifted[a]
	if !known {
		l = z.liftBranches(c, integer.Of(c.values[a.index]), a.equation)
		z.b.Alloc(entryBytes / 2)
		put(&z.lifted, a, l)
	}
	return l
}

// defineChoice ties the variable of a choice to its conditions.
func (z *Integers) defineChoice(x integer.Var) {
	c, self := z.vars[x].choice, integer.Variable(x)
	atLeast := func(k int64) sat.Lit { return z.bound(self.Plus(integer.Of(-k))) }
	if c.values != nil {
		z.Define(atLeast(c.values[0]))
		z.Define(atLeast(c.values[len(c.values)-1] + 1).Not())
	}
	if c.values != nil && len(c.values) <= tuning.OrderedValues {
		for i := 1; i < len(c.values); i++ {
			reached := z.liftValue(liftedAtom{x, int32(i), false})
			z.Define(reached.Not(), atLeast(c.values[i]))
			z.Define(reached, atLeast(c.values[i-1]+1).Not())
		}
		return
	}
	all := z.branchesOf(c)
	for _, b := range slices.Concat(all.constants, all.others) {
		z.Define(b.where.Not(), z.bound(self.Sub(b.Sum)))
		z.Define(b.where.Not(), z.bound(b.Sub(self)))
	}
}

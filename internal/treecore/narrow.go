package treecore

// A projection can be exponential in what it is applied to, so anti-prenexing has each
// quantifier cover as little as it can. It goes into the cases of a disjunction, and in a
// conjunction each variable is bound over its bucket, the conjuncts that mention it:
//
//	∃X, Y: A(S, X) ∧ B(X, Y) ∧ C(Y, T) ∧ D(T)   is   D(T) ∧ ∃Y: (∃X: A(S, X) ∧ B(X, Y)) ∧ C(Y, T)
//
// That is not always a gain. A conjunct that has left a quantifier no longer keeps the
// subset construction from following what it rules out. So this is a pass of its own, and
// the formula as it was written stays.

import "slices"

// Narrow returns f with its quantifiers pushed down.
func (c *Builder) Narrow(f Formula) Formula {
	if f.Height == 0 {
		return f
	}
	c.key = append(c.key[:0], 'n')
	c.spell(int(f.id))
	return c.cached(f.Args, func() Formula {
		if f.Op == Exists {
			bound, body := c.Open(f)
			return c.push(bound, c.Narrow(body))
		}
		kids := make([]Formula, len(f.Kids))
		for i, kid := range f.Kids {
			kids[i] = c.Narrow(kid.Of(f.Args))
		}
		if f.Op == Iff {
			return c.Iff(kids[0], kids[1])
		}
		return c.And(kids...)
	}).negatedIf(f.Neg)
}

// push returns ∃vars: f, where f is narrow already.
func (c *Builder) push(vars []Var, f Formula) Formula {
	if vars = c.occurring(vars, f); len(vars) == 0 {
		return f
	}
	c.key = append(c.key[:0], 'p')
	c.spell(signed(f.Shape, f.Neg))
	for i, v := range f.Args {
		if c.placeOf(v) >= 0 {
			c.spell(i)
		}
	}
	return c.cached(f.Args, func() Formula {
		vars, f := c.eliminate(vars, f)
		switch {
		case len(vars) == 0:
			return f
		case f.IsOr():
			return c.distribute(vars, nil, f)
		case f.IsAnd():
			return c.inBuckets(vars, f)
		}
		return c.bind(vars, f)
	})
}

// distribute returns ∃vars: guards ∧ or, by ∃x: G ∧ (A ∨ B) = (∃x: G ∧ A) ∨ (∃x: G ∧ B).
func (c *Builder) distribute(vars []Var, guards []Formula, or Formula) Formula {
	cases := or.Operands()
	for i, f := range cases {
		cases[i] = c.push(vars, c.And(append(slices.Clip(guards), f)...))
		if cases[i].Is(true) {
			return cases[i]
		}
	}
	return c.Or(cases...)
}

// inBuckets returns ∃vars: f for a conjunction, by bucket elimination.
func (c *Builder) inBuckets(vars []Var, f Formula) Formula {
	isBound := make(map[Var]bool, len(vars))
	for _, v := range vars {
		isBound[v] = true
	}
	mentionsBound := func(g Formula) bool {
		return slices.ContainsFunc(g.Args, func(v Var) bool { return isBound[v] })
	}
	conjuncts := c.Conjuncts(f, mentionsBound)
	for len(vars) > 0 {
		v := c.narrowest(vars, conjuncts)
		bucket, rest := c.split(conjuncts, []Var{v})
		var local []Var
		local, vars = c.partition(vars, rest)
		conjuncts = append(rest, c.Conjuncts(c.overBucket(local, bucket), mentionsBound)...)
	}
	return c.And(conjuncts...)
}

// split returns the conjuncts that mention one of vars, and the others.
func (c *Builder) split(conjuncts []Formula, vars []Var) (with, without []Formula) {
	c.number(vars)
	for _, g := range conjuncts {
		c.b.Scan(len(g.Args))
		if slices.ContainsFunc(g.Args, func(v Var) bool { return c.placeOf(v) >= 0 }) {
			with = append(with, g)
		} else {
			without = append(without, g)
		}
	}
	return with, without
}

// width returns the number of variables of some conjuncts.
func (c *Builder) width(conjuncts []Formula) (width int) {
	c.forget()
	for _, g := range conjuncts {
		c.b.Scan(len(g.Args))
		for _, v := range g.Args {
			if c.placeOf(v) < 0 {
				c.setPlace(v, 0)
				width++
			}
		}
	}
	return width
}

// narrowest returns the one of vars whose bucket has the fewest variables.
func (c *Builder) narrowest(vars []Var, conjuncts []Formula) Var {
	c.number(vars)
	buckets := make([][]Formula, len(vars))
	for _, g := range conjuncts {
		c.b.Scan(len(g.Args))
		for _, v := range g.Args {
			if place := c.placeOf(v); place >= 0 {
				buckets[place] = append(buckets[place], g)
			}
		}
	}
	best, least := vars[0], MaxVars+1
	for place, bucket := range buckets {
		if width := c.width(bucket); width <= least {
			best, least = vars[place], width
		}
	}
	return best
}

// partition returns those of vars that none of conjuncts mentions, and the others.
func (c *Builder) partition(vars []Var, conjuncts []Formula) (absent, present []Var) {
	c.forget()
	for _, g := range conjuncts {
		c.b.Scan(len(g.Args))
		for _, v := range g.Args {
			c.setPlace(v, 0)
		}
	}
	for _, v := range vars {
		if c.placeOf(v) < 0 {
			absent = append(absent, v)
		} else {
			present = append(present, v)
		}
	}
	return absent, present
}

// overBucket returns ∃vars: bucket, where one of vars is in all its conjuncts.
func (c *Builder) overBucket(vars []Var, bucket []Formula) Formula {
	if len(bucket) == 1 && !bucket[0].IsAnd() {
		return c.push(vars, bucket[0])
	}
	compound := func(f Formula) bool { return !f.IsAtom() }
	if i := slices.IndexFunc(bucket, compound); i >= 0 && bucket[i].IsOr() && !slices.ContainsFunc(bucket[i+1:], compound) {
		return c.distribute(vars, slices.Concat(bucket[:i], bucket[i+1:]), bucket[i])
	}
	return c.Exists(vars, c.And(bucket...))
}

package core

func (c *Builder) atom(op Op, k int64, args ...Var) Formula {
	return c.intern(&Shape{Op: op, K: k}, args, nil)
}

// Bool returns the formula that is the Boolean variable v.
func (c *Builder) Bool(v Var) Formula { return c.atom(Bool, 0, v) }

// Less returns t < u.
func (c *Builder) Less(t, u Sum) Formula {
	d := t.Plus(-u.K).K
	switch {
	case t.Var == u.Var, t.Var == NoVar && d < 0, u.Var == NoVar && d >= 0:
		return c.Const(d < 0)
	case t.Var == NoVar:
		return c.atom(AtMost, d, u.Var).Not()
	case u.Var == NoVar:
		return c.atom(AtMost, -d-1, t.Var)
	case d < 0:
		return c.atom(Less, -d-1, u.Var, t.Var).Not()
	default:
		return c.atom(Less, d, t.Var, u.Var)
	}
}

// Equal returns t = u.
func (c *Builder) Equal(t, u Sum) Formula {
	if t.K < u.K || t.K == u.K && u.Var == NoVar {
		t, u = u, t
	}
	d := t.Plus(-u.K).K
	switch {
	case t.Var == u.Var, u.Var == NoVar:
		return c.Const(d == 0)
	case t.Var == NoVar && d == 0:
		return c.atom(AtMost, 0, u.Var)
	case t.Var == NoVar:
		return c.atom(At, d, u.Var)
	default:
		return c.atom(Equal, d, t.Var, u.Var)
	}
}

// In returns t ∈ set, where [NoVar] is the empty set.
func (c *Builder) In(t Sum, set Var) Formula { return c.member(t, set, false) }

// member returns t ∈ set or, with upTo, {0, …, t} ⊆ set.
func (c *Builder) member(t Sum, set Var, upTo bool) Formula {
	switch {
	case set == NoVar:
		return c.Const(false)
	case t.Var == NoVar && upTo && t.K > 0:
		return c.atom(HasUpTo, t.K, set)
	case t.Var == NoVar:
		return c.atom(Has, t.K, set)
	case upTo:
		return c.atom(InUpTo, t.K, t.Var, set)
	}
	return c.atom(In, t.K, t.Var, set)
}

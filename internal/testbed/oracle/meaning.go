package oracle

import (
	"github.com/selkie-solver/selkie/internal/dfa"
	"github.com/selkie-solver/selkie/ws1s"
)

// A scope gives the tracks of bound variables, innermost first.
type scope struct {
	v     ws1s.Var
	t     track
	outer *scope
}

// A translator turns each operator into its definition, and simplifies nothing.
type translator struct {
	tracks track
	free   map[ws1s.Var]track
	vars   ws1s.Vars // the keys of free, by ascending track
}

func (c *translator) fresh() track {
	c.tracks++
	return c.tracks
}

func (c *translator) lookup(v ws1s.Var, in *scope) track {
	for ; in != nil; in = in.outer {
		if in.v == v {
			return in.t
		}
	}
	if _, ok := c.free[v]; !ok {
		c.free[v] = c.fresh()
		c.vars = append(c.vars, v)
	}
	return c.free[v]
}

// domain says that t holds a value of the sort of e.
func domain(e ws1s.Expr, t track) *automaton {
	switch e.(type) {
	case ws1s.Nat:
		return singleton(t)
	case ws1s.Formula:
		return boolean(t)
	}
	return anything(t)
}

// some and every quantify over a number.
func (c *translator) some(body func(track) *automaton) *automaton {
	t := c.fresh()
	return erase(t, and(singleton(t), body(t)))
}

func (c *translator) every(body func(track) *automaton) *automaton {
	return not(c.some(func(t track) *automaton { return not(body(t)) }))
}

// let calls body with a track that holds the value of e.
func (c *translator) let(e ws1s.Expr, in *scope, body func(track) *automaton) *automaton {
	if v, ok := e.(ws1s.Var); ok {
		return body(c.lookup(v, in))
	}
	t := c.fresh()
	var definition *automaton
	switch e.(type) {
	case ws1s.Nat:
		definition = c.equals(t, e, in)
	case ws1s.Set:
		definition = c.every(func(z track) *automaton { return iff(meets(z, t), c.member(z, e, in)) })
	default:
		definition = iff(has(t, 0), c.formula(e, in))
	}
	return erase(t, and(and(domain(e, t), definition), body(t)))
}

func (c *translator) letAll(es []ws1s.Expr, in *scope, body func([]track) *automaton) *automaton {
	if len(es) == 0 {
		return body(nil)
	}
	return c.let(es[0], in, func(t track) *automaton {
		return c.letAll(es[1:], in, func(rest []track) *automaton { return body(append([]track{t}, rest...)) })
	})
}

func (c *translator) formula(f ws1s.Expr, in *scope) *automaton {
	n := ws1s.Inspect(f)
	args := n.Operands
	switch n.Op {
	case ws1s.OpVar:
		return has(c.lookup(f.(ws1s.Var), in), 0)
	case ws1s.OpTrue, ws1s.OpFalse:
		return constant(n.Op == ws1s.OpTrue)
	case ws1s.OpNot:
		return not(c.formula(args[0], in))
	case ws1s.OpAnd, ws1s.OpOr:
		a := constant(n.Op == ws1s.OpAnd)
		for _, arg := range args {
			if n.Op == ws1s.OpAnd {
				a = and(a, c.formula(arg, in))
			} else {
				a = or(a, c.formula(arg, in))
			}
		}
		return a
	case ws1s.OpImplies:
		return or(not(c.formula(args[0], in)), c.formula(args[1], in))
	case ws1s.OpIff:
		return iff(c.formula(args[0], in), c.formula(args[1], in))
	case ws1s.OpExists:
		return c.exists(n.Bound, args[0], in)
	case ws1s.OpForAll:
		return not(c.exists(n.Bound, ws1s.Not(args[0].(ws1s.Formula)), in))
	case ws1s.OpCall:
		return c.letAll(args, in, func(ts []track) *automaton {
			inner := in
			for i, param := range n.Predicate.Params() {
				inner = &scope{param, ts[i], inner}
			}
			return c.formula(n.Predicate.Body(), inner)
		})
	case ws1s.OpAccepts:
		return c.letAll(args, in, func(ts []track) *automaton { return accepts((*dfa.DFA)(n.Automaton), ts) })
	case ws1s.OpRecognizes:
		return c.letAll(args, in, func(ts []track) *automaton { return accepts((*dfa.DFA)(tabulate(n.Machine).export()), ts) })
	}
	return c.relation(n.Op, args, in)
}

func (c *translator) exists(vars ws1s.Vars, body ws1s.Expr, in *scope) *automaton {
	if len(vars) == 0 {
		return c.formula(body, in)
	}
	t := c.fresh()
	return erase(t, and(domain(vars[0], t), c.exists(vars[1:], body, &scope{vars[0], t, in})))
}

func (c *translator) relation(op ws1s.Op, args []ws1s.Expr, in *scope) *automaton {
	switch op {
	case ws1s.OpEq:
		return c.letAll(args, in, func(t []track) *automaton { return meets(t[0], t[1]) })
	case ws1s.OpLess:
		return c.letAll(args, in, func(t []track) *automaton { return less(t[0], t[1]) })
	case ws1s.OpLessEq:
		return c.letAll(args, in, func(t []track) *automaton { return not(less(t[1], t[0])) })
	case ws1s.OpIn:
		return c.let(args[0], in, func(z track) *automaton { return c.member(z, args[1], in) })
	case ws1s.OpSubset:
		return c.every(func(z track) *automaton { return or(not(c.member(z, args[0], in)), c.member(z, args[1], in)) })
	case ws1s.OpSetEq:
		return c.every(func(z track) *automaton { return iff(c.member(z, args[0], in), c.member(z, args[1], in)) })
	case ws1s.OpSingleton:
		return c.let(args[0], in, singleton)
	case ws1s.OpSucc:
		return c.letAll(args, in, func(t []track) *automaton {
			return and(and(singleton(t[0]), singleton(t[1])), offset(t[0], 1, t[1]))
		})
	}
	panic("oracle: no meaning for the formula " + op.String())
}

// equals says that the number on r is the value of e.
func (c *translator) equals(r track, e ws1s.Expr, in *scope) *automaton {
	n := ws1s.Inspect(e)
	switch n.Op {
	case ws1s.OpVar:
		return meets(r, c.lookup(e.(ws1s.Var), in))
	case ws1s.OpConst:
		return has(r, n.K)
	case ws1s.OpPlus:
		return c.let(n.Operands[0], in, func(t track) *automaton { return offset(t, n.K, r) })
	case ws1s.OpMinus:
		return c.let(n.Operands[0], in, func(t track) *automaton { return minus(t, n.K, r) })
	case ws1s.OpIfNat:
		return choose(c.formula(n.Operands[0], in), c.equals(r, n.Operands[1], in), c.equals(r, n.Operands[2], in))
	case ws1s.OpMin, ws1s.OpMax:
		return c.let(n.Operands[0], in, func(s track) *automaton {
			beaten := c.some(func(z track) *automaton {
				if n.Op == ws1s.OpMin {
					return and(meets(z, s), less(z, r))
				}
				return and(meets(z, s), less(r, z))
			})
			empty := not(meets(s, s))
			return or(and(meets(r, s), not(beaten)), and(empty, has(r, 0)))
		})
	}
	panic("oracle: no meaning for the number " + n.Op.String())
}

func choose(c, then, otherwise *automaton) *automaton {
	return or(and(c, then), and(not(c), otherwise))
}

// minus says that r = max(t - k, 0).
func minus(t track, k int, r track) *automaton {
	a := offset(r, k, t)
	for i := range k {
		a = or(a, and(has(t, i), has(r, 0)))
	}
	return a
}

// member says that the number on z is in the set e.
func (c *translator) member(z track, e ws1s.Expr, in *scope) *automaton {
	n := ws1s.Inspect(e)
	args := n.Operands
	switch n.Op {
	case ws1s.OpVar:
		return meets(z, c.lookup(e.(ws1s.Var), in))
	case ws1s.OpEmpty, ws1s.OpSetOf:
		a := constant(false)
		for _, arg := range args {
			a = or(a, c.equals(z, arg, in))
		}
		return a
	case ws1s.OpIfSet:
		return choose(c.formula(args[0], in), c.member(z, args[1], in), c.member(z, args[2], in))
	case ws1s.OpRange:
		return c.letAll(args, in, func(t []track) *automaton { return not(or(less(z, t[0]), less(t[1], z))) })
	case ws1s.OpUnion:
		return or(c.member(z, args[0], in), c.member(z, args[1], in))
	case ws1s.OpIntersect:
		return and(c.member(z, args[0], in), c.member(z, args[1], in))
	case ws1s.OpDiff:
		return and(c.member(z, args[0], in), not(c.member(z, args[1], in)))
	case ws1s.OpShift:
		return c.some(func(t track) *automaton { return and(c.member(t, args[0], in), offset(t, n.K, z)) })
	case ws1s.OpShiftDown:
		return c.some(func(t track) *automaton { return and(c.member(t, args[0], in), minus(t, n.K, z)) })
	}
	panic("oracle: no meaning for the set " + n.Op.String())
}

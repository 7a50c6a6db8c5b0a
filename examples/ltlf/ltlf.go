package main

import "github.com/selkie-solver/selkie/ws1s"

// A trace has the instants 0 to last.
var last = ws1s.NewNat("last")

// A property of finite traces gives the formula for "it holds at this instant".
type property func(now ws1s.Nat) ws1s.Formula

// atStart says that the trace has the property p.
func atStart(p property) ws1s.Formula { return p(ws1s.Const(0)) }

// signal holds at the instants in a set.
func signal(instants ws1s.Set) property {
	return func(now ws1s.Nat) ws1s.Formula { return ws1s.In(now, instants) }
}

func truth(ws1s.Nat) ws1s.Formula { return ws1s.True() }

func not(p property) property {
	return func(now ws1s.Nat) ws1s.Formula { return ws1s.Not(p(now)) }
}

func and(p, q property) property {
	return func(now ws1s.Nat) ws1s.Formula { return ws1s.And(p(now), q(now)) }
}

// next holds if there is a next instant, and p holds there.
func next(p property) property {
	return func(now ws1s.Nat) ws1s.Formula { return ws1s.And(ws1s.Less(now, last), p(ws1s.Plus(now, 1))) }
}

// until holds if q holds now or later, and p at every instant from now to just before.
func until(p, q property) property {
	return func(now ws1s.Nat) ws1s.Formula {
		then, between := ws1s.NewNat("then"), ws1s.NewNat("between")
		return ws1s.Exists(then, ws1s.And(
			ws1s.LessEq(now, then), ws1s.LessEq(then, last), q(then),
			ws1s.ForAll(between, ws1s.Implies(ws1s.And(ws1s.LessEq(now, between), ws1s.Less(between, then)), p(between)))))
	}
}

func implies(p, q property) property { return not(and(p, not(q))) }

func eventually(p property) property { return until(truth, p) }

func always(p property) property { return not(eventually(not(p))) }

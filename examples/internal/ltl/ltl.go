// Package ltl writes linear temporal logic on finite traces in WS1S, for the
// examples ltlf and monitor.
package ltl

import "github.com/selkie-solver/selkie/ws1s"

// Last is the last instant of the trace, whose first is 0.
var Last = ws1s.NewNat("last")

// A Property of finite traces gives the formula for "it holds at this instant".
type Property func(now ws1s.Nat) ws1s.Formula

// AtStart says that the trace has the property p.
func AtStart(p Property) ws1s.Formula { return p(ws1s.Const(0)) }

// Signal holds at the instants in a set.
func Signal(instants ws1s.Set) Property {
	return func(now ws1s.Nat) ws1s.Formula { return ws1s.In(now, instants) }
}

func truth(ws1s.Nat) ws1s.Formula { return ws1s.True() }

// Not holds where p does not.
func Not(p Property) Property {
	return func(now ws1s.Nat) ws1s.Formula { return ws1s.Not(p(now)) }
}

// And holds where both p and q do.
func And(p, q Property) Property {
	return func(now ws1s.Nat) ws1s.Formula { return ws1s.And(p(now), q(now)) }
}

// Implies holds where q does, or p does not.
func Implies(p, q Property) Property { return Not(And(p, Not(q))) }

// Next holds if there is a next instant, and p holds there.
func Next(p Property) Property {
	return func(now ws1s.Nat) ws1s.Formula { return ws1s.And(ws1s.Less(now, Last), p(ws1s.Plus(now, 1))) }
}

// Until holds if q holds now or later, and p at every instant from now to just before.
func Until(p, q Property) Property {
	return func(now ws1s.Nat) ws1s.Formula {
		then, between := ws1s.NewNat("then"), ws1s.NewNat("between")
		return ws1s.Exists(then, ws1s.And(
			ws1s.LessEq(now, then), ws1s.LessEq(then, Last), q(then),
			ws1s.ForAll(between, ws1s.Implies(ws1s.And(ws1s.LessEq(now, between), ws1s.Less(between, then)), p(between)))))
	}
}

// Eventually holds if p holds now or later.
func Eventually(p Property) Property { return Until(truth, p) }

// Always holds if p holds now and at every later instant.
func Always(p Property) Property { return Not(Eventually(Not(p))) }

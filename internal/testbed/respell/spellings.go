package main

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/selkie-solver/selkie/ws1s"
)

// A spelling is another way to write formulas, with the same meaning.
type spelling struct {
	name string
	// reorder, if not nil, moves the operands of commutative operators, the
	// variables of quantifiers and the parameters of predicates.
	reorder func(r *rand.Rand, indices []int)
	// rewrite, if not nil, is given each formula once its operands are respelt.
	rewrite func(f ws1s.Formula, n ws1s.Node) ws1s.Formula
}

var spellings = []spelling{
	{name: "reversed", reorder: func(_ *rand.Rand, indices []int) { slices.Reverse(indices) }},
	{name: "shuffled", reorder: shuffle},
	{name: "comparisons", rewrite: spellOutComparison},
	{name: "implications", rewrite: spellOutEquivalence},
	{name: "inlined", rewrite: inline},
	{name: "factored", rewrite: factor},
}

func shuffle(r *rand.Rand, indices []int) {
	r.Shuffle(len(indices), func(i, j int) { indices[i], indices[j] = indices[j], indices[i] })
}

// spellOutComparison writes t ≤ u as t < u ∨ t = u.
func spellOutComparison(f ws1s.Formula, n ws1s.Node) ws1s.Formula {
	if n.Op != ws1s.OpLessEq {
		return f
	}
	t, u := n.Operands[0].(ws1s.Nat), n.Operands[1].(ws1s.Nat)
	return ws1s.Or(ws1s.Less(t, u), ws1s.Eq(t, u))
}

// spellOutEquivalence writes ⇔ as two implications, and an equality of sets as two inclusions.
func spellOutEquivalence(f ws1s.Formula, n ws1s.Node) ws1s.Formula {
	switch n.Op {
	case ws1s.OpIff:
		g, h := n.Operands[0].(ws1s.Formula), n.Operands[1].(ws1s.Formula)
		return ws1s.And(ws1s.Implies(g, h), ws1s.Implies(h, g))
	case ws1s.OpSetEq:
		s, r := n.Operands[0].(ws1s.Set), n.Operands[1].(ws1s.Set)
		return ws1s.And(ws1s.Subset(s, r), ws1s.Subset(r, s))
	}
	return f
}

// maxInlined is the most expressions in a predicate that is written out. Nested
// calls would otherwise grow exponentially, and be larger, not just spelt otherwise.
const maxInlined = 2000

// inline writes out a call.
func inline(f ws1s.Formula, n ws1s.Node) ws1s.Formula {
	if n.Op != ws1s.OpCall || len(slices.Collect(ws1s.Walk(n.Predicate.Body()))) > maxInlined {
		return f
	}
	args := map[ws1s.Var]ws1s.Expr{}
	for i, param := range n.Predicate.Params() {
		args[param] = n.Operands[i]
	}
	return ws1s.Substitute(n.Predicate.Body(), args)
}

// factor makes a predicate of the body of a quantifier.
func factor(f ws1s.Formula, n ws1s.Node) ws1s.Formula {
	if n.Op != ws1s.OpExists && n.Op != ws1s.OpForAll {
		return f
	}
	body := n.Operands[0].(ws1s.Formula)
	free, err := ws1s.FreeVars(context.Background(), body)
	if err != nil {
		return f
	}
	return quantify(n.Op, n.Bound, ws1s.Define("factored", free, body).Call(ws1s.ExprsOf(free)...))
}

func quantify(op ws1s.Op, vars ws1s.Vars, body ws1s.Formula) ws1s.Formula {
	if op == ws1s.OpExists {
		return ws1s.Exists(vars, body)
	}
	return ws1s.ForAll(vars, body)
}

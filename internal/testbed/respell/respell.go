package main

import (
	"math/rand/v2"

	"github.com/selkie-solver/selkie/ws1s"
)

// A respeller applies one spelling. What is shared stays shared.
type respeller struct {
	spelling
	random     *rand.Rand
	done       map[ws1s.Expr]ws1s.Expr
	predicates map[*ws1s.Predicate]respeltPredicate
}

type respeltPredicate struct {
	*ws1s.Predicate
	order []int // for each of its parameters, which of the original it is
}

func newRespeller(s spelling, seed uint64) *respeller {
	return &respeller{s, rand.New(rand.NewPCG(seed, 0)), map[ws1s.Expr]ws1s.Expr{}, map[*ws1s.Predicate]respeltPredicate{}}
}

// respell returns f in the new spelling. Numbers and sets stay as they are.
func (r *respeller) respell(f ws1s.Formula) ws1s.Formula {
	for e := range ws1s.Walk(f) {
		g, isFormula := e.(ws1s.Formula)
		switch {
		case r.done[e] != nil:
		case !isFormula:
			r.done[e] = e
		case r.rewrite == nil:
			r.done[e] = r.rebuild(g)
		default:
			g = r.rebuild(g)
			r.done[e] = r.rewrite(g, ws1s.Inspect(g))
		}
	}
	return r.done[f].(ws1s.Formula)
}

// rebuild makes f again, from its respelt operands in their new order.
func (r *respeller) rebuild(f ws1s.Formula) ws1s.Formula {
	n := ws1s.Inspect(f)
	operands := n.Operands
	for i, e := range operands {
		operands[i] = r.done[e]
	}
	switch n.Op {
	case ws1s.OpNot:
		return ws1s.Not(operands[0].(ws1s.Formula))
	case ws1s.OpImplies:
		return ws1s.Implies(operands[0].(ws1s.Formula), operands[1].(ws1s.Formula))
	case ws1s.OpAnd:
		return ws1s.And(commuted[ws1s.Formula](r, operands)...)
	case ws1s.OpOr:
		return ws1s.Or(commuted[ws1s.Formula](r, operands)...)
	case ws1s.OpIff:
		sides := commuted[ws1s.Formula](r, operands)
		return ws1s.Iff(sides[0], sides[1])
	case ws1s.OpEq:
		sides := commuted[ws1s.Nat](r, operands)
		return ws1s.Eq(sides[0], sides[1])
	case ws1s.OpSetEq:
		sides := commuted[ws1s.Set](r, operands)
		return ws1s.SetEq(sides[0], sides[1])
	case ws1s.OpExists, ws1s.OpForAll:
		return quantify(n.Op, permuted(n.Bound, r.order(len(n.Bound))), operands[0].(ws1s.Formula))
	case ws1s.OpCall:
		p := r.predicate(n.Predicate)
		return p.Call(permuted(operands, p.order)...)
	}
	return f
}

func (r *respeller) predicate(p *ws1s.Predicate) respeltPredicate {
	if _, ok := r.predicates[p]; !ok {
		order := r.order(len(p.Params()))
		body := r.done[p.Body()].(ws1s.Formula)
		r.predicates[p] = respeltPredicate{ws1s.Define(p.Name(), permuted(p.Params(), order), body), order}
	}
	return r.predicates[p]
}

// order returns the new order of a list of n things.
func (r *respeller) order(n int) []int {
	indices := make([]int, n)
	for i := range indices {
		indices[i] = i
	}
	if r.reorder != nil {
		r.reorder(r.random, indices)
	}
	return indices
}

func commuted[E ws1s.Expr](r *respeller, operands []ws1s.Expr) []E {
	var list []E
	for _, e := range permuted(operands, r.order(len(operands))) {
		list = append(list, e.(E))
	}
	return list
}

func permuted[S ~[]E, E any](list S, order []int) S {
	result := make(S, len(list))
	for i, j := range order {
		result[i] = list[j]
	}
	return result
}

// Package buckets decides a conjunction by Dechter's bucket elimination: it eliminates
// the free variables, and then recovers their values.
//
// The product of all conjuncts remembers something of every variable. A bucket
// multiplies only the automata that read one variable, and erases that, which
// leaves an automaton over its neighbours. For
//
//	p(x₀) ∧ q(x₀, x₁) ∧ q(x₁, x₂)
//
// the buckets are p ∧ q, then "some x₀ leads to x₁" ∧ q, and then "some x₁ leads to
// x₂", and none has more than two tracks. If no automaton is empty there is a
// model. Going back, each bucket finds its own variables with the later ones fixed.
package buckets

import (
	"slices"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/dfa"
	"github.com/selkie-solver/selkie/internal/search"
	"github.com/selkie-solver/selkie/internal/search/explicit"
)

// Search implements [search.Strategy] for the formula that the plan was made for.
// Its model need not be a shortest one.
func (plan Plan) Search(w *search.Worker, p search.Problem) *search.Answer {
	b, f := w.Budget, p.Formula
	defer b.Release(b.Held())
	c := explicit.New(w)
	order, kinds := search.Identity(len(f.Args)), search.Kinds(f.Args)

	products := make([]*dfa.DFA, len(plan.buckets))
	results := make([]*dfa.DFA, len(plan.buckets))
	for i, bucket := range plan.buckets {
		var factors []*dfa.DFA
		for _, input := range bucket.inputs {
			if input < len(f.Kids) {
				factors = append(factors, c.Hold(c.Build(f.Kids[input], order)))
			} else {
				factors = append(factors, results[input-len(f.Kids)])
				results[input-len(f.Kids)] = nil
			}
		}
		products[i] = c.Intersect(f.Shape, factors, 1)[0]
		results[i] = c.Hold(erase(b, products[i], bucket.own, kinds))
		if results[i].IsConst(false) {
			return &search.Answer{}
		}
	}

	model := make([]search.Value, len(f.Args))
	for i, bucket := range slices.Backward(plan.buckets) {
		complete(b, products[i], bucket.own, kinds, model)
	}
	return &search.Answer{Satisfiable: true, Model: model}
}

// erase returns the automaton of "a, for some values of the variables on tracks".
func erase(b *budget.Budget, a *dfa.DFA, tracks []int, kinds []dfa.Kind) *dfa.DFA {
	var others []int
	for _, track := range tracks {
		if kinds[track] == dfa.Number {
			a = dfa.Exists(b, a, track, dfa.Number)
		} else {
			others = append(others, track)
		}
	}
	if len(others) > 0 {
		a = dfa.Project(b, a, others...)
	}
	return a
}

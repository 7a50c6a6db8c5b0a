package plan

import (
	"github.com/selkie-solver/selkie/internal/arith"
	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/check"
	"github.com/selkie-solver/selkie/internal/expr"
	"github.com/selkie-solver/selkie/internal/presburger"
	"github.com/selkie-solver/selkie/internal/search"
)

// presburger returns the strategy for a root of quantified integers. It learns clauses
// too, so the root needs no other learner.
func (a *agenda) presburger(g *goal) search.Strategy {
	g.withdrawn |= Clauses
	return byPresburger{g.root}
}

// presburgerOfNumbers returns it for a root of numbers that are only compared.
func (a *agenda) presburgerOfNumbers(g *goal) search.Strategy { return byPresburger{g.root} }

type byPresburger struct{ *root }

// Search implements [search.Strategy].
func (p byPresburger) Search(w *search.Worker, _ search.Problem) *search.Answer {
	return presburger.Search(w.Budget, p.formula, p.vars)
}

// inline returns the conjuncts of r, which is alone, without its definitions of integers. The
// learner then completes its models.
func (a *agenda) inline(r *root, l *learner) []*expr.Node {
	// The length of a shortest model counts the defined variables too.
	if a.options.Shortest || !r.formula.Has(expr.Applications) {
		return r.conjuncts
	}
	in := arith.Inline(a.b, r.formula)
	if len(in.Vars) > 0 {
		l.complete = func(b *budget.Budget, model []search.Value) bool { return completeModel(b, in, r.vars, model) }
	}
	return []*expr.Node{in.Formula}
}

// completeModel gives the variables that in defines their values, unless one cannot be computed.
func completeModel(b *budget.Budget, in arith.Inlining, vars []*expr.Node, model []search.Value) bool {
	b.Step(len(vars))
	m := Model{Values: make(map[*expr.Node]search.Value, len(vars))}
	for i, v := range vars {
		m.Values[v] = model[i]
	}
	values, known := check.Terms(b, in.Terms, m.ValueOf, budget.Unlimited)
	for i, value := range values {
		var set search.Runs
		for _, run := range value.Set {
			set = append(set, search.Run(run))
		}
		m.Values[in.Vars[i]] = search.Value{Set: set}
	}
	for i, v := range vars {
		model[i] = m.Values[v]
	}
	return known
}

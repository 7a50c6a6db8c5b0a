package plan

import (
	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/core"
	"github.com/selkie-solver/selkie/internal/expr"
	"github.com/selkie-solver/selkie/internal/search"
)

// A goal is the question whether a formula has a model. The outermost operators
// need no automaton, so they become goals made of goals, down to the searches.
type goal struct {
	search.Problem
	kind   goalKind
	parts  []part
	values []core.Value // of a substituted goal, by parameter
	site   site
	root   *root // of a goal that stands for an expression; its Formula has no shape

	learner   *learner // between two of its turns
	resting   int64    // the bytes of that
	tried     stage    // at which strategies have had it alone
	withdrawn Strategy // those that have turned out not to apply

	status status
	model  []search.Value // by parameter, if satisfied
	pass   int            // the last that visited it
}

type goalKind uint8

const (
	searched    goalKind = iota // a strategy settles it
	anyOf                       // one part has a model
	allOf                       // each part has one; no two share a variable
	noneOf                      // its one part, which is closed, has none
	substituted                 // its one part, which is the formula with values put in, has one
	unsplit                     // a strategy settles it, or else its one part, which is the same formula, split
)

// A part is a goal applied to parameters of its parent, and to fresh variables.
type part struct {
	*goal
	args []core.Var
}

type status uint8

const (
	open status = iota
	satisfied
	refuted
	abandoned // for want of memory
)

// negated returns the status of the negation of a closed goal.
func (s status) negated() status {
	switch s {
	case satisfied:
		return refuted
	case refuted:
		return satisfied
	}
	return s
}

// settle gives g its answer, and pays for the model.
func (g *goal) settle(b *budget.Budget, a *search.Answer) {
	if !a.Satisfiable {
		g.status = refuted
		return
	}
	for _, value := range a.Model {
		b.Alloc(budget.SizeOf(value.Set))
	}
	g.status = satisfied
	g.model = a.Model
}

// answer returns the answer to a goal that is settled.
func (g *goal) answer() *search.Answer {
	return &search.Answer{Satisfiable: g.status == satisfied, Model: g.model}
}

// adopt satisfies g with the models of the given parts.
func (g *goal) adopt(b *budget.Budget, parts ...part) {
	g.model = g.combine(b, parts)
	g.status = satisfied
}

// combine returns the model of g that the given parts make. A variable that none of
// them has keeps the zero value, which is also the shortest.
func (g *goal) combine(b *budget.Budget, parts []part) []search.Value {
	model := make([]search.Value, len(g.Formula.Args))
	for _, p := range parts {
		b.Scan(len(p.args))
		for i, v := range p.args {
			if !v.IsFresh() {
				model[v.Index()] = p.model[i]
			}
		}
	}
	// No value mentions a variable that has a value, so the order is free.
	for i, v := range g.values {
		model[i] = evaluate(v, model)
	}
	return model
}

// hasLargeConstants reports whether the automata of g would have to count far.
func (g *goal) hasLargeConstants() bool {
	if g.root != nil {
		return g.root.formula.Has(expr.LargeConstants)
	}
	return g.Formula.Largest >= expr.LargeConstant
}

// hasMachines reports whether g, which has a learner, has atoms for its theories.
func (g *goal) hasMachines() bool {
	if g.root != nil {
		return g.root.formula.Has(expr.Machines)
	}
	return g.learner.solver != nil && g.learner.solver.HasTheories()
}

// evaluate returns what a definition comes to in a model. A Boolean is defined
// only as a constant or a literal.
func evaluate(v core.Value, model []search.Value) search.Value {
	switch {
	case v.Formula != nil:
		holds := v.Formula.Op != core.Bool || model[v.Formula.Args[0].Index()].N == 1
		if holds == v.Formula.Neg {
			return search.Value{}
		}
		return search.Value{N: 1}
	case v.Elements != 0:
		var set search.Runs
		for n := int64(0); v.Elements>>n != 0; n++ {
			if v.Elements.Has(n) {
				set = set.Append(search.Run{First: n, Last: n})
			}
		}
		return search.Value{Set: set}
	case v.Var == core.NoVar:
		return search.Value{N: v.K}
	}
	value := model[v.Var.Index()]
	value.N = core.Number(value.N).Plus(v.K).K
	return value
}

// extent returns the largest number in the model of g, or -1 if there is none.
// A number that is 0 does not count, since all models of a goal have the same numbers.
func (g *goal) extent() int64 {
	largest := int64(-1)
	for i, v := range g.model {
		switch {
		case len(v.Set) > 0:
			largest = max(largest, v.Set.Max())
		case g.Formula.Args[i].Sort() == core.SortNumber && v.N > 0:
			largest = max(largest, v.N)
		}
	}
	return largest
}

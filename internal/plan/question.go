package plan

import (
	"github.com/selkie-solver/selkie/internal/audit"
	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/core"
	"github.com/selkie-solver/selkie/internal/expr"
	"github.com/selkie-solver/selkie/internal/lower"
	"github.com/selkie-solver/selkie/internal/search"
)

// Solve looks for a model of f and the assertions, and returns nil if there is none.
// The model has the variables of f, and of the assertions that share some with it.
// [Session.Background] has the others. Each model has passed the check.
func (s *Session) Solve(f *expr.Node) *Model {
	found := s.solve(f)
	if audit.On {
		s.auditAnswer(f, found)
	}
	return found
}

func (s *Session) solve(f *expr.Node) *Model {
	defer s.b.Release(s.b.Held())
	free := s.Shapes.FreeVars(f)
	touched := s.assertions.touched(s.b, free)
	others, consistent := s.assertions.unanswered(s.b, touched, s.options.Shortest)
	if !consistent {
		return nil
	}
	a := s.newAgenda()
	question := s.newRoot(s.assertions.members(s.b, touched...), f, free)
	parts := append(make([]part, 0, 1+len(others)), part{goal: question})
	defer func() {
		for _, p := range parts {
			p.root.giveBack()
		}
		s.memory.questions++
	}()

	// A question that is refuted at once does not pay for the other groups.
	if a.visit(question) != refuted {
		for _, group := range others {
			parts = append(parts, part{goal: s.newRoot(s.assertions.members(s.b, group), nil, nil)})
		}
	}
	status := a.settleAll(parts)
	for i, p := range parts[1:] {
		s.remember(others[i], p.goal)
	}
	switch status {
	case abandoned:
		budget.Stop(a.outOfMemory)
	case refuted:
		return nil
	}
	return s.checkedModel(question)
}

// A root is the expression of a goal that is not lowered yet: the conjunction of some
// assertions, and perhaps of a question. No other goal shares its answer.
type root struct {
	formula   *expr.Node
	conjuncts []*expr.Node // the assertions, and then the question
	vars      []*expr.Node // by parameter of the goal

	facts   []int // the first assertions, which may be facts of a circuit
	alone   bool  // whether the question is all there is
	hard    bool  // whether a circuit that may be kept has had its chance
	memory  *memory
	circuit *circuit // once it has one that may be kept
}

// newRoot returns the goal of some assertions and of a question, which may be nil.
func (s *Session) newRoot(members []int, question *expr.Node, free []*expr.Node) *goal {
	r := &root{facts: s.memory.facts(members, &s.assertions), alone: len(members) == 0, memory: &s.memory, vars: free}
	r.conjuncts = s.assertions.formulas(members)
	if question != nil {
		r.conjuncts = append(r.conjuncts, question)
	}
	r.formula = expr.Conjunction(r.conjuncts...)
	if !r.alone {
		r.vars = s.assertions.variables(s.b, members, free)
	}
	s.b.Alloc(goalBytes + paramBytes*int64(len(r.vars)))
	params := make([]core.Var, len(r.vars))
	for i, v := range r.vars {
		params[i] = core.Param(i, lower.SortOf(v))
	}
	at := site{shortest: s.options.Shortest}
	return &goal{Problem: search.Problem{Formula: core.Formula{Args: params}, Shortest: at.shortest}, kind: unsplit, site: at, root: r}
}

// giveBack offers the circuit of r to the memory.
func (r *root) giveBack() {
	if r.circuit != nil && !r.circuit.Torn() {
		r.memory.keep(r.circuit)
	}
	r.circuit = nil
}

// shapeOf returns the formula of g, over its parameters. A root is lowered for that.
func (a *agenda) shapeOf(g *goal) core.Formula {
	if g.Formula.Shape != nil {
		return g.Formula
	}
	begin := a.b.Steps()
	conjuncts := make([]core.Formula, len(g.root.conjuncts))
	for i, f := range g.root.conjuncts {
		conjuncts[i] = a.Shapes.Lower(f)
	}
	f := conjuncts[0]
	if len(conjuncts) > 1 {
		a.Origin = conjuncts[largest(conjuncts)].Origin
		f = a.And(conjuncts...)
	}
	a.b.Step(len(g.root.vars))
	paramOf := make(map[*expr.Node]core.Var, len(g.root.vars))
	for i, v := range g.root.vars {
		paramOf[v] = g.Formula.Args[i]
	}
	args := make([]core.Var, len(f.Args))
	for i, name := range f.Args {
		args[i] = paramOf[a.Shapes.NodeOf(name)]
	}
	f.Args = args
	a.lowering = max(a.lowering, a.b.Steps()-begin)
	return f
}

package plan

// A question about machine words and Booleans alone can be simplified as a whole: its
// equations define variables, and its bounds make bits constant. The circuit is then of no
// use to another question. So one that comes with assertions first gets their circuit.

import (
	"github.com/selkie-solver/selkie/internal/expr"
	"github.com/selkie-solver/selkie/internal/lower"
	"github.com/selkie-solver/selkie/internal/smt"
	"github.com/selkie-solver/selkie/internal/tuning"
	"github.com/selkie-solver/selkie/internal/wordexpr"
)

// wordLearner returns the learner of r if that is to be simplified as words, or else nil.
func (a *agenda) wordLearner(r *root) *learner {
	if !r.alone && !r.hard {
		return nil
	}
	p, size := a.asWords(r)
	if p == nil {
		return nil
	}
	l := &learner{solver: new(smt.Solver), ofRoot: true}
	l.solver.Work(a.b, func() {
		a.b.Alloc(size)
		l.problem.Required = make([]*smt.Requirement, 1)
		l.problem.Required[0], l.values = lower.Words(l.solver, p, r.vars)
	})
	return l
}

// asWords returns r as a problem on words, or nil, and the bytes that it takes.
func (a *agenda) asWords(r *root) (p *wordexpr.Problem, size int64) {
	if a.options.Shortest || !r.formula.Has(expr.Machines) {
		return nil, 0
	}
	mark := a.b.Held()
	defer a.b.Release(mark)
	p = wordexpr.NewProblem(a.b, r.formula)
	return p, a.b.Held() - mark
}

// outgrowsCircuit reports, once, that a root on words is too hard for the circuit of its
// assertions. It gives that back.
func (a *agenda) outgrowsCircuit(g *goal) bool {
	r := g.root
	if r.alone || r.hard || g.learner.turns < tuning.KeptCircuitTurns {
		return false
	}
	r.hard = true
	if p, _ := a.asWords(r); p == nil {
		return false
	}
	r.giveBack()
	return true
}

package plan

// Clause learning needs more from the planner than other strategies do: the formula
// before it is lowered or split, its circuit from one turn to the next, and automata.

import (
	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/core"
	"github.com/selkie-solver/selkie/internal/expr"
	"github.com/selkie-solver/selkie/internal/lower"
	"github.com/selkie-solver/selkie/internal/search"
	"github.com/selkie-solver/selkie/internal/smt"
	"github.com/selkie-solver/selkie/internal/tuning"
)

// A learner is the strategy of clause learning, for one goal.
type learner struct {
	solver   *smt.Solver // nil until it has searched a shape
	problem  smt.Problem
	automata smt.Automata
	ofRoot   bool
	turns    int
	// values, if not nil, reads the model, which the solver cannot.
	values func() []search.Value
	// complete, if not nil, gives values to the variables that the solver lacks, unless it cannot.
	complete func(*budget.Budget, []search.Value) bool
}

// Search implements [search.Strategy].
func (l *learner) Search(w *search.Worker, p search.Problem) *search.Answer {
	if l.solver == nil || l.solver.Torn() {
		if l.ofRoot {
			return nil // only the planner can lower it again
		}
		l.solver = new(smt.Solver)
		l.problem = l.solver.Load(w.Budget, p.Formula)
	}
	l.turns++
	l.problem.Shortest = p.Shortest
	l.problem.Automata = l.automata
	l.problem.SecondOpinion = secondOpinion()
	answer := l.solver.Search(w, l.problem)
	if l.values != nil && answer != nil && answer.Satisfiable {
		l.solver.Work(w.Budget, func() { answer.Model = l.values() })
	}
	if l.complete != nil && answer != nil && answer.Satisfiable && !l.complete(w.Budget, answer.Model) {
		return nil
	}
	return answer
}

// shapeLearner returns the learner of a goal that has a shape.
func (a *agenda) shapeLearner(g *goal) search.Strategy {
	if g.learner == nil {
		g.learner = &learner{automata: a.options.byAutomata}
	}
	return g.learner
}

// rootLearner returns the learner of a root, or nil if its circuit does not fit or is not
// promising.
func (a *agenda) rootLearner(g *goal) search.Strategy {
	r := g.root
	if g.learner == nil || g.learner.solver == nil || g.learner.solver.Torn() || a.outgrowsCircuit(g) {
		g.learner = nil
		begin := a.b.Steps()
		if err := search.Attempt(a.b, budget.Unlimited, func() { g.learner = a.encode(r) }); err != nil {
			a.outOfMemory = err
		}
		a.lowering = a.b.Steps() - begin
	}
	if g.learner == nil {
		g.withdrawn |= Clauses
		a.lowering = 0 // a circuit that came to nothing earns no later one a longer turn
		return nil
	}
	if g.learner.turns > 0 && r.alone && r.circuit != nil {
		// The question is hard, so its speed counts for more than the next one's.
		r.circuit.Work(a.b, func() { r.circuit.Commit(g.learner.problem.Required[0]) })
		r.circuit = nil
	}
	g.site.learning = g.learner.solver.Complete() // its parts then need no learners
	return g.learner
}

// encode lowers r to a circuit, and returns its learner if that is promising.
func (a *agenda) encode(r *root) *learner {
	if l := a.wordLearner(r); l != nil {
		return l
	}
	// A question is quicker as a fact, whose definitions can be substituted. Its circuit is then
	// of no use to another, but most solvers are asked only once. That of a machine may hold
	// automata, which are worth keeping.
	first := r.memory.questions == 0 && !r.formula.Has(expr.Machines)
	disposable := r.alone && (first || r.formula.Has(expr.Applications))
	var old *circuit
	var spent bool
	if !disposable {
		old, spent = r.memory.lend(a.b, r.facts, r.vars)
	}
	c, lent := old, old != nil && !spent
	if !lent {
		c = &circuit{Gates: lower.NewGates(a.b, a.Shapes, r.formula, len(r.vars))}
	}
	if spent {
		c.Work(a.b, func() { c.Inherit(&old.Solver) })
	}
	c.facts = r.facts
	l := &learner{solver: &c.Solver, automata: a.options.byAutomata, ofRoot: true}
	c.Work(a.b, func() {
		conjuncts := r.conjuncts
		if disposable {
			conjuncts = a.inline(r, l)
			c.Substitutes = lower.MaySubstitute(r.formula)
		}
		l.problem.Required = make([]*smt.Requirement, len(conjuncts))
		for i, f := range conjuncts {
			l.problem.Required[i] = c.Requirement(f, disposable || i < len(r.facts))
		}
		a.b.Scan(len(r.vars))
		l.problem.Vars = make([]smt.Operand, len(r.vars))
		for i, v := range r.vars {
			l.problem.Vars[i] = c.Variable(v)
		}
	})
	if !lent && !c.Promising() {
		return nil
	}
	if !disposable {
		r.circuit = c
	}
	return l
}

// rest drops the circuit of g, unless it has another turn and there is room for it to wait.
func (a *agenda) rest(g *goal) {
	if g.learner == nil || g.learner.solver == nil {
		return
	}
	a.resting -= g.resting
	g.resting = g.learner.solver.Size()
	if g.status == open && a.resting+g.resting <= a.options.Memory/tuning.IdleFraction {
		a.resting += g.resting
		return
	}
	g.learner = nil
	g.resting = 0
	if g.root != nil {
		g.root.giveBack()
	}
}

// byAutomata implements [smt.Automata], with a planner of its own.
func (o Options) byAutomata(w *search.Worker, c *core.Builder, f core.Formula) *search.Answer {
	o.Only = 0
	o.Off |= Clauses
	c.Disable(o.Without)
	p := &planner{Builder: c, options: o}
	p.use(w)
	return p.decide(f)
}

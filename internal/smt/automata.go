package smt

// Some relevant literals are beyond instances: a quantifier over sets, an automaton,
// or a universal that would take an instance at every position. They go to the
// automata, with the relevant literals that share variables with them. A refutation is
// shrunk and learnt. A model replaces that part of the candidate.
//
// Automata count in unary, so literals with large constants are held back at first.
// For aligned(x) ∧ x < n ∧ n ≤ 2³¹ the automata see the first two, and give x = 0.
// With x fixed, the rest needs no automaton.

import (
	"math"

	"github.com/selkie-solver/selkie/internal/audit"
	"github.com/selkie-solver/selkie/internal/core"
	"github.com/selkie-solver/selkie/internal/sat"
	"github.com/selkie-solver/selkie/internal/search"
)

// Automata decide a formula of the given builder, for which w pays. They use no clause
// learning in turn. A model has a value for each of the formula's Args.
type Automata func(w *search.Worker, c *core.Builder, f core.Formula) *search.Answer

const (
	// minAutomataSteps is the least that a question gets: a millisecond or so.
	minAutomataSteps = 1 << 15
	// smallConstant is the largest constant that the automata see at first. If that
	// is not enough, it grows by the factor constantGrowth.
	smallConstant  = 1 << 6
	constantGrowth = 8
)

// A query is one round's business with the automata.
type query struct {
	*candidate
	builder *core.Builder
	names   map[Operand]core.Var
	found   map[core.Var]search.Value // the values that replace the candidate's
}

// withBuilder calls f with a builder that is the solver's own, so that others may make
// formulas meanwhile.
func (s *Solver) withBuilder(f func(*core.Builder)) {
	if s.builder == nil {
		s.builder = core.NewSideBuilder()
	}
	s.builder.Attach(s.b)
	defer func() { s.b.Keep(-s.builder.Size()) }()
	f(s.builder)
}

// askAutomata returns a model with values for vars, or a clause that the assignment breaks.
func (c *candidate) askAutomata(unsettled []sat.Lit, vars []Operand) (r report) {
	c.withBuilder(func(builder *core.Builder) {
		q := query{c, builder, map[Operand]core.Var{}, map[core.Var]search.Value{}}
		for _, group := range q.groups(unsettled) {
			if conflict := q.settle(group); conflict != nil {
				if audit.On {
					c.auditConflict(conflict)
				}
				r.finite.clause = conflict
				return
			}
		}
		r.model = c.values(vars)
		for i, o := range vars {
			if name, named := q.names[o]; named {
				if value, replaced := q.found[name]; replaced {
					r.model[i] = value
				}
			}
		}
	})
	return r
}

// settle finds values for a group of claims, or else returns a clause against them.
func (q *query) settle(group []claim) (conflict []sat.Lit) {
	for limit := int64(smallConstant); ; {
		var asked, settled []claim
		nextLimit := int64(math.MaxInt64)
		for _, c := range group {
			if c.unsettled || c.constant <= limit {
				asked = append(asked, c)
			} else {
				nextLimit = min(nextLimit, c.constant)
			}
			if !c.unsettled {
				settled = append(settled, c)
			}
		}
		begin := q.b.Steps()
		if !q.solve(q.decide, formulasOf(asked)) {
			return q.shrink(asked, q.b.Steps()-begin)
		}
		q.makeReadable(asked, q.b.Steps()-begin)
		if len(asked) == len(group) || q.solve(q.byClauses, append(formulasOf(settled), q.pins(group)...)) {
			return nil
		}
		limit = max(nextLimit, min(limit, math.MaxInt64/constantGrowth)*constantGrowth)
	}
}

func formulasOf(claims []claim) []core.Formula {
	formulas := make([]core.Formula, len(claims))
	for i, c := range claims {
		formulas[i] = c.formula
	}
	return formulas
}

// solve reports whether a model of formulas is found, and then adds it to q.found.
func (q *query) solve(decide func(core.Formula) *search.Answer, formulas []core.Formula) bool {
	f := q.builder.And(formulas...)
	answer := decide(f)
	if answer == nil || !answer.Satisfiable {
		return false
	}
	for i, value := range answer.Model {
		q.found[f.Args[i]] = value
	}
	return true
}

// decide gives f to the automata, unless clause learning is enough, as it often is for a
// part of a conflict.
func (q *query) decide(f core.Formula) *search.Answer {
	if !q.HasTheories() && q.classifier.Profile(q.b, f).Complete {
		if answer := q.byClauses(f); answer != nil {
			return answer
		}
	}
	return q.automata(q.w, q.builder, f)
}

// byClauses gives f to a solver of its own, for about as many steps as this one has had.
func (q *query) byClauses(f core.Formula) (answer *search.Answer) {
	var inner Solver
	q.b.Try(minAutomataSteps+q.b.Steps()-q.begin, func() {
		answer = inner.Search(&search.Worker{Budget: q.b}, inner.Load(q.b, f))
	})
	return answer
}

// pins returns formulas that keep the variables of the unsettled claims as they were found.
func (q *query) pins(group []claim) (pins []core.Formula) {
	for _, c := range group {
		for _, v := range c.formula.Args {
			if c.unsettled {
				pins = append(pins, search.Equals(q.builder, v, q.found[v]))
			}
		}
	}
	return pins
}

// shrink returns a clause against a small part of claims that conflict, which it
// took the given steps to find out. A part that is much harder is not used.
func (q *query) shrink(claims []claim, steps int64) []sat.Lit {
	conflict := func(part []claim) (refuted bool) {
		// Running out of memory only makes the clause longer.
		_ = search.Attempt(q.b, minAutomataSteps+2*steps, func() {
			refuted = !q.decide(q.builder.And(formulasOf(part)...)).Satisfiable
		})
		return refuted
	}
	clause := []sat.Lit{}
	for _, c := range search.MinimalConflict(claims, conflict) {
		clause = append(clause, c.lit.Not())
	}
	return clause
}

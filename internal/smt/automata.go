package smt

// Some relevant literals are beyond instances: a quantifier over sets, an automaton,
// or a universal that would take an instance at every position. They go to the
// automata, with the relevant literals that share variables with them. A refutation is
// shrunk and learnt. A model replaces that part of the candidate.
//
// Automata count in unary, so literals with large constants are held back at first.
// For aligned(x) ∧ x < n ∧ n ≤ 2³¹ the automata see the first two, and give x = 0.
// With x fixed, the rest needs no automaton.
//
// Each set is a track, so if the literals that are beyond instances speak only of numbers,
// all sets are held back too. After two hundred writes at aligned places, the automata
// see just those places, and the comparisons that instances have made between them.

import (
	"math"
	"slices"

	"github.com/selkie-solver/selkie/internal/audit"
	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/core"
	"github.com/selkie-solver/selkie/internal/sat"
	"github.com/selkie-solver/selkie/internal/search"
	"github.com/selkie-solver/selkie/internal/smt/difference"
	"github.com/selkie-solver/selkie/internal/tuning"
)

// Automata decide a formula of the given builder, for which w pays. They use no clause
// learning in turn. A model has a value for each of the formula's Args.
type Automata func(w *search.Worker, c *core.Builder, f core.Formula) *search.Answer

// A query is one round's business with the automata.
type query struct {
	*candidate
	builder *core.Builder
	names   map[Operand]core.Var
	numbers map[core.Var]search.Value // that suit the unsettled literals without the sets, or nil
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
		q := query{candidate: c, builder: builder, names: map[Operand]core.Var{}, found: map[core.Var]search.Value{}}
		r.finite.clause = q.settleAll(unsettled)
		if r.finite.clause != nil {
			if audit.On {
				c.auditConflict(r.finite.clause)
			}
			return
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

// settleAll finds values for the unsettled literals, or else returns a clause against them.
func (q *query) settleAll(unsettled []sat.Lit) (conflict []sat.Lit) {
	if conflict := q.findNumbers(unsettled); conflict != nil {
		return conflict
	}
	for _, group := range q.groups(q.relevant.atoms, unsettled) {
		if conflict := q.settle(group); conflict != nil {
			return conflict
		}
	}
	return nil
}

// findNumbers sets q.numbers if the unsettled literals have no sets, and some universal
// has. It returns a clause if they conflict with the differences.
func (q *query) findNumbers(unsettled []sat.Lit) (conflict []sat.Lit) {
	isSet := func(o Operand) bool { return o.sort == core.SortSet }
	hasSets := func(l sat.Lit) bool { return slices.ContainsFunc(q.variablesOf(l), isSet) }
	if len(q.relevant.universals) == 0 || slices.ContainsFunc(unsettled, hasSets) {
		return nil
	}
	atoms := slices.Clone(unsettled)
	q.b.Scan(len(q.relevant.allAtoms))
	for _, l := range q.relevant.allAtoms {
		if q.nodeOf(l).kind == kindDifference {
			atoms = append(atoms, l)
		}
	}
	// A literal tends to conflict with the numbers that equal its own, and those groups are small.
	for _, group := range q.groups(q.equalities(atoms), unsettled) {
		asked, _ := upTo(tuning.SmallConstant, group)
		if conflict := q.ask(asked, map[core.Var]search.Value{}); conflict != nil {
			return conflict
		}
	}
	q.numbers = map[core.Var]search.Value{}
	for _, group := range q.groups(atoms, unsettled) {
		asked, _ := upTo(tuning.SmallConstant, group)
		if conflict := q.ask(asked, q.numbers); conflict != nil {
			return conflict
		}
	}
	return nil
}

// equalities returns atoms without the differences that are no half of an equality among them.
func (q *query) equalities(atoms []sat.Lit) []sat.Lit {
	type bound struct { // y ≥ x + k
		y, x difference.Number
		k    int64
	}
	boundOf := func(l sat.Lit) bound {
		y, x, k := q.graph.Atom(l.Var())
		if l.Negated() {
			return bound{x, y, 1 - k}
		}
		return bound{y, x, k}
	}
	q.b.Step(2 * len(atoms))
	holds := map[bound]bool{}
	for _, l := range atoms {
		if q.nodeOf(l).kind == kindDifference {
			holds[boundOf(l)] = true
		}
	}
	return slices.DeleteFunc(slices.Clone(atoms), func(l sat.Lit) bool {
		if q.nodeOf(l).kind != kindDifference {
			return false
		}
		b := boundOf(l)
		return !holds[bound{b.x, b.y, -b.k}]
	})
}

// settle finds values for a group of claims, or else returns a clause against them.
func (q *query) settle(group []claim) (conflict []sat.Lit) {
	if q.numbers != nil && q.extend(group, q.numbers) {
		return nil
	}
	for limit := int64(tuning.SmallConstant); ; {
		asked, nextLimit := upTo(limit, group)
		begin := q.b.Steps()
		if conflict := q.ask(asked, q.found); conflict != nil {
			return conflict
		}
		q.makeReadable(asked, q.b.Steps()-begin)
		if len(asked) == len(group) || q.extend(group, q.found) {
			return nil
		}
		limit = max(nextLimit, min(limit, math.MaxInt64/tuning.ConstantGrowth)*tuning.ConstantGrowth)
	}
}

// upTo returns the claims that are unsettled or have no constant beyond limit, and the
// least constant of the others.
func upTo(limit int64, claims []claim) (within []claim, next int64) {
	next = math.MaxInt64
	for _, c := range claims {
		if c.unsettled || c.constant <= limit {
			within = append(within, c)
		} else {
			next = min(next, c.constant)
		}
	}
	return within, next
}

// ask adds a model of claims to values, or else returns a clause against them.
func (q *query) ask(claims []claim, values map[core.Var]search.Value) (conflict []sat.Lit) {
	begin := q.b.Steps()
	if solve(q.decide, q.builder.And(formulasOf(claims)...), values) {
		return nil
	}
	return q.shrink(claims, q.b.Steps()-begin)
}

// extend reports whether clause learning finds a model of a group in which the variables of
// the unsettled claims have the given values, and then adds it to q.found.
func (q *query) extend(group []claim, values map[core.Var]search.Value) bool {
	var conjuncts []core.Formula
	for _, c := range group {
		if !c.unsettled {
			conjuncts = append(conjuncts, c.formula)
			continue
		}
		for _, v := range c.formula.Args {
			conjuncts = append(conjuncts, search.Equals(q.builder, v, values[v]))
		}
	}
	return solve(q.byClauses, q.builder.And(conjuncts...), q.found)
}

func formulasOf(claims []claim) []core.Formula {
	formulas := make([]core.Formula, len(claims))
	for i, c := range claims {
		formulas[i] = c.formula
	}
	return formulas
}

// solve reports whether decide finds a model of f, and then adds it to values.
func solve(decide func(core.Formula) *search.Answer, f core.Formula, values map[core.Var]search.Value) bool {
	answer := decide(f)
	if answer == nil || !answer.Satisfiable {
		return false
	}
	for i, value := range answer.Model {
		values[f.Args[i]] = value
	}
	return true
}

// decide gives f to the automata, unless clause learning is enough, as it often is for a
// part of a conflict.
func (q *query) decide(f core.Formula) *search.Answer {
	key := signedShape{f.Shape, f.Neg}
	answer := q.answers[key]
	if answer != nil {
		return answer
	}
	if !q.HasTheories() && q.classifier.Profile(q.b, f).Complete {
		answer = q.byClauses(f)
	}
	if answer == nil {
		answer = q.automata(q.w, q.builder, f)
	}
	if !slices.ContainsFunc(f.Args, func(v core.Var) bool { return v.Sort() == core.SortSet }) {
		q.builder.Keep(entryBytes + budget.SizeOf(answer.Model))
		put(&q.answers, key, answer)
	}
	return answer
}

// A signedShape is a formula up to the names of its variables.
type signedShape struct {
	*core.Shape
	neg bool
}

// byClauses gives f to a solver of its own, for about as many steps as this one has had.
func (q *query) byClauses(f core.Formula) (answer *search.Answer) {
	var inner Solver
	q.b.Try(tuning.MinAutomataSteps+q.b.Steps()-q.begin, func() {
		answer = inner.Search(&search.Worker{Budget: q.b}, inner.Load(q.b, f))
	})
	return answer
}

// shrink returns a clause against a small part of claims that conflict, which it
// took the given steps to find out. A part that is much harder is not used.
func (q *query) shrink(claims []claim, steps int64) []sat.Lit {
	conflict := func(part []claim) (refuted bool) {
		// Running out of memory only makes the clause longer.
		_ = search.Attempt(q.b, tuning.MinAutomataSteps+2*steps, func() {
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

// Package presburger decides quantified formulas over integers and Booleans by
// clause learning and model-based projection. It builds no automaton, so large
// coefficients and many variables cost little.
//
// Each quantifier is a scope, ∃vars: body, with a solver of its own. In that solver
// the quantifiers within the body are plain Booleans. A model may make one of them
// true, and then its body is added. Or it makes one false, and then that scope is
// asked for a counter-example. If there is one, it is projected onto the outer
// variables, and the result is a lemma. Take
//
//	x ≥ 0 ∧ ¬∃y: 3y ≤ x ∧ x ≤ 3y + 1
//
// The first model is x = 0, with the counter-example y = 0. Projection finds that
// y = ⌈(x - 1)/3⌉ serves wherever 3·⌈(x - 1)/3⌉ ≤ x, so the quantifier is true there.
// The next model is x = 2, and has no counter-example.
//
// A scope has finitely many projections, but there can be as many as a coefficient is large.
package presburger

import (
	"slices"

	"github.com/selkie-solver/selkie/internal/audit"
	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/expr"
	"github.com/selkie-solver/selkie/internal/integer"
	"github.com/selkie-solver/selkie/internal/search"
	"github.com/selkie-solver/selkie/internal/smt"
)

// A scope is an existential quantifier, or at depth 0 the whole formula. A formula is
// rigid in it if it depends only on variables of lesser depths.
type scope struct {
	depth int32
	body  formula
	// projections are rigid formulas, each of which implies the quantifier.
	projections []formula
	solver      *solver // once it has been asked
	inputs      *inputs // likewise
}

// scopeBytes is about what a scope takes before it is asked.
const scopeBytes = 128

// Search returns the values of vars in a model of f, or that f has none. [Suits] must
// hold of f.
func Search(b *budget.Budget, f *expr.Node, vars []*expr.Node) *search.Answer {
	defer b.Release(b.Held())
	root := new(scope)
	t := translator{store: newStore(b), scope: root, free: map[*expr.Node]value{}, bound: map[*expr.Node]value{}}
	root.body = t.under(nil, nil, f)
	root.body = t.withDomains(root.body, vars, func(i int) value { return t.free[vars[i]] })
	why := t.solve(root, nil)
	if why == nil {
		return &search.Answer{}
	}
	values := budget.Make[search.Value](b, len(vars))
	for i, v := range vars {
		switch value, occurs := t.free[v]; {
		case !occurs:
		case v.Sort() == expr.SortSet:
			values[i].Set = smt.Numeral(b, why.valueOf(value.sum))
		case v.Sort() == expr.SortNumber:
			values[i].N = numberOf(why.valueOf(value.sum))
		case why.holds(value.formula):
			values[i].N = 1
		}
	}
	return &search.Answer{Satisfiable: true, Model: values}
}

// solve returns the implicant of a model of the body of s in which the assumptions
// hold, or nil if there is none. The model lasts until s is solved again.
func (st *store) solve(s *scope, assumptions []formula) *implicant {
	if !st.b.Enter() {
		return budget.OnNewStack(st.b, func() *implicant { return st.solve(s, assumptions) })
	}
	defer st.b.Leave()
	if s.solver == nil {
		s.solver = newSolver(st, s.body)
	}
	for s.solver.solve(assumptions) {
		why := newImplicant(s)
		if !s.solver.open(why.affirmed) && !st.findCounterExamples(why) {
			return why
		}
		why.release()
	}
	return nil
}

// findCounterExamples reports whether a quantifier that the implicant denies is true
// in its model. Each such one gets a projection which says so.
func (st *store) findCounterExamples(outer *implicant) (found bool) {
	for _, s := range outer.denied {
		if why := st.solve(s, st.pin(s, outer.model)); why != nil {
			st.learn(s, why)
			found = true
		}
	}
	return found
}

// learn adds the projection of an implicant of s, and returns its conjuncts.
func (st *store) learn(s *scope, why *implicant) []formula {
	for _, inner := range why.denied {
		for _, f := range st.refute(inner, why.model) {
			why.need(f)
		}
	}
	conjuncts := why.project()
	why.release()
	s.projections = budget.Append(st.b, s.projections, st.and(slices.Clone(conjuncts)...))
	return conjuncts
}

// refute returns rigid formulas that hold in m, and under which the quantifier s is
// false, as it is in m. It excludes one projection after another, each by a conjunct
// that is false in m.
func (st *store) refute(s *scope, m *model) (region []formula) {
	if !st.b.Enter() {
		return budget.OnNewStack(st.b, func() []formula { return st.refute(s, m) })
	}
	defer st.b.Leave()
	for why := st.solve(s, nil); why != nil; why = st.solve(s, region) {
		conjuncts := st.learn(s, why)
		i := slices.IndexFunc(conjuncts, func(f formula) bool { return !m.holds(f) })
		audit.Assert(i >= 0, "a projection implies its quantifier")
		region = append(region, conjuncts[i].not())
	}
	return s.solver.failed(region)
}

// inputs are the variables of lesser depths in a scope.
type inputs struct {
	booleans []formula
	integers []integer.Var
}

// pin returns formulas that give the inputs of s their values in m.
func (st *store) pin(s *scope, m *model) (pins []formula) {
	if s.inputs == nil {
		s.inputs = st.findInputs(s)
	}
	for _, f := range s.inputs.booleans {
		pins = append(pins, f.notIf(!m.holds(f)))
	}
	for _, x := range s.inputs.integers {
		pins = append(pins, st.IsZero(integer.Variable(x).Plus(m.value(x).Neg())))
	}
	return pins
}

func (st *store) findInputs(s *scope) *inputs {
	in := new(inputs)
	formulas, integers := []formula{s.body}, []integer.Term(nil) // to visit
	seenNodes, seenIntegers := map[int32]bool{}, map[integer.Var]bool{}
	for len(formulas)+len(integers) > 0 {
		st.b.Step(1)
		if last := len(integers) - 1; last >= 0 {
			x := integers[last].Var
			integers = integers[:last]
			switch v := &st.variables[x]; {
			case seenIntegers[x] || v.shallowest >= s.depth:
			case v.kind == bound:
				in.integers = budget.Append(st.b, in.integers, x)
			default:
				integers = append(append(integers, v.sum.Form...), v.otherwise.Form...)
				formulas = append(formulas, v.condition)
			}
			seenIntegers[x] = true
			continue
		}
		f := formulas[len(formulas)-1]
		formulas = formulas[:len(formulas)-1]
		switch n := st.node(f); {
		case seenNodes[f.index()] || n.shallowest >= s.depth:
		case n.op == opBool:
			in.booleans = budget.Append(st.b, in.booleans, f)
		case n.op == opExists:
			formulas = append(formulas, n.scope.body)
		default:
			formulas, integers = append(formulas, n.kids...), append(integers, n.sum.Form...)
		}
		seenNodes[f.index()] = true
	}
	return in
}

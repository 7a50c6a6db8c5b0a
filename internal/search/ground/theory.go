package ground

// Some needed literals are beyond instances: a quantifier over sets, an automaton,
// or a universal that would take an instance at every position. They go to the
// other strategies, with the needed literals that share variables with them. A
// refutation is shrunk and learnt. A model replaces that part of the candidate.
//
// Automata count in unary, so literals with large constants are held back at first.
// For aligned(x) ∧ x < n ∧ n ≤ 2³¹ the automata see the first two, and give x = 0.
// With x fixed, the rest needs no automaton.

import (
	"math"
	"slices"

	"github.com/selkie-solver/selkie/internal/core"
	"github.com/selkie-solver/selkie/internal/sat"
	"github.com/selkie-solver/selkie/internal/search"
	"github.com/selkie-solver/selkie/internal/smt/difference"
)

// A Theory decides formulas by other strategies.
type Theory interface {
	// With calls ask with a builder for which w pays, and a function that decides
	// its formulas. A model has a value for each of the formula's Args.
	With(w *search.Worker, ask func(*core.Builder, Decide))
}

// Decide answers the question whether a formula has a model.
type Decide func(core.Formula) *search.Answer

const (
	// minTheorySteps is the least that a question gets: a millisecond or so.
	minTheorySteps = 1 << 15
	// smallConstant is the largest constant that the theory sees at first. If that
	// is not enough, it grows by the factor constantGrowth.
	smallConstant  = 1 << 6
	constantGrowth = 8
)

// A claim is a needed literal, as a formula.
type claim struct {
	lit       sat.Lit
	formula   core.Formula
	constant  int64
	unsettled bool // whether the candidate may not satisfy it
}

// An inquiry is one round's business with the theory.
type inquiry struct {
	*candidate
	builder *core.Builder
	decide  Decide
	names   map[operand]core.Var
	found   map[core.Var]search.Value // the values that replace the candidate's
}

// askTheory returns a model with values for vars, or a clause that the assignment breaks.
func (c *candidate) askTheory(unsettled []*quantifier, vars []operand) (r report) {
	c.theory.With(c.w, func(builder *core.Builder, decide Decide) {
		in := inquiry{c, builder, decide, map[operand]core.Var{}, map[core.Var]search.Value{}}
		for _, group := range in.groups(unsettled) {
			if conflict := in.settle(group); conflict != nil {
				r.certain.clause = conflict
				return
			}
		}
		r.model = c.values(vars)
		for i, o := range vars {
			if name, named := in.names[o]; named {
				if value, replaced := in.found[name]; replaced {
					r.model[i] = value
				}
			}
		}
	})
	return r
}

// settle finds values for a group of claims, or else returns a clause against them.
func (in *inquiry) settle(group []claim) (conflict []sat.Lit) {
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
		begin := in.b.Steps()
		if !in.solve(formulasOf(asked)) {
			return in.shrink(asked, in.b.Steps()-begin)
		}
		if len(asked) == len(group) || in.solve(append(formulasOf(settled), in.pins(group)...)) {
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

// solve reports whether formulas have a model, and then adds it to in.found.
func (in *inquiry) solve(formulas []core.Formula) bool {
	f := in.builder.And(formulas...)
	answer := in.decide(f)
	for i, value := range answer.Model {
		in.found[f.Args[i]] = value
	}
	return answer.Satisfiable
}

// pins returns formulas that keep the variables of the unsettled claims as they were found.
func (in *inquiry) pins(group []claim) (pins []core.Formula) {
	for _, c := range group {
		for _, v := range c.formula.Args {
			if c.unsettled {
				pins = append(pins, search.Equals(in.builder, v, in.found[v]))
			}
		}
	}
	return pins
}

// shrink returns a clause against a small part of claims that conflict, which it
// took the given steps to find out. A part that is much harder is not used.
func (in *inquiry) shrink(claims []claim, steps int64) []sat.Lit {
	conflict := func(part []claim) (refuted bool) {
		// Running out of memory only makes the clause longer.
		_ = search.Attempt(in.b, minTheorySteps+2*steps, func() {
			refuted = !in.decide(in.builder.And(formulasOf(part)...)).Satisfiable
		})
		return refuted
	}
	clause := []sat.Lit{}
	for _, c := range search.MinimalConflict(claims, conflict) {
		clause = append(clause, c.lit.Not())
	}
	return clause
}

// groups returns the needed claims that are connected to unsettled ones through
// numbers and sets, in groups that share none of those. Each also has the values of
// its Booleans.
func (in *inquiry) groups(unsettled []*quantifier) (groups [][]claim) {
	isUnsettled := make(map[sat.Var]bool, len(unsettled))
	for _, q := range unsettled {
		isUnsettled[q.lit.Var()] = true
	}
	atoms := in.needs.atoms
	mentions := map[operand][]int{}
	for i, l := range atoms {
		for _, o := range in.variablesOf(l) {
			in.b.Step(1)
			mentions[o] = append(mentions[o], i)
		}
	}
	taken := make([]bool, len(atoms))
	for first, l := range atoms {
		if taken[first] || !isUnsettled[l.Var()] {
			continue
		}
		taken[first] = true
		var group []claim
		for queue := []int{first}; len(queue) > 0; queue = queue[1:] {
			member := atoms[queue[0]]
			c := in.claimOf(member)
			c.unsettled = isUnsettled[member.Var()]
			group = append(group, c)
			for _, o := range in.variablesOf(member) {
				if o.sort == core.SortBool {
					group = append(group, in.claimOf(in.asAssigned(o.lit())))
					continue
				}
				for _, i := range mentions[o] {
					if !taken[i] {
						taken[i] = true
						queue = append(queue, i)
					}
				}
				delete(mentions, o)
			}
		}
		groups = append(groups, group)
	}
	return groups
}

// variablesOf returns the variables of an atom that a requirement needs.
func (in *inquiry) variablesOf(l sat.Lit) []operand {
	var vars []operand
	switch n := in.nodes[l.Var()]; n.kind {
	case kindDifference:
		y, x, _ := in.graph.Atom(l.Var())
		vars = []operand{ofTerm(term{number: y}), ofTerm(term{number: x})}
	case kindMembership:
		m := in.memberships[n.index]
		vars = []operand{ofTerm(term{number: m.position.number}), ofSet(m.set)}
	default:
		return in.quantifiers[n.index].env
	}
	return slices.DeleteFunc(vars, func(o operand) bool { return o == ofTerm(constant(0)) })
}

// claimOf returns the claim of a Boolean, or of an atom that a requirement needs.
// Unlike one in an instance, that has variables for operands, and no negative offset.
func (in *inquiry) claimOf(l sat.Lit) claim {
	c := claim{lit: l}
	switch n := in.nodes[l.Var()]; n.kind {
	case kindBool:
		c.formula = in.builder.Bool(in.name(ofLit(l.Var().Lit())))
	case kindDifference:
		y, x, k := in.graph.Atom(l.Var())
		c.formula = in.builder.Less(in.term(y, max(0, -k)), in.term(x, max(0, k))).Not()
		c.constant = max(k, -k)
	case kindMembership:
		m := in.memberships[n.index]
		c.formula = in.builder.In(in.term(m.position.number, m.position.offset), in.name(ofSet(m.set)))
		c.constant = m.position.offset
	default:
		q := in.quantifiers[n.index]
		c.formula = core.Formula{Shape: q.shape}
		for _, o := range q.env {
			c.formula.Args = append(c.formula.Args, in.name(o))
		}
		c.constant = q.shape.Largest
	}
	if l.Negated() {
		c.formula = c.formula.Not()
	}
	return c
}

func (in *inquiry) term(x difference.Number, k int64) core.Sum {
	if x == difference.Zero {
		return core.Number(k)
	}
	return core.Sum{Var: in.name(ofTerm(term{number: x})), K: k}
}

// name returns the core variable for a variable of the circuit.
func (in *inquiry) name(o operand) core.Var {
	v, ok := in.names[o]
	if !ok {
		v = in.builder.Fresh(o.sort)
		in.names[o] = v
	}
	return v
}

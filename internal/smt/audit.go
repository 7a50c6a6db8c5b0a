package smt

// Under the audit, each lemma of this package is checked before it is learnt: those about
// sets and instances in sampled interpretations, and those of the automata by others.

import (
	"slices"

	"github.com/selkie-solver/selkie/internal/audit"
	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/check/sample"
	"github.com/selkie-solver/selkie/internal/core"
	"github.com/selkie-solver/selkie/internal/sat"
	"github.com/selkie-solver/selkie/internal/search"
)

const (
	// samples is the number of interpretations. A wrong lemma is false in about one in five.
	samples = 32
	// maxSampled is the largest body of a quantifier that is evaluated, as a tree.
	maxSampled = 1 << 10
	// secondOpinionSteps is what the check of a conflict of automata may take.
	secondOpinionSteps = 1 << 18
)

// A sampling evaluates the circuit in an interpretation, with numbers near the graph's.
type sampling struct {
	*Solver
	*sample.Interpretation
	gates    map[sat.Var]bool
	tooLarge bool // whether a constant may have overflowed
}

// auditLemma fails unless holds is true in each interpretation.
func (s *Solver) auditLemma(what string, holds func(*sampling) bool) {
	for seed := range samples {
		in := &sampling{Solver: s, Interpretation: sample.New(seed), gates: map[sat.Var]bool{}}
		if !holds(in) && !in.tooLarge {
			audit.Fail(what + " is not valid")
		}
	}
}

// auditClause checks a lemma that needs no meaning for quantifiers.
func (s *Solver) auditClause(clause []sat.Lit) {
	s.auditLemma("a lemma on memberships", func(in *sampling) bool { return slices.ContainsFunc(clause, in.holds) })
}

// auditInstance checks that the literal instance implies the body of q at bound.
func (s *Solver) auditInstance(q *quantifier, bound Operand, instance sat.Lit) {
	if q.shape.Size > maxSampled || q.shape.Largest > sample.MaxConstant {
		return
	}
	s.auditLemma("an instance", func(in *sampling) bool {
		env := in.values(q.env.with(bound))
		return !in.holds(instance) || env[len(env)-1] >= 0 && in.Holds(q.shape.Kids[0], env)
	})
}

func (in *sampling) holds(l sat.Lit) bool {
	v := l.Var()
	value, known := in.gates[v]
	if !known {
		value = in.evaluate(v)
		in.gates[v] = value
	}
	return value != l.Negated()
}

func (in *sampling) evaluate(v sat.Var) bool {
	switch n := in.nodeOf(v.Lit()); n.kind {
	case kindDifference:
		y, x, k := in.graph.Atom(v)
		return in.number(Term{y, 0}) >= in.number(Term{x, k})
	case kindAnd:
		return !slices.ContainsFunc(in.inputs(n), func(l sat.Lit) bool { return !in.holds(l) })
	case kindIff:
		return in.holds(in.inputs(n)[0]) == in.holds(in.inputs(n)[1])
	case kindMembership:
		m := in.memberships[n.index]
		return in.Member(in.number(m.position), int64(m.set))
	case kindQuantifier, kindOpaque:
		q := in.quantifiers[n.index]
		return in.Quantifier(q.shape, in.values(q.env))
	}
	return v == sat.True.Var() || in.Bool(int64(v))
}

func (in *sampling) number(t Term) int64 {
	var n int64
	switch t.number {
	case infinity:
		return sample.Infinity + t.offset
	case Constant(0).number:
	default:
		n = in.Near(in.graph.Value(t.number), int64(t.number))
	}
	in.tooLarge = in.tooLarge || max(n, t.offset, -t.offset) > sample.MaxConstant
	return n + t.offset
}

func (in *sampling) values(env environment) []int64 {
	values := make([]int64, len(env))
	for i, o := range env {
		switch {
		case o.sort == core.SortNumber:
			values[i] = in.number(o.Term())
		case o.sort == core.SortSet:
			values[i] = int64(o.Set())
		case in.holds(o.Lit()):
			values[i] = 1
		}
	}
	return values
}

// auditConflict has other automata look for a model of the literals that clause denies.
func (c *candidate) auditConflict(clause []sat.Lit) {
	if c.secondOpinion == nil {
		return
	}
	b := budget.Of(c.b.Context)
	builder := core.NewSideBuilder()
	builder.Attach(b)
	builder.Disable(core.AllRewrites)
	var answer *search.Answer
	_ = budget.Run(func() { // at a limit there is no opinion
		b.LimitSteps(secondOpinionSteps)
		q := query{candidate: c, builder: builder, names: map[Operand]core.Var{}}
		var denied []core.Formula
		for _, l := range clause {
			denied = append(denied, q.claimOf(l.Not()).formula)
		}
		answer = c.secondOpinion(&search.Worker{Budget: b, Cache: new(search.Cache)}, builder, builder.And(denied...))
	})
	if answer != nil && answer.Satisfiable {
		audit.Fail("a conflict that the automata found has a model")
	}
}

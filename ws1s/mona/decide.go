package mona

import (
	"context"
	"iter"
	"slices"

	"github.com/selkie-solver/selkie/internal/expr"
	"github.com/selkie-solver/selkie/internal/nodes"
	"github.com/selkie-solver/selkie/ws1s"
	"github.com/selkie-solver/selkie/ws1s/mona/internal/translate"
	"github.com/selkie-solver/selkie/ws2s"
)

// A Report is MONA's answer to a program.
type Report struct {
	// Verdict is Valid if there is an example and no counter-example,
	// Satisfiable if there are both, and Unsatisfiable if there is no example.
	// With an error it is Unknown, and the other fields hold what was found.
	Verdict ws1s.Verdict
	// Example and Counterexample hold each of the program's Vars, in order. They
	// are nil if there is none.
	Example, Counterexample *ws1s.Model
	// TreeExample and TreeCounterexample take their place for a program about trees.
	TreeExample, TreeCounterexample *ws2s.Model
	// Contradictory reports that nothing satisfies the assumptions, so that the
	// verdict Unsatisfiable says nothing about the formula.
	Contradictory bool
	// Stats counts the work of both searches.
	Stats ws1s.Stats
}

// Decide looks for an example of p, and then for a counter-example. Its errors
// are those of [ws1s.Decide].
func (p *Program) Decide(ctx context.Context, opts ...ws1s.Option) (Report, error) {
	p = p.orZero()
	if p.Tree != nil {
		return p.Tree.decide(ctx, opts)
	}
	var r Report
	s := ws1s.NewSolver(with(opts, ws1s.WithStats(&r.Stats))...)
	if n := nodes.Of(p.Assumptions); n == nil || n.Op != expr.True { // most programs have none
		s.Assert(p.Assumptions)
	}

	example, err := s.Decide(ctx, p.Formula)
	r.Example = p.complete(example.Model)
	if err != nil {
		return r, err
	}
	counter, err := s.Prove(ctx, p.Formula)
	r.Counterexample = p.complete(counter.Model)
	if err == nil {
		r.conclude(r.Example != nil, r.Counterexample != nil)
	}
	return r, err
}

// conclude sets the verdict.
func (r *Report) conclude(hasExample, hasCounterexample bool) {
	switch {
	case !hasExample:
		r.Verdict, r.Contradictory = ws1s.Unsatisfiable, !hasCounterexample
	case !hasCounterexample:
		r.Verdict = ws1s.Valid
	default:
		r.Verdict = ws1s.Satisfiable
	}
}

// Examples yields every example of p once, in the order of their largest numbers.
// There may be infinitely many. Each holds the program's Vars, and those that the
// formulas do not mention take every value too. An error is one of [ws1s.Compile]:
// it is yielded with a nil model, and ends the sequence.
func (p *Program) Examples(ctx context.Context, opts ...ws1s.Option) iter.Seq2[*ws1s.Model, error] {
	p = p.orZero()
	f := ws1s.And(p.Assumptions, p.Formula)
	if p.positions != nil {
		f = ws1s.Exists(p.positions, f)
	}
	var conjuncts []ws1s.Formula
	for _, v := range p.Vars {
		if v != nil {
			conjuncts = append(conjuncts, translate.Equal(v, v)) // which makes v a free variable
		}
	}
	return ws1s.Models(ctx, ws1s.And(append(conjuncts, f)...), opts...)
}

// complete returns m with the variables of p first. One that the formulas do not
// mention gets the least value of its sort.
func (p *Program) complete(m *ws1s.Model) *ws1s.Model {
	if m == nil {
		return nil
	}
	declared, all := nodes.Restrict(m, p.Vars)
	if !all {
		declared, _ = nodes.Restrict(m, slices.Concat(p.Vars, m.Vars()))
	}
	return declared
}

package mona

import (
	"context"

	"github.com/selkie-solver/selkie/ws1s"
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
	s := ws1s.NewSolver(opts...)
	s.Assert(p.Assumptions)

	example, err := s.Decide(ctx, p.Formula)
	r := Report{Example: p.complete(example.Model), Stats: example.Stats}
	if err != nil {
		return r, err
	}
	counter, err := s.Prove(ctx, p.Formula)
	r.Counterexample, r.Stats = p.complete(counter.Model), sum(example.Stats, counter.Stats)
	switch {
	case err != nil:
	case r.Example == nil:
		r.Verdict, r.Contradictory = ws1s.Unsatisfiable, r.Counterexample == nil
	case r.Counterexample == nil:
		r.Verdict = ws1s.Valid
	default:
		r.Verdict = ws1s.Satisfiable
	}
	return r, err
}

// complete returns m with the variables of p first. One that the formulas do not
// mention gets the least value of its sort.
func (p *Program) complete(m *ws1s.Model) *ws1s.Model {
	if m == nil {
		return nil
	}
	full := new(ws1s.Model)
	for _, vars := range [...]ws1s.Vars{p.Vars, m.Vars()} {
		for _, v := range vars {
			if full.Has(v) {
				continue
			}
			switch v := v.(type) {
			case *ws1s.BoolVar:
				full.AssignBool(v, m.Bool(v))
			case *ws1s.NatVar:
				full.AssignNat(v, m.Nat(v))
			case *ws1s.SetVar:
				full.AssignSet(v, m.Set(v)...)
			}
		}
	}
	return full
}

// sum returns the statistics of two calls, of which the second came last.
func sum(s, t ws1s.Stats) ws1s.Stats {
	if t.Hardest != nil && (s.Hardest == nil || t.Steps >= s.Steps) {
		s.Hardest = t.Hardest
	}
	s.Steps += t.Steps
	s.PeakMemory = max(s.PeakMemory, t.PeakMemory)
	s.Automata += t.Automata
	s.States += t.States
	s.LargestStates = max(s.LargestStates, t.LargestStates)
	s.Terms += t.Terms
	s.Unfoldings += t.Unfoldings
	s.Pruned += t.Pruned
	s.CacheHits += t.CacheHits
	s.Derivatives += t.Derivatives
	return s
}

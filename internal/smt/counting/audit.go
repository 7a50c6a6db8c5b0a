package counting

import (
	"errors"

	"github.com/selkie-solver/selkie/internal/check/tally"
	"github.com/selkie-solver/selkie/internal/sat"
)

// A certificate names the inequalities whose sum refutes the negation of a clause.
type certificate struct {
	bounds [2]sat.Lit // or True, for none
	cores  []*core
}

// CheckLemma implements [sat.Theory].
func (t *Theory) CheckLemma(clause []sat.Lit) error {
	r := tally.NewRefutation(clause)
	for _, bound := range t.certificate.bounds {
		if bound != sat.True {
			v := t.vars[bound.Var()]
			r.AddAtom(bound.Var().Lit(), v.sum.plain(), v.k)
		}
	}
	for _, c := range t.certificate.cores {
		atoms := map[int64]sat.Lit{}
		for _, a := range c.count.atoms {
			atoms[a.k] = a.lit
		}
		r.AddUnary(c.weight, c.count.plain(), atoms)
	}
	if !r.Holds() {
		return errors.New("its negation does not contradict the sums")
	}
	return nil
}

// plain returns s as the checker takes it.
func (s *sum) plain() map[sat.Lit]int64 {
	weights := map[sat.Lit]int64{}
	for _, term := range s.terms {
		weights[term.Lit] += term.Weight
	}
	return weights
}

package simplex

import (
	"math/big"

	"github.com/selkie-solver/selkie/internal/check/farkas"
	"github.com/selkie-solver/selkie/internal/sat"
)

// CheckLemma implements [sat.Theory]. It gives the checker the atoms as they were
// made, and nothing of the tableau.
func (t *Theory) CheckLemma(clause []sat.Lit) error {
	literals := make([]farkas.Literal, len(clause))
	for i, l := range clause {
		a := t.atoms[t.atomOf[l.Var()]]
		literals[i] = farkas.Literal{Coefficients: map[int]*big.Int{}, Least: a.least.Big(), Negated: l != a.lit}
		for _, term := range t.subjects[a.subject].form {
			literals[i].Coefficients[int(term.Var)] = term.Coefficient.Big()
		}
	}
	return farkas.Check(literals)
}

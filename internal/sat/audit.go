package sat

import (
	"fmt"

	"github.com/selkie-solver/selkie/internal/audit"
	"github.com/selkie-solver/selkie/internal/budget"
)

// checkLemma has a clause of the theory checked.
func (p *Port) checkLemma(clause []Lit) {
	unproved := p.solver.unproved
	p.solver.unproved = false
	if !audit.On || unproved {
		return
	}
	if err := p.theory.CheckLemma(clause); err != nil {
		audit.Fail(fmt.Sprintf("a lemma of %T is wrong: %v", p.theory, err))
	}
}

// checkFixed has the theory explain what it has just implied at level 0, which no
// conflict would ask for.
func (p *Port) checkFixed() {
	s := p.solver
	s.unpaid(func() {
		for _, l := range s.trail[p.told:] {
			p.explain(l)
		}
	})
}

// unpaid runs f and leaves the budget as it was.
func (s *Solver) unpaid(f func()) {
	before := *s.b
	defer func() { *s.b = before }()
	*s.b = *budget.New(before.Context, before.Memory())
	f()
}

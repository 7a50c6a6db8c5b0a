package smt

import (
	"iter"
	"slices"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/sat"
)

// A Requirement is clauses that hold in the problems that name it. The zero value is
// a fact without clauses.
type Requirement struct {
	guard sat.Lit   // which implies the clauses: true, for a fact
	lits  []sat.Lit // each clause, and then endOfClause
}

const endOfClause sat.Lit = -1

// NewRequirement returns a requirement without clauses. A fact holds from now on, so
// every later problem must name it.
func (c *circuit) NewRequirement(fact bool) *Requirement {
	if fact {
		return new(Requirement)
	}
	return &Requirement{guard: c.sat.NewVar().Lit()}
}

// Require adds a clause to r.
func (c *circuit) Require(r *Requirement, clause ...sat.Lit) {
	c.clauses++
	r.lits = append(budget.Grow(c.b, r.lits, len(clause)+1), clause...)
	c.sat.Add(append(r.lits, r.guard.Not())[len(r.lits)-len(clause):]...)
	r.lits = append(r.lits, endOfClause)
}

// Commit makes r a fact.
func (c *circuit) Commit(r *Requirement) {
	if r.guard != sat.True {
		c.sat.Add(r.guard)
		r.guard = sat.True
	}
}

// Define adds a clause to every problem. Such clauses may only say what the values of
// fresh variables are: any values of the others must leave a way to satisfy them.
func (c *circuit) Define(clause ...sat.Lit) { c.Require(&c.definitions, clause...) }

// Pin has every model agree with the value that the clause learner gives l, which is
// encoded in [Both] polarities.
func (c *circuit) Pin(l sat.Lit) {
	if c.nodeOf(l).effort != kindBool {
		c.pinned = budget.Append(c.b, c.pinned, l)
	}
}

// Extent returns a measure of the circuit, without what has been learnt.
func (c *circuit) Extent() int { return c.sat.Vars() + c.clauses }

func (r *Requirement) clauses() iter.Seq[[]sat.Lit] {
	return func(yield func([]sat.Lit) bool) {
		for rest := r.lits; len(rest) > 0; {
			n := slices.Index(rest, endOfClause)
			if !yield(rest[:n]) {
				return
			}
			rest = rest[n+1:]
		}
	}
}

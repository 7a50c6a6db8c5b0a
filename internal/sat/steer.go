package sat

// A theory may steer Solve: it makes many searches in place of one, under further
// assumptions of its own, and learns from how they fail.
//
// Those assumptions are a group. All are made at one level before any is propagated,
// so a clause that they falsify by themselves is found before a longer chain is. That
// gives small cores, and learnt clauses whose glue counts the group once.

import "github.com/selkie-solver/selkie/internal/budget"

// Steer has Solve leave its work to steer. The last search that this makes must be
// the one that gives the answer, and if there is no model, it must have no group.
// One theory may steer.
func (p *Port) Steer(steer func(assumptions []Lit) (satisfiable bool)) { p.solver.steer = steer }

// Search is one search for a theory that steers, which gives up after more than so
// many conflicts. If the group is to blame that there is no model, the solver learns
// that not all of certain assumptions hold. Search then returns that clause, which is
// valid until the next call.
func (p *Port) Search(conflicts int64, assumptions, group []Lit) (outcome Outcome, denial []Lit) {
	s := p.solver
	outcome = s.search(conflicts, assumptions, group)
	if !s.group.failed {
		return outcome, nil
	}
	s.backtrack(0)
	s.add(s.group.denial)
	return outcome, s.group.denial
}

// Forget drops the learnt clauses of more than so many literals, between two searches.
func (p *Port) Forget(literals int) {
	s := p.solver
	s.backtrack(0)
	for at := clause(0); int(at) < len(s.pool); at = s.after(at) {
		if s.pool[at+glueField] > 0 && len(s.lits(at)) > literals {
			s.pool[at+glueField] = deleted
		}
	}
	s.dropSatisfied()
	s.compact()
}

type group struct {
	lits   []Lit
	level  int // or 0 if there are none
	failed bool
	denial []Lit // if it has failed
}

func (g *group) start(assumptions int, lits []Lit) {
	*g = group{lits: lits, denial: g.denial[:0]}
	if len(lits) > 0 {
		g.level = assumptions + 1
	}
}

func (s *Solver) assumeGroup() {
	s.guess(True)
	s.b.Step(len(s.group.lits) / budget.TestsPerStep)
	for _, l := range s.group.lits {
		switch s.truth[l] {
		case unset:
			s.assign(l, noReason)
		case no:
			s.failGroup([]Lit{l.Not()}, []Lit{l})
			return
		}
	}
}

// failGroup ends the search with a clause: some literals, and the negations of the
// assumptions that make others false.
func (s *Solver) failGroup(lits, falsified []Lit) {
	g := &s.group
	g.failed = true
	g.denial = s.appendDeniedGuesses(append(g.denial[:0], lits...), falsified)
	if s.proof != nil {
		s.proof.Learn(g.denial)
	}
	s.undo(g.level - 1)
}

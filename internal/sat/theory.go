package sat

import (
	"math/bits"
	"slices"

	"github.com/selkie-solver/selkie/internal/audit"
	"github.com/selkie-solver/selkie/internal/budget"
)

// A Theory gives a meaning to some variables, its atoms. It calls back through its
// [Port], and may use the solver's NewVar and Add at any time.
//
// The solver copies each clause that a theory gives it, and the theory must not
// keep a slice that it is given.
type Theory interface {
	// Push opens a level.
	Push()
	// Backtrack closes at least one level and leaves so many. It forgets their literals.
	Backtrack(levels int)

	// Propagate is called whenever the clauses imply nothing more, with the literals
	// of the theory's atoms that have become true since the last call. There may be
	// none. They are all of the current level, and include those that it implied.
	//
	// If the theory refutes what is true, it returns a conflict: a clause that is
	// valid, false and not empty. The solver then closes the current level, or ends.
	Propagate(lits []Lit) (conflict []Lit)
	// Explain returns why the theory implied l: a valid clause that starts with l,
	// and whose other literals were false before it called [Port.Imply].
	Explain(l Lit) []Lit
	// FinalCheck is called when all variables are set and no conflict is known. A
	// theory that does not accept must have made a variable, a clause or a lemma.
	FinalCheck() (accepted bool)

	// Suggest returns the literal of an atom that is easier to satisfy, if it knows one.
	Suggest(atom Var) (Lit, bool)

	// CheckLemma returns an error unless a checker that shares no code with the
	// theory finds the clause valid. Under [audit.On] it gets each conflict,
	// explanation and lemma as soon as the theory has given it, so a certificate may
	// wait in a field. It must count neither steps nor memory.
	CheckLemma(clause []Lit) error
}

// A Port is the solver as one theory sees it.
type Port struct {
	solver *Solver
	theory Theory
	index  int // among the ports
	active bool
	rewind bool  // see Rewind
	told   int   // the literals of the trail that the theory has had
	late   []Var // atoms that were set before the theory watched them
}

// A theorySet has a bit for each port.
type theorySet uint16

const maxTheories = 16

// theories is the solver's side of its ports.
type theories struct {
	ports []*Port
	steer func(assumptions []Lit) bool // see Port.Steer; or nil
	fresh []Lit                        // scratch: what a theory is told
	// contested is a false literal that a theory has implied, or noLit.
	contested Lit
	// overflowed says what a theory could not represent, if anything, and unproved
	// that its next conflict rests on that.
	overflowed string
	unproved   bool
}

// AddTheory adds a theory, at any time. The solver leaves it alone until it has an
// atom. Theories are asked in the order of their adding, and the later ones only
// when the earlier have nothing to say.
func (s *Solver) AddTheory(t Theory) *Port {
	if len(s.ports) == maxTheories {
		budget.Overflow("theories")
	}
	p := &Port{solver: s, theory: t, index: len(s.ports)}
	s.ports = append(s.ports, p)
	return p
}

func (p *Port) bit() theorySet { return 1 << p.index }

// Activate has the theory called from now on, even if it has no atoms. It opens the
// levels that the solver has.
func (p *Port) Activate() {
	if p.active {
		return
	}
	p.active = true
	p.told = len(p.solver.trail)
	for range p.solver.level() {
		p.theory.Push()
	}
}

// NewAtom returns a new variable that the theory watches.
func (p *Port) NewAtom() Var {
	v := p.solver.NewVar()
	p.Watch(v)
	return v
}

// Watch makes v an atom of the theory, as it may be of others too. If it is set
// already, the theory is told so all the same, once and at the right level.
func (p *Port) Watch(v Var) {
	p.Activate()
	s := p.solver
	switch {
	case s.vars[v].watchers&p.bit() != 0:
	case s.Assigned(v):
		p.late = budget.Append(s.b, p.late, v)
		p.Rewind()
	default:
		s.vars[v].watchers |= p.bit()
	}
}

// Imply makes l true, from within Propagate. The theory is asked to explain that
// only if a conflict depends on it. Imply reports false if l is false. That is a
// conflict, so Propagate may then return nil at once.
func (p *Port) Imply(l Lit) bool {
	s := p.solver
	switch s.truth[l] {
	case unset:
		s.assign(l, theoryReason(p))
	case no:
		if s.contested == noLit {
			s.contested = l
		}
		return false
	}
	return true
}

// Lemma adds a clause that is valid in the theory, for good. It may be true, false
// or neither, and may come at any time. It takes effect when the theory has returned
// to the search, so until then the assignment stays as it is.
func (p *Port) Lemma(lits ...Lit) {
	p.recordLemma(lits)
	p.solver.postpone(lits)
}

// Rewind has the next call of Propagate come at level 0.
func (p *Port) Rewind() {
	p.Activate()
	p.rewind = true
}

// Restart has the solver go back to level 0 before its next guess, and forget which
// variables and values it has come to prefer. It is for a theory that changes its methods.
func (p *Port) Restart() { p.solver.restarts.afresh = true }

// Overflow says that the conflict which Propagate is about to return is not valid,
// and only rules out numbers that the theory cannot represent. A model is right all
// the same. But the lack of one then proves nothing, and stops the computation with
// [budget.Overflow] of what.
func (p *Port) Overflow(what string) {
	p.solver.overflowed = what
	p.solver.unproved = true
}

// propagate tells the theory what is new, and returns a false clause if it has one.
func (p *Port) propagate() []Lit {
	s := p.solver
	if p.rewind && s.level() > 0 {
		s.backtrack(0)
		return nil
	}
	p.rewind = false
	s.fresh = slices.Grow(s.fresh[:0], len(s.trail)-p.told)
	for _, l := range s.trail[p.told:] {
		if s.vars[l.Var()].watchers&p.bit() != 0 {
			s.fresh = append(s.fresh, l)
		}
	}
	s.b.Step((len(s.trail) - p.told) / budget.ReadsPerStep)
	p.watchLate()
	p.told = len(s.trail)
	conflict := p.theory.Propagate(s.fresh)
	contested := s.contested
	s.contested = noLit
	if conflict == nil && contested != noLit {
		conflict = p.theory.Explain(contested)
	}
	if conflict != nil {
		p.recordConflict(conflict)
		conflict = s.lits(s.keepExplanation(conflict)) // Explain may use the same slice
	}
	if s.proof != nil && s.level() == 0 {
		s.recordImplied(s.trail[p.told:])
	}
	return conflict
}

// watchLate adds the atoms that were set too early to s.fresh. Only level 0 has any.
func (p *Port) watchLate() {
	s := p.solver
	for _, v := range p.late {
		if s.vars[v].watchers&p.bit() == 0 && s.Assigned(v) {
			s.fresh = append(s.fresh, s.trueLit(v))
		}
		s.vars[v].watchers |= p.bit()
	}
	p.late = p.late[:0]
}

// explain returns the theory's reason for l, which it has implied.
func (p *Port) explain(l Lit) []Lit {
	clause := p.theory.Explain(l)
	p.recordLemma(clause)
	return clause
}

// finalCheck reports whether all theories accept the assignment, and add nothing.
func (s *Solver) finalCheck() bool {
	for i := 0; i < len(s.ports); i++ { // a theory may add another
		p := s.ports[i]
		accepted := !p.active || p.theory.FinalCheck()
		if len(s.trail) < s.Vars() || s.theoriesWait() {
			return false
		}
		audit.Assert(accepted, "a theory says why it rejects an assignment")
	}
	return true
}

// theoriesWait reports whether a theory has given a clause or an atom that the
// search has not taken in.
func (s *Solver) theoriesWait() bool {
	for _, p := range s.ports {
		if p.rewind {
			return true
		}
	}
	return len(s.postponed) > 0
}

// suggest returns the literal of v that one of its theories prefers.
func (s *Solver) suggest(v Var) (Lit, bool) {
	for set := s.vars[v].watchers; set != 0; set &= set - 1 {
		if l, ok := s.ports[bits.TrailingZeros16(uint16(set))].theory.Suggest(v); ok {
			return l, true
		}
	}
	return noLit, false
}

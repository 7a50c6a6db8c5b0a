package sat

import "github.com/selkie-solver/selkie/internal/budget"

// An Outcome is how a search has ended.
type Outcome uint8

// The outcomes.
const (
	Undecided Outcome = iota
	Satisfiable
	Unsatisfiable
)

// search looks for a model in which the assumptions and a group of further ones hold,
// until it has had more than so many conflicts.
func (s *Solver) search(conflicts int64, assumptions, group []Lit) Outcome {
	s.backtrack(0)
	s.searching = true
	s.group.start(len(assumptions), group)
	defer func() { s.searching = false }()
	return s.run(conflicts, assumptions)
}

func (s *Solver) run(conflicts int64, assumptions []Lit) Outcome {
	for before := s.conflicts; !s.refuted && !s.group.failed; {
		switch {
		case !s.propagateAll():
		case s.restarts.afresh:
			s.startAfresh()
		case s.reductionDue():
			s.reduce()
		case s.restarts.due():
			s.restart(max(len(assumptions), s.group.level))
		case s.Interrupt != nil && s.Interrupt():
			budget.Stop(ErrInterrupted)
		case s.level() < len(assumptions):
			// Each assumption has a level, even if it is true already.
			next := assumptions[s.level()]
			if s.truth[next] == no {
				return Unsatisfiable
			}
			s.guess(next)
		case s.level() < s.group.level:
			s.assumeGroup()
		case s.conflicts-before > conflicts:
			return Undecided
		case len(s.trail) < s.Vars():
			s.guess(s.nextGuess())
		case s.finalCheck():
			return Satisfiable
		}
	}
	return Unsatisfiable
}

// mostActive returns the most active of the variables that are not set. There must be one.
func (s *Solver) mostActive() Var {
	for s.Assigned(s.order.top()) {
		s.b.Step(1)
		s.order.pop()
	}
	return s.order.top()
}

func (s *Solver) nextGuess() Lit {
	v := s.mostActive()
	if l, ok := s.suggest(v); ok {
		return l
	}
	if target := s.vars[v].target; s.restarts.stable && target != unset {
		return v.Lit().NotIf(target == no)
	}
	return v.Lit().NotIf(!s.vars[v].phase)
}

func (s *Solver) level() int { return len(s.levels) }

func (s *Solver) guess(l Lit) {
	s.b.Step(1)
	s.levels = append(s.levels, int32(len(s.trail)))
	for _, p := range s.ports {
		if p.active {
			p.theory.Push()
		}
	}
	if s.truth[l] == unset {
		s.assign(l, noReason)
	}
}

func (s *Solver) assign(l Lit, why reason) {
	s.truth[l] = yes
	s.truth[l.Not()] = no
	v := &s.vars[l.Var()]
	v.level = int32(s.level())
	v.reason = why
	s.trail = append(s.trail, l)
}

// propagateAll draws consequences of the trail, and learns from a conflict if it
// finds one. It reports whether there is nothing more to draw. The theories come
// last, since they are the slower.
func (s *Solver) propagateAll() (settled bool) {
	if len(s.postponed) > 0 {
		s.addPostponed()
		return false
	}
	if conflict := s.propagate(); conflict != nil {
		s.resolve(conflict)
		return false
	}
	assigned := len(s.trail)
	for i := 0; i < len(s.ports); i++ { // a theory may add another
		p := s.ports[i]
		if !p.active {
			continue
		}
		if conflict := p.propagate(); conflict != nil {
			s.resolve(conflict)
			return false
		}
		if len(s.trail) != assigned || len(s.postponed) > 0 {
			return false
		}
	}
	return !s.theoriesWait()
}

// backtrack undoes all but so many levels, and keeps the values as phases.
func (s *Solver) backtrack(levels int) {
	if levels >= s.level() {
		return
	}
	for _, l := range s.trail[s.levels[levels]:] {
		s.vars[l.Var()].phase = !l.Negated()
	}
	s.undo(levels)
}

// undo undoes all but so many levels. There must be more.
func (s *Solver) undo(levels int) {
	end := int(s.levels[levels])
	s.b.Step(1 + (len(s.trail)-end)/budget.TestsPerStep)
	for _, l := range s.trail[end:] {
		s.truth[l] = unset
		s.truth[l.Not()] = unset
		s.order.insert(l.Var())
	}
	s.trail = s.trail[:end]
	s.levels = s.levels[:levels]
	s.propagated = end
	for _, p := range s.ports {
		if p.active {
			p.told = min(p.told, end)
			p.theory.Backtrack(levels)
		}
	}
}

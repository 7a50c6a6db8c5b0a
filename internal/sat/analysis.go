package sat

// A learnt clause has one literal of the level of the conflict: the first one,
// going back along the trail, that all paths from the guess to the conflict pass
// through. Its glue is the number of levels in it. A clause of little glue
// propagates often, and is kept for longer.

import (
	"slices"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/tuning"
)

type analysis struct {
	learnt  []Lit
	marked  []Var
	inUse   []bool // by level: whether learnt has a literal of it
	scanned int    // literals, since the steps were last counted
}

type mark uint8

const (
	unmarked mark = iota
	implied       // it is in the learnt clause, or follows from literals that are
	needed        // it does not follow from them
)

// resolve learns from a false clause, and backtracks until the learnt clause applies.
func (s *Solver) resolve(conflict []Lit) {
	// The theory may find a conflict that has no literal of the current level.
	level := 0
	for _, l := range conflict {
		level = max(level, s.levelOf(l))
	}
	if level == 0 {
		s.refuted = true
		return
	}
	if level == s.group.level {
		s.failGroup(nil, conflict)
		return
	}
	s.backtrack(level)
	s.saveTargets()
	s.learn(conflict)
	s.minimize()
	glue := s.countLevels(s.learnt)
	for _, v := range s.marked {
		s.inUse[s.vars[v].level] = false // a theory's reason may have let a whole level go
	}
	s.clearMarks()

	// The latest of the other literals is watched, and says how far to go back.
	level = 0
	for i := 1; i < len(s.learnt); i++ {
		if s.levelOf(s.learnt[i]) > level {
			level = s.levelOf(s.learnt[i])
			s.learnt[1], s.learnt[i] = s.learnt[i], s.learnt[1]
		}
	}
	s.backtrack(level)
	s.assign(s.learnt[0], s.storeLearnt(s.learnt, glue))

	s.conflicts++
	s.order.decay(s.restarts.decay())
	s.restarts.count(glue)
}

// storeLearnt keeps a learnt clause, and returns it as the reason of its first literal.
func (s *Solver) storeLearnt(lits []Lit, glue int) reason {
	if s.proof != nil {
		s.proof.Learn(lits)
	}
	if len(lits) == 1 {
		return noReason
	}
	why := s.store(lits, glue)
	if why >= 0 && glue <= tuning.GoodGlue {
		s.pool[why+usedField] = 1
	}
	return why
}

// learn resolves conflict into s.learnt, with the one literal of this level first.
func (s *Solver) learn(conflict []Lit) {
	if len(s.inUse) <= s.level() {
		s.inUse = make([]bool, 2*s.level()+1)
	}
	s.learnt = append(s.learnt[:0], noLit)
	open := 0 // the marked literals of this level that are still to be resolved
	next := len(s.trail) - 1
	for lits := conflict; ; {
		s.b.Step(1 + len(lits)/budget.TestsPerStep)
		for _, l := range lits {
			if s.vars[l.Var()].mark != unmarked || s.levelOf(l) == 0 {
				continue
			}
			s.mark(l.Var(), implied)
			s.order.add(l.Var(), 1)
			if s.levelOf(l) == s.level() {
				open++
			} else {
				s.learnt = append(s.learnt, l)
			}
		}
		for s.vars[s.trail[next].Var()].mark == unmarked {
			next--
		}
		pivot := s.trail[next]
		next--
		open--
		if open == 0 {
			s.learnt[0] = pivot.Not()
			return
		}
		why := s.reasonOf(pivot)
		if why >= 0 {
			s.use(clause(why))
		}
		lits = s.explain(pivot, why)[1:]
	}
}

// use notes that a conflict has used a clause, whose glue may have become less.
func (s *Solver) use(at clause) {
	glue := s.pool[at+glueField]
	if glue <= tuning.KeptGlue {
		return
	}
	lits := s.lits(at)
	for _, l := range lits {
		s.inUse[s.levelOf(l)] = true
	}
	glue = min(glue, Lit(s.countLevels(lits)))
	s.pool[at+glueField] = glue
	s.pool[at+usedField] = 1
	if glue <= tuning.GoodGlue {
		s.pool[at+usedField] = 2
	}
}

func (s *Solver) mark(v Var, m mark) {
	s.vars[v].mark = m
	s.marked = append(s.marked, v)
}

func (s *Solver) clearMarks() {
	for _, v := range s.marked {
		s.vars[v].mark = unmarked
	}
	s.marked = s.marked[:0]
}

// minimize drops the literals of s.learnt that are false because others of it are.
func (s *Solver) minimize() {
	for _, l := range s.learnt {
		s.inUse[s.levelOf(l)] = true
	}
	rest := slices.DeleteFunc(s.learnt[1:], func(l Lit) bool { return s.follows(l, 0) })
	s.learnt = s.learnt[:1+len(rest)]
	s.b.Step(s.scanned / budget.TestsPerStep)
	s.scanned = 0
}

// follows reports whether the reason of the false literal l has only literals
// that are in the learnt clause, or follow from those in turn.
func (s *Solver) follows(l Lit, depth int) bool {
	const maxDepth = 256 // keeps the stack small; giving up only keeps a literal
	why := s.reasonOf(l)
	if why == noReason || depth > maxDepth {
		return false
	}
	others := []Lit{Lit(^why)}
	if why >= 0 {
		others = s.lits(clause(why))[1:]
	}
	for _, other := range others {
		s.scanned++
		v := other.Var()
		switch {
		case s.vars[v].mark == implied || s.levelOf(other) == 0:
		case s.vars[v].mark == needed || !s.inUse[s.levelOf(other)]:
			return false
		case s.follows(other, depth+1):
			s.mark(v, implied)
		default:
			s.mark(v, needed)
			return false
		}
	}
	return true
}

// countLevels returns the number of levels of some literals, which must be in
// use, and takes them out of use.
func (s *Solver) countLevels(lits []Lit) (levels int) {
	for _, l := range lits {
		if level := s.levelOf(l); s.inUse[level] {
			s.inUse[level] = false
			levels++
		}
	}
	return levels
}

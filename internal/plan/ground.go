package plan

// The ground strategy needs more from the planner than the others do: the formula
// before it is split, a memory from one question to the next, and a theory.

import (
	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/core"
	"github.com/selkie-solver/selkie/internal/search"
	"github.com/selkie-solver/selkie/internal/search/ground"
)

// learning is what the ground strategy has learnt from a session's assertions.
//
// An assertion is a fact for it, and not just assumed, once it has stood for some
// questions. Facts are quicker, but retracting one loses all that was learnt. So
// each time that happens, later assertions must stand for twice as long.
type learning struct {
	memory    ground.Memory
	first     int   // the first assertion that is a fact in memory
	end       int   // past the last, or 0 if there is none
	questions int64 // so far
	minAge    int64 // the questions for which an assertion must have stood
}

// retract forgets what does not hold with only the first n assertions.
func (l *learning) retract(n int) {
	if n < l.end {
		l.forget()
		l.minAge = 2*l.minAge + 1
	}
}

// keepSmall forgets what takes much of the memory of b, which pays for it only while
// the ground strategy runs.
func (l *learning) keepSmall(b *budget.Budget) {
	const memoryFraction = 8
	if l.memory.Size() > b.Memory()/memoryFraction {
		l.forget()
	}
}

func (l *learning) forget() {
	l.memory = ground.Memory{}
	l.end = 0
}

// learns reports whether the ground strategy of g adds to what the session has learnt.
func (g *goal) learns() bool { return g.ground != nil && g.ground.Memory != nil }

func (s *Session) profile(f core.Formula) ground.Profile {
	return s.classifier.Profile(s.Builder, s.b, f)
}

// groundStrategy returns the ground strategy for the problem p, on its own.
func (s *Session) groundStrategy(p search.Problem) *ground.Strategy {
	strategy := &ground.Strategy{Facts: []core.Formula{p.Formula}, Vars: p.Formula.Args, Classifier: s.classifier}
	if p.Shortest {
		strategy.Length = s.length(strategy.Vars)
	}
	if !s.profile(p.Formula).Complete {
		strategy.Theory = theory{s}
	}
	return strategy
}

func (s *Session) length(vars []core.Var) ground.Length {
	length := ground.NewLength(s.Builder, vars)
	s.profile(length.Formula)
	return length
}

// learnFrom lets the ground strategy of p, which is the conjunction of f and some
// assertions, use and add to what the session has learnt.
func (s *Session) learnFrom(p part, f core.Formula, members []int) {
	l := &s.learning
	facts := 0
	for facts < len(members) && l.stands(members[facts], &s.assertions) {
		facts++
	}
	if facts == 0 {
		return
	}
	if members[0] != l.first {
		l.forget() // it is about another group
	}
	l.first = members[0]
	l.end = max(l.end, members[facts-1]+1)

	formulas := append(s.assertions.formulas(members), f)
	for _, g := range formulas {
		s.profile(g)
	}
	*p.ground = ground.Strategy{
		Memory:     &l.memory,
		Facts:      formulas[:facts],
		Assumed:    formulas[facts:],
		Vars:       p.args,
		Classifier: s.classifier,
	}
	if p.Shortest {
		p.ground.Length = s.length(p.args)
	}
}

// stands reports whether an assertion has stood for long enough to be a fact.
func (l *learning) stands(assertion int, all *assertions) bool {
	return l.questions-all.list[assertion].since >= l.minAge
}

// theory decides the questions of the ground strategy as a session does, but
// within the strategy's own worker, and with no theory in turn.
type theory struct{ *Session }

// With implements [ground.Theory]. The session waits meanwhile, and no other
// strategy uses its builder.
func (t theory) With(w *search.Worker, ask func(*core.Builder, ground.Decide)) {
	takeBack := t.Lend(w.Budget)
	defer takeBack()
	inner := &Session{Shapes: t.Shapes, classifier: t.classifier, options: t.options, b: w.Budget, worker: *w, inTheory: true}
	inner.options.Only = 0
	defer func() { w.Hardest = inner.worker.Hardest }()
	ask(t.Builder, func(f core.Formula) *search.Answer {
		defer w.Budget.Release(w.Budget.Held())
		v := inner.newSolver()
		v.lowering = int64(f.Size)
		root := v.part(f, site{})
		if v.settleAll([]part{root}) == abandoned {
			budget.Stop(v.outOfMemory)
		}
		return &search.Answer{Satisfiable: root.status == satisfied, Model: root.model}
	})
}

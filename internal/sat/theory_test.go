package sat_test

import (
	"errors"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/sat"
)

// hiddenClauses is a theory that knows some clauses, and tells of them at random
// times and in all the ways that there are. It checks what the solver tells it.
type hiddenClauses struct {
	t       *testing.T
	solver  *sat.Solver
	port    *sat.Port
	random  *rand.Rand
	clauses [][]sat.Lit
	trail   []sat.Lit
	levels  []int
	reasons map[sat.Lit][]sat.Lit
	buffer  []sat.Lit // of every clause that it returns
}

func hide(t *testing.T, s *sat.Solver, random *rand.Rand) *hiddenClauses {
	h := &hiddenClauses{t: t, solver: s, random: random, reasons: map[sat.Lit][]sat.Lit{}}
	h.port = s.AddTheory(h)
	return h
}

func (h *hiddenClauses) add(clause []sat.Lit) {
	h.clauses = append(h.clauses, clause)
	for _, l := range clause {
		h.port.Watch(l.Var())
	}
}

// open returns the literals of a clause that the theory does not know to be false.
func (h *hiddenClauses) open(clause []sat.Lit) []sat.Lit {
	return slices.DeleteFunc(slices.Clone(clause), func(l sat.Lit) bool { return slices.Contains(h.trail, l.Not()) })
}

func (h *hiddenClauses) Propagate(lits []sat.Lit) []sat.Lit {
	for _, l := range lits {
		if slices.Contains(h.trail, l) || !h.solver.Holds(l) {
			h.t.Fatalf("told of %d after %v", l, h.trail)
		}
		h.trail = append(h.trail, l)
	}
	for _, clause := range h.clauses {
		open := h.open(clause)
		switch {
		case h.random.IntN(20*len(h.clauses)) == 0:
			h.port.Lemma(clause...)
		case h.random.IntN(3) > 0:
		case len(open) == 0:
			h.buffer = append(h.buffer[:0], clause...)
			return h.buffer
		case len(open) == 1 && !h.solver.Holds(open[0]):
			others := slices.DeleteFunc(slices.Clone(clause), func(l sat.Lit) bool { return l == open[0] })
			h.reasons[open[0]] = append(open, others...)
			if !h.port.Imply(open[0]) {
				return nil
			}
		}
	}
	return nil
}

func (h *hiddenClauses) Explain(l sat.Lit) []sat.Lit {
	h.buffer = append(h.buffer[:0], h.reasons[l]...)
	return h.buffer
}

func (h *hiddenClauses) FinalCheck() bool {
	accepted := true
	for _, clause := range h.clauses {
		open := h.open(clause)
		if !slices.Equal(open, slices.DeleteFunc(slices.Clone(clause), func(l sat.Lit) bool { return !h.solver.Holds(l) })) {
			h.t.Fatalf("told of %v, which leaves %v of %v", h.trail, open, clause)
		}
		switch {
		case len(open) > 0:
			continue
		case h.random.IntN(2) == 0:
			h.port.Lemma(clause...)
		default:
			link := h.solver.NewVar().Lit()
			h.solver.Add(clause[0], link)
			h.solver.Add(append([]sat.Lit{link.Not()}, clause[1:]...)...)
		}
		accepted = false
	}
	return accepted
}

func (h *hiddenClauses) Push() { h.levels = append(h.levels, len(h.trail)) }

func (h *hiddenClauses) Backtrack(levels int) {
	h.trail = h.trail[:h.levels[levels]]
	h.levels = h.levels[:levels]
}

func (h *hiddenClauses) Suggest(v sat.Var) (sat.Lit, bool) { return v.Lit(), h.random.IntN(2) == 0 }

func (h *hiddenClauses) CheckLemma(lemma []sat.Lit) error {
	for _, clause := range h.clauses {
		if !slices.ContainsFunc(clause, func(l sat.Lit) bool { return !slices.Contains(lemma, l) }) {
			return nil
		}
	}
	return errors.New("it is none of the clauses")
}

func TestTheoryWithoutAtomsIsLeftAlone(t *testing.T) {
	t.Parallel()
	s := newSolver(t, 3)
	s.AddTheory(struct{ sat.Theory }{}) // each of its methods panics
	s.Add(sat.Var(1).Lit(), sat.Var(2).Lit())
	if !s.Solve() || !s.Solve(sat.Var(3).Lit()) {
		t.Error("one clause has no model")
	}
}

// A lemma with one literal left sets that at once, at the level where it became so.
func TestLateLemmaPropagates(t *testing.T) {
	t.Parallel()
	s := newSolver(t, 3)
	a, b, c := sat.Var(1).Lit(), sat.Var(2).Lit(), sat.Var(3).Lit()
	given := false
	theory := &liar{&hiddenClauses{t: t, solver: s, clauses: [][]sat.Lit{{a.Not(), c}}}, func(p *sat.Port) []sat.Lit {
		if given && !s.Holds(c) {
			t.Error("the lemma has not set its last literal")
		}
		if s.Holds(b) && !given {
			p.Lemma(a.Not(), c)
			given = true
		}
		return nil
	}}
	theory.port = s.AddTheory(theory)
	theory.port.Activate()
	if s.Solve(a, b, c.Not()) || !given {
		t.Error("the assumptions break the lemma")
	}
}

func TestInterruptedSearchGoesOn(t *testing.T) {
	t.Parallel()
	const vars = 12
	random := rand.New(rand.NewPCG(1, 2))
	interruptions := 0
	for range 30 {
		s := newSolver(t, vars)
		theory := hide(t, s, random)
		for range 4 * vars {
			theory.add(randomClause(random, vars, 3))
		}
		s.Interrupt = func() bool { return random.IntN(4) == 0 }
		var got bool
		for {
			err := budget.Run(func() { got = s.Solve() })
			if err == nil {
				break
			}
			if !errors.Is(err, sat.ErrInterrupted) {
				t.Fatal(err)
			}
			interruptions++
		}
		if got != hasModel(vars, theory.clauses) {
			t.Fatalf("got %t for %v", got, theory.clauses)
		}
	}
	if interruptions < 30 {
		t.Errorf("there were %d interruptions", interruptions)
	}
}

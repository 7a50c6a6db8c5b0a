package sat_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/sat"
	"github.com/selkie-solver/selkie/internal/testbed/oracle"
)

func newSolver(t *testing.T, vars int) *sat.Solver {
	b := budget.New(t.Context(), 1<<28)
	b.LimitSteps(1 << 26)
	s := sat.New(b)
	s.Audit()
	for range vars {
		s.NewVar()
	}
	return s
}

func randomClause(random *rand.Rand, vars, size int) []sat.Lit {
	clause := make([]sat.Lit, size)
	for i := range clause {
		clause[i] = sat.Lit(2 + random.IntN(2*vars))
	}
	return clause
}

func satisfies(holds func(sat.Lit) bool, clauses [][]sat.Lit) bool {
	return !slices.ContainsFunc(clauses, func(clause []sat.Lit) bool { return !slices.ContainsFunc(clause, holds) })
}

func hasModel(vars int, clauses [][]sat.Lit) bool {
	for bits := range 1 << vars {
		if satisfies(func(l sat.Lit) bool { return (bits>>(l.Var()-1)&1 == 1) != l.Negated() }, clauses) {
			return true
		}
	}
	return false
}

func TestAgainstAllAssignments(t *testing.T) {
	t.Parallel()
	random := rand.New(rand.NewPCG(oracle.Seed(t), 0))
	verdicts := map[bool]int{}
	for range oracle.Cases(400) {
		vars := 3 + random.IntN(8)
		s := newSolver(t, vars)
		theories := []*hiddenClauses{hide(t, s, random), hide(t, s, random)}
		var clauses [][]sat.Lit
		for range 6 {
			for range vars {
				clause := randomClause(random, vars, 2+random.IntN(3))
				clauses = append(clauses, clause)
				if i := random.IntN(3); i < len(theories) {
					theories[i].add(clause)
				} else {
					s.Add(clause...)
				}
			}
			assumptions := randomClause(random, vars, random.IntN(3))
			all := slices.AppendSeq(slices.Clone(clauses), slices.Chunk(assumptions, 1))
			got := s.Solve(assumptions...)
			verdicts[got]++
			if got != hasModel(vars, all) || got && !satisfies(s.Holds, all) {
				t.Fatalf("got %t for %v", got, all)
			}
		}
	}
	if min(verdicts[true], verdicts[false]) < 50 {
		t.Errorf("the verdicts are %v", verdicts)
	}
}

// These take thousands of conflicts, and so reach the restarts and the reductions.
func TestPigeons(t *testing.T) {
	t.Parallel()
	const holes = 7
	s := newSolver(t, (holes+1)*(holes+1))
	in := func(pigeon, hole int) sat.Lit { return sat.Var(1 + pigeon*(holes+1) + hole).Lit() }
	var clauses [][]sat.Lit
	var spareIsShut []sat.Lit
	for p := range holes + 1 {
		var somewhere []sat.Lit
		for h := range holes + 1 {
			somewhere = append(somewhere, in(p, h))
			for q := range p {
				clauses = append(clauses, []sat.Lit{in(p, h).Not(), in(q, h).Not()})
			}
		}
		clauses = append(clauses, somewhere)
		spareIsShut = append(spareIsShut, in(p, holes).Not())
	}
	for _, clause := range clauses {
		s.Add(clause...)
	}
	if s.Solve(spareIsShut...) {
		t.Error("8 pigeons fit in 7 holes")
	}
	if !s.Solve(spareIsShut[1:]...) || !satisfies(s.Holds, clauses) {
		t.Error("8 pigeons do not fit in 8 holes")
	}
}

// A wrong learnt clause is likely to rule out the one model that is planted.
func TestPlantedModels(t *testing.T) {
	t.Parallel()
	const vars = 200
	random := rand.New(rand.NewPCG(oracle.Seed(t), 0))
	for range oracle.Cases(5) {
		s := newSolver(t, vars)
		planted := random.Perm(vars + 1)
		holds := func(l sat.Lit) bool { return (planted[l.Var()]%2 == 1) != l.Negated() }
		var clauses [][]sat.Lit
		for len(clauses) < 5*vars {
			clause := randomClause(random, vars, 3)
			// The complement is planted too, so that no literal gives the model away.
			if slices.ContainsFunc(clause, holds) && slices.ContainsFunc(clause, func(l sat.Lit) bool { return !holds(l) }) {
				clauses = append(clauses, clause)
				s.Add(clause...)
			}
		}
		if !s.Solve() || !satisfies(s.Holds, clauses) {
			t.Fatal("no model was found")
		}
	}
}

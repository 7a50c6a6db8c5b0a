package counting_test

import (
	"errors"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/sat"
	"github.com/selkie-solver/selkie/internal/smt/counting"
	"github.com/selkie-solver/selkie/internal/testbed/oracle"
)

// A fixture has a solver, and for each of its literals that the test knows, the value
// under every assignment to the first variables.
type fixture struct {
	*counting.Theory
	sat    *sat.Solver
	random *rand.Rand
	vars   int
	lits   []sat.Lit
	tables map[sat.Var][]bool
}

func newFixture(t *testing.T, random *rand.Rand, vars int) *fixture {
	f := &fixture{sat: sat.New(budget.Of(t.Context())), random: random, vars: vars, tables: map[sat.Var][]bool{}}
	f.Theory = counting.New(f.sat)
	f.SeekCoresAtOnce()
	f.define(sat.True, func(int) bool { return true })
	for i := range vars {
		f.define(f.sat.NewVar().Lit(), func(bits int) bool { return bits>>i&1 == 1 })
	}
	return f
}

// define reports false if l has another meaning already.
func (f *fixture) define(l sat.Lit, holds func(bits int) bool) bool {
	table := make([]bool, 1<<f.vars)
	for bits := range table {
		table[bits] = holds(bits) != l.Negated()
	}
	if known := f.tables[l.Var()]; known != nil {
		return slices.Equal(known, table)
	}
	f.tables[l.Var()] = table
	f.lits = append(f.lits, l.Var().Lit())
	return true
}

func (f *fixture) holds(l sat.Lit, bits int) bool { return f.tables[l.Var()][bits] != l.Negated() }

func (f *fixture) value(terms []counting.Term, bits int) (sum int64) {
	for _, term := range terms {
		if f.holds(term.Lit, bits) {
			sum += term.Weight
		}
	}
	return sum
}

func (f *fixture) atLeast(t *testing.T, terms []counting.Term, k int64) sat.Lit {
	l := f.AtLeast(terms, k)
	if !f.define(l, func(bits int) bool { return f.value(terms, bits) >= k }) {
		t.Fatalf("%v ≥ %d is the literal %d, which means something else", terms, k, l)
	}
	return l
}

func (f *fixture) anyLit() sat.Lit {
	return f.lits[f.random.IntN(len(f.lits))].NotIf(f.random.IntN(2) == 0)
}

// solve checks one search, which it interrupts now and then, against the models of the clauses.
func (f *fixture) solve(t *testing.T, models []int, assumptions ...sat.Lit) (got bool) {
	f.sat.Interrupt = func() bool { return f.random.IntN(500) == 0 }
	for err := sat.ErrInterrupted; err != nil; {
		if err = budget.Run(func() { got = f.sat.Solve(assumptions...) }); err != nil && !errors.Is(err, sat.ErrInterrupted) {
			t.Fatal(err)
		}
	}
	if !got {
		assumptions = f.sat.Failed(assumptions)
	}
	for _, l := range assumptions {
		models = f.where(models, l)
	}
	if got {
		for _, l := range f.lits {
			models = f.where(models, l.NotIf(!f.sat.Holds(l)))
		}
	}
	if got != (len(models) > 0) {
		t.Fatalf("got %t, with which %d assignments agree", got, len(models))
	}
	return got
}

// where returns the models that satisfy a clause.
func (f *fixture) where(models []int, clause ...sat.Lit) []int {
	return slices.DeleteFunc(slices.Clone(models), func(bits int) bool {
		return !slices.ContainsFunc(clause, func(l sat.Lit) bool { return f.holds(l, bits) })
	})
}

func (f *fixture) allAssignments() (models []int) {
	for bits := range 1 << f.vars {
		models = append(models, bits)
	}
	return models
}

// The sums have repeated literals, constants, other atoms, and weights of any sign.
func TestAgainstAllAssignments(t *testing.T) {
	t.Parallel()
	random := rand.New(rand.NewPCG(oracle.Seed(t), 0))
	verdicts := map[bool]int{}
	for range oracle.Cases(400) {
		f := newFixture(t, random, 2+random.IntN(6))
		models := f.allAssignments()
		for range 6 {
			unit := []int64{1, 1, 3, 1 << 50}[random.IntN(4)]
			var terms []counting.Term
			for range random.IntN(9) {
				terms = append(terms, counting.Term{Lit: f.anyLit(), Weight: unit * (random.Int64N(7) - 2)})
			}
			clause := []sat.Lit{f.anyLit()}
			for range 1 + random.IntN(3) {
				k := f.value(terms, random.IntN(1<<f.vars)) + random.Int64N(3) - 1
				clause = append(clause, f.atLeast(t, terms, k).NotIf(random.IntN(2) == 0))
			}
			clause = clause[random.IntN(len(clause)):]
			f.sat.Add(clause...)
			models = f.where(models, clause...)
			verdicts[f.solve(t, models, f.anyLit(), f.anyLit())]++
		}
	}
	if min(verdicts[true], verdicts[false]) < 100 {
		t.Errorf("the verdicts are %v", verdicts)
	}
}

// Caps near the least sum of a cover need cores, which later searches under other
// assumptions then inherit.
func TestTightCaps(t *testing.T) {
	t.Parallel()
	const vars = 10
	random := rand.New(rand.NewPCG(oracle.Seed(t), 0))
	cores := 0
	for i := range oracle.Cases(100) {
		f := newFixture(t, random, vars)
		models := f.allAssignments()
		flip := i%2 == 0
		anyVar := func() sat.Lit { return f.lits[1+random.IntN(vars)].NotIf(flip) }
		for range 8 + random.IntN(20) {
			clause := []sat.Lit{anyVar(), anyVar(), anyVar().NotIf(random.IntN(4) == 0)}[random.IntN(2):]
			f.sat.Add(clause...)
			models = f.where(models, clause...)
		}
		var terms []counting.Term
		for _, l := range f.lits[1:] {
			terms = append(terms, counting.Term{Lit: l.NotIf(flip), Weight: 1 + random.Int64N([]int64{1, 3, 50}[i%3])})
		}
		for round := range 6 {
			given := anyVar().NotIf(random.IntN(2) == 0)
			least := int64(1000)
			for _, bits := range f.where(models, given) {
				least = min(least, f.value(terms, bits))
			}
			k := least + random.Int64N(4) - 2
			assumptions := []sat.Lit{given, f.atLeast(t, terms, k+1).Not(), f.atLeast(t, terms, k)}
			assumptions = assumptions[:2+random.IntN(2)]
			if round == i%12 { // as facts, which hold at level 0
				for _, l := range assumptions {
					f.sat.Add(l)
					models = f.where(models, l)
				}
				assumptions = nil
			}
			f.solve(t, models, assumptions...)
		}
		cores += f.Cores()
	}
	if cores < 10 {
		t.Errorf("there were %d cores", cores)
	}
}

// Resolution needs exponentially many steps to see that n triangles take 2n vertices to cover.
func TestCoresAddUp(t *testing.T) {
	t.Parallel()
	const n = 100
	b := budget.Of(t.Context())
	b.LimitSteps(1 << 22)
	s := sat.New(b)
	var terms []counting.Term
	for range n {
		x, y, z := s.NewVar().Lit(), s.NewVar().Lit(), s.NewVar().Lit()
		s.Add(x, y)
		s.Add(y, z)
		s.Add(z, x)
		terms = append(terms, counting.Term{Lit: x, Weight: 1}, counting.Term{Lit: y, Weight: 1}, counting.Term{Lit: z, Weight: 1})
	}
	theory := counting.New(s)
	if s.Solve(theory.AtLeast(terms, 2*n).Not()) || !s.Solve(theory.AtLeast(terms, 2*n+1).Not()) {
		t.Error("the least cover does not have two vertices of each triangle")
	}
}

func TestCheckerRejectsWrongLemmas(t *testing.T) {
	t.Parallel()
	s := sat.New(budget.Of(t.Context()))
	theory := counting.New(s)
	a, b := s.NewVar().Lit(), s.NewVar().Lit()
	terms := []counting.Term{{Lit: a, Weight: 2}, {Lit: b, Weight: 3}}
	three, two := theory.AtLeast(terms, 3), theory.AtLeast(terms, 2) // which leaves the certificate of a lemma on both
	if err := theory.CheckLemma([]sat.Lit{three.Not(), two}); err != nil {
		t.Error(err)
	}
	if theory.CheckLemma([]sat.Lit{three, two.Not()}) == nil {
		t.Error("a sum of at least 2 is at least 3")
	}
}

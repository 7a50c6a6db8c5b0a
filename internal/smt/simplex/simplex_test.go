package simplex_test

import (
	"errors"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/integer"
	"github.com/selkie-solver/selkie/internal/sat"
	"github.com/selkie-solver/selkie/internal/smt/simplex"
	"github.com/selkie-solver/selkie/internal/testbed/oracle"
)

// An inequality says that a form is at least a number.
type inequality struct {
	form  integer.Form
	least integer.Int
}

// A problem is clauses of inequalities.
type problem struct {
	vars    int
	clauses [][]inequality
}

func form(coefficients ...int64) integer.Form {
	var terms []integer.Term
	for v, a := range coefficients {
		terms = append(terms, integer.Term{Var: integer.Var(v), Coefficient: integer.Of(a)})
	}
	return integer.Collect(terms)
}

func (p *problem) atLeast(f integer.Form, least integer.Int) {
	p.clauses = append(p.clauses, []inequality{{f, least}})
}

func (p *problem) between(least integer.Int, f integer.Form, most integer.Int) {
	p.atLeast(f, least)
	p.atLeast(f.Times(integer.Of(-1)), most.Neg())
}

func (p *problem) holds(value func(integer.Var) integer.Int) bool {
	for _, clause := range p.clauses {
		holds := false
		for _, q := range clause {
			holds = holds || !q.form.At(value).Less(q.least)
		}
		if !holds {
			return false
		}
	}
	return true
}

// solve adds the clauses in two halves, with a search after each, and checks the model.
func (p *problem) solve(t *testing.T, steps int64) (satisfiable bool, err error) {
	t.Helper()
	defer budget.Catch(&err)
	b := budget.Of(t.Context())
	b.LimitSteps(steps)
	s := sat.New(b)
	theory := simplex.New(s)
	for range p.vars {
		theory.NewVar()
	}
	for i, clause := range p.clauses {
		var lits []sat.Lit
		for _, q := range clause {
			lits = append(lits, theory.AtLeast(q.form, q.least))
		}
		s.Add(lits...)
		if i == len(p.clauses)/2 {
			s.Solve()
		}
	}
	satisfiable = s.Solve()
	for satisfiable && !theory.Integral() {
		satisfiable = s.Solve()
	}
	if satisfiable && !p.holds(theory.Value) {
		t.Fatalf("the model of %v is none", p)
	}
	return satisfiable, nil
}

type generator struct{ *rand.Rand }

func newGenerator(t *testing.T) generator { return generator{rand.New(rand.NewPCG(oracle.Seed(t), 0))} }

// number returns one from -n to n.
func (g generator) number(n int64) integer.Int { return integer.Of(g.Int64N(2*n+1) - n) }

func (g generator) form(vars int, largest int64) integer.Form {
	var terms []integer.Term
	for range 1 + g.IntN(vars+1) {
		terms = append(terms, integer.Term{Var: integer.Var(g.IntN(vars)), Coefficient: g.number(largest)})
	}
	return integer.Collect(terms)
}

const radius = 3 // of the box of a boxed problem

func (g generator) boxed() *problem {
	p := &problem{vars: 2 + g.IntN(3)}
	for v := range p.vars {
		p.between(integer.Of(-radius), integer.Single(integer.Var(v)), integer.Of(radius))
	}
	for range 1 + g.IntN(8) {
		if g.IntN(3) == 0 {
			least := g.number(9)
			p.between(least, g.form(p.vars, 7), least.Plus(g.Int64N(5)))
			continue
		}
		var clause []inequality
		for range 1 + g.IntN(3) {
			clause = append(clause, inequality{g.form(p.vars, 4), g.number(6).Plus(3)})
		}
		p.clauses = append(p.clauses, clause)
	}
	return p
}

// hasPoint tries each point of the box that starts with the given coordinates.
func (p *problem) hasPoint(point []integer.Int) bool {
	if len(point) == p.vars {
		return p.holds(func(v integer.Var) integer.Int { return point[v] })
	}
	for x := int64(-radius); x <= radius; x++ {
		if p.hasPoint(append(point, integer.Of(x))) {
			return true
		}
	}
	return false
}

// skewed returns p in other coordinates, with one variable more, which makes it
// unbounded and keeps its verdict.
func (g generator) skewed(p *problem, largest int64) *problem {
	q := &problem{vars: p.vars + 1}
	images := make([]integer.Form, q.vars)
	for v := range images {
		images[v] = integer.Single(integer.Var(v))
	}
	for range 2 * q.vars {
		order := g.Perm(q.vars)
		images[order[0]] = images[order[0]].AddMultiple(g.number(largest), images[order[1]])
	}
	for _, clause := range p.clauses {
		var image []inequality
		for _, old := range clause {
			var f integer.Form
			for _, term := range old.form {
				f = f.AddMultiple(term.Coefficient, images[term.Var])
			}
			image = append(image, inequality{f, old.least})
		}
		q.clauses = append(q.clauses, image)
	}
	return q
}

func TestVerdictsAgreeWithEnumeration(t *testing.T) {
	t.Parallel()
	g := newGenerator(t)
	verdicts, gaveUp, cases := map[bool]int{}, 0, oracle.Cases(1000)
	for i := range cases {
		p := g.boxed()
		want := p.hasPoint(nil)
		verdicts[want]++
		if got, err := p.solve(t, 1e6); got != want || err != nil {
			t.Fatalf("%v: got %v, %v", p, got, err)
		}
		p = g.skewed(p, []int64{3, 100, 1 << 20}[i%3])
		if got, err := p.solve(t, 1e6); errors.Is(err, budget.ErrSteps) {
			gaveUp++
		} else if got != want || err != nil {
			t.Fatalf("%v: got %v, %v", p, got, err)
		}
	}
	t.Logf("verdicts %v, gave up on %d", verdicts, gaveUp)
	if min(verdicts[true], verdicts[false]) < cases/5 || gaveUp > cases/200 {
		t.Errorf("the verdicts are %v, and %d skewed problems have none", verdicts, gaveUp)
	}
}

func TestWideUnboundedProblemsHaveTheirPlantedModels(t *testing.T) {
	t.Parallel()
	g := newGenerator(t)
	for range oracle.Cases(60) {
		p := &problem{vars: 10 + g.IntN(15)}
		point := make([]integer.Int, p.vars)
		for v := range point {
			point[v] = g.number(1000)
		}
		for i := range p.vars {
			f := g.form(p.vars, 50)
			value := f.At(func(v integer.Var) integer.Int { return point[v] })
			if i%5 == 0 {
				p.between(value, f, value)
			} else {
				p.atLeast(f, value.Plus(-g.Int64N(3)))
			}
		}
		if got, err := p.solve(t, 3e6); !got || err != nil {
			t.Fatalf("%v: got %v, %v", p, got, err)
		}
	}
}

func TestThinProblemsTakeFewSteps(t *testing.T) {
	t.Parallel()
	of := integer.Of
	word := integer.OfBig(new(big.Int).Lsh(big.NewInt(1), 64))
	for name, c := range map[string]struct {
		state       func(p *problem)
		satisfiable bool
	}{
		"even and odd": {func(p *problem) {
			p.between(of(0), form(1, -2), of(0))
			p.between(of(1), form(1, 0, -2), of(1))
		}, false},
		"a strip": {func(p *problem) {
			p.between(of(1), form(3, -3, 1), of(2))
			p.between(of(0), form(0, 0, 1), of(0))
		}, false},
		"a prism over a triangle": {func(p *problem) {
			p.atLeast(form(4, -1, -3), of(1))
			p.atLeast(form(-3, 4, -1), of(1))
			p.atLeast(form(-1, -3, 4), of(-3))
		}, false},
		"an inverse modulo a word": {func(p *problem) {
			p.between(of(1), form(0x5851f42d4c957f2d).AddMultiple(word, form(0, 1)), of(1))
			p.between(of(0), form(1), word)
		}, true},
		"a small multiple modulo a word": {func(p *problem) {
			p.between(of(1), form(0x5851f42d4c957f2d).AddMultiple(word, form(0, 1)), of(1<<28))
			p.between(of(0), form(1), of(1<<28))
		}, false},
	} {
		p := &problem{vars: 3}
		c.state(p)
		if got, err := p.solve(t, 50_000); got != c.satisfiable || err != nil {
			t.Errorf("%s: got %v, %v", name, got, err)
		}
	}
}

func TestRowsImplyBounds(t *testing.T) {
	t.Parallel()
	s := sat.New(budget.Of(t.Context()))
	theory := simplex.New(s)
	for range 3 {
		theory.NewVar()
	}
	follows, open := theory.AtLeast(form(1), integer.Of(2)), theory.AtLeast(form(1), integer.Of(3))
	weaker := theory.AtLeast(form(1), integer.Of(-5))
	s.Add(theory.AtLeast(form(2, -1, -1), integer.Of(0)))
	s.Add(theory.AtLeast(form(0, 1), integer.Of(1)))
	s.Add(theory.AtLeast(form(0, 0, 1), integer.Of(2)))
	if !s.Solve() || !s.Fixed(follows) || !s.Fixed(weaker) || s.Fixed(open) {
		t.Error("2x ≥ y + z ≥ 3 does not imply exactly x ≥ 2")
	}
}

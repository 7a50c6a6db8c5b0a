package words_test

import (
	"context"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/nodes"
	"github.com/selkie-solver/selkie/internal/smt/words"
	"github.com/selkie-solver/selkie/internal/testbed/oracle"
	"github.com/selkie-solver/selkie/internal/testbed/wordgen"
	"github.com/selkie-solver/selkie/internal/word"
	"github.com/selkie-solver/selkie/internal/wordexpr"
)

// A profile is a kind of random problem. Variables are narrow, so that every assignment
// can be tried, but terms may be wide.
type profile struct {
	name             string
	generator        wordgen.Generator
	conjuncts, depth int
}

func profiles() []profile {
	tiny, sums := []int{1, 2, 3}, []string{"+", "+", "-", "-", "*", "<<"}
	return []profile{
		{"narrow", wordgen.Generator{Widths: []int{1, 2, 3, 4, 5}, VarWidths: tiny}, 3, 3},
		{"one width", wordgen.Generator{Widths: []int{3}, VarWidths: []int{3}}, 3, 2},
		{"sums", wordgen.Generator{Widths: []int{3}, VarWidths: []int{3}, Operators: sums}, 2, 4},
		{"facts", wordgen.Generator{Widths: []int{3, 3, 5}, VarWidths: []int{3}, Operators: sums}, 6, 1},
		{"wide", wordgen.Generator{Widths: []int{8, 24, 64}, VarWidths: tiny}, 2, 2},
		{"wide products", wordgen.Generator{Widths: []int{20}, VarWidths: tiny, Operators: []string{"*", "/", "%", "-"}}, 2, 2},
		{"quantified", wordgen.Generator{Widths: []int{2, 3, 4}, VarWidths: []int{2, 3}, Quantifiers: 2}, 2, 2},
	}
}

// A problem is a random formula in both readings.
type problem struct {
	*wordexpr.Problem
	b       *budget.Budget
	formula *wordgen.Term
	vars    []*wordgen.Term
	terms   map[*wordgen.Term]word.Term // of the variables that it has
}

func forEachProblem(t *testing.T, cases int, test func(*testing.T, problem)) {
	for _, p := range profiles() {
		t.Run(p.name, func(t *testing.T) {
			t.Parallel()
			g := p.generator
			g.Rand = rand.New(rand.NewPCG(oracle.Seed(t), 0))
			for range oracle.Cases(cases) {
				f := g.Problem(2+g.IntN(2)*(1-g.Quantifiers/2), 1+g.IntN(p.conjuncts), p.depth)
				var builder wordgen.Builder
				b := budget.Of(context.Background())
				q := problem{wordexpr.NewProblem(b, nodes.Of(builder.Formula(f))), b, f, g.Vars, map[*wordgen.Term]word.Term{}}
				for _, v := range g.Vars {
					if term, ok := q.Vars[nodes.Of(builder.Var(v))]; ok {
						q.terms[v] = term
					}
				}
				test(t, q)
			}
		})
	}
}

func TestSolveAgreesWithEnumeration(t *testing.T) {
	t.Parallel()
	forEachProblem(t, 600, func(t *testing.T, p problem) {
		withLocalSearch := p.b.Steps()%3 == 0
		model := words.Solve(p.Terms, p.Formula, withLocalSearch)
		if model == nil {
			if p.formula.Satisfiable(p.vars) {
				t.Fatalf("no model is found of\n%s", p.formula.Script(p.vars))
			}
			return
		}
		values := wordgen.Values{}
		for v, term := range p.terms {
			values[v] = model.Of(term).Uint64()
		}
		if p.formula.Value(values) != 1 {
			t.Fatalf("%v is no model of\n%s", values, p.formula.Script(p.vars))
		}
	})
}

func TestTermsKeepTheirValuesAndIntervals(t *testing.T) {
	t.Parallel()
	const samples = 12
	forEachProblem(t, 600, func(t *testing.T, p problem) {
		if p.Terms.Quantified(p.Formula) {
			return
		}
		random, subterms := rand.New(rand.NewPCG(uint64(p.b.Steps()), 0)), p.Terms.Subterms(p.Formula)
		for range samples {
			values, leaves := wordgen.Values{}, map[word.Term]*big.Int{}
			for _, v := range p.vars {
				values[v] = random.Uint64N(1 << max(v.Type.Bits(), 1))
				leaves[p.terms[v]] = new(big.Int).SetUint64(values[v])
			}
			valuation := p.Terms.NewValuation(func(v word.Term) *big.Int { return leaves[v] })
			if valuation.Of(p.Formula).Uint64() != p.formula.Value(values) {
				t.Fatalf("at %v the term differs from\n%s", values, p.formula.Script(p.vars))
			}
			for _, term := range subterms {
				first, last := p.Terms.Range(term)
				if v := valuation.Of(term); first != nil && !onArc(first, v, last) {
					t.Fatalf("at %v a term is %v, outside %v to %v, in\n%s", values, v, first, last, p.formula.Script(p.vars))
				}
			}
		}
	})
}

func onArc(first, v, last *big.Int) bool {
	if first.Cmp(last) > 0 {
		return first.Cmp(v) <= 0 || v.Cmp(last) <= 0
	}
	return first.Cmp(v) <= 0 && v.Cmp(last) <= 0
}

package skeletons

import (
	"slices"

	"pgregory.net/rapid"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/core"
	"github.com/selkie-solver/selkie/internal/dfa"
	"github.com/selkie-solver/selkie/internal/search"
	"github.com/selkie-solver/selkie/internal/search/explicit"
)

// NewWorker returns a worker with an empty cache.
func NewWorker() *search.Worker {
	return &search.Worker{Budget: NewBudget(), Cache: new(search.Cache)}
}

// NewBuilder returns a builder that leaves formulas as they are written.
func NewBuilder() *core.Builder {
	c := core.NewBuilder(NewBudget())
	c.Disable(core.AllRewrites)
	return c
}

// DrawFormula returns a formula over its own parameters, in which sub-formulas
// come again, also with the other sign.
func DrawFormula(t *rapid.T) core.Formula {
	c := NewBuilder()
	g := formulaGenerator{T: t, Builder: c}
	scope := []core.Var{c.Fresh(core.SortSet), c.Fresh(core.SortNumber), c.Fresh(core.SortBool)}
	return c.And(g.formula(6, scope), g.formula(4, scope), g.formula(2, scope)).Local()
}

type formulaGenerator struct {
	*rapid.T
	*core.Builder
	drawn []core.Formula
}

func (g *formulaGenerator) upTo(n int) int { return rapid.IntRange(0, n).Draw(g.T, "n") }

func (g *formulaGenerator) formula(size int, scope []core.Var) core.Formula {
	f := g.compose(size, scope)
	g.drawn = append(g.drawn, f)
	if g.upTo(1) == 1 {
		return f.Not()
	}
	return f
}

func (g *formulaGenerator) compose(size int, scope []core.Var) core.Formula {
	if len(g.drawn) > 0 && g.upTo(4) == 4 {
		old := g.drawn[len(g.drawn)-1-g.upTo(len(g.drawn)-1)]
		if !slices.ContainsFunc(old.Args, func(v core.Var) bool { return !slices.Contains(scope, v) }) {
			return old
		}
	}
	if size == 0 {
		return g.atom(scope)
	}
	switch g.upTo(4) {
	case 0, 1:
		v := g.Fresh([]core.Sort{core.SortNumber, core.SortSet, core.SortBool}[g.upTo(2)])
		return g.Exists([]core.Var{v}, g.formula(size-1, append(slices.Clip(scope), v)))
	case 2, 3:
		return g.And(g.formula(size/2, scope), g.formula(size-1, scope))
	}
	return g.Iff(g.formula(size/2, scope), g.formula(size/2, scope))
}

func (g *formulaGenerator) atom(scope []core.Var) core.Formula {
	pick := func(sort core.Sort) core.Var { // the newest most often
		vars := slices.DeleteFunc(slices.Clone(scope), func(v core.Var) bool { return v.Sort() != sort })
		return vars[len(vars)-1-g.upTo(len(vars)-1)]
	}
	sum := func() core.Sum { return core.Sum{Var: pick(core.SortNumber), K: int64(g.upTo(2))} }
	switch g.upTo(4) {
	case 0, 1:
		return g.In(sum(), pick(core.SortSet))
	case 2:
		return g.Less(sum(), sum())
	case 3:
		return g.Less(sum(), core.Number(int64(g.upTo(3))))
	}
	return g.Bool(pick(core.SortBool))
}

// CheckStrategy checks the answer of a strategy to p, and reports whether it gave one.
func CheckStrategy(t *rapid.T, s search.Strategy, p search.Problem) (answered bool) {
	w := NewWorker()
	var got, want *search.Answer
	var a *dfa.DFA
	ok := w.Budget.Try(maxSteps, func() {
		got = s.Search(w, p)
		if held := w.Budget.Held(); held != 0 {
			t.Fatalf("%d bytes are still held", held)
		}
		want = explicit.Strategy{}.Search(w, p)
		a = explicit.New(w).Build(p.Formula, search.Identity(len(p.Formula.Args)))
	})
	if !ok || got == nil {
		return false
	}
	if got.Satisfiable != want.Satisfiable {
		t.Fatalf("got %+v, want %+v", got, want)
	}
	if !got.Satisfiable {
		return true
	}
	word, least := encode(w.Budget, p.Formula, got.Model), encode(w.Budget, p.Formula, want.Model)
	if !accepts(a, word) || p.Shortest && max(len(word), 1) > max(len(least), 1) {
		t.Fatalf("got the model %+v; a shortest is %+v", got.Model, want.Model)
	}
	return true
}

// encode returns the word of a model of f.
func encode(b *budget.Budget, f core.Formula, model []search.Value) (word dfa.Word) {
	for track, value := range model {
		ones := value.Set.Elements()
		switch sort := f.Args[track].Sort(); {
		case sort == core.SortNumber:
			ones = []int{int(value.N)}
		case sort == core.SortBool && value.N == 1:
			ones = []int{0}
		}
		for _, position := range ones {
			for len(word) <= position {
				word = budget.Append(b, word, nil)
			}
			word[position] = append(word[position], track)
		}
	}
	return word
}

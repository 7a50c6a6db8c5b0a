package lower

// Machine words reach the circuit in one of two ways. A question about words and Booleans
// alone is simplified as a whole, and its bits are plain variables. Among other formulas,
// each atom becomes gates on the memberships 0 ∈ S, 1 ∈ S, … of its variables, so anything
// else may read those sets too.

import (
	"github.com/selkie-solver/selkie/internal/expr"
	"github.com/selkie-solver/selkie/internal/sat"
	"github.com/selkie-solver/selkie/internal/search"
	"github.com/selkie-solver/selkie/internal/smt"
	"github.com/selkie-solver/selkie/internal/smt/words"
	"github.com/selkie-solver/selkie/internal/word"
	"github.com/selkie-solver/selkie/internal/wordexpr"
)

// Words makes p the one requirement of the empty solver s, within [smt.Solver.Work]. Right
// after a search has found a model, values returns those of vars.
func Words(s *smt.Solver, p *wordexpr.Problem, vars []*expr.Node) (r *smt.Requirement, values func() []search.Value) {
	reduced := words.Reduce(p.Terms, p.Formula)
	circuit := s.UseWords(p.Terms)
	r = s.NewRequirement(true)
	for _, fact := range reduced.Facts {
		s.Require(r, s.WordFormula(fact))
	}
	return r, func() []search.Value {
		model := reduced.Model(circuit)
		values := make([]search.Value, len(vars))
		for i, v := range vars {
			t, occurs := p.Vars[v]
			switch {
			case !occurs:
			case v.Sort() == expr.SortBool:
				values[i].N = model.Of(t).Int64()
			default:
				for _, run := range (wordexpr.Type{Width: p.Terms.Width(t)}).Set(model.Of(t)) {
					values[i].Set = append(values[i].Set, search.Run(run))
				}
			}
		}
		return values
	}
}

// wordLeaves are the leaves of words among other formulas.
type wordLeaves struct {
	gates      *Gates
	circuit    *words.Circuit
	translator *wordexpr.Translator
}

// wordFormula returns the literal of an atom on words, or of a quantifier or a call whose
// variables only such atoms read.
func (g *Gates) wordFormula(f *expr.Node) (l sat.Lit, ok bool) {
	if !g.hasWords(f) {
		return 0, false
	}
	if g.words == nil {
		terms := word.NewStore(g.Budget())
		g.words = &wordLeaves{gates: g, circuit: g.UseWords(terms)}
		g.words.translator = wordexpr.NewTranslator(terms, g.words)
	}
	t, ok := g.words.translator.Formula(f)
	if !ok {
		return 0, false
	}
	g.interpreted = true
	return g.WordFormula(t), true
}

// hasWords reports whether f is an atom on words, or binds no number and has one.
func (g *Gates) hasWords(f *expr.Node) bool {
	if f.Op == expr.Recognizes {
		return wordexpr.IsAtom(f)
	}
	for _, v := range f.Bound {
		if v.Sort() == expr.SortNumber {
			return false
		}
	}
	return hasAtom(g.Budget(), f, wordexpr.IsAtom)
}

// Formula implements [wordexpr.Leaves].
func (w *wordLeaves) Formula(f *expr.Node) (word.Term, bool) {
	return w.circuit.Input(w.pinned(f)), true
}

// Set implements [wordexpr.Leaves].
func (w *wordLeaves) Set(s *expr.Node, width int) (word.Term, bool) {
	bits := make([]sat.Lit, width)
	for i := range bits {
		bits[i] = w.pinned(expr.New(expr.In, 0, expr.New(expr.Const, i), s))
	}
	return w.circuit.Input(bits...), true
}

func (w *wordLeaves) pinned(f *expr.Node) sat.Lit {
	l := w.gates.Formula(f, smt.Both)
	w.gates.Pin(l)
	return l
}

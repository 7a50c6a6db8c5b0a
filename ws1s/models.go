package ws1s

import (
	"context"
	"iter"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/dfa"
	"github.com/selkie-solver/selkie/internal/expr"
	"github.com/selkie-solver/selkie/internal/plan"
	"github.com/selkie-solver/selkie/internal/search"
)

// Models yields every model of f once, in the order of their largest numbers.
// There may be infinitely many. An error is yielded with a nil model, and ends the
// sequence.
//
// It builds the automaton of f, as [Compile] does, unless f has large constants or
// products of wide words. It then asks a few questions for each model.
//
// A string or an array has many encodings, and each is a model. To get each value once,
// add its Canonical or ZeroFrom formula to f. A number, such as a word, needs none.
func Models(ctx context.Context, f Formula, opts ...Option) iter.Seq2[*Model, error] {
	return func(yield func(*Model, error) bool) {
		f := f // each use of the sequence starts from the same formula
		var far bool
		err := survey(ctx, f, opts, func(b *budget.Budget) {
			f = withCanonicalNumbers(b, f)
			far = countsFar(b, f)
		})
		switch {
		case err != nil:
		case !far:
			_, err = NewSolver(opts...).run(ctx, func(s *session) { s.modelWords(f).list(s.b, yield) })
		default:
			err = listByQuestions(ctx, f, opts, yield)
		}
		if err != nil {
			yield(nil, err)
		}
	}
}

// withCanonicalNumbers returns f with one assignment for each value of its free numbers.
// It stops the call if the formula of an encoding is malformed.
func withCanonicalNumbers(b *budget.Budget, f Formula) Formula {
	conjuncts := []Formula{f}
	for _, w := range wholesOf(varsOf(expr.FreeVars(b, nodeOf(f)))) {
		if e, ok := w.Encoding.(NumberEncoding); ok {
			conjuncts = append(conjuncts, e.Canonical())
		}
	}
	if len(conjuncts) > 1 {
		f = And(conjuncts...)
	}
	if err := Validate(f); err != nil {
		budget.Stop(err)
	}
	return f
}

// modelWords has one word for each model of a formula. The word is one letter longer
// than the model's size, which is its largest number plus 1, or 0 if it has none.
type modelWords struct {
	automaton *dfa.DFA
	kinds     []dfa.Kind // by track
	formula   *node
	free      Vars
	track     map[*node]int
}

func (s *session) modelWords(f Formula) *modelWords {
	g, free := s.lower(f)
	end, last := NewNat("end"), NewNat("last")
	used := mentions(free, last)
	bounded, _ := s.lower(And(
		ForAll(last, Implies(used, Less(last, end))),
		Or(Eq(end, Const(0)), Exists(last, And(Eq(Plus(last, 1), end), used)))))
	g = s.And(g, bounded)
	vars, names := s.tracks(g, append(free[:len(free):len(free)], end))
	track := make(map[*node]int, len(vars))
	for i, v := range vars {
		track[v.expr()] = i
	}
	a := dfa.Product(s.b, dfa.And, s.Compile(g, names), dfa.EndsAt(s.b, track[end.expr()]))
	s.b.Alloc(a.Size())
	return &modelWords{a, search.Kinds(names), nodeOf(f), free, track}
}

// modelWordsWithin returns nil if that takes more steps. It stops the call if it asks
// for more memory than those steps could fill, as the table of a large constant does.
func (s *session) modelWordsWithin(f Formula, steps int64) (words *modelWords) {
	const bytesPerStep = 64
	limit := s.b.Memory()
	s.b.SetMemory(min(limit, s.b.InUse()+bytesPerStep*steps))
	s.b.Try(steps, func() { words = s.modelWords(f) })
	s.b.SetMemory(limit)
	return words
}

// mentions returns the formula "n is the value of one of vars, or an element of it".
func mentions(vars Vars, n Nat) Formula {
	var cases []Formula
	for _, v := range vars {
		switch v := v.(type) {
		case *NatVar:
			cases = append(cases, Eq(n, v))
		case *SetVar:
			cases = append(cases, In(n, v))
		}
	}
	return Or(cases...)
}

func (w *modelWords) list(b *budget.Budget, yield func(*Model, error) bool) {
	for ones := range dfa.Encodings(b, w.automaton, w.kinds) {
		if !yield(w.model(b, ones), nil) {
			return
		}
		b.Poll()
	}
}

// model returns the model whose word has the given 1s, once it has passed the check.
func (w *modelWords) model(b *budget.Budget, ones []dfa.One) *Model {
	values := search.DecodeOnes(b, ones, w.kinds)
	m := newModel(w.free, func(i int) search.Value { return values[w.track[w.free[i].expr()]] })
	(&plan.Model{Values: m.values}).Check(b, w.formula)
	return m
}

// largestNumber returns the largest number of m, alone or in a set, or -1 if it has none.
func (m *Model) largestNumber() int {
	largest := -1
	for _, v := range m.Vars() {
		switch v := v.(type) {
		case *NatVar:
			largest = max(largest, m.Nat(v))
		case *SetVar:
			largest = max(largest, int(m.runs(v).Max()))
		}
	}
	return largest
}

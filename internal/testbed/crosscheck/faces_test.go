package crosscheck

// A mix must mean the same to every function that takes a formula.

import (
	"context"
	"math/rand/v2"
	"testing"

	"github.com/selkie-solver/selkie/ws1s"
	"github.com/selkie-solver/selkie/ws1s/mona"
)

func TestValuesOfMixedTerms(t *testing.T) {
	forMixes(t, 100, func(_ context.Context, m *mix) {
		if len(m.world.layout[0])+len(m.world.layout[1]) > 2 {
			m.t.Skip("terms are about the aliases")
		}
		at := m.point()
		model := m.modelOf(at)
		for _, x := range m.drawer.integers {
			if got := x.in(m.world).Value(model); got == nil || got.Int64() != x.at(at) {
				m.t.Fatalf("%v is %v in %v; want %d", x.in(m.world), got, model, x.at(at))
			}
		}
		for _, x := range m.drawer.words {
			if got := x.in(m.world).Value(model); got == nil || got.Int64() != int64(x.at(at)) {
				m.t.Fatalf("%v is %v in %v; want %d", x.in(m.world), got, model, x.at(at))
			}
		}
	})
}

func TestModelsOfMixes(t *testing.T) {
	forMixes(t, 30, func(ctx context.Context, m *mix) {
		if !m.world.bounded(0) || !m.world.bounded(1) || m.world.hasStrings() {
			m.t.Skip("a point has many models")
		}
		seen := map[point]bool{}
		for model, err := range ws1s.Models(ctx, ws1s.And(m.whole, ws1s.Iff(m.p, m.p)), m.opts...) {
			m.must(err)
			at := m.checkModel(model)
			if seen[at] {
				m.t.Fatalf("got %v twice", model)
			}
			seen[at] = true
		}
		if len(seen) != len(m.models) {
			m.t.Fatalf("got %d models, want %d", len(seen), len(m.models))
		}
	})
}

func TestSamplesOfMixes(t *testing.T) {
	forMixes(t, 30, func(ctx context.Context, m *mix) {
		const wanted = 4
		got := 0
		for model, err := range ws1s.Sample(ctx, m.whole, rand.New(rand.NewPCG(1, 2)), m.opts...) {
			m.must(err)
			m.checkModel(model)
			got++
			if got == wanted {
				break
			}
		}
		if got != wanted*min(len(m.models), 1) {
			m.t.Fatalf("got %d samples of %d models", got, len(m.models))
		}
	})
}

func TestMixesInMonasLanguage(t *testing.T) {
	forMixes(t, 5, func(ctx context.Context, m *mix) {
		text, err := mona.Format(ctx, m.whole)
		m.must(err)
		p, err := mona.Parse(ctx, "mix", text)
		m.must(err)
		got, err := ws1s.Decide(ctx, ws1s.And(p.Assumptions, p.Formula), m.opts...)
		m.must(err)
		if (got.Verdict == ws1s.Satisfiable) != (len(m.models) > 0) {
			m.t.Fatalf("got %v for\n%s", got.Verdict, text)
		}
	})
}

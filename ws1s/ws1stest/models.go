package ws1stest

import (
	"context"
	"math/bits"
	"sync"

	"pgregory.net/rapid"

	"github.com/selkie-solver/selkie/internal/choice"
	"github.com/selkie-solver/selkie/ws1s"
)

// A sampler draws a model. It is an alias, to be the result type of the bridge's method.
type sampler = func(choice.Source) (*ws1s.Model, error)

// A bridge has a method of the formulas of package ws1s that their public type hides.
type bridge interface {
	SamplerOf(context.Context, ws1s.Formula) (sampler, error)
}

// Models returns a generator of the models of f. It draws them as [ws1s.Sample] does,
// but like rapid's own generators it prefers small values and edges. A failing model
// shrinks to one with shorter strings, smaller sets and numbers closer to 0, and each
// model on the way satisfies f.
//
// The first draw does the work on f, so make the generator outside the property. A draw
// fails the test if f has no model, or if a question has an error.
func Models(f ws1s.Formula) *rapid.Generator[*ws1s.Model] {
	prepare := sync.OnceValues(func() (sampler, error) {
		return ws1s.True().(bridge).SamplerOf(context.Background(), f)
	})
	return rapid.Custom(func(t *rapid.T) (m *ws1s.Model) {
		rapid.Bool().Draw(t, "") // rapid refuses a generator that draws nothing
		draw, err := prepare()
		if draw != nil {
			m, err = draw(source{t})
		}
		switch {
		case err != nil:
			t.Fatalf("no model can be drawn: %v\nformula: %v", err, f)
		case m == nil:
			t.Fatalf("no model can be drawn: the formula is unsatisfiable\nformula: %v", f)
		}
		return m
	})
}

// A source takes its choices from rapid, which shrinks each toward 0. A size is one
// choice and each letter another, so rapid can also drop a letter and lower the size.
type source struct{ t *rapid.T }

func (s source) Below(n int) int { return rapid.IntRange(0, n-1).Draw(s.t, "") }
func (s source) Small(n int) int { return s.Below(n) }

// Fraction reverses the bits, since most of rapid's numbers are small. They become
// 0, 1/2, 1/4, 3/4 and so on.
func (s source) Fraction() uint64 { return bits.Reverse64(rapid.Uint64().Draw(s.t, "")) }

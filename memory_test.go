package selkie_test

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/selkie-solver/selkie/automata"
	"github.com/selkie-solver/selkie/mtbdd"
	"github.com/selkie-solver/selkie/term"
	"github.com/selkie-solver/selkie/ws1s"
	"github.com/selkie-solver/selkie/ws1s/mona"
)

func errorOf[T any](_ T, err error) error { return err }

func discard(string, []byte) error { return nil }

func TestOneMemoryLimitHoldsInEveryPackage(t *testing.T) {
	t.Parallel()
	const tight, ample = 1 << 10, 1 << 28
	text := []byte(`var2 S, T; export("a", 200 in S & S sub T);`)
	p, err := mona.Parse(t.Context(), "a", text)
	if err != nil {
		t.Fatal(err)
	}
	a, err := automata.Const(t.Context(), 0, 200)
	if err != nil {
		t.Fatal(err)
	}
	var flags []ws1s.Formula
	for i := range 100 {
		flags = append(flags, ws1s.NewBool(fmt.Sprint("b", i)))
	}
	f := ws1s.And(p.Formula, ws1s.Or(flags...))

	// A call without an option of its own takes the second limit from a context too.
	inner := mtbdd.WithMemoryLimit
	for name, call := range map[string]func(ctx context.Context, bytes int64) error{
		"automata.Const": func(ctx context.Context, n int64) error { return errorOf(automata.Const(inner(ctx, n), 0, 200)) },
		"term.Witness": func(ctx context.Context, n int64) error {
			_, _, err := new(term.Store).Automaton(a).Witness(inner(ctx, n))
			return err
		},
		"ws1s.FreeVars": func(ctx context.Context, n int64) error { return errorOf(ws1s.FreeVars(inner(ctx, n), f)) },
		"ws1s.Compile": func(ctx context.Context, n int64) error {
			return errorOf(ws1s.Compile(ctx, f, ws1s.WithMemoryLimit(n)))
		},
		"ws1s.Decide": func(ctx context.Context, n int64) error { return errorOf(ws1s.Decide(ctx, f, ws1s.WithMemoryLimit(n))) },
		"mona.Parse": func(ctx context.Context, n int64) error {
			return errorOf(mona.Parse(ctx, "a", text, mona.WithMemoryLimit(n)))
		},
		"mona.Format": func(ctx context.Context, n int64) error { return errorOf(mona.Format(inner(ctx, n), f)) },
		"mona.Export": func(ctx context.Context, n int64) error { return p.Export(ctx, discard, ws1s.WithMemoryLimit(n)) },
	} {
		for _, limits := range [][2]int64{{tight, ample}, {ample, tight}, {ample, ample}} {
			var want error
			if min(limits[0], limits[1]) == tight {
				want = ws1s.ErrMemoryLimit
			}
			if err := call(automata.WithMemoryLimit(t.Context(), limits[0]), limits[1]); !errors.Is(err, want) {
				t.Errorf("%s under the limits %v: got %v, want %v", name, limits, err, want)
			}
		}
	}
}

// The automaton of these equations is tiny while the sets of each are neighbours,
// and exponential in the declared order, which an export restores.
func TestMemoryLimitHoldsWhileExportIsWritten(t *testing.T) {
	t.Parallel()
	var left, right, equations []string
	for i := range 16 {
		left, right = append(left, fmt.Sprint("A", i)), append(right, fmt.Sprint("B", i))
		equations = append(equations, fmt.Sprintf("A%d = B%d", i, i))
	}
	text := fmt.Sprintf(`var2 %s; export("a", %s);`, strings.Join(append(left, right...), ", "), strings.Join(equations, " & "))
	p, err := mona.Parse(t.Context(), "a", []byte(text))
	if err != nil {
		t.Fatal(err)
	}
	limit := ws1s.WithMemoryLimit(1 << 20)
	if _, err := ws1s.Compile(t.Context(), p.Formula, limit); err != nil {
		t.Fatal(err)
	}
	if err := p.Export(t.Context(), discard, limit); !errors.Is(err, ws1s.ErrMemoryLimit) {
		t.Errorf("got %v, want ErrMemoryLimit", err)
	}
}

package mona_test

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/testbed/oracle"
	"github.com/selkie-solver/selkie/ws1s"
	"github.com/selkie-solver/selkie/ws1s/mona"
)

// series joins n texts, in which "<i>" is the index and "<j>" the next one.
func series(n int, text string) string {
	var all strings.Builder
	for i := range n {
		all.WriteString(strings.ReplaceAll(strings.ReplaceAll(text, "<i>", fmt.Sprint(i)), "<j>", fmt.Sprint(i+1)))
	}
	return all.String()
}

// shapes lists programs of any size n.
var shapes = map[string]func(n int) string{
	"parentheses": func(n int) string { return strings.Repeat("(", n) + "true" + strings.Repeat(")", n) + ";" },
	"negations":   func(n int) string { return strings.Repeat("~", n) + "true;" },
	"implications": func(n int) string {
		return "var0 b; " + strings.Repeat("b => ", n) + "b;"
	},
	"constants": func(n int) string {
		return "const c = " + strings.Repeat("-(", n/2) + "1" + strings.Repeat(")", n/2) + ";"
	},
	"offsets":   func(n int) string { return "var1 x; x" + strings.Repeat(" + 1", n) + " = x;" },
	"conjuncts": func(n int) string { return "var1 x; " + series(n, "x ~= <i> & ") + "true;" },
	"elements":  func(n int) string { return "{} = {" + series(n, "<i>, <i>,...,<j>, ") + "0};" },
	"globals":   func(n int) string { return "m2l-str; var1 x0; " + series(n, "var1 x<j> where x<j> > x<i>; ") },
	"quantifiers": func(n int) string {
		return "m2l-str; var1 x0; " + series(n, "all1 x<j> where x<j> > x<i>: x<j> = x0 | ") + "true;"
	},
	"one quantifier": func(n int) string {
		return "ex1 x0" + series(n, ", x<j> where x<j> > x<i>") + fmt.Sprintf(": x%d = 0;", n)
	},
	"predicates": func(n int) string {
		return "m2l-str; var1 g; pred f0(var1 a) = true; " +
			series(n, "pred f<j>(var1 a) = restrict(g > <i>) & f<i>(a) & f<i>(a + 1); ") + fmt.Sprintf("f%d(g);", n)
	},
	"macros": func(n int) string {
		return "macro f0(var1 a) = restrict(a > 0); " + series(n, "macro f<j>(var1 a) = f<i>(a) & f<i>(a + 1); ") + fmt.Sprintf("f%d(0);", n)
	},
	"arguments": func(n int) string {
		return "pred f(var0 b) = restrict(b); " + strings.Repeat("f(", n) + "true" + strings.Repeat(")", n) + ";"
	},
	"goals": func(n int) string { return "var1 x; " + series(n, "assert x ~= <i>; verify x > <i>; ") },
	"prefixes": func(n int) string {
		return "var2 S; " + strings.Repeat("prefix(", n/4) + "S = {}" + strings.Repeat(")", n/4) + ";"
	},
}

// TestLinear counts the steps and the memory that reading takes at two sizes.
func TestLinear(t *testing.T) {
	t.Parallel()
	for name, shape := range shapes {
		cost := func(n int) (steps, bytes int64) {
			b := budget.Of(t.Context())
			if _, err := mona.ParseWithin(b, nil, name, []byte(shape(n))); err != nil {
				t.Fatalf("%.300v", err)
			}
			return b.Steps(), b.Peak()
		}
		n := oracle.Size(10_000)
		smallSteps, smallBytes := cost(n / 5)
		if steps, bytes := cost(n); steps > 7*smallSteps || bytes > 10*smallBytes+4<<20 {
			t.Errorf("%s: at five times the size, %d steps become %d, and %d bytes %d", name, smallSteps, steps, smallBytes, bytes)
		}
	}
}

// endless is a file system in which every file includes another, as through a link.
type endless struct{}

func (endless) Open(string) (fs.File, error) { return files("a", `include "a/a";`).Open("a") }

func TestLimits(t *testing.T) {
	t.Parallel()
	if !oracle.Long() {
		t.Skip("the limits are far away")
	}
	doubling := fstest.MapFS{"f30": {}}
	for i := range 30 {
		doubling[fmt.Sprint("f", i)] = &fstest.MapFile{Data: fmt.Appendf(nil, `include "f%d"; include "f%[1]d";`, i+1)}
	}
	huge := make([]byte, mona.MaxSize+1)
	if _, err := mona.Parse(t.Context(), "big", huge); err == nil || !strings.Contains(err.Error(), "256 MiB") {
		t.Errorf("got %v", err)
	}
	const params = "a, b, c, d, e, f, g, h, i, j, k, l"
	for _, c := range []struct {
		text, message string
		fsys          fs.FS
	}{
		{shapes["parentheses"](mona.MaxNesting + 1), "nested beyond the limit of 250000", nil},
		{shapes["offsets"](ws1s.MaxDepth + 1), "nested beyond the limit of 1000000", nil},
		{strings.Repeat("x", 1<<17), "this word is beyond the limit", nil},
		{`include "a";`, "beyond the limit of 256 MiB", fstest.MapFS{"a": {Data: huge}}},
		{`include "f0";`, "beyond the limit of 100000 includes", doubling},
		{`include "a";`, "do they form a cycle?", endless{}},
		{"pred f0 = prefix(true); " + series(40, "pred f<j> = f<i> & f<i>; ") + "f40;", "written out in full", nil},
		{
			"m2l-str; pred f0(var1 " + params + ") = true; " +
				series(200, "pred f<j>(var1 "+params+") = f<i>("+params[3:]+", a) & f<i>(b, a"+params[4:]+"); ") + "f200(0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0);",
			"once for each order of their arguments", nil,
		},
	} {
		_, err := mona.Parse(t.Context(), "big", []byte(c.text), mona.WithFS(c.fsys))
		if e := (*mona.Error)(nil); !errors.As(err, &e) || !strings.Contains(e.Message, c.message) {
			t.Errorf("%.40q: got %.300v, want %s", c.text, err, c.message)
		}
	}
	parse(t, shapes["parentheses"](mona.MaxNesting))
	parse(t, shapes["quantifiers"](100_000))
}

func TestMemoryLimit(t *testing.T) {
	t.Parallel()
	text := []byte(shapes["conjuncts"](5000))
	if _, err := mona.Parse(t.Context(), "a", text, mona.WithMemoryLimit(1<<20)); !errors.Is(err, ws1s.ErrMemoryLimit) {
		t.Errorf("got %v, want ErrMemoryLimit", err)
	}
	parse(t, string(text), mona.WithMemoryLimit(1<<24))
}

// TestStops ends each kind of call at every step of its work.
func TestStops(t *testing.T) {
	t.Parallel()
	fsys := exportedLibrary(t)
	fsys["a.mona"] = &fstest.MapFile{Data: []byte(`m2l-str; var1 x; var2 S; pred f(var1 a) = import("early.dfa", a -> a, b -> S); export("a", f(x + 1));`)}
	p, err := mona.Load(t.Context(), fsys, "a.mona")
	if err != nil {
		t.Fatal(err)
	}
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	limited := func(ctx context.Context, steps int64) *budget.Budget {
		b := budget.Of(ctx)
		b.LimitSteps(steps)
		return b
	}
	for name, call := range map[string]func(ctx context.Context, steps int64) error{
		"Parse": func(ctx context.Context, steps int64) error {
			_, err := mona.ParseWithin(limited(ctx, steps), fsys, "a.mona", fsys["a.mona"].Data)
			return err
		},
		"Format": func(ctx context.Context, steps int64) error {
			_, err := mona.FormatWithin(limited(ctx, steps), p.Formula)
			return err
		},
		"Decide": func(ctx context.Context, steps int64) error {
			_, err := p.Decide(ctx, ws1s.WithStepLimit(steps))
			return err
		},
		"Export": func(ctx context.Context, steps int64) error {
			return p.Export(ctx, func(string, []byte) error { return nil }, ws1s.WithStepLimit(steps))
		},
	} {
		if err := call(cancelled, budget.Unlimited); !errors.Is(err, context.Canceled) {
			t.Errorf("%s: got %v, want Canceled", name, err)
		}
		for steps := int64(1); ; steps += 1 + steps/16 {
			if err := call(t.Context(), steps); err == nil && steps > 1 {
				break
			} else if !errors.Is(err, budget.ErrSteps) {
				t.Fatalf("%s, within %d steps: got %v", name, steps, err)
			}
		}
	}
}

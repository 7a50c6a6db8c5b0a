package ws1s_test

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/selkie-solver/selkie/internal/testbed/oracle"
	"github.com/selkie-solver/selkie/ws1s"
	"github.com/selkie-solver/selkie/ws1s/array"
	"github.com/selkie-solver/selkie/ws1s/bitvec"
	"github.com/selkie-solver/selkie/ws1s/linear"
)

// samples returns the first n samples of f.
func samples(t testing.TB, f ws1s.Formula, n int, opts ...ws1s.Option) (models []*ws1s.Model) {
	t.Helper()
	for m, err := range ws1s.Sample(t.Context(), f, rand.New(rand.NewPCG(oracle.Seed(t), 0)), opts...) {
		if err != nil {
			t.Fatal(err)
		}
		models = append(models, m)
		if len(models) == n {
			break
		}
	}
	return models
}

func countBy[K comparable](models []*ws1s.Model, key func(*ws1s.Model) K) map[K]int {
	counts := map[K]int{}
	for _, m := range models {
		counts[key(m)]++
	}
	return counts
}

func within(x ws1s.Nat, least, greatest int) ws1s.Formula {
	return ws1s.And(ws1s.LessEq(ws1s.Const(least), x), ws1s.LessEq(x, ws1s.Const(greatest)))
}

// largestOf returns the largest number in m, or -1.
func largestOf(m *ws1s.Model) int {
	largest := -1
	for _, v := range m.Vars() {
		switch v := v.(type) {
		case *ws1s.NatVar:
			largest = max(largest, m.Nat(v))
		case *ws1s.SetVar:
			for _, last := range m.Runs(v) {
				largest = max(largest, last)
			}
		}
	}
	return largest
}

func TestSamplesOfOneSizeAreUniform(t *testing.T) {
	t.Parallel()
	x, y, set, p, q := ws1s.NewNat("x"), ws1s.NewNat("y"), ws1s.NewSet("S"), ws1s.NewBool("p"), ws1s.NewBool("q")
	s := array.NewString("s")
	small := ws1s.Subset(set, ws1s.Range(ws1s.Const(0), ws1s.Const(3)))
	for _, f := range []ws1s.Formula{
		ws1s.And(small, ws1s.Implies(p, ws1s.In(x, set)), within(x, 0, 2), ws1s.Or(q, ws1s.Not(q))),
		ws1s.And(within(x, 0, 3), within(y, 2, 4)),
		ws1s.Or(p, q),
		ws1s.And(s.Matches(`^(a|b[c-h]|cc?c)[xy]?$`), s.Canonical()),
	} {
		bySize := map[int][]string{}
		for m, err := range ws1s.Models(t.Context(), f) {
			if err != nil {
				t.Fatal(err)
			}
			bySize[largestOf(m)] = append(bySize[largestOf(m)], fmt.Sprint(m))
		}
		drawn := samples(t, f, 3000)
		counts, sizes := countBy(drawn, (*ws1s.Model).String), countBy(drawn, largestOf)
		for size, models := range bySize {
			expected := float64(sizes[size]) / float64(len(models))
			for _, m := range models {
				if got := float64(counts[m]); got == 0 || math.Abs(got-expected) > 5*math.Sqrt(expected) {
					t.Errorf("%v: %s is drawn %v times, want about %.0f", f, m, got, expected)
				}
				delete(counts, m)
			}
		}
		if len(counts) > 0 {
			t.Errorf("%v: these are no models: %v", f, counts)
		}
	}
}

// Questions find the large sizes, and must not skew the small ones.
func TestSamplesOfEndlessSizesAreUniform(t *testing.T) {
	t.Parallel()
	x, set := ws1s.NewNat("x"), ws1s.NewSet("S")
	f := ws1s.Subset(set, ws1s.Range(ws1s.Const(0), x))
	members, places := 0, 0
	for _, m := range samples(t, f, 300) {
		if m.Nat(x) < 100 {
			members += m.Len(set)
			places += m.Nat(x) + 1
		}
	}
	if deviation := math.Abs(float64(2*members - places)); deviation > 4*math.Sqrt(float64(places)) {
		t.Errorf("%d of %d possible members are drawn, want half", members, places)
	}
}

// The numbers of words pass the range of a float64, and a letter has more than 64 bits.
func TestSamplesOfWideAndLongWordsAreUniform(t *testing.T) {
	t.Parallel()
	sets := make([]*ws1s.SetVar, 100)
	var conjuncts []ws1s.Formula
	for i := range sets {
		sets[i] = ws1s.NewSet("S")
		conjuncts = append(conjuncts, ws1s.Subset(sets[i], ws1s.Range(ws1s.Const(0), ws1s.Const(19))))
	}
	drawn := samples(t, ws1s.And(append(conjuncts, ws1s.In(ws1s.Const(19), sets[0]))...), 200)
	for i, s := range sets {
		if n := countBy(drawn, func(m *ws1s.Model) bool { return m.Contains(s, 3) })[true]; n < 65 || n > 135 {
			t.Errorf("set %d has 3 in %d of 200 samples", i, n)
		}
	}
}

func TestSamplesAreVariedModels(t *testing.T) {
	t.Parallel()
	x, y, set := ws1s.NewNat("x"), ws1s.NewNat("y"), ws1s.NewSet("S")
	i, j, k := linear.NewInt("i"), linear.NewInt("j"), linear.Const[int64]
	w, s, u, a := bitvec.New("w", bitvec.Int(32)), array.NewString("s"), array.NewString("u"), array.New("a", 5)
	const billion = 1_000_000_000
	for _, c := range []struct {
		f       ws1s.Formula
		classes int
		class   func(m *ws1s.Model) int // each from 0 to classes-1 must be drawn
	}{
		{within(x, billion, 2*billion-1), 4, func(m *ws1s.Model) int { return (m.Nat(x) - billion) / (billion / 4) }},
		{within(x, 0, 4999), 5, func(m *ws1s.Model) int { return m.Nat(x) / 1000 }},
		{ws1s.Less(ws1s.Const(5), x), 2, func(m *ws1s.Model) int { return min(m.Nat(x)>>20, 1) }},
		{ws1s.And(within(x, billion, 2*billion), ws1s.Less(x, y), ws1s.Less(y, ws1s.Plus(x, 4))), 3, func(m *ws1s.Model) int { return m.Nat(y) - m.Nat(x) - 1 }},
		{ws1s.And(within(x, billion, 2*billion), ws1s.In(x, set)), 4, func(m *ws1s.Model) int { return min(m.Len(set), 12) / 4 }},
		{ws1s.And(within(x, billion, 2*billion), ws1s.Not(a.Is(x, 0))), 4, func(m *ws1s.Model) int { return cellAt(t, a, m.Nat(x), m) - 1 }},
		{linear.Eq(linear.Sum(i, linear.Times(3, j)), k(100)), 3, func(m *ws1s.Model) int { return min(i.Value(m).BitLen()/20, 2) }},
		{ws1s.And(linear.Less(k(-5*billion), i), linear.Less(i, k(5*billion))), 2, func(m *ws1s.Model) int { return max(i.Value(m).Sign(), 0) }},
		{ws1s.And(w.Bit(1), within(y, 0, 99), ws1s.Define("below", x, ws1s.Less(x, y)).Call(x)), 2, func(m *ws1s.Model) int { return m.Nat(y) / 50 }},
		{ws1s.And(within(s.Len(), 3, 9), s.Bytes().Is(ws1s.Const(2), 'a')), 2, func(m *ws1s.Model) int { return m.Nat(s.Len()) % 2 }},
		{w.Bit(0), 2, func(m *ws1s.Model) int { return max(w.Value(m).Sign(), 0) }},
		{within(s.Len(), 2, 3), 4, func(m *ws1s.Model) int { return int(s.Value(m)[1] >> 6) }},
		{ws1s.And(s.Matches(`^[a-z]+$`), u.Matches(`^[0-9]+$`)), 3, func(m *ws1s.Model) int { return 1 + max(-1, min(1, (m.Nat(s.Len())-m.Nat(u.Len()))/8)) }},
		{s.Matches(`^[xy]*x[xy]{24}$`), 2, func(m *ws1s.Model) int { return min(strings.Count(s.Value(m), "y"), 1) }},
		{ws1s.And(s.Matches(`^[a-z]*$`), ws1s.Not(s.Bytes().Is(s.Len(), 0))), 2, func(m *ws1s.Model) int { return min(m.Nat(s.Len())/2, 1) }},
	} {
		drawn := samples(t, c.f, 60)
		for _, m := range drawn {
			if holds, err := ws1s.Eval(t.Context(), c.f, m); !holds {
				t.Fatalf("%v is false in %v: %v", c.f, m, err)
			}
		}
		if classes := countBy(drawn, c.class); len(classes) != c.classes {
			t.Errorf("%v: the classes are %v, want all %d", c.f, classes, c.classes)
		}
		if n := len(countBy(drawn, (*ws1s.Model).String)); n < len(drawn)/2 {
			t.Errorf("%v: only %d of %d samples differ", c.f, n, len(drawn))
		}
		if again := samples(t, c.f, 10, ws1s.WithCores(1)); fmt.Sprint(again) != fmt.Sprint(drawn[:10]) {
			t.Errorf("%v: one seed gives\n%v and\n%v", c.f, drawn[:10], again)
		}
	}
}

func cellAt(t *testing.T, a *array.Array, i int, m *ws1s.Model) (value int) {
	for ; ; value++ {
		if holds, err := ws1s.Eval(t.Context(), a.Is(ws1s.Const(i), value), m); holds || err != nil {
			return value
		}
	}
}

func TestSampleEndsWithoutModelsAndAtErrors(t *testing.T) {
	t.Parallel()
	x := ws1s.NewNat("x")
	if drawn := samples(t, ws1s.Less(x, x), 1); len(drawn) > 0 {
		t.Errorf("x < x has the model %v", drawn[0])
	}
	if drawn := samples(t, ws1s.True(), 2); len(drawn) != 2 {
		t.Errorf("true has %d samples", len(drawn))
	}
	for _, f := range []ws1s.Formula{nil, within(x, 0, 9), within(x, 0, 1e9)} {
		ctx, cancel := context.WithCancel(t.Context())
		var errs []error
		for _, err := range ws1s.Sample(ctx, f, rand.New(rand.NewPCG(1, 2))) {
			errs = append(errs, err)
			cancel()
		}
		cancel()
		if last := errs[len(errs)-1]; len(errs) > 2 || !errors.Is(last, context.Canceled) && !errors.Is(last, ws1s.ErrMalformed) {
			t.Errorf("%v: the errors are %v", f, errs)
		}
	}
	for m, err := range ws1s.Sample(t.Context(), ws1s.True(), nil) {
		if m != nil || err == nil {
			t.Fatalf("without a source: %v, %v", m, err)
		}
	}
}

const (
	namePattern    = `^[a-z0-9][a-z0-9.-]{1,61}[a-z0-9]$`
	dotsPattern    = `\.\.|\.-|-\.`
	addressPattern = `^\d+\.\d+\.\d+\.\d+$`
)

func validName(s *array.String) ws1s.Formula {
	return ws1s.And(s.Matches(namePattern), ws1s.Not(s.Matches(dotsPattern)), ws1s.Not(s.Matches(addressPattern)))
}

func TestSampledNamesAgreeWithRegexp(t *testing.T) {
	t.Parallel()
	s := array.NewString("s")
	name, other := regexp.MustCompile(namePattern), regexp.MustCompile(dotsPattern+"|"+addressPattern)
	drawn := samples(t, validName(s), 500)
	for _, m := range drawn {
		if text := s.Value(m); !name.MatchString(text) || other.MatchString(text) {
			t.Errorf("%q is no name", text)
		}
	}
	if lengths := countBy(drawn, func(m *ws1s.Model) int { return m.Nat(s.Len()) }); len(lengths) < 55 {
		t.Errorf("the lengths are only %v", lengths)
	}
}

func BenchmarkThousandNames(b *testing.B) {
	for b.Loop() {
		samples(b, validName(array.NewString("s")), 1000)
	}
}

// listed returns up to n models of f as texts, and checks their order.
func listed(t *testing.T, f ws1s.Formula, n int, text func(*ws1s.Model) string, opts ...ws1s.Option) (texts []string) {
	t.Helper()
	largest := -1
	for m, err := range ws1s.Models(t.Context(), f, opts...) {
		if err != nil {
			t.Fatal(err)
		}
		if max(largestOf(m), 0) < largest {
			t.Errorf("%v: %v comes after a model with %d", f, m, largest)
		}
		largest = largestOf(m)
		texts = append(texts, text(m))
		if len(texts) == n {
			break
		}
	}
	return texts
}

func TestModelsWithLargeConstants(t *testing.T) {
	t.Parallel()
	x, y, set, p := ws1s.NewNat("x"), ws1s.NewNat("y"), ws1s.NewSet("S"), ws1s.NewBool("p")
	const first = 167772160
	got := listed(t, within(x, first, first+3), 5, (*ws1s.Model).String, ws1s.WithStepLimit(1e5))
	if want := "x = 167772160 x = 167772161 x = 167772162 x = 167772163"; strings.Join(got, " ") != want {
		t.Errorf("got %v", got)
	}

	// The automaton lists the same models for a small constant.
	shifted := func(by int) []string {
		inside := ws1s.Subset(set, ws1s.Range(ws1s.Const(by), ws1s.Const(by+3)))
		f := ws1s.And(within(x, by, by+3), within(y, by, by+2), inside, ws1s.Iff(ws1s.In(x, set), ws1s.Or(p, ws1s.Less(y, x))))
		return slices.Sorted(slices.Values(listed(t, f, 1000, func(m *ws1s.Model) string {
			elements := m.Set(set)
			for i := range elements {
				elements[i] -= by
			}
			return fmt.Sprint(m.Nat(x)-by, m.Nat(y)-by, m.Bool(p), elements)
		})))
	}
	if got, want := shifted(first), shifted(0); !slices.Equal(got, want) {
		t.Errorf("got %d models, want %d:\n%v\n%v", len(got), len(want), got, want)
	}

	var last error
	for _, last = range ws1s.Models(t.Context(), ws1s.Less(ws1s.Const(first), x), ws1s.WithStepLimit(1e4)) {
	}
	if !errors.Is(last, ws1s.ErrStepLimit) {
		t.Errorf("endless models end with %v", last)
	}
}

func TestModelsChangeToTheAutomatonWithoutAGap(t *testing.T) {
	t.Parallel()
	x, next := ws1s.NewNat("x"), 0
	const n = 3000
	var stats ws1s.Stats
	for m, err := range ws1s.Models(t.Context(), ws1s.And(ws1s.Less(x, ws1s.Const(n)), ws1s.Less(x, ws1s.Const(1e9))), ws1s.WithStats(&stats)) {
		if err != nil || m.Nat(x) != next {
			t.Fatalf("got %v, %v; want x = %d", m, err, next)
		}
		if next == 0 && stats.LargestStates >= n {
			t.Error("the first model waits for the automaton")
		}
		next++
	}
	if next != n || stats.LargestStates < n {
		t.Errorf("%d models, and an automaton of %d states", next, stats.LargestStates)
	}
}

func TestCanonicalModelsHaveEachValueOnce(t *testing.T) {
	t.Parallel()
	s, a, w := array.NewString("s"), array.New("a", 3), bitvec.New("w", bitvec.Int(3))
	for want, f := range map[int]ws1s.Formula{
		1 + 2 + 4: ws1s.And(s.Matches(`^[ab]{0,2}$`), s.Canonical()),
		256:       ws1s.And(within(s.Len(), 1, 1), s.Canonical()),
		3 * 3 * 3: a.ZeroFrom(ws1s.Const(3)),
		4:         ws1s.And(w.Bit(1), w.Canonical()),
	} {
		texts := map[string]int{}
		for _, text := range listed(t, f, 1000, (*ws1s.Model).String) {
			texts[text]++
		}
		if len(texts) != want || slices.Max(slices.Collect(maps.Values(texts))) > 1 {
			t.Errorf("%v has the models %v, want %d", f, texts, want)
		}
	}
}

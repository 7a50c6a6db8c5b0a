package array_test

import (
	"errors"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/selkie-solver/selkie/internal/testbed/oracle"
	"github.com/selkie-solver/selkie/ws1s"
	"github.com/selkie-solver/selkie/ws1s/array"
)

var i, j = ws1s.NewNat("i"), ws1s.NewNat("j")

func newRand(t *testing.T) *rand.Rand { return rand.New(rand.NewPCG(oracle.Seed(t), 0)) }

func cases(n int) int {
	if testing.Short() {
		return n / 10
	}
	return oracle.Cases(n)
}

func wantVerdict(t *testing.T, want ws1s.Verdict, f ws1s.Formula) {
	t.Helper()
	ask := ws1s.Decide
	if want == ws1s.Valid || want == ws1s.Invalid {
		ask = ws1s.Prove
	}
	if res, err := ask(t.Context(), f); res.Verdict != want {
		t.Errorf("%v: got %v, %v, %v, want %v", f, res.Verdict, res.Model, err, want)
	}
}

func TestEveryAssignmentGivesACellOneValue(t *testing.T) {
	t.Parallel()
	for values := 1; values <= 13; values++ {
		a := array.New("a", values)
		var some []ws1s.Formula
		for v := range values {
			wantVerdict(t, ws1s.Satisfiable, a.Is(i, v))
			wantVerdict(t, ws1s.Unsatisfiable, ws1s.And(a.Is(i, v), ws1s.Or(some...)))
			some = append(some, a.Is(i, v))
		}
		wantVerdict(t, ws1s.Valid, ws1s.ForAll(a.Vars(), ws1s.Or(some...)))
	}
}

// The bits of the variables are random, so many spell a number beyond the range.
func TestOperationsAgreeWithSlices(t *testing.T) {
	t.Parallel()
	const n = 4
	r := newRand(t)
	for range cases(100) {
		var m ws1s.Model
		random := func(values int) (*array.Array, []int) {
			a := array.New("a", values)
			for _, v := range a.Vars() {
				m.AssignSet(v.(*ws1s.SetVar), r.Perm(n)[:r.IntN(n)]...)
			}
			return a, a.Values(&m, n)
		}
		values := 1 + r.IntN(11)
		a, as := random(values)
		b, bs := random(1 + r.IntN(values))
		x, y, v := r.IntN(n), r.IntN(n), r.IntN(values)
		m.AssignNat(i, x)
		m.AssignNat(j, y)

		c, cs := a.Store(i, array.Const(v)).Store(j, b.At(i)), slices.Clone(as)
		cs[x] = v
		cs[y] = bs[x]
		if got := c.Values(&m, n); !slices.Equal(got, cs) {
			t.Fatalf("%v after writes at %d and %d: got %v, want %v", as, x, y, got, cs)
		}
		for f, want := range map[ws1s.Formula]bool{
			a.Is(i, as[x]):                      true,
			c.Is(i, v):                          cs[x] == v,
			array.Eq(a.At(i), b.At(j)):          as[x] == bs[y],
			array.Less(b.At(i), a.At(j)):        bs[x] < as[y],
			array.LessEq(c.At(i), b.At(j)):      cs[x] <= bs[y],
			array.Less(a.At(i), array.Const(v)): as[x] < v,
			a.Equal(c):                          slices.Equal(as, cs),
			b.Equal(a):                          slices.Equal(as, bs),
			a.EqualOn(c, i, j):                  x > y || slices.Equal(as[x:y], cs[x:y]),
		} {
			if got, err := ws1s.Eval(t.Context(), f, &m); got != want || err != nil {
				t.Fatalf("%v in %v: got %v, %v", f, &m, got, err)
			}
		}
	}
}

func TestAxiomsOfArrays(t *testing.T) {
	t.Parallel()
	a, b := array.New("a", 5), array.New("b", 5)
	written := a.Store(i, b.At(j))
	wantVerdict(t, ws1s.Valid, array.Eq(written.At(i), b.At(j)))
	wantVerdict(t, ws1s.Valid, ws1s.Or(ws1s.Eq(i, j), array.Eq(written.At(j), a.At(j))))
	wantVerdict(t, ws1s.Valid, ws1s.Iff(a.Equal(b), ws1s.ForAll(i, array.Eq(a.At(i), b.At(i)))))
	wantVerdict(t, ws1s.Invalid, written.Equal(a))
}

func TestValuesAtTheEdges(t *testing.T) {
	t.Parallel()
	a := array.New("a", math.MaxInt)
	var m ws1s.Model
	m.AssignRuns(a.Vars()[1].(*ws1s.SetVar), maps.All(map[int]int{1: math.MaxInt - 1}))
	if got := a.Values(&m, 3); !slices.Equal(got, []int{0, 2, 2}) {
		t.Errorf("got %v", got)
	}
	if got := array.New("b", 3).Store(i, array.Const(2)).Values(nil, 2); !slices.Equal(got, []int{2, 0}) {
		t.Errorf("without a model: got %v", got)
	}
	if a.Values(&m, -1) != nil || a.Values(&m, ws1s.MaxListed+1) != nil || (*array.Array)(nil).Values(&m, 1) != nil || (*array.String)(nil).Value(&m) != "" {
		t.Error("got values where there are none")
	}
}

func TestMisuseNamesTheLine(t *testing.T) {
	t.Parallel()
	a, s := array.New("a", 3), array.NewString("s")
	for want, f := range map[string]ws1s.Formula{
		"array.New: a cell has 0 values":                array.New("a", 0).Is(i, 0),
		"array.Is: the value 3 is outside 0 to 2":       a.Is(i, 3),
		"array.Is: the value -1 is outside":             a.Is(i, -1),
		"array.Is: it is nil":                           array.New("unit", 1).Is(nil, 0),
		"array.Is: the array is nil":                    (*array.Array)(nil).Is(i, 0),
		"array.At: the array is nil":                    array.Less(new(array.Array).At(i), a.At(i)),
		"array.Const: the value -1 is negative":         array.LessEq(a.At(i), array.Const(-1)),
		"array.Eq: the zero Cell":                       array.Eq(a.At(i), array.Cell{}),
		"array.Store: the cell can hold 3":              a.Store(i, array.New("b", 4).At(i)).Equal(a),
		"array.Store: it embeds a nil value":            a.Equal(a.Store(struct{ ws1s.Nat }{}, a.At(i))),
		"array.EqualOn: it is nil":                      a.EqualOn(a, i, nil),
		"array.Equal: the string is nil":                s.Equal(nil),
		"array.Matches: the string is nil":              new(array.String).Matches("a"),
		"array.Matches: escape sequence: `\\1`":         s.Matches(`(a)\1`),
		"array.Matches: unsupported Perl syntax: `(?=`": s.Matches(`a(?=b)`),
		"Const: the constant -1 is negative":            a.Is(ws1s.Const(-1), 0),
		"Exists: bound variable 1 is nil":               ws1s.Exists(array.New("a", -1).Vars(), ws1s.True()),
	} {
		builder, cause, _ := strings.Cut(want, ":")
		_, err := ws1s.Decide(t.Context(), f)
		if !errors.Is(err, ws1s.ErrMalformed) || !strings.Contains(err.Error(), builder+" at array_test.go:") || !strings.Contains(err.Error(), cause) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

package core_test

import (
	"errors"
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/core"
	"github.com/selkie-solver/selkie/internal/testbed/oracle"
)

// A formula whose constants are i·unit + j, for small i and j, is as true for one
// large unit as for another. So it is rewritten with a huge unit, and evaluated by
// trying all numbers with a small one.
const (
	hugeUnit  = 1 << 59
	smallUnit = 16
)

// A scaled formula is one with huge constants, and its meaning with small ones.
type scaled struct {
	core.Formula
	holds func(values []int64) bool // by variable
}

type scaler struct {
	generator
	*core.Builder
	vars []core.Var
}

// constant returns a number with each of the units.
func (s scaler) constant() (huge, small int64) {
	i, j := oneOf[int64](s.generator, 0, 0, 1, 2), oneOf[int64](s.generator, 0, 1)
	return i*hugeUnit + j, i*smallUnit + j
}

// sum returns a sum over the first n variables.
func (s scaler) sum(n int) (core.Sum, func([]int64) int64) {
	huge, small := s.constant()
	i := oneOf(s.generator, -1, 0, 1, n-2, n-1, n-1)
	if i < 0 {
		return core.Number(huge), func([]int64) int64 { return small }
	}
	return core.Sum{Var: s.vars[i], K: huge}, func(values []int64) int64 { return values[i] + small }
}

// formula returns a formula over the first n variables, which binds the others.
func (s scaler) formula(n, size int) scaled {
	var f scaled
	switch {
	case size <= 1:
		t, left := s.sum(n)
		u, right := s.sum(n)
		f = scaled{s.Less(t, u), func(v []int64) bool { return left(v) < right(v) }}
		if oneOf(s.generator, true, false, false) {
			f = scaled{s.Equal(t, u), func(v []int64) bool { return left(v) == right(v) }}
		}
	case n < len(s.vars) && oneOf(s.generator, true, true, false):
		body := s.formula(n+1, size)
		f = scaled{s.Exists(s.vars[n:n+1], body.Formula), func(v []int64) bool {
			// Beyond this no constant, nor sum of two, tells numbers apart.
			last := slices.Max(v[:n]) + int64(len(s.vars)-n)*(2*smallUnit+2) + 1
			for v[n] = 0; v[n] <= last; v[n]++ {
				if body.holds(v) {
					return true
				}
			}
			return false
		}}
	default:
		g, h := s.formula(n, size/2), s.formula(n, size-size/2)
		f = scaled{s.And(g.Formula, h.Formula), func(v []int64) bool { return g.holds(v) && h.holds(v) }}
		if oneOf(s.generator, true, false, false, false) {
			f = scaled{s.Iff(g.Formula, h.Formula), func(v []int64) bool { return g.holds(v) == h.holds(v) }}
		}
	}
	if oneOf(s.generator, true, false) {
		return scaled{f.Not(), func(v []int64) bool { return !f.holds(v) }}
	}
	return f
}

func TestHugeConstantsUnderQuantifiers(t *testing.T) {
	t.Parallel()
	oracle.Check(t, 300, func(t *rapid.T) {
		s := scaler{generator: generator{T: t}, Builder: newTranslator(0).Builder}
		for range 4 {
			s.vars = append(s.vars, s.Fresh(core.SortNumber))
		}
		f := s.formula(2, 6)
		flag := s.Fresh(core.SortBool)
		g := s.EliminateCompared(s.Iff(f.Formula, s.Bool(flag)))
		if g.Height > 0 {
			t.Fatal("a quantifier is left")
		}
		for range 4 {
			small := make([]int64, len(s.vars))
			valueOf := map[core.Var]core.Value{flag: core.Truth(s.Const(true))}
			for i, v := range s.vars[:2] {
				var huge int64
				huge, small[i] = s.constant()
				valueOf[v] = core.Value{Sum: core.Number(huge)}
			}
			var values []core.Value
			for _, v := range g.Args {
				values = append(values, valueOf[v])
			}
			if want := f.holds(small); !s.Substitute(g, values).Is(want) {
				t.Fatalf("at %v it is not %v", small[:2], want)
			}
		}
	})
}

func TestTheLargestConstants(t *testing.T) {
	t.Parallel()
	const k = 1 << 62
	tr := newTranslator(0)
	x, y, z := core.Sum{Var: tr.name(x)}, core.Sum{Var: tr.name(y)}, core.Sum{Var: tr.name(z)}
	none := func(fs ...core.Formula) core.Formula {
		return tr.EliminateCompared(tr.Exists([]core.Var{y.Var}, tr.And(fs...)).Not())
	}
	between := none(tr.Less(x.Plus(k), y), tr.Less(y, z))
	if between.Op != core.Less || between.K != k+1 {
		t.Errorf("between bounds: got %+v", *between.Shape)
	}
	if f := none(tr.Less(y, core.Number(k)), tr.Equal(y, x).Not(), tr.Equal(y, z).Not()); f.Height > 0 {
		t.Errorf("by test points: got %+v", *f.Shape)
	}

	for name, overflows := range map[string]func(){
		"a sum":           func() { x.Plus(k).Plus(k) },
		"a difference":    func() { tr.Less(x.Plus(k), y.Plus(-k)) },
		"an elimination":  func() { none(tr.Less(x.Plus(k), y), tr.Less(y.Plus(k), z)) },
		"the last number": func() { none(tr.Less(core.Number(math.MaxInt64), y), tr.Less(y, z)) },
	} {
		if err := budget.Run(overflows); !errors.Is(err, budget.ErrMemory) {
			t.Errorf("%s that overflows: got %v", name, err)
		}
	}
}

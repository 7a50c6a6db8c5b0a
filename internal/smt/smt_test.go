package smt_test

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"testing"

	"github.com/selkie-solver/selkie/ws1s"
)

var (
	b, c       = ws1s.NewBool("b"), ws1s.NewBool("c")
	x, y, n    = ws1s.NewNat("x"), ws1s.NewNat("y"), ws1s.NewNat("n")
	i, j       = ws1s.NewNat("i"), ws1s.NewNat("j")
	S, T, U    = ws1s.NewSet("S"), ws1s.NewSet("T"), ws1s.NewSet("U")
	zero, huge = ws1s.Const(0), ws1s.Const(math.MaxInt/2 + 1)
)

func notIn(t ws1s.Nat, s ws1s.Set) ws1s.Formula { return ws1s.Not(ws1s.In(t, s)) }

// upTo returns "f, for each i from lo up to hi".
func upTo(lo, hi ws1s.Nat, f ws1s.Formula) ws1s.Formula {
	return ws1s.ForAll(i, ws1s.Implies(ws1s.And(ws1s.LessEq(lo, i), ws1s.Less(i, hi)), f))
}

// aligned says that t is a multiple of 4, which takes a quantifier over sets.
func aligned(t ws1s.Nat) ws1s.Formula {
	return ws1s.Exists(U, ws1s.And(ws1s.In(t, U), ws1s.ForAll(j, ws1s.Implies(ws1s.And(ws1s.In(j, U), ws1s.Less(zero, j)),
		ws1s.And(ws1s.LessEq(ws1s.Const(4), j), ws1s.In(ws1s.Minus(j, 4), U))))))
}

// Without holding the sets back, the automata would get a track for each.
func TestWritesAtAlignedPlaces(t *testing.T) {
	t.Parallel()
	for offset, want := range map[int]ws1s.Verdict{4: ws1s.Unsatisfiable, 3: ws1s.Satisfiable} {
		marked := ws1s.Empty()
		var conjuncts []ws1s.Formula
		for k := range 40 {
			place, next := ws1s.NewNat("place"), ws1s.NewSet("marked")
			write := []func(s, r ws1s.Set) ws1s.Set{ws1s.Union, ws1s.Diff}[k%2]
			written := write(marked, ws1s.SetOf(ws1s.Plus(place, offset)))
			conjuncts = append(conjuncts, aligned(place), ws1s.If(ws1s.NewBool("c"), ws1s.SetEq(next, written), ws1s.SetEq(next, marked)))
			marked = next
		}
		f := ws1s.And(ws1s.And(conjuncts...), ws1s.Exists(x, ws1s.And(ws1s.In(x, marked), ws1s.Not(aligned(x)))))
		if res, err := ws1s.Decide(t.Context(), f, alone, ws1s.WithStepLimit(maxSteps)); res.Verdict != want {
			t.Errorf("at offset %d: got %v, %v, want %v", offset, res.Verdict, err, want)
		}
	}
}

// Each formula has a constant that no automaton can count to.
func TestTraps(t *testing.T) {
	t.Parallel()
	far := ws1s.Less(huge, n)
	sorted := ws1s.ForAll(ws1s.Vars{i, j}, ws1s.Implies(ws1s.And(ws1s.LessEq(i, j), ws1s.Less(j, n), ws1s.In(i, S)), ws1s.In(j, S)))
	for _, test := range []struct {
		name        string
		f           ws1s.Formula
		satisfiable bool
	}{
		{"no number is negative", ws1s.And(far, ws1s.Less(ws1s.Plus(x, 1), y), ws1s.Less(y, ws1s.Const(2)), ws1s.Less(x, n)), false},
		{"sets are finite", ws1s.ForAll(i, ws1s.Implies(ws1s.Less(huge, i), ws1s.In(i, S))), false},
		{"sets are finite, also as a pair", ws1s.And(far, ws1s.ForAll(i, ws1s.Implies(ws1s.Less(n, i), ws1s.Iff(ws1s.In(i, S), notIn(i, T))))), false},
		{"a defined set is finite", ws1s.ForAll(i, ws1s.Iff(ws1s.In(i, S), ws1s.Or(ws1s.In(i, T), ws1s.Less(huge, i)))), false},
		{"Minus stops at 0", ws1s.And(ws1s.Less(x, huge), ws1s.Less(ws1s.Minus(x, math.MaxInt/2+1), zero)), false},
		{"Minus loses what it stops at", ws1s.And(ws1s.Less(x, ws1s.Plus(ws1s.Minus(x, large), large)), ws1s.Less(x, n), far), true},
		{"Min of the empty set", ws1s.And(ws1s.Subset(S, ws1s.Range(huge, n)), ws1s.Eq(ws1s.Min(S), zero)), true},
		{"Max of the empty set", ws1s.And(ws1s.Subset(S, ws1s.Range(huge, n)), ws1s.Less(ws1s.Max(S), huge), ws1s.In(x, S)), false},
		{"Max of a set", ws1s.And(ws1s.Eq(ws1s.Max(S), huge), ws1s.Eq(ws1s.Min(S), ws1s.Const(7))), true},
		{"equal positions agree", ws1s.And(far, ws1s.LessEq(n, x), ws1s.LessEq(x, n), ws1s.In(x, S), notIn(n, S)), false},
		{"an instance at a negative term", ws1s.And(ws1s.ForAll(i, ws1s.Or(ws1s.Less(x, ws1s.Plus(i, 3)), ws1s.And(b, ws1s.In(i, S)))),
			ws1s.Or(ws1s.Not(b), ws1s.Less(huge, zero), notIn(zero, S)), ws1s.Or(c, ws1s.Less(ws1s.Const(5), x)), ws1s.Less(x, huge)), true},
		{"a range", ws1s.Subset(ws1s.Range(ws1s.Const(5), huge), S), true},
		{"a hole in a range", ws1s.And(upTo(x, huge, ws1s.In(i, S)), ws1s.Less(x, y), ws1s.Less(y, huge), notIn(y, S)), false},
		{"a range through inclusions", ws1s.And(upTo(x, huge, ws1s.In(i, S)), ws1s.Subset(S, T), ws1s.Subset(T, U), notIn(y, U), ws1s.Less(x, y)), true},
		{"a range through a write", ws1s.And(far, upTo(zero, n, ws1s.In(i, T)), ws1s.SetEq(T, ws1s.Union(S, ws1s.SetOf(x))), notIn(x, S)), true},
		{"a range at an offset", ws1s.And(far, upTo(zero, n, ws1s.In(ws1s.Plus(i, 3), S)), notIn(ws1s.Const(2), S)), true},
		{"a shifted range", ws1s.And(ws1s.SetEq(T, ws1s.Shift(S, large)), ws1s.Subset(ws1s.Range(zero, ws1s.Const(large)), S), notIn(ws1s.Const(2*large), T)), false},
		{"definitions in a circle", ws1s.And(far, ws1s.SetEq(S, ws1s.Union(T, ws1s.SetOf(n))), ws1s.SetEq(T, ws1s.Diff(S, ws1s.SetOf(x))), ws1s.In(y, T)), true},
		{"sorted", ws1s.And(far, sorted, ws1s.In(ws1s.Const(9), S), notIn(zero, S)), true},
		{"not sorted", ws1s.And(far, sorted, ws1s.In(ws1s.Const(9), S), notIn(huge, S)), false},
		{"a later element for each", ws1s.And(far, upTo(zero, n, ws1s.Exists(j, ws1s.And(ws1s.Less(i, j), ws1s.In(j, S))))), true},
		{"no later element", ws1s.And(far, ws1s.Subset(S, ws1s.Range(zero, huge)), upTo(zero, n, ws1s.Exists(j, ws1s.And(ws1s.Less(i, j), ws1s.In(j, S))))), false},
		{"a later element for all", ws1s.And(far, ws1s.In(n, S), ws1s.ForAll(i, ws1s.Exists(j, ws1s.And(ws1s.Less(i, j), ws1s.In(j, S))))), false},
		{"induction", ws1s.And(far, ws1s.In(zero, S), upTo(zero, x, ws1s.Implies(ws1s.In(i, S), ws1s.In(ws1s.Plus(i, 1), S))), ws1s.Less(y, x), ws1s.Less(x, n), notIn(y, S)), false},
		{"a universal Boolean", ws1s.And(far, ws1s.ForAll(b, ws1s.Iff(ws1s.And(b, ws1s.In(n, S)), ws1s.And(b, ws1s.Less(n, x))))), true},
		{"a universal set", ws1s.And(far, ws1s.Less(x, y), ws1s.Less(y, n), ws1s.ForAll(U, ws1s.Implies(ws1s.In(x, U), ws1s.In(y, U)))), false},
		{"a comparison of fixed numbers inside", ws1s.And(far, ws1s.LessEq(n, x), ws1s.In(n, S), ws1s.ForAll(i, ws1s.Iff(ws1s.In(i, S), ws1s.And(ws1s.Less(x, n), ws1s.Eq(i, n))))), false},
		{"a large bound on the theory", ws1s.And(aligned(x), ws1s.Less(zero, x), ws1s.Less(x, huge)), true},
		{"a large number beside the theory", ws1s.And(far, aligned(x), ws1s.Less(zero, x), ws1s.Less(x, n)), true},
		{"a conflict in the theory", ws1s.And(far, aligned(x), aligned(y), ws1s.Less(x, y), ws1s.Less(y, ws1s.Plus(x, 4)), ws1s.Less(y, n)), false},
		{"a bound that the theory must see", ws1s.And(far, aligned(x), ws1s.Less(ws1s.Const(201), x), ws1s.Less(x, ws1s.Const(204)), ws1s.Less(x, n)), false},
		{"a bound that the theory must meet", ws1s.And(far, aligned(x), ws1s.Less(ws1s.Const(201), x), ws1s.Less(x, n)), true},
	} {
		t.Run(test.name, func(t *testing.T) {
			for way, option := range ways {
				res, err := ws1s.Decide(t.Context(), test.f, option, ws1s.WithStepLimit(maxSteps/8), ws1s.WithMemoryLimit(1<<26))
				if mayGiveUp := way == len(ways)-1; mayGiveUp && errors.Is(err, ws1s.ErrStepLimit) {
					continue // without the rewrites
				}
				if err != nil || (res.Model != nil) != test.satisfiable {
					t.Fatalf("way %d: got %v and error %v", way, res.Verdict, err)
				}
				if res.Model == nil {
					continue
				}
				holds, err := ws1s.Eval(t.Context(), test.f, res.Model, ws1s.WithStepLimit(maxSteps))
				if !holds {
					t.Errorf("way %d: %v is no model (error %v)", way, res.Model, err)
				}
			}
		})
	}
}

func TestOverflowIsAnError(t *testing.T) {
	t.Parallel()
	if strconv.IntSize < 64 {
		t.Skip("ints are too small")
	}
	by := func(t ws1s.Nat) ws1s.Nat { return ws1s.Plus(t, math.MaxInt/2+2) }
	for _, f := range []ws1s.Formula{
		ws1s.And(ws1s.Less(by(x), y), ws1s.Less(by(y), n), ws1s.Or(b, ws1s.In(n, S))),
		// S is T, twice shifted down. Each shift takes the borders of T further below 0.
		ws1s.And(ws1s.In(zero, T), ws1s.In(x, S), ws1s.Less(x, ws1s.Const(2)),
			ws1s.ForAll(i, ws1s.Iff(ws1s.In(i, U), ws1s.In(by(i), T))), ws1s.ForAll(i, ws1s.Iff(ws1s.In(i, S), ws1s.In(by(i), U)))),
	} {
		if res, err := ws1s.Decide(t.Context(), f, ws1s.WithStepLimit(maxSteps)); !errors.Is(err, ws1s.ErrMemoryLimit) {
			t.Errorf("%v: got %v, %v and the error %v", f, res.Verdict, res.Model, err)
		}
	}
}

func TestSetsStaySmallWhereTheyCan(t *testing.T) {
	t.Parallel()
	f := ws1s.And(ws1s.In(x, S), ws1s.Subset(S, T), ws1s.In(huge, T), ws1s.Subset(T, ws1s.Range(zero, huge)))
	res, err := ws1s.Decide(t.Context(), f)
	if err != nil || res.Model.Len(S) != 1 || res.Model.Len(T) > 2 {
		t.Errorf("got %v and error %v", res.Model, err)
	}
}

func TestShortestWithLargeConstants(t *testing.T) {
	t.Parallel()
	f := ws1s.Or(ws1s.Less(ws1s.Const(3*large), x), ws1s.In(ws1s.Plus(x, large), S), ws1s.Less(ws1s.Plus(x, 2*large), y))
	res, err := ws1s.Decide(t.Context(), ws1s.And(f, ws1s.Less(ws1s.Const(4), x)), ws1s.WithShortestModel())
	if err != nil || lengthOf(res.Model) != large+6 {
		t.Errorf("got %v and error %v", res.Model, err)
	}
}

func numbers(n int) []ws1s.Nat {
	vars := make([]ws1s.Nat, n)
	for k := range vars {
		vars[k] = ws1s.NewNat(fmt.Sprint("x", k))
	}
	return vars
}

func each(n int, f func(k int) ws1s.Formula) ws1s.Formula {
	fs := make([]ws1s.Formula, n)
	for k := range fs {
		fs[k] = f(k)
	}
	return ws1s.And(fs...)
}

func TestGrowthIsNearLinear(t *testing.T) {
	t.Parallel()
	ordered := func(n int) ws1s.Formula {
		v := numbers(n + 1)
		return each(n, func(k int) ws1s.Formula { return ws1s.And(ws1s.Less(v[n-k-1], v[n-k]), ws1s.In(v[k], S)) })
	}
	for name, family := range map[string]func(n int) ws1s.Formula{
		"set literal": func(n int) ws1s.Formula {
			elements := make([]ws1s.Nat, n)
			for k := range elements {
				elements[k] = ws1s.Const(3 * k)
			}
			return ws1s.And(ws1s.SetEq(S, ws1s.SetOf(elements...)), ws1s.In(x, S), ws1s.Less(ws1s.Const(n), x))
		},
		"disequalities": func(n int) ws1s.Formula {
			return each(n, func(k int) ws1s.Formula { return ws1s.NotEq(x, ws1s.Const(k)) })
		},
		"ladder of formulas": func(n int) ws1s.Formula {
			f := ws1s.Eq(y, zero)
			for k := range n {
				f = ws1s.If(ws1s.Eq(x, ws1s.Const(k)), ws1s.Eq(y, ws1s.Const(k+1)), f)
			}
			return ws1s.And(f, ws1s.Less(ws1s.Const(n), y))
		},
		"ladder of terms": func(n int) ws1s.Formula {
			value := zero
			for k := range n {
				value = ws1s.IfNat(ws1s.Less(x, ws1s.Const(10*(n-k))), ws1s.Const(k), value)
			}
			return ws1s.Not(ws1s.Less(value, ws1s.Const(n/2)))
		},
		"ordered members":             ordered,
		"ordered members of a subset": func(n int) ws1s.Formula { return ws1s.And(ordered(n), ws1s.Subset(S, T), notIn(x, T)) },
		"writes": func(n int) ws1s.Formula {
			v, before := numbers(n), ws1s.Set(S)
			writes := each(n, func(k int) ws1s.Formula {
				after := ws1s.NewSet("A")
				f := ws1s.SetEq(after, ws1s.Union(before, ws1s.SetOf(v[k])))
				before = after
				return f
			})
			return ws1s.And(writes, notIn(v[0], before))
		},
	} {
		t.Run(name, func(t *testing.T) {
			small, err := ws1s.Decide(t.Context(), family(200))
			if err != nil {
				t.Fatal(err)
			}
			big, err := ws1s.Decide(t.Context(), family(2000), ws1s.WithStepLimit(20*small.Stats.Steps))
			if err != nil || big.Stats.PeakMemory > 20*small.Stats.PeakMemory {
				t.Errorf("from %d steps and %d bytes to %d and %d, and the error %v",
					small.Stats.Steps, small.Stats.PeakMemory, big.Stats.Steps, big.Stats.PeakMemory, err)
			}
		})
	}
}

// Each diamond has two ways through it. Clause learning alone would try them all.
func TestDiamonds(t *testing.T) {
	t.Parallel()
	const n = 40
	ends, upper, lower := numbers(n+1), numbers(n), numbers(n)
	diamonds := each(n, func(k int) ws1s.Formula {
		through := func(middle ws1s.Nat) ws1s.Formula {
			return ws1s.And(ws1s.LessEq(ends[k], middle), ws1s.LessEq(middle, ends[k+1]))
		}
		return ws1s.Or(through(upper[k]), through(lower[k]))
	})
	res, err := ws1s.Decide(t.Context(), ws1s.And(diamonds, ws1s.Less(ends[n], ends[0])), ws1s.WithStepLimit(maxSteps/8))
	if err != nil || res.Verdict != ws1s.Unsatisfiable {
		t.Errorf("got %v and error %v", res.Verdict, err)
	}
}

// Each term holds the one before it twice, so it takes a name to keep this small.
func TestTowerOfTerms(t *testing.T) {
	t.Parallel()
	value := ws1s.Nat(x)
	for range 40 {
		value = ws1s.IfNat(ws1s.NewBool("b"), ws1s.Plus(value, large/64), ws1s.Minus(value, 3))
	}
	res, err := ws1s.Prove(t.Context(), ws1s.LessEq(value, ws1s.Plus(x, 40*(large/64))), ws1s.WithStepLimit(maxSteps))
	if err != nil || res.Verdict != ws1s.Valid {
		t.Errorf("got %v and error %v", res.Verdict, err)
	}
}

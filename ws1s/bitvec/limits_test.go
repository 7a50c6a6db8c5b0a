package bitvec_test

import (
	"context"
	"errors"
	"math"
	"math/big"
	"strings"
	"testing"

	"github.com/selkie-solver/selkie/internal/testbed/budgettest"
	"github.com/selkie-solver/selkie/ws1s"
	"github.com/selkie-solver/selkie/ws1s/bitvec"
)

func TestMisuseIsMalformed(t *testing.T) {
	t.Parallel()
	x, y := bitvec.New("x", bitvec.Int(8)), bitvec.New("y", bitvec.Uint(8))
	for want, w := range map[string]*bitvec.Word{
		"Add at limits_test.go":   bitvec.Neg(bitvec.Add(x, y)),
		"types int8 and uint8":    bitvec.AndNot(x, y),
		"types uint8 and int8":    bitvec.If(ws1s.True(), y, x),
		"operand 2 is nil":        bitvec.Shl(x, nil),
		"operand 1 is nil":        bitvec.Not(new(bitvec.Word)),
		"width 0 is less than 1":  bitvec.New("z", bitvec.Type{}),
		"width -3 is less than 1": bitvec.Convert(x, bitvec.Int(-3)),
		"constant is nil":         bitvec.Const(x.Type(), (*big.Int)(nil)),
		"bitvec.If":               bitvec.If(nil, x, x),
		"has no bit 8":            bitvec.If(x.Bit(8), x, x),
		"has no bit -1":           bitvec.If(x.Bit(-1), x, x),
		"bitvec.LessEq":           bitvec.If(bitvec.LessEq(x, y), x, x),
	} {
		for _, f := range []ws1s.Formula{bitvec.Eq(w, x), w.Bit(0)} {
			if _, err := ws1s.Decide(ctx, f); !errors.Is(err, ws1s.ErrMalformed) || !strings.Contains(err.Error(), want) {
				t.Errorf("got the error %v, want one with %q", err, want)
			}
		}
		if w.Value(nil) != nil || w.Type() != (bitvec.Type{}) || ws1s.Validate(ws1s.Exists(w.Vars(), ws1s.True())) == nil {
			t.Errorf("the word with the error %q has a value, a type or variables", want)
		}
	}
}

func TestConstantsAreCopiedAndWrap(t *testing.T) {
	t.Parallel()
	n := big.NewInt(-129)
	x := bitvec.Const(bitvec.Int(8), n)
	n.SetInt64(1)
	x.Value(nil).SetInt64(2)
	if got := x.Value(nil); got.Int64() != 127 {
		t.Errorf("got %v, want 127", got)
	}
	if got := bitvec.Const(bitvec.Uint(70), ^uintptr(0)).Value(nil); got.Uint64() != uint64(^uintptr(0)) {
		t.Errorf("got %v for the greatest uintptr", got)
	}
}

// hardProduct denies an identity of products that no rule knows.
func hardProduct(bits int) ws1s.Formula {
	t := bitvec.Uint(bits)
	x, y := bitvec.New("x", t), bitvec.New("y", t)
	return bitvec.NotEq(bitvec.Mul(x, y), bitvec.Add(bitvec.Mul(bitvec.And(x, y), bitvec.Or(x, y)), bitvec.Mul(bitvec.AndNot(x, y), bitvec.AndNot(y, x))))
}

func TestBuildingAllocatesNothingByTheWidth(t *testing.T) {
	build := func(bits int) float64 {
		return testing.AllocsPerRun(3, func() { bitvec.Eq(bitvec.Const(bitvec.Uint(bits), -1), bitvec.If(hardProduct(bits), nil, nil)) })
	}
	if narrow, wide := build(8), build(bitvec.MaxBits); wide > narrow {
		t.Errorf("%v allocations at 8 bits, and %v at the most", narrow, wide)
	}
}

func TestTooMuchIsAnErrorOfTheQuestion(t *testing.T) {
	t.Parallel()
	for _, bits := range []int{1 << 9, 1 << 14, bitvec.MaxBits, bitvec.MaxBits + 1, math.MaxInt} {
		res, err := ws1s.Decide(ctx, hardProduct(bits), ws1s.WithMemoryLimit(4<<20), ws1s.WithStepLimit(5e5))
		if !errors.Is(err, ws1s.ErrMemoryLimit) && !errors.Is(err, ws1s.ErrStepLimit) || res.Verdict != ws1s.Unknown {
			t.Errorf("%d bits: got %v, %v", bits, res.Verdict, err)
		}
	}
}

func TestCancelledSolverAnswersLater(t *testing.T) {
	t.Parallel()
	typ := bitvec.Uint(16)
	x, y, z := bitvec.New("x", typ), bitvec.New("y", typ), bitvec.New("z", typ)
	solver := ws1s.NewSolver()
	solver.Assert(bitvec.Less(x, y), ws1s.ForAll(z.Vars(), bitvec.NotEq(bitvec.Add(z, z), y)))
	question := bitvec.Eq(bitvec.Mul(x, y), bitvec.Const(typ, 12345))
	for n := 0; ; n += 1 + n/4 {
		res, err := solver.Decide(budgettest.CancelledAt(ctx, n), question)
		if errors.Is(err, context.Canceled) {
			continue
		}
		if err != nil || res.Verdict != ws1s.Satisfiable || n == 0 {
			t.Fatalf("after %d polls: %v, %v", n, res.Verdict, err)
		}
		return
	}
}

func TestDeepWordsNeedNoDeepStack(t *testing.T) {
	budgettest.LimitStacks(t, 2<<20)
	const depth = 5_000
	typ := bitvec.Uint(2)
	x, y := bitvec.New("x", typ), bitvec.New("y", typ)
	for name, step := range map[string]func(*bitvec.Word) *bitvec.Word{
		"operators":  func(w *bitvec.Word) *bitvec.Word { return bitvec.Xor(bitvec.Add(w, x), y) },
		"conditions": func(w *bitvec.Word) *bitvec.Word { return bitvec.If(bitvec.Less(w, x), y, w) },
		"widths": func(w *bitvec.Word) *bitvec.Word {
			return bitvec.Convert(bitvec.Neg(bitvec.Convert(w, bitvec.Int(3))), typ)
		},
	} {
		w := y
		for range depth {
			w = step(w)
		}
		res, err := ws1s.Decide(ctx, bitvec.Eq(w, x))
		if err != nil || w.Value(res.Model).Cmp(x.Value(res.Model)) != 0 {
			t.Errorf("%s: got %v, %v", name, res.Model, err)
		}
	}
}

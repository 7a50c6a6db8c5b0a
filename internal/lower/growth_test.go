package lower_test

import (
	"context"
	"fmt"
	"testing"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/expr"
	"github.com/selkie-solver/selkie/internal/lower"
	"github.com/selkie-solver/selkie/internal/nodes"
	. "github.com/selkie-solver/selkie/ws1s"
	"github.com/selkie-solver/selkie/ws1s/bitvec"
)

// A family makes a formula of a given size.
type family func(n int) Formula

func numbers(n int) []*NatVar { return makeAll(n, func(int) *NatVar { return NewNat("x") }) }

func makeAll[T any](n int, element func(i int) T) []T {
	list := make([]T, n)
	for i := range list {
		list[i] = element(i)
	}
	return list
}

// nest returns wrap(n-1, wrap(n-2, … innermost)).
func nest[T any](n int, innermost T, wrap func(i int, inner T) T) T {
	for i := range n {
		innermost = wrap(i, innermost)
	}
	return innermost
}

func longFamilies() map[string]family {
	x, y, s := NewNat("x"), NewNat("y"), NewSet("S")
	literal := func(n int) Set { return SetOf(makeAll(n, func(i int) Nat { return Const(3 * i) })...) }
	avoids := func(n int) Formula {
		return And(LessEq(x, Const(2*n)), And(makeAll(n, func(i int) Formula { return NotEq(x, Const(2*i)) })...))
	}
	branches := func(n int) Formula {
		xs := numbers(n + 1)
		return And(makeAll(n, func(i int) Formula {
			return If(NewBool("b"), Eq(xs[i+1], Plus(xs[i], 2+i%5)), Eq(xs[i+1], Plus(xs[i], 1)))
		})...)
	}
	stores := func(n int) Formula {
		xs, sets := numbers(n), makeAll(n+1, func(int) *SetVar { return NewSet("S") })
		return And(Not(In(xs[0], sets[n])), And(makeAll(n, func(i int) Formula {
			write := []func(s, r Set) Set{Union, Diff}[i%2]
			return And(SetEq(sets[i+1], write(sets[i], SetOf(xs[i]))), Or(NotEq(xs[i], xs[0]), Eq(Const(i), Const(0))))
		})...))
	}
	copies := func(n int) Formula {
		xs := numbers(n + 1)
		return And(In(xs[0], s), Not(In(xs[n], s)), And(makeAll(n, func(i int) Formula { return Eq(xs[i+1], Plus(xs[i], i%2)) })...))
	}
	conditions := func(n int) Formula {
		bs := makeAll(n+1, func(int) *BoolVar { return NewBool("b") })
		return And(bs[n], And(makeAll(n, func(i int) Formula { return Iff(bs[i+1], And(bs[i], In(Const(i), s))) })...))
	}
	ladder := func(n int) Formula {
		return nest(n, False(), func(i int, rest Formula) Formula { return If(Eq(x, Const(i)), Eq(y, Const(7*i)), rest) })
	}
	closed := func(open family) family {
		return func(n int) Formula {
			f := open(n)
			vars, _ := FreeVars(context.Background(), f)
			return Exists(vars, f)
		}
	}
	return map[string]family{
		"set literal":           func(n int) Formula { return SetEq(s, literal(n)) },
		"member of a literal":   closed(func(n int) Formula { return And(In(Plus(x, 1), literal(n)), Less(y, x)) }),
		"literal of variables":  func(n int) Formula { return Subset(SetOf(makeAll(n, func(int) Nat { return NewNat("x") })...), s) },
		"disequalities":         avoids,
		"bound disequalities":   closed(avoids),
		"branches":              branches,
		"bound branches":        closed(branches),
		"stores":                stores,
		"bound stores":          closed(stores),
		"bound copies":          closed(copies),
		"bound path conditions": closed(conditions),
		"ladder":                ladder,
		"bound ladder":          closed(ladder),
		"ladder of variables": func(n int) Formula {
			return nest(n, False(), func(i int, rest Formula) Formula { return If(NewBool("b"), Eq(y, NewNat("x")), rest) })
		},
		"conditional number": func(n int) Formula {
			return In(nest(n, Const(0), func(i int, rest Nat) Nat { return IfNat(NewBool("b"), Const(i), rest) }), s)
		},
		"conditional set": func(n int) Formula {
			return In(x, nest(n, Empty(), func(i int, rest Set) Set { return IfSet(NewBool("b"), rest, NewSet("S")) }))
		},
		"nested writes": func(n int) Formula {
			return In(x, nest[Set](n, s, func(i int, rest Set) Set {
				return []func(s, r Set) Set{Union, Diff}[i%2](rest, SetOf(NewNat("x")))
			}))
		},
		"nested quantifiers": func(n int) Formula {
			depth := 3 * n // so that both sizes pay for fresh stacks
			return nest(depth, In(x, s), func(_ int, rest Formula) Formula {
				r := NewSet("R")
				return Exists(r, And(Subset(r, s), In(x, r), rest))
			})
		},
		"parity": func(n int) Formula {
			return nest(n, False(), func(i int, rest Formula) Formula { return Xor(rest, NewBool("b")) })
		},
	}
}

func TestLoweringIsNearLinear(t *testing.T) {
	cost := func(f Formula) (steps, bytes int64) {
		b := budget.New(t.Context(), budget.DefaultMemory)
		s := lower.NewShapes(func(*expr.Node) fmt.Stringer { return nil })
		s.Use(b)
		s.Lower(nodes.Of(f))
		expr.FreeVars(b, nodes.Of(f))
		return b.Steps(), b.Peak()
	}
	const n = 120 // beyond minLadder
	for name, family := range longFamilies() {
		steps, bytes := cost(family(n))
		moreSteps, moreBytes := cost(family(10 * n))
		if moreSteps > 20*steps || moreBytes > 20*bytes {
			t.Errorf("%s: %d steps and %d bytes become %d and %d", name, steps, bytes, moreSteps, moreBytes)
		}
	}
}

// The leaves take far more steps than their shapes, and yet the words need the circuit.
func TestManyCallsBesideWords(t *testing.T) {
	t.Parallel()
	x, y := NewNat("x"), NewNat("y")
	var cases []Formula
	for k := range 20 {
		cases = append(cases, Eq(Plus(x, 3*k+1), y))
	}
	next := Define("next", Vars{x, y}, Or(cases...))
	word := bitvec.Uint(32)
	u, v := bitvec.New("u", word), bitvec.New("v", word)
	conjuncts := []Formula{bitvec.Eq(bitvec.Mul(u, v), bitvec.Const(word, 1_234_567_891))}
	for last := x; len(conjuncts) < 200; {
		n := NewNat("n")
		conjuncts, last = append(conjuncts, next.Call(last, n)), n
	}
	if res, err := Decide(t.Context(), And(conjuncts...), WithStepLimit(1<<23)); res.Verdict != Satisfiable {
		t.Errorf("got %v, %v", res.Verdict, err)
	}
}

// Dutchflag checks the verification conditions of a loop that sorts an array of
// three colours, for arrays of every length:
//
//	lo, mid, hi := 0, 0, len(a)
//	for mid < hi {
//		switch a[mid] {
//		case red:
//			a[lo], a[mid] = a[mid], a[lo]
//			lo++
//			mid++
//		case white:
//			mid++
//		case blue:
//			hi--
//			a[mid], a[hi] = a[hi], a[mid]
//		}
//	}
//
// It then adds mid++ to the last case, a common slip, and shows an array on which
// that breaks the invariant.
package main

import (
	"context"
	"fmt"
	"io"
	"log"
	"os"

	"github.com/selkie-solver/selkie/ws1s"
	"github.com/selkie-solver/selkie/ws1s/array"
)

const (
	red = iota
	white
	blue
)

var colours = []string{red: "red", white: "white", blue: "blue"}

// The variables of the program. The length of a is n.
var (
	a              = array.New("a", len(colours))
	n, lo, mid, hi = ws1s.NewNat("n"), ws1s.NewNat("lo"), ws1s.NewNat("mid"), ws1s.NewNat("hi")
)

// swap returns a with the elements at i and j exchanged.
func swap(a *array.Array, i, j ws1s.Nat) *array.Array { return a.Store(i, a.At(j)).Store(j, a.At(i)) }

// all says that every element of a[from:to] has the colour.
func all(a *array.Array, from, to ws1s.Nat, colour int) ws1s.Formula {
	k := ws1s.NewNat("k")
	return ws1s.ForAll(k, ws1s.Implies(ws1s.And(ws1s.LessEq(from, k), ws1s.Less(k, to)), a.Is(k, colour)))
}

// invariant takes the program's variables as terms, so that an assignment is a
// change of argument.
func invariant(a *array.Array, lo, mid, hi ws1s.Nat) ws1s.Formula {
	return ws1s.And(
		ws1s.LessEq(lo, mid), ws1s.LessEq(mid, hi), ws1s.LessEq(hi, n),
		all(a, ws1s.Const(0), lo, red), all(a, lo, mid, white), all(a, hi, n, blue))
}

func sorted(a *array.Array) ws1s.Formula {
	i, j := ws1s.NewNat("i"), ws1s.NewNat("j")
	return ws1s.ForAll(ws1s.Vars{i, j}, ws1s.Implies(ws1s.And(ws1s.Less(i, j), ws1s.Less(j, n)), array.LessEq(a.At(i), a.At(j))))
}

func run(ctx context.Context, w io.Writer) error {
	zero, nextLo, nextMid, nextHi := ws1s.Const(0), ws1s.Plus(lo, 1), ws1s.Plus(mid, 1), ws1s.Minus(hi, 1)
	holds := invariant(a, lo, mid, hi)
	inLoop := ws1s.And(holds, ws1s.Less(mid, hi))
	inCase := func(colour int) ws1s.Formula { return ws1s.And(inLoop, a.Is(mid, colour)) }

	for _, vc := range []struct {
		name      string
		pre, post ws1s.Formula
	}{
		{"the invariant holds on entry", ws1s.True(), invariant(a, zero, zero, n)},
		{"every index is in range", inLoop, ws1s.And(ws1s.Greater(hi, zero), ws1s.Less(ws1s.Max(ws1s.SetOf(lo, mid, nextHi)), n))},
		{"case red keeps the invariant", inCase(red), invariant(swap(a, lo, mid), nextLo, nextMid, hi)},
		{"case white keeps the invariant", inCase(white), invariant(a, lo, nextMid, hi)},
		{"case blue keeps the invariant", inCase(blue), invariant(swap(a, mid, nextHi), lo, mid, nextHi)},
		{"the array is sorted on exit", ws1s.And(holds, ws1s.GreaterEq(mid, hi)), sorted(a)},
		{"case blue with mid++ keeps it", inCase(blue), invariant(swap(a, mid, nextHi), lo, nextMid, nextHi)},
	} {
		res, err := ws1s.Entails(ctx, vc.pre, vc.post, ws1s.WithShortestModel())
		if err != nil {
			return err
		}
		fmt.Fprintf(w, "%-32s%v\n", vc.name, res.Verdict)
		if m := res.Model; res.Verdict == ws1s.Invalid {
			fmt.Fprintf(w, "  for a = %v, lo = %d, mid = %d, hi = %d\n", elements(m), m.Nat(lo), m.Nat(mid), m.Nat(hi))
		}
	}
	return nil
}

// elements reads the array out of a counter-example.
func elements(m *ws1s.Model) (names []string) {
	for _, colour := range a.Values(m, m.Nat(n)) {
		names = append(names, colours[colour])
	}
	return names
}

func main() {
	if err := run(context.Background(), os.Stdout); err != nil {
		log.Fatal(err)
	}
}

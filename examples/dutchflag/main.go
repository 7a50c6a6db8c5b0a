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
	"slices"

	"github.com/selkie-solver/selkie/ws1s"
)

type colour int

const (
	red colour = iota
	white
	blue
)

// An array gives the formula "a[k] has the colour c".
type array func(k ws1s.Nat, c colour) ws1s.Formula

// swap returns a with the elements at i and j exchanged.
func (a array) swap(i, j ws1s.Nat) array {
	return func(k ws1s.Nat, c colour) ws1s.Formula {
		atI, atJ := ws1s.Eq(k, i), ws1s.Eq(k, j)
		return ws1s.Or(ws1s.And(atI, a(j, c)), ws1s.And(atJ, a(i, c)), ws1s.And(ws1s.Not(atI), ws1s.Not(atJ), a(k, c)))
	}
}

// all says that every element of a[from:to] has the colour c.
func (a array) all(from, to ws1s.Nat, c colour) ws1s.Formula {
	k := ws1s.NewNat("k")
	return ws1s.ForAll(k, ws1s.Implies(ws1s.And(ws1s.LessEq(from, k), ws1s.Less(k, to)), a(k, c)))
}

// The unknowns: an array of length n is the sets of its red and its blue indices.
var (
	reds, blues    = ws1s.NewSet("reds"), ws1s.NewSet("blues")
	n, lo, mid, hi = ws1s.NewNat("n"), ws1s.NewNat("lo"), ws1s.NewNat("mid"), ws1s.NewNat("hi")

	a array = func(k ws1s.Nat, c colour) ws1s.Formula {
		isRed, isBlue := ws1s.In(k, reds), ws1s.In(k, ws1s.Diff(blues, reds))
		return [...]ws1s.Formula{red: isRed, white: ws1s.Not(ws1s.Or(isRed, isBlue)), blue: isBlue}[c]
	}
)

// invariant takes the program's variables as terms, so that an assignment is a
// change of argument.
func invariant(a array, lo, mid, hi ws1s.Nat) ws1s.Formula {
	return ws1s.And(
		ws1s.LessEq(lo, mid), ws1s.LessEq(mid, hi), ws1s.LessEq(hi, n),
		a.all(ws1s.Const(0), lo, red), a.all(lo, mid, white), a.all(hi, n, blue))
}

func sorted(a array) ws1s.Formula {
	i, j := ws1s.NewNat("i"), ws1s.NewNat("j")
	return ws1s.ForAll(ws1s.Vars{i, j}, ws1s.Implies(
		ws1s.And(ws1s.Less(i, j), ws1s.Less(j, n)),
		ws1s.And(ws1s.Implies(a(j, red), a(i, red)), ws1s.Implies(a(i, blue), a(j, blue)))))
}

func run(ctx context.Context, w io.Writer) error {
	zero, nextLo, nextMid, nextHi := ws1s.Const(0), ws1s.Plus(lo, 1), ws1s.Plus(mid, 1), ws1s.Minus(hi, 1)
	holds := invariant(a, lo, mid, hi)
	inLoop := ws1s.And(holds, ws1s.Less(mid, hi))
	inCase := func(c colour) ws1s.Formula { return ws1s.And(inLoop, a(mid, c)) }

	for _, vc := range []struct {
		name      string
		pre, post ws1s.Formula
	}{
		{"the invariant holds on entry", ws1s.True(), invariant(a, zero, zero, n)},
		{"every index is in range", inLoop, ws1s.And(ws1s.Less(zero, hi), ws1s.Less(ws1s.Max(ws1s.SetOf(lo, mid, nextHi)), n))},
		{"case red keeps the invariant", inCase(red), invariant(a.swap(lo, mid), nextLo, nextMid, hi)},
		{"case white keeps the invariant", inCase(white), invariant(a, lo, nextMid, hi)},
		{"case blue keeps the invariant", inCase(blue), invariant(a.swap(mid, nextHi), lo, mid, nextHi)},
		{"the array is sorted on exit", ws1s.And(holds, ws1s.LessEq(hi, mid)), sorted(a)},
		{"case blue with mid++ keeps it", inCase(blue), invariant(a.swap(mid, nextHi), lo, nextMid, nextHi)},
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
func elements(m *ws1s.Model) []string {
	names := make([]string, m.Nat(n))
	for k := range names {
		switch {
		case slices.Contains(m.Set(reds), k):
			names[k] = "red"
		case slices.Contains(m.Set(blues), k):
			names[k] = "blue"
		default:
			names[k] = "white"
		}
	}
	return names
}

func main() {
	if err := run(context.Background(), os.Stdout); err != nil {
		log.Fatal(err)
	}
}

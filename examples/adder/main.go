// Adder proves that a ripple-carry adder of NAND gates adds, at every width, and
// finds the fault in a miswired copy.
//
// A wire is the set of the stages in which it is high, so a bus is a number in
// binary. The specification mentions no carries. It is the two laws that define
// addition by induction: a + 0 = a, and a + (b+1) = (a+b) + 1. Here the bits
// are the subject. For plain arithmetic use package linear, as coins does.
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

// A gate drives the wire out with the NAND of two wires.
type gate struct{ out, x, y string }

// fullAdder is one stage. It reads a, b and cin, and drives sum and cout.
var fullAdder = []gate{
	{"n1", "a", "b"},
	{"n2", "a", "n1"},
	{"n3", "b", "n1"},
	{"half", "n2", "n3"},
	{"n4", "half", "cin"},
	{"n5", "half", "n4"},
	{"n6", "cin", "n4"},
	{"sum", "n5", "n6"},
	{"cout", "n4", "n1"},
}

var width = ws1s.NewNat("width")

// chain returns the predicate "width stages turn a and b into total", where the
// last carry is the top bit of total.
func chain(stage []gate) *ws1s.Predicate {
	a, b, carry, total := ws1s.NewSet("a"), ws1s.NewSet("b"), ws1s.NewSet("carry"), ws1s.NewSet("total")
	i := ws1s.NewNat("i")
	wires := map[string]ws1s.Formula{"a": ws1s.In(i, a), "b": ws1s.In(i, b), "cin": ws1s.In(i, carry)}
	for _, g := range stage {
		wires[g.out] = ws1s.Not(ws1s.And(wires[g.x], wires[g.y]))
	}
	return ws1s.Define("chain", ws1s.Vars{a, b, total}, ws1s.Exists(carry, ws1s.And(
		ws1s.Not(ws1s.In(ws1s.Const(0), carry)),
		ws1s.ForAll(i, ws1s.Implies(ws1s.Less(i, width), ws1s.And(
			ws1s.Iff(ws1s.In(i, total), wires["sum"]),
			ws1s.Iff(ws1s.In(ws1s.Plus(i, 1), carry), wires["cout"])))),
		ws1s.Iff(ws1s.In(width, total), ws1s.In(width, carry)),
		ws1s.LessEq(ws1s.Max(total), width))))
}

// fits says that a number has at most width bits.
func fits(x ws1s.Set) ws1s.Formula {
	i := ws1s.NewNat("i")
	return ws1s.ForAll(i, ws1s.Implies(ws1s.In(i, x), ws1s.Less(i, width)))
}

// plusOne says that next = x + 1: a bit flips exactly if all below it are 1.
func plusOne(x, next ws1s.Set) ws1s.Formula {
	i, j := ws1s.NewNat("i"), ws1s.NewNat("j")
	flips := ws1s.Xor(ws1s.In(i, x), ws1s.In(i, next))
	return ws1s.ForAll(i, ws1s.Iff(flips, ws1s.ForAll(j, ws1s.Implies(ws1s.Less(j, i), ws1s.In(j, x)))))
}

func verify(ctx context.Context, w io.Writer, stage []gate) error {
	adds := chain(stage)
	a, b, total := ws1s.NewSet("a"), ws1s.NewSet("b"), ws1s.NewSet("a+b")
	nextB, nextTotal := ws1s.NewSet("b+1"), ws1s.NewSet("a+(b+1)")

	solver := ws1s.NewSolver(ws1s.WithShortestModel())
	solver.Assert(fits(a), fits(b))
	for _, law := range []struct {
		text    string
		formula ws1s.Formula
	}{
		{"every input has an output", ws1s.Exists(total, adds.Call(a, b, total))},
		{"a + 0 = a", ws1s.Implies(adds.Call(a, ws1s.Empty(), total), ws1s.SetEq(total, a))},
		{"a + (b+1) = (a+b) + 1", ws1s.Implies(
			ws1s.And(plusOne(b, nextB), fits(nextB), adds.Call(a, b, total), adds.Call(a, nextB, nextTotal)),
			plusOne(total, nextTotal))},
	} {
		res, err := solver.Prove(ctx, law.formula)
		if err != nil {
			return err
		}
		fmt.Fprintf(w, "  %-27s%v\n", law.text, res.Verdict)
		if res.Verdict == ws1s.Invalid {
			fmt.Fprintf(w, "    at width %d", res.Model.Nat(width))
			for _, bus := range []*ws1s.SetVar{a, b, total, nextTotal} {
				if res.Model.Has(bus) {
					fmt.Fprintf(w, ", %s = %d", bus.Name(), value(res.Model.Set(bus)))
				}
			}
			fmt.Fprintln(w)
		}
	}
	return nil
}

func value(bits []int) (n int) {
	for _, bit := range bits {
		n += 1 << bit
	}
	return n
}

func run(ctx context.Context, w io.Writer) error {
	fmt.Fprintln(w, "A ripple-carry adder of any width:")
	if err := verify(ctx, w, fullAdder); err != nil {
		return err
	}
	fmt.Fprintln(w, "The same, but a carry never passes through a stage:")
	miswired := slices.Clone(fullAdder)
	miswired[len(miswired)-1] = gate{"cout", "n1", "n1"}
	return verify(ctx, w, miswired)
}

func main() {
	if err := run(context.Background(), os.Stdout); err != nil {
		log.Fatal(err)
	}
}

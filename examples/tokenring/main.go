// Tokenring proves mutual exclusion for a ring of any number of processes, and
// draws the step at which a broken variant goes wrong.
//
// Processes are the numbers 0 to last, and a state of the ring is a few sets of
// them. The proof is an inductive invariant: it holds at the start, every step
// keeps it, and it implies mutual exclusion.
package main

import (
	"context"
	"fmt"
	"io"
	"log"
	"os"
	"slices"
	"strings"

	"github.com/selkie-solver/selkie/ws1s"
)

// A state says which processes hold a token, wait for one, and are in their
// critical section.
type state struct{ token, waiting, critical *ws1s.SetVar }

func newState() state {
	return state{ws1s.NewSet("token"), ws1s.NewSet("waiting"), ws1s.NewSet("critical")}
}

var (
	last          = ws1s.NewNat("last")
	actor         = ws1s.NewNat("actor") // the process that takes a step
	before, after = newState(), newState()
)

func (s state) initial() ws1s.Formula {
	return s.is(ws1s.SetOf(ws1s.Const(0)), ws1s.Empty(), ws1s.Empty())
}

func (s state) is(token, waiting, critical ws1s.Set) ws1s.Formula {
	return ws1s.And(ws1s.SetEq(s.token, token), ws1s.SetEq(s.waiting, waiting), ws1s.SetEq(s.critical, critical))
}

func (s state) invariant() ws1s.Formula {
	return ws1s.And(
		ws1s.Subset(ws1s.Union(s.token, s.waiting), ws1s.Range(ws1s.Const(0), last)),
		ws1s.Singleton(s.token),
		ws1s.Subset(s.critical, s.token),
		ws1s.SetEq(ws1s.Intersect(s.waiting, s.critical), ws1s.Empty()))
}

func (s state) exclusive() ws1s.Formula {
	return ws1s.Or(ws1s.SetEq(s.critical, ws1s.Empty()), ws1s.Singleton(s.critical))
}

// A rule lets the actor take a step when its guard holds.
type rule struct {
	name          string
	guard, effect ws1s.Formula
}

// rules returns the protocol. In the hasty variant, a process may pass the token
// on before it has left its critical section.
func rules(hasty bool) []rule {
	token, waiting, critical, self := before.token, before.waiting, before.critical, ws1s.SetOf(actor)
	passTo := func(next ws1s.Nat) ws1s.Formula {
		return after.is(ws1s.Union(ws1s.Diff(token, self), ws1s.SetOf(next)), waiting, critical)
	}
	mayPass := ws1s.In(actor, ws1s.Diff(token, critical))
	if hasty {
		mayPass = ws1s.In(actor, token)
	}
	return []rule{
		{"request", ws1s.Not(ws1s.In(actor, critical)), after.is(token, ws1s.Union(waiting, self), critical)},
		{"enter", ws1s.In(actor, ws1s.Intersect(waiting, token)), after.is(token, ws1s.Diff(waiting, self), ws1s.Union(critical, self))},
		{"leave", ws1s.In(actor, critical), after.is(token, waiting, ws1s.Diff(critical, self))},
		{"pass", mayPass, ws1s.Or(
			ws1s.And(ws1s.Less(actor, last), passTo(ws1s.Plus(actor, 1))),
			ws1s.And(ws1s.Eq(actor, last), passTo(ws1s.Const(0))))},
	}
}

func verify(ctx context.Context, w io.Writer, rules []rule) error {
	type claim struct {
		text                string
		premise, conclusion ws1s.Formula
	}
	claims := []claim{
		{"the invariant holds at the start", before.initial(), before.invariant()},
		{"it implies mutual exclusion", before.invariant(), before.exclusive()},
	}
	for _, r := range rules {
		step := ws1s.And(before.invariant(), ws1s.LessEq(actor, last), r.guard, r.effect)
		claims = append(claims, claim{r.name + " keeps it", step, after.invariant()})
	}
	for _, c := range claims {
		res, err := ws1s.Entails(ctx, c.premise, c.conclusion, ws1s.WithShortestModel())
		if err != nil {
			return err
		}
		fmt.Fprintf(w, "  %-34s%v\n", c.text, res.Verdict)
		if res.Verdict == ws1s.Invalid {
			draw(w, res.Model)
		}
	}
	return nil
}

// draw shows the states of a counter-example side by side, a column for each process.
func draw(w io.Writer, m *ws1s.Model) {
	row := func(set *ws1s.SetVar) string {
		cells := slices.Repeat([]string{"."}, m.Nat(last)+1)
		for _, process := range m.Set(set) {
			cells[process] = "#"
		}
		return strings.Join(cells, " ")
	}
	fmt.Fprintf(w, "\n  In a ring of %d, process %d takes this step:\n\n", m.Nat(last)+1, m.Nat(actor))
	fmt.Fprintf(w, "    token     %s  ->  %s\n", row(before.token), row(after.token))
	fmt.Fprintf(w, "    waiting   %s  ->  %s\n", row(before.waiting), row(after.waiting))
	fmt.Fprintf(w, "    critical  %s  ->  %s\n", row(before.critical), row(after.critical))
}

func run(ctx context.Context, w io.Writer) error {
	fmt.Fprintln(w, "A token ring of any size:")
	if err := verify(ctx, w, rules(false)); err != nil {
		return err
	}
	fmt.Fprintln(w, "\nThe same, but the token may be passed on from the critical section:")
	return verify(ctx, w, rules(true))
}

func main() {
	if err := run(context.Background(), os.Stdout); err != nil {
		log.Fatal(err)
	}
}

// Tokenring proves mutual exclusion for a ring of any number of processes, and
// draws the step at which a broken variant goes wrong.
//
// Processes are the numbers 0 to last, and a state of the ring is an array of
// their modes and the set of those with a token.
//
// The proof is an inductive invariant: it holds at the start, every step
// keeps it, and it implies mutual exclusion.
package main

import (
	"context"
	"fmt"
	"io"
	"log"
	"os"
	"strings"

	"github.com/selkie-solver/selkie/ws1s"
	"github.com/selkie-solver/selkie/ws1s/array"
)

// The modes of a process.
const (
	idle = iota
	waiting
	critical
	modes
)

// A state gives each process a mode, and says which hold a token.
type state struct {
	mode  *array.Array
	token *ws1s.SetVar
}

func newState() state { return state{array.New("mode", modes), ws1s.NewSet("token")} }

var (
	last          = ws1s.NewNat("last")
	actor         = ws1s.NewNat("actor") // the process that takes a step
	p, q          = ws1s.NewNat("p"), ws1s.NewNat("q")
	before, after = newState(), newState()
)

func (s state) initial() ws1s.Formula {
	return ws1s.And(ws1s.ForAll(p, s.mode.Is(p, idle)), ws1s.SetEq(s.token, ws1s.SetOf(ws1s.Const(0))))
}

func (s state) is(mode *array.Array, token ws1s.Set) ws1s.Formula {
	return ws1s.And(s.mode.Equal(mode), ws1s.SetEq(s.token, token))
}

func (s state) invariant() ws1s.Formula {
	return ws1s.And(
		ws1s.Singleton(s.token),
		ws1s.LessEq(ws1s.Max(s.token), last),
		ws1s.ForAll(p, ws1s.Implies(s.mode.Is(p, critical), ws1s.In(p, s.token))))
}

func (s state) exclusive() ws1s.Formula {
	return ws1s.ForAll(ws1s.Vars{p, q}, ws1s.Implies(ws1s.And(s.mode.Is(p, critical), s.mode.Is(q, critical)), ws1s.Eq(p, q)))
}

// A rule lets the actor take a step when its guard holds.
type rule struct {
	name          string
	guard, effect ws1s.Formula
}

// rules returns the protocol. In the hasty variant, a process may pass the token
// on before it has left its critical section.
func rules(hasty bool) []rule {
	mode, token := before.mode, before.token
	become := func(next int) ws1s.Formula { return after.is(mode.Store(actor, array.Const(next)), token) }
	neighbour := ws1s.IfNat(ws1s.Less(actor, last), ws1s.Plus(actor, 1), ws1s.Const(0))
	hasToken := ws1s.In(actor, token)
	mayPass := ws1s.And(hasToken, ws1s.Not(mode.Is(actor, critical)))
	if hasty {
		mayPass = hasToken
	}
	return []rule{
		{"request", mode.Is(actor, idle), become(waiting)},
		{"enter", ws1s.And(mode.Is(actor, waiting), hasToken), become(critical)},
		{"leave", mode.Is(actor, critical), become(idle)},
		{"pass", mayPass, after.is(mode, ws1s.Union(ws1s.Diff(token, ws1s.SetOf(actor)), ws1s.SetOf(neighbour)))},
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

// draw shows the states of a counter-example, one above the other.
func draw(w io.Writer, m *ws1s.Model) {
	size := m.Nat(last) + 1
	row := func(s state) string {
		var cells []string
		for process, mode := range s.mode.Values(m, size) {
			cell := [modes]string{idle: "idle", waiting: "waiting", critical: "critical"}[mode]
			if m.Contains(s.token, process) {
				cell += "+token"
			}
			cells = append(cells, cell)
		}
		return strings.Join(cells, ", ")
	}
	fmt.Fprintf(w, "\n  In a ring of %d, process %d takes this step:\n\n", size, m.Nat(actor))
	fmt.Fprintf(w, "    from  %s\n    to    %s\n", row(before), row(after))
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

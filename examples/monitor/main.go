// Monitor compiles a temporal property to an automaton, saves it, loads it again,
// and steps it through traces event by event.
//
// The two halves share nothing but the file. A server would embed that, and pay
// one walk through a small diagram for each event.
package main

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"log"
	"slices"
	"strings"

	"github.com/selkie-solver/selkie/examples/internal/ltl"
	"github.com/selkie-solver/selkie/ws1s"
)

// compile saves the rules for a file handle: it is closed after it is opened, and
// is neither read nor closed while it is not open.
func compile(ctx context.Context, w io.Writer) error {
	opens, reads, closes := ltl.Signal(ws1s.NewSet("open")), ltl.Signal(ws1s.NewSet("read")), ltl.Signal(ws1s.NewSet("close"))
	used := ltl.Not(ltl.And(ltl.Not(reads), ltl.Not(closes)))
	usedBeforeOpen := ltl.Until(ltl.Not(opens), used)
	a, err := ws1s.Compile(ctx, ws1s.And(
		ltl.AtStart(ltl.Always(ltl.Implies(opens, ltl.Eventually(closes)))),
		ltl.AtStart(ltl.Not(usedBeforeOpen)),
		ltl.AtStart(ltl.Always(ltl.Implies(closes, ltl.Not(ltl.Next(usedBeforeOpen)))))))
	if err != nil {
		return err
	}
	return a.Save(ctx, w)
}

// A monitor runs a saved property. It reads a letter for each event, and the
// track named "last" marks the last one.
type monitor struct {
	*ws1s.Automaton
	tracks map[string]int
	dead   []int
}

func load(ctx context.Context, r io.Reader) (*monitor, error) {
	a, err := ws1s.Load(ctx, r)
	if err != nil {
		return nil, err
	}
	m := &monitor{Automaton: a, tracks: map[string]int{}}
	for track, v := range a.Vars {
		m.tracks[v.Name()] = track
	}
	m.dead, err = a.DFA.Dead(ctx)
	return m, err
}

// next returns the state after a letter in which just the named signals hold. The
// property does not care about a signal that it has no track for.
func (m *monitor) next(state int, signals ...string) (int, error) {
	var letter []int
	for _, name := range signals {
		if track, ok := m.tracks[name]; ok {
			letter = append(letter, track)
		}
	}
	slices.Sort(letter)
	return m.DFA.Next(state, letter)
}

// watch returns a verdict after each event, and stops at the first violation.
func (m *monitor) watch(events []string) (verdicts []string, err error) {
	state := 0
	for _, event := range events {
		ended, err := m.next(state, event, "last")
		if err != nil {
			return nil, err
		}
		state, err = m.next(state, event)
		switch {
		case err != nil:
			return nil, err
		case m.DFA.Accepting(ended):
			verdicts = append(verdicts, event+": ok")
		case slices.Contains(m.dead, state):
			return append(verdicts, event+": violation"), nil
		default:
			verdicts = append(verdicts, event+": pending")
		}
	}
	return verdicts, nil
}

func main() {
	ctx := context.Background()
	var file bytes.Buffer
	if err := compile(ctx, &file); err != nil {
		log.Fatal(err)
	}
	m, err := load(ctx, &file)
	if err != nil {
		log.Fatal(err)
	}
	for _, trace := range []string{"open read read close", "open seek read", "open close read close", "close"} {
		verdicts, err := m.watch(strings.Fields(trace))
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(strings.Join(verdicts, ", "))
	}
}

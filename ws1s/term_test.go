package ws1s_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"testing"

	"pgregory.net/rapid"

	"github.com/selkie-solver/selkie/automata"
	"github.com/selkie-solver/selkie/internal/testbed/oracle"
	"github.com/selkie-solver/selkie/ws1s"
)

// The term of "S holds a number that is above all of T".
func ExampleLanguageOf() {
	ctx := context.Background()
	x, y := ws1s.NewNat("x"), ws1s.NewNat("y")
	s, t := ws1s.NewSet("S"), ws1s.NewSet("T")
	aboveT := ws1s.ForAll(y, ws1s.Implies(ws1s.In(y, t), ws1s.Less(y, x)))
	l, err := ws1s.LanguageOf(ctx, ws1s.Exists(x, ws1s.And(ws1s.In(x, s), aboveT)))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(l.Term)

	word, found, err := l.Term.Shortest(ctx)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(found, "S:", word.Ones(l.Tracks[s]), "T:", word.Ones(l.Tracks[t]))
	// Output:
	// π[#0] ((#0≠∅ ∩ (A0 ∩ ¬A1)) − [#0=?]*)
	// true S: [0] T: []
}

func TestLanguageAgreesWithOracle(t *testing.T) {
	t.Parallel()
	oracle.Check(t, 100, func(t *rapid.T) {
		f, want := oracle.Draw(t, 8)
		l, err := ws1s.LanguageOf(t.Context(), f)
		if err != nil {
			t.Fatal(err)
		}
		for v, track := range l.Tracks {
			if l.Names[track] != v.Name() {
				t.Fatalf("track %d holds %v, and is called %q", track, v, l.Names[track])
			}
		}
		_, found, err := l.Term.Witness(t.Context())
		if err != nil || found != want.Satisfiable() {
			t.Fatalf("%v has a word: %t, %v", l.Term, found, err)
		}

		const length = 4
		values, word := oracle.Assignment{}, make(automata.Word, length)
		for _, v := range want.Vars() {
			switch v.(type) {
			case *ws1s.NatVar:
				values[v] = []int{rapid.IntRange(0, length-1).Draw(t, "number")}
			case *ws1s.SetVar:
				values[v] = rapid.SliceOfDistinct(rapid.IntRange(0, length-1), rapid.ID).Draw(t, "set")
			default:
				values[v] = rapid.SliceOfN(rapid.Just(0), 0, 1).Draw(t, "Boolean")
			}
			if track, ok := l.Tracks[v]; ok {
				for _, position := range values[v] {
					word[position] = append(word[position], track)
				}
			}
		}
		if got, err := l.Term.Accepts(t.Context(), word); err != nil || got != want.Holds(values) {
			t.Fatalf("%v accepts %v: %t, %v", l.Term, values, got, err)
		}
	})
}

func TestLanguageOfErrors(t *testing.T) {
	t.Parallel()
	if l, err := ws1s.LanguageOf(t.Context(), nil); l != nil || !errors.Is(err, ws1s.ErrMalformed) {
		t.Errorf("of nil: %v, %v", l, err)
	}
	f := ws1s.In(ws1s.Const(1000), ws1s.NewSet("S"))
	if l, err := ws1s.LanguageOf(t.Context(), f, ws1s.WithStepLimit(100)); l != nil || !errors.Is(err, ws1s.ErrStepLimit) {
		t.Errorf("under a step limit: %v, %v", l, err)
	}
}

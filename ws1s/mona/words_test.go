package mona_test

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/google/go-cmp/cmp"

	"github.com/selkie-solver/selkie/automata"
	"github.com/selkie-solver/selkie/internal/testbed/oracle"
	"github.com/selkie-solver/selkie/internal/testbed/programs"
	"github.com/selkie-solver/selkie/ws1s"
	"github.com/selkie-solver/selkie/ws1s/mona"
)

// eachGenerated calls check for generated programs of both kinds, and their "verify" declarations.
func eachGenerated(t *testing.T, check func(text string, p *mona.Program)) {
	fsys, count := exportedLibrary(t), programsToDraw()/2
	for seed := *oracle.SeedFlag; seed < *oracle.SeedFlag+count; seed++ {
		text, part := programs.Generate(seed, false)
		if seed%5 == 0 {
			text = programs.Temporal(seed / 5)
		}
		fsys["part.inc"] = &fstest.MapFile{Data: []byte(part)}
		p, err := mona.Parse(t.Context(), "a", []byte(text), mona.WithFS(fsys))
		if err != nil {
			continue // such as a negative constant
		}
		for _, goal := range append([]*mona.Program{p}, p.Verify...) {
			check(fmt.Sprintf("seed %d\n%s%s", seed, part, text), goal)
		}
	}
}

func automatonOf(t *testing.T, p *mona.Program) *mona.Automaton {
	t.Helper()
	a, err := p.Automaton(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	return a
}

// TestQuestionsFindWhatTheAutomatonDoes stops the questions often, so that they must resume.
func TestQuestionsFindWhatTheAutomatonDoes(t *testing.T) {
	t.Parallel()
	eachGenerated(t, func(text string, p *mona.Program) {
		want, errAutomaton := automatonOf(t, p).Analyze(t.Context())
		got, errQuestions := p.AnalyzeByQuestions(t.Context(), 500)
		if err := errors.Join(errAutomaton, errQuestions); err != nil {
			t.Fatalf("%s\n%v", text, err)
		}
		if diff := cmp.Diff(want.String(), got.String()); diff != "" {
			t.Errorf("%s\n%s", text, diff)
		}
	})
}

// TestStatusesAreTheProgramsValues runs random words, and evaluates the formulas on what they encode.
func TestStatusesAreTheProgramsValues(t *testing.T) {
	t.Parallel()
	random, seen := rand.New(rand.NewPCG(1, 2)), map[mona.Status]int{}
	eachGenerated(t, func(text string, p *mona.Program) {
		a := automatonOf(t, p)
		for range 4 {
			word := make([]automata.Letter, 1+random.IntN(5))
			three, two := 0, 0
			for i := range word {
				for track := range a.Vars() {
					if random.IntN(2) == 0 {
						word[i] = append(word[i], track)
					}
				}
				three, two = a.Next(three, word[i]), a.Unrestrict().Next(two, word[i])
			}
			want := statusOf(t, p, a.Vars(), word)
			seen[want]++
			if a.Status(three) != want || a.Unrestrict().Status(two) != map[bool]mona.Status{true: mona.Accept, false: mona.Reject}[want == mona.Accept] {
				t.Errorf("%s\n%v has the statuses %d and %d, want %d", text, word, a.Status(three), a.Unrestrict().Status(two), want)
			}
		}
	})
	if len(seen) != 3 {
		t.Errorf("the words had only the statuses %v", seen)
	}
}

// statusOf evaluates p on one of MONA's words. A variable without a track is given by the word's length.
func statusOf(t *testing.T, p *mona.Program, tracks ws1s.Vars, word []automata.Letter) mona.Status {
	free, err := ws1s.FreeVars(t.Context(), ws1s.And(p.Assumptions, p.Formula))
	if err != nil {
		t.Fatal(err)
	}
	m := new(ws1s.Model)
	for _, v := range slices.Concat(p.Vars, free) {
		track := slices.Index(tracks, v)
		var ones []int
		for position, letter := range word[1:] {
			if track < 0 || slices.Contains(letter, track) {
				ones = append(ones, position)
			}
		}
		switch v := v.(type) {
		case *ws1s.BoolVar:
			m.AssignBool(v, slices.Contains(word[0], track))
		case *ws1s.SetVar:
			m.AssignSet(v, ones...)
		case *ws1s.NatVar:
			if len(ones) == 0 {
				return mona.DontCare
			}
			m.AssignNat(v, ones[0])
			if track < 0 {
				m.AssignNat(v, len(ones)-1)
			}
		}
	}
	defined, errDefined := ws1s.Eval(t.Context(), p.Assumptions, m)
	holds, errHolds := ws1s.Eval(t.Context(), p.Formula, m)
	switch {
	case errDefined != nil || errHolds != nil:
		t.Fatal(errDefined, errHolds)
	case !defined:
		return mona.DontCare
	case holds:
		return mona.Accept
	}
	return mona.Reject
}

func TestAnalysisOfAHugeAutomaton(t *testing.T) {
	t.Parallel()
	for text, want := range map[string]string{
		series(40, "var1 x<i>; ") + "true;":                                                "x39             X 1\n",
		series(40, "var2 A<i>; ~empty(A<i>) | empty(A0); ") + "":                           "A39             X \n",
		series(30, "var2 A<i>, B<i>; ") + series(30, "(ex1 t: t in A<i>) <=> 0 in B<i>; "): "B29             X 1\n",
	} {
		p := parse(t, text)
		if _, err := p.Automaton(t.Context(), ws1s.WithStepLimit(1<<20)); !errors.Is(err, ws1s.ErrStepLimit) {
			t.Errorf("%.60s: the automaton gave %v", text, err)
		}
		got, err := p.Analyze(t.Context(), ws1s.WithMemoryLimit(8<<20))
		if !strings.Contains(got.String(), want) {
			t.Errorf("%.60s: got %v\n%v", text, err, got)
		}
	}
}

func TestTurns(t *testing.T) {
	t.Parallel()
	var turns []string
	way := func(name string, needs int64, failure error) func(int64) (int, error) {
		return func(steps int64) (int, error) {
			turns = append(turns, fmt.Sprint(name, steps))
			if steps < needs {
				return 0, ws1s.ErrStepLimit
			}
			return len(turns), failure
		}
	}
	for want, test := range map[string]struct {
		a, b func(int64) (int, error)
		err  error
	}{
		"a1 b1 a4 b4":                 {way("a", 99, nil), way("b", 3, nil), nil},
		"a1 b1 a4 b4 b30":             {way("a", 4, ws1s.ErrMemoryLimit), way("b", 20, nil), nil},
		"a1 b1 a4 b4 a16 b16 a30 b30": {way("a", 99, nil), way("b", 99, nil), ws1s.ErrStepLimit},
		"a1 b1 a4":                    {way("a", 2, context.Canceled), way("b", 3, nil), context.Canceled},
		"a1 b1":                       {way("a", 1, ws1s.ErrMemoryLimit), way("b", 1, ws1s.ErrMemoryLimit), ws1s.ErrMemoryLimit},
	} {
		turns = nil
		_, err := mona.InTurns(1, 30, test.a, test.b)
		if got := strings.Join(turns, " "); got != want || err != test.err {
			t.Errorf("got the turns %s and %v; want %s and %v", got, err, want, test.err)
		}
	}
}

func TestCompileAcceptsStrings(t *testing.T) {
	t.Parallel()
	for text, want := range map[string]string{
		"m2l-str; var2 A; ex1 t: t in A;":          "2 [A]",
		"var2 A; ex1 t: t in A;":                   "2 [A]",
		"var2 A, W; allpos W; 1 in W & A = W;":     "4 [A]",
		"var2 A; prefix(A = {1});":                 "4 [A]",
		"m2l-str; var2 A; prefix(0 in A) & A = A;": "3 [A]",
		"var1 n; lastpos n; n = 0;":                "3 [n]",
	} {
		a, tracks, err := parse(t, text).Compile(t.Context())
		if got := fmt.Sprint(a.States(), tracks); got != want || !slices.Equal(a.Tracks(), []int{0}) {
			t.Errorf("%s: got %s on the tracks %v, %v; want %s", text, got, a.Tracks(), err, want)
		}
	}
}

func TestExamples(t *testing.T) {
	t.Parallel()
	for text, want := range map[string]string{
		"var0 unused; var1 x; x < 2 & x > 0;": "unused = false, x = 1; unused = true, x = 1",
		"var2 A; prefix(A = {0});":            "A = {}; A = {0}",
		"var1 x; assert x = 2; true;":         "x = 2",
		"var1 x; x < x;":                      "",
	} {
		var got []string
		for m, err := range parse(t, text).Examples(t.Context()) {
			if err != nil {
				t.Fatal(err)
			}
			got = append(got, m.String())
		}
		if strings.Join(got, "; ") != want {
			t.Errorf("%s: got %q, want %s", text, got, want)
		}
	}
}

func TestAutomatonRefusesStrangers(t *testing.T) {
	t.Parallel()
	p, extra := parse(t, "m2l-str; var2 A; 0 in A;"), ws1s.NewNat("extra")
	p.Formula = ws1s.And(p.Formula, ws1s.Less(ws1s.Const(1), extra))
	if _, err := p.Automaton(t.Context()); err == nil || !strings.Contains(err.Error(), "extra") {
		t.Errorf("got %v", err)
	}
	p.Vars = append(p.Vars, extra, extra, nil)
	byQuestions, err := p.AnalyzeByQuestions(t.Context(), 1<<20)
	if want := "A               X 1XX\nextra           X 001\n"; !strings.Contains(byQuestions.String(), want) {
		t.Errorf("got %v\n%v", err, byQuestions)
	}
}

func TestZeroAutomaton(t *testing.T) {
	t.Parallel()
	for _, a := range []*mona.Automaton{nil, {}} {
		_, err := a.Analyze(t.Context())
		if err == nil || a.WriteDFA(t.Context(), io.Discard) == nil || a.Unrestrict().States() != 0 ||
			a.Next(0, nil) != -1 || a.Status(0) != mona.DontCare || a.Vars() != nil || a.String() != "<nil>" {
			t.Errorf("%#v passes for an automaton", a)
		}
	}
	var p *mona.Program
	_, errAutomaton := p.Automaton(t.Context())
	_, errAnalyze := p.Analyze(t.Context())
	_, _, errCompile := p.Compile(t.Context())
	for _, err := range []error{errAutomaton, errAnalyze, errCompile} {
		if !errors.Is(err, ws1s.ErrMalformed) {
			t.Errorf("for a nil program: got %v", err)
		}
	}
	if _, err := p.Exported(t.Context(), "f"); err == nil {
		t.Error("a nil program has an export")
	}
}

// A canceller is a writer at which the user gives up.
type canceller func()

func (c canceller) Write(data []byte) (int, error) {
	c()
	return len(data), nil
}

func TestCancelStopsAnEndlessListing(t *testing.T) {
	t.Parallel()
	parity := automatonOf(t, parse(t, series(60, "var0 b<i>; ")+series(60, "b<i> <=> ")+"true;"))
	ctx, cancel := context.WithCancel(t.Context())
	if err := parity.WriteListing(ctx, canceller(cancel)); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
	if err := parity.WriteDOT(automata.WithMemoryLimit(t.Context(), 1<<20), io.Discard); !errors.Is(err, ws1s.ErrMemoryLimit) {
		t.Errorf("got %v", err)
	}
}

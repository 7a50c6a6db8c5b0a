package array_test

import (
	"errors"
	"fmt"
	"path"
	"regexp"
	"strings"
	"testing"

	"github.com/selkie-solver/selkie/automata"
	"github.com/selkie-solver/selkie/internal/audit"
	"github.com/selkie-solver/selkie/internal/testbed/patterntest"
	"github.com/selkie-solver/selkie/ws1s"
	"github.com/selkie-solver/selkie/ws1s/array"
)

var s, other = array.NewString("s"), array.NewString("t")

// run steps the machine of an atom over text, without building its automaton.
func run(m automata.Machine, text string) bool {
	state := m.Start()
	for position, b := range []byte(text + "\xaa") { // the byte after the end must not matter
		state = m.Next(state, 0, position == len(text))
		for track := 1; track <= 8; track++ {
			state = m.Next(state, track, b>>(8-track)&1 == 1)
		}
	}
	return m.Accepting(state)
}

func TestMachineAgreesWithRegexp(t *testing.T) {
	t.Parallel()
	r := newRand(t)
	for range cases(600) {
		pattern := patterntest.Regexp(r, r.IntN(4))
		re, m := regexp.MustCompile(pattern), ws1s.Inspect(s.Matches(pattern)).Machine
		for range 40 {
			if text := patterntest.Text(r); run(m, text) != re.MatchString(text) {
				t.Fatalf("%#q on %q: want %v", pattern, text, re.MatchString(text))
			}
		}
	}
}

// Each invalid byte must count as exactly one rune.
func TestRunesAreCountedAsInGo(t *testing.T) {
	t.Parallel()
	r := newRand(t)
	for range cases(2000) {
		text := patterntest.Text(r)
		var pattern strings.Builder
		for _, c := range text {
			pattern.WriteString(regexp.QuoteMeta(string(c)))
		}
		if !run(ws1s.Inspect(s.Matches("^"+pattern.String()+"$")).Machine, text) {
			t.Fatalf("%q is not read as %q", text, []rune(text))
		}
	}
}

func TestAnswersAgreeWithRegexp(t *testing.T) {
	t.Parallel()
	r := newRand(t)
	for range cases(60) {
		p, q := "^(?:"+patterntest.Regexp(r, 2)+")$", patterntest.Regexp(r, 2)
		onlyP := func(text string) bool {
			return regexp.MustCompile(p).MatchString(text) && !regexp.MustCompile(q).MatchString(text)
		}
		solver := ws1s.NewSolver()
		solver.Assert(s.Matches(p), ws1s.Not(s.Matches(q)))
		res, err := solver.Decide(t.Context(), ws1s.True())
		if err != nil || res.Model != nil && !onlyP(s.Value(res.Model)) {
			t.Fatalf("%#q without %#q: got %q, %v", p, q, s.Value(res.Model), err)
		}
		for range 5 {
			text := patterntest.Text(r)
			res, err := solver.Decide(t.Context(), s.Is(text))
			if err != nil || (res.Model != nil) != onlyP(text) || res.Model != nil && s.Value(res.Model) != text {
				t.Fatalf("%#q without %#q on %q: got %v, %v", p, q, text, res.Verdict, err)
			}
		}
	}
}

func TestLawsOfStrings(t *testing.T) {
	t.Parallel()
	zero := ws1s.Const(0)
	for _, law := range []ws1s.Formula{
		ws1s.Iff(s.Matches(`^(a|b)*$`), s.Matches(`^(a*b*)*$`)),
		ws1s.Iff(s.Matches(`^(?s:.)*$`), ws1s.True()),
		ws1s.Iff(s.Is(""), ws1s.Eq(s.Len(), zero)),
		ws1s.Iff(s.Is("a\x00"), s.Matches(`^a\x00$`)),
		ws1s.Iff(s.Matches(`x`), ws1s.Exists(i, ws1s.And(ws1s.Less(i, s.Len()), s.Bytes().Is(i, 'x')))),
		ws1s.Implies(s.Matches(`^\pL$`), ws1s.LessEq(s.Len(), ws1s.Const(4))),
		ws1s.Implies(s.Is("go"), ws1s.Iff(other.Is("go"), s.Equal(other))),
		ws1s.ForAll(s.Vars(), ws1s.Exists(other.Vars(), ws1s.And(s.Equal(other), other.Bytes().Is(s.Len(), 7)))),
	} {
		wantVerdict(t, ws1s.Valid, law)
	}
}

// Go's MatchString says that it does, and its MatchReader that it does not.
func TestSurrogateMatchesNothing(t *testing.T) {
	t.Parallel()
	wantVerdict(t, ws1s.Unsatisfiable, s.Matches(`^\x{D800}$`))
	wantVerdict(t, ws1s.Satisfiable, ws1s.And(s.Is("\ufffd"), ws1s.Not(s.Matches(`^\x{D800}$`))))
}

func TestBadGlobIsMalformed(t *testing.T) {
	t.Parallel()
	for _, glob := range []string{"[", "a*[b-]", `x\`, "[]a]", "a/[^"} {
		if err := ws1s.Validate(s.Glob(glob)); !errors.Is(err, ws1s.ErrMalformed) || !errors.Is(err, path.ErrBadPattern) {
			t.Errorf("%q: got %v", glob, err)
		}
	}
}

func TestWitnessesAreReadable(t *testing.T) {
	t.Parallel()
	route := s.Matches(`^/users/[^/]+/repos$`)
	for _, f := range []ws1s.Formula{
		route,
		ws1s.Not(s.Matches(`^[a-z]*$`)),
		ws1s.And(route, ws1s.Greater(s.Len(), ws1s.Const(30))),
		ws1s.And(route, s.Bytes().Is(ws1s.Const(8), 'x')),
		ws1s.And(s.Equal(other), ws1s.Greater(other.Len(), ws1s.Const(3))),
	} {
		for _, options := range [][]ws1s.Option{nil, {ws1s.WithShortestModel()}} {
			res, err := ws1s.Decide(t.Context(), f, options...)
			if got := s.Value(res.Model); !regexp.MustCompile(`^[ -~]+$`).MatchString(got) {
				t.Errorf("%v: got %q, %v", f, got, err)
			}
		}
	}
}

// Without the automata of earlier questions, each would start by parsing both patterns.
func TestSolverKeepsAutomata(t *testing.T) {
	t.Parallel()
	n := 40
	if audit.On {
		n = 3 // the checker takes a second for each lemma on all of Unicode's letters
	}
	var routes []ws1s.Formula
	for i := range n {
		routes = append(routes, s.Matches(fmt.Sprintf(`^/%d/\pL+$`, i)))
	}
	solver := ws1s.NewSolver()
	for i, f := range routes {
		for j, g := range routes[:i] {
			res, err := solver.Decide(t.Context(), ws1s.And(f, g))
			if res.Verdict != ws1s.Unsatisfiable || j > 0 && res.Stats.Steps > 3000 {
				t.Fatalf("%d and %d: got %v, %v in %d steps", i, j, res.Verdict, err, res.Stats.Steps)
			}
		}
	}
}

func TestExplodingPatternStopsAtTheLimit(t *testing.T) {
	t.Parallel()
	_, err := ws1s.Compile(t.Context(), s.Matches(`a[ab]{40}$`), ws1s.WithStepLimit(2e5))
	if !errors.Is(err, ws1s.ErrStepLimit) {
		t.Errorf("got %v", err)
	}
}

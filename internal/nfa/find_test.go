package nfa_test

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/check/match"
	"github.com/selkie-solver/selkie/internal/dfa"
	"github.com/selkie-solver/selkie/internal/nfa"
	"github.com/selkie-solver/selkie/internal/pattern"
	"github.com/selkie-solver/selkie/internal/testbed/budgettest"
	"github.com/selkie-solver/selkie/internal/testbed/oracle"
	"github.com/selkie-solver/selkie/internal/testbed/patterntest"
)

// mix returns the intersection of a few patterns and complements.
func mix(r *rand.Rand, draw func() *pattern.Pattern) *pattern.Pattern {
	operands := []*pattern.Pattern{draw()}
	for range r.IntN(4) {
		operands = append(operands, draw())
		if last := len(operands) - 1; r.IntN(3) > 0 {
			operands[last] = pattern.Complement(operands[last])
		}
	}
	return pattern.Intersection(operands...)
}

func TestSearchesAgreeWithAllShortWords(t *testing.T) {
	s, r := setUp(t)
	words := patterntest.Words(5)
	for range oracle.Cases(1500) {
		p := mix(r, func() *pattern.Pattern { return patterntest.Tree(r, r.IntN(4)) })
		lengths := nfa.Lengths{Min: r.Int64N(6) * r.Int64N(2), Max: 2 + r.Int64N(4)}
		fits := func(word []nfa.Symbol) bool { return lengths.Has(int64(len(word))) && match.Word(s.Budget(), p, word) }
		want := slices.ContainsFunc(words, fits)
		s.EachSearch(s.Term(p), pattern.CodePoints, lengths, func(name string, word []nfa.Symbol, found bool) {
			if found != want || found && !fits(word) {
				t.Fatalf("%s on %s within %v: got %q, %v", name, show(p), lengths, string(word), found)
			}
		})
	}
}

// product returns the automaton of a [mix] from those of its patterns.
func product(s *nfa.Store, p *pattern.Pattern) *dfa.DFA {
	a := s.Determinize(nfa.Full, pattern.Bytes)
	for _, operand := range p.Operands {
		if operand.Op == pattern.OpComplement {
			a = dfa.Product(s.Budget(), dfa.And, a, dfa.Complement(s.Budget(), s.Determinize(s.Term(operand.Operands[0]), pattern.Bytes)))
		} else {
			a = dfa.Product(s.Budget(), dfa.And, a, s.Determinize(s.Term(operand), pattern.Bytes))
		}
	}
	return a
}

func TestSearchesAgreeWithDeterministicAutomata(t *testing.T) {
	s, r := setUp(t)
	draws := []func() *pattern.Pattern{
		func() *pattern.Pattern { return pattern.Regexp(patterntest.Regexp(r, r.IntN(3))) },
		func() *pattern.Pattern { return pattern.Glob(patterntest.Glob(r)) },
		func() *pattern.Pattern { return patterntest.Tree(r, r.IntN(5)) },
	}
	for i := range oracle.Cases(900) {
		p := mix(r, draws[i%len(draws)])
		lengths := nfa.Lengths{Min: r.Int64N(20) * r.Int64N(2), Max: nfa.NoMax}
		long := pattern.Repeat(pattern.Any(), int32(lengths.Min), pattern.Unbounded)
		_, want := dfa.Shortest(s.Budget(), product(s, pattern.Intersection(append(p.Operands, long)...)))
		s.EachSearch(s.Term(p), pattern.Bytes, lengths, func(name string, word []nfa.Symbol, found bool) {
			if found != want || found && !(lengths.Has(int64(len(word))) && match.Word(s.Budget(), p, word)) {
				t.Fatalf("%s on %s within %v: got %q, %v", name, show(p), lengths, pattern.TextOf(word), found)
			}
		})
	}
}

// regexps returns the intersection of some regular expressions. One that starts
// with ! must not match.
func regexps(s *nfa.Store, sources ...string) nfa.Term {
	var terms []nfa.Term
	for _, source := range sources {
		source, negated := strings.CutPrefix(source, "!")
		t := s.Term(pattern.Regexp(source))
		if negated {
			t = s.Complement(t)
		}
		terms = append(terms, t)
	}
	return s.Intersection(terms...)
}

func TestHardQuestionsTakeFewSteps(t *testing.T) {
	t.Parallel()
	words := strings.Fields("admin audit secret static search token debug prod backup billing config cache user upload login event queue image video report")
	for _, c := range []struct {
		name    string
		sources []string
		lengths nfa.Lengths
		found   bool
		steps   int64
	}{
		{"no subsets of what must match", []string{`^[xy]*x[xy]{24}$`, `^[xy]*y[xy]{24}$`}, nfa.AnyLength(), false, 1e5},
		{"antichains", []string{`^[xy]*x[xy]{24}$`, `!^[xyz]*x[xyz]{24}$`}, nfa.AnyLength(), false, 2e4},
		{"antichains on runes", []string{`Tablet.{0,30}Reader/\d+`, `!Tablet.*Reader/\d+`}, nfa.AnyLength(), false, 5e5},
		{"greedy", words, nfa.AnyLength(), true, 1e6},
		{"lengths at a glance", []string{`^[\pL\pN ]{1,64}$`}, nfa.Lengths{Min: 257, Max: nfa.NoMax}, false, 5e4},
		{"the longest word", []string{`^[\pL\pN ]{1,64}$`}, nfa.Lengths{Min: 256, Max: nfa.NoMax}, true, 2e6},
		{"a long word", []string{`^[a-z]+$`}, nfa.Lengths{Min: 1e6, Max: nfa.NoMax}, true, 6e5},
		{"a length out of step", []string{`^(aaa)+(bbbbbb)*$`}, nfa.Lengths{Min: 1e15 + 1, Max: 1e15 + 1}, false, 2e4},
	} {
		s := nfa.New(budget.Of(t.Context()))
		var found bool
		ended := s.Budget().Try(c.steps, func() { _, found = s.Find(regexps(s, c.sources...), pattern.Bytes, c.lengths) })
		if !ended || found != c.found {
			t.Errorf("%s: got %v in %d steps", c.name, found, s.Budget().Steps())
		}
	}
}

func TestWitnessesAreReadable(t *testing.T) {
	s, _ := setUp(t)
	for _, c := range [][]string{
		{"/users/a/repos", `^/users/[^/]+/repos$`},
		{"0", `^[^a-z]$`},
		{"xyz", `^(\x00|xyz)$`},
		{"¡", `^[^\x00-\x7f]$`},
		{"a\x00a", `^.\x00.$`},
		{"a", `!^$`},
	} {
		if word, _ := s.Find(regexps(s, c[1:]...), pattern.Bytes, nfa.AnyLength()); pattern.TextOf(word) != c[0] {
			t.Errorf("%#q: got %q, want %q", c[1:], pattern.TextOf(word), c[0])
		}
	}
}

func TestStopLeavesTheStoreConsistent(t *testing.T) {
	s, _ := setUp(t)
	for steps := int64(1); ; steps += 1 + steps/8 {
		var found bool
		ended := s.Budget().Try(steps, func() { _, found = s.Find(regexps(s, `a.{0,9}b\b`, `!a.*b`), pattern.Bytes, nfa.AnyLength()) })
		s.Resume(s.Budget())
		if found {
			t.Fatalf("a word after a stop at %d steps", steps)
		}
		if ended {
			return
		}
	}
}

func TestMemoryOfASearchIsGivenBack(t *testing.T) {
	s, _ := setUp(t)
	for i := range 20 {
		s.Find(regexps(s, fmt.Sprintf(`é.{%d}b`, i), `!a.*b`), pattern.Bytes, nfa.Lengths{Min: 30, Max: nfa.NoMax})
		if s.Budget().Held() != s.Size() {
			t.Fatalf("%d bytes are held, and the store has %d", s.Budget().Held(), s.Size())
		}
	}
}

func TestDeepPatternsNeedNoDeepStack(t *testing.T) {
	budgettest.LimitStacks(t, 1<<20)
	s := nfa.New(budget.Of(t.Context()))
	p := pattern.Union(pattern.Text("ab"), pattern.Text("cc"))
	for range 10_000 {
		p = pattern.Concat(pattern.Intersection(p, pattern.Repeat(pattern.Range('a', 'b'), 1, 2)), pattern.Repeat(pattern.Text("c"), 0, 1))
	}
	if word, _ := s.Find(s.Term(p), pattern.Bytes, nfa.AnyLength()); string(word) != "ab" {
		t.Errorf("got %q", string(word))
	}
}

func TestPausedSearchGoesOn(t *testing.T) {
	t.Parallel()
	var steps [2]int64
	for i := range steps {
		b := budget.Of(t.Context())
		s := nfa.New(b)
		term := regexps(s, `a.{0,9}b\b`, `!a.*b`)
		pause, pauses := errors.New("pause"), 0
		if i == 1 {
			s.Pause = func() error { return pause }
		}
		found := true
		for ; budget.Run(func() { _, found = s.Find(term, pattern.Bytes, nfa.AnyLength()) }) == pause; pauses++ {
			if b.Held() != s.Size() || b.Steps() > 2*steps[0] {
				t.Fatalf("after %d steps %d bytes are held, and the store has %d", b.Steps(), b.Held(), s.Size())
			}
		}
		if found || pauses < i || b.Held() != s.Size() {
			t.Fatalf("got %v after %d pauses, with %d bytes too many", found, pauses, b.Held()-s.Size())
		}
		steps[i] = b.Steps()
	}
}

// The greedy search first comes to the tail by the longer way, which leaves no room for it.
func TestStateIsFollowedAgainFromALesserDepth(t *testing.T) {
	s, _ := setUp(t)
	seemsShort := func(text string) *pattern.Pattern {
		other := pattern.Text(text[1:] + "c")
		return pattern.Complement(pattern.Union(pattern.Complement(pattern.Text(text)), other))
	}
	p := pattern.Concat(pattern.Union(seemsShort("aaaa"), pattern.Text("bbb")), seemsShort("aaa"))
	s.EachSearch(s.Term(p), pattern.Bytes, nfa.Lengths{Max: 6}, func(name string, word []nfa.Symbol, _ bool) {
		if string(word) != "bbbaaa" {
			t.Errorf("%s: got %q", name, string(word))
		}
	})
}

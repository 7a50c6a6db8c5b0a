package nfa

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/check/match"
	"github.com/selkie-solver/selkie/internal/dfa"
	"github.com/selkie-solver/selkie/internal/pattern"
	"github.com/selkie-solver/selkie/internal/testbed/budgettest"
	"github.com/selkie-solver/selkie/internal/testbed/oracle"
	"github.com/selkie-solver/selkie/internal/testbed/patterntest"
)

// eachSearch calls check with the answer of each search by itself, and of all together.
func eachSearch(s *Store, q query, check func(name string, a answer)) {
	for name, f := range map[string]searcher{"greedy": s.newSearch(q, greedy), "antichain": s.newSearch(q, antichain), "layers": s.newLayers(q)} {
		a, done := f.advance()
		for !done {
			a, done = f.advance()
		}
		check(name, a)
	}
	word, found := s.Find(q.term, q.alphabet, q.lengths)
	check("all", answer{word: word, found: found})
}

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
		lengths := Lengths{r.Int64N(6) * r.Int64N(2), 2 + r.Int64N(4)}
		fits := func(word []Symbol) bool { return lengths.Has(int64(len(word))) && match.Word(s.b, p, word) }
		want := slices.ContainsFunc(words, fits)
		eachSearch(s, query{s.Term(p), pattern.CodePoints, lengths, false}, func(name string, a answer) {
			if a.found != want || a.found && !fits(a.word) {
				t.Fatalf("%s on %s within %v: got %q, %v", name, show(p), lengths, string(a.word), a.found)
			}
		})
	}
}

// product returns the automaton of a [mix] from those of its patterns.
func product(s *Store, p *pattern.Pattern) *dfa.DFA {
	a := s.Determinize(Full, pattern.Bytes)
	for _, operand := range p.Operands {
		if operand.Op == pattern.OpComplement {
			a = dfa.Product(s.b, dfa.And, a, dfa.Complement(s.b, s.Determinize(s.Term(operand.Operands[0]), pattern.Bytes)))
		} else {
			a = dfa.Product(s.b, dfa.And, a, s.Determinize(s.Term(operand), pattern.Bytes))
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
		lengths := Lengths{r.Int64N(20) * r.Int64N(2), NoMax}
		long := pattern.Repeat(pattern.Any(), int32(lengths.Min), pattern.Unbounded)
		_, want := dfa.Shortest(s.b, product(s, pattern.Intersection(append(p.Operands, long)...)))
		eachSearch(s, query{s.Term(p), pattern.Bytes, lengths, false}, func(name string, a answer) {
			if a.found != want || a.found && !(lengths.Has(int64(len(a.word))) && match.Word(s.b, p, a.word)) {
				t.Fatalf("%s on %s within %v: got %q, %v", name, show(p), lengths, pattern.TextOf(a.word), a.found)
			}
		})
	}
}

// regexps returns the intersection of some regular expressions. One that starts
// with ! must not match.
func regexps(s *Store, sources ...string) Term {
	var terms []Term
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
		lengths Lengths
		found   bool
		steps   int64
	}{
		{"no subsets of what must match", []string{`^[xy]*x[xy]{24}$`, `^[xy]*y[xy]{24}$`}, AnyLength(), false, 1e5},
		{"antichains", []string{`^[xy]*x[xy]{24}$`, `!^[xyz]*x[xyz]{24}$`}, AnyLength(), false, 2e4},
		{"antichains on runes", []string{`Tablet.{0,30}Reader/\d+`, `!Tablet.*Reader/\d+`}, AnyLength(), false, 5e5},
		{"greedy", words, AnyLength(), true, 1e6},
		{"lengths at a glance", []string{`^[\pL\pN ]{1,64}$`}, Lengths{257, NoMax}, false, 5e4},
		{"the longest word", []string{`^[\pL\pN ]{1,64}$`}, Lengths{256, NoMax}, true, 2e6},
		{"a long word", []string{`^[a-z]+$`}, Lengths{1e6, NoMax}, true, 6e5},
		{"a length out of step", []string{`^(aaa)+(bbbbbb)*$`}, Lengths{1e15 + 1, 1e15 + 1}, false, 2e4},
	} {
		s := New(budget.Of(t.Context()))
		var found bool
		ended := s.b.Try(c.steps, func() { _, found = s.Find(regexps(s, c.sources...), pattern.Bytes, c.lengths) })
		if !ended || found != c.found {
			t.Errorf("%s: got %v in %d steps", c.name, found, s.b.Steps())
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
		if word, _ := s.Find(regexps(s, c[1:]...), pattern.Bytes, AnyLength()); pattern.TextOf(word) != c[0] {
			t.Errorf("%#q: got %q, want %q", c[1:], pattern.TextOf(word), c[0])
		}
	}
}

func TestStopLeavesTheStoreConsistent(t *testing.T) {
	s, _ := setUp(t)
	for steps := int64(1); ; steps += 1 + steps/8 {
		var found bool
		ended := s.b.Try(steps, func() { _, found = s.Find(regexps(s, `a.{0,9}b\b`, `!a.*b`), pattern.Bytes, AnyLength()) })
		s.Resume(s.b)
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
		s.Find(regexps(s, fmt.Sprintf(`é.{%d}b`, i), `!a.*b`), pattern.Bytes, Lengths{30, NoMax})
		if s.b.Held() != s.Size() {
			t.Fatalf("%d bytes are held, and the store has %d", s.b.Held(), s.Size())
		}
	}
}

func TestDeepPatternsNeedNoDeepStack(t *testing.T) {
	budgettest.LimitStacks(t, 1<<20)
	s := New(budget.Of(t.Context()))
	p := pattern.Union(pattern.Text("ab"), pattern.Text("cc"))
	for range 10_000 {
		p = pattern.Concat(pattern.Intersection(p, pattern.Repeat(pattern.Range('a', 'b'), 1, 2)), pattern.Repeat(pattern.Text("c"), 0, 1))
	}
	if word, _ := s.Find(s.Term(p), pattern.Bytes, AnyLength()); string(word) != "ab" {
		t.Errorf("got %q", string(word))
	}
}

package nfa_test

import (
	"fmt"
	"math/rand/v2"
	"path"
	"regexp"
	"strings"
	"testing"
	"unicode"
	"unicode/utf8"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/check/match"
	"github.com/selkie-solver/selkie/internal/dfa"
	"github.com/selkie-solver/selkie/internal/nfa"
	"github.com/selkie-solver/selkie/internal/pattern"
	"github.com/selkie-solver/selkie/internal/testbed/oracle"
	"github.com/selkie-solver/selkie/internal/testbed/patterntest"
)

func setUp(t *testing.T) (*nfa.Store, *rand.Rand) {
	t.Parallel()
	return nfa.New(budget.Of(t.Context())), rand.New(rand.NewPCG(oracle.Seed(t), 0))
}

func show(p *pattern.Pattern) string {
	parts := []string{fmt.Sprintf("%d %d-%d %q%q", p.Op, p.Min, p.Max, string(p.Word), p.Source)}
	for _, operand := range p.Operands {
		parts = append(parts, show(operand))
	}
	return "(" + strings.Join(parts, " ") + ")"
}

func TestRegexpsAgreeWithGo(t *testing.T) {
	s, r := setUp(t)
	for range oracle.Cases(4000) {
		source := patterntest.Regexp(r, r.IntN(5))
		re, term := regexp.MustCompile(source), s.Term(pattern.Regexp(source))
		for range 30 {
			if text := patterntest.Text(r); s.Has(term, pattern.WordOf(text)) != re.MatchString(text) {
				t.Fatalf("%#q on %q: want %v", source, text, re.MatchString(text))
			}
		}
	}
}

// In each of these, a repetition that read bytes would stop inside a rune, or a
// lookaround would be lost.
func TestRunesStayWhole(t *testing.T) {
	s, _ := setUp(t)
	for _, source := range []string{
		`^.+.$`, `^.+\x{FFFD}`, `^a.+\B`, `\B`, `^(.+){2}$`, `^.{2,}$`, `^.+a?.$`, `^.+(a|.)$`, `^.+(|a).$`, `\x{FFFD}`, `^(.+|a){2}$`,
		`^[^é]+$`, `^(\b|a){3}é`, `^(^|a){2}$`,
	} {
		for _, text := range []string{"é", "aé", "aéa", "世", "a"} {
			if want := regexp.MustCompile(source).MatchString(text); s.Has(s.Term(pattern.Regexp(source)), pattern.WordOf(text)) != want {
				t.Errorf("%#q on %q: want %v", source, text, want)
			}
		}
	}
}

func TestLargeClassHasItsRunes(t *testing.T) {
	s, _ := setUp(t)
	letter := s.Term(pattern.Regexp(`^\pL$`))
	for r := range rune(utf8.MaxRune + 1) {
		if r > 0x3000 && unicode.IsLetter(r-1) == unicode.IsLetter(r+1) && r%61 != 0 {
			continue
		}
		if s.Has(letter, pattern.WordOf(string(r))) != unicode.IsLetter(r) {
			t.Fatalf("%U: want %v", r, unicode.IsLetter(r))
		}
	}
}

func TestGlobsAgreeWithGo(t *testing.T) {
	s, r := setUp(t)
	check := func(glob, name string) {
		if want, _ := path.Match(glob, name); s.Has(s.Term(pattern.Glob(glob)), pattern.WordOf(name)) != want {
			t.Fatalf("%q on %q: want %v", glob, name, want)
		}
	}
	check("*[^a]*b", "x/b")
	check("*a*[^a]*b", "axa/b")
	check("*?*\x96", "世")
	for range oracle.Cases(2000) {
		glob := patterntest.Glob(r)
		for range 30 {
			check(glob, patterntest.Path(r))
		}
	}
}

func TestTreesAgreeWithTheirDefinitions(t *testing.T) {
	s, r := setUp(t)
	words := patterntest.Words(7)
	for range oracle.Cases(3000) {
		p := patterntest.Tree(r, r.IntN(5))
		for range 30 {
			word := words[r.IntN(1+r.IntN(len(words)))>>r.IntN(8)]
			if want := match.Word(s.Budget(), p, word); s.Has(s.Term(p), word) != want {
				t.Fatalf("%s on %q: want %v", show(p), string(word), want)
			}
		}
	}
}

// accepts runs an automaton of [Store.Determinize] on a word of bytes.
func accepts(a *dfa.DFA, word []nfa.Symbol) bool {
	var q int32
	for _, c := range word {
		var letter dfa.Letter
		for track := 1; track <= 8; track++ {
			if c>>(8-track)&1 == 1 {
				letter = append(letter, track)
			}
		}
		q = a.Next(q, letter)
	}
	return a.Accepting(a.Next(q, dfa.Letter{0, 3})) // the byte after the end must not matter
}

func TestDeterministicAutomataAgreeWithGo(t *testing.T) {
	s, r := setUp(t)
	for range oracle.Cases(400) {
		source := patterntest.Regexp(r, r.IntN(4))
		re, a := regexp.MustCompile(source), s.Determinize(s.Term(pattern.Regexp(source)), pattern.Bytes)
		for range 40 {
			if text := patterntest.Text(r); accepts(a, pattern.WordOf(text)) != re.MatchString(text) {
				t.Fatalf("%#q on %q: want %v", source, text, re.MatchString(text))
			}
		}
	}
}

// Without covering, each of these has millions of subsets.
func TestCountsKeepSubsetsFew(t *testing.T) {
	s, _ := setUp(t)
	for _, source := range []string{`a[ab]{0,30}c`, `a[ab]{30}`, `\ba[ab ]{0,30}\b`} {
		if !s.Budget().Try(1e5, func() { s.Determinize(s.Term(pattern.Regexp(source)), pattern.Bytes) }) {
			t.Errorf("%#q takes too many steps", source)
		}
	}
}

func TestTriesHaveTheWordsOfTheirLists(t *testing.T) {
	s, r := setUp(t)
	for range oracle.Cases(150) {
		var globs, sources []*pattern.Pattern
		for range 2 + r.IntN(30) {
			globs = append(globs, pattern.Glob(patterntest.Glob(r)), pattern.Text(patterntest.Path(r)))
			sources = append(sources, pattern.Regexp("^a"+patterntest.Regexp(r, 1)+"$"))
		}
		for _, p := range []*pattern.Pattern{pattern.Union(globs...), pattern.Union(sources[:2]...)} {
			for range 15 {
				if word := pattern.WordOf(patterntest.Path(r)); s.Has(s.Term(p), word) != match.Word(s.Budget(), p, word) {
					t.Fatalf("%s is wrong about %q", show(p), pattern.TextOf(word))
				}
			}
		}
	}
}

func TestTextsThatOverlapThemselvesAreFound(t *testing.T) {
	s, r := setUp(t)
	for range oracle.Cases(100) {
		unit := []string{"a", "ab", "aab", "abaab"}[r.IntN(4)]
		piece := func() string { return strings.Repeat(unit, 15+r.IntN(10)) + []string{"", "a", "b", "c"}[r.IntN(4)] }
		text := piece() + piece()[:r.IntN(15)]
		suffix := s.Term(pattern.Concat(pattern.All(), pattern.Text(text)))
		within := s.Term(pattern.Concat(pattern.All(), pattern.Text(text), pattern.All()))
		for range 10 {
			whole := piece() + []string{text, piece(), text[1:]}[r.IntN(3)] + piece()[:r.IntN(3)]
			if word := pattern.WordOf(whole); s.Has(suffix, word) != strings.HasSuffix(whole, text) || s.Has(within, word) != strings.Contains(whole, text) {
				t.Fatalf("wrong about %q in %q", text, whole)
			}
		}
	}
}

func TestCountsWithAGapStayApart(t *testing.T) {
	s, _ := setUp(t)
	a := pattern.Text("a")
	term := s.Term(pattern.Union(pattern.Repeat(a, 2, 3), pattern.Repeat(a, 5, 6), pattern.Repeat(a, 7, 7)))
	for n := range 9 {
		if want := n >= 2 && n != 4 && n <= 7; s.Has(term, pattern.WordOf(strings.Repeat("a", n))) != want {
			t.Errorf("%d times: want %v", n, want)
		}
	}
}

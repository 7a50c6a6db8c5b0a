package array_test

import (
	"fmt"
	"math/rand/v2"
	"path"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/selkie-solver/selkie/internal/audit"
	"github.com/selkie-solver/selkie/ws1s"
	"github.com/selkie-solver/selkie/ws1s/array"
)

// A world is a value for each of three strings.
type world [3]string

var trio = [len(world{})]*array.String{s, other, array.NewString("u")}

// A statement is a formula about the trio, and what it means in Go.
type statement struct {
	formula ws1s.Formula
	holds   func(world) bool
}

func pick[T any](r *rand.Rand, from ...T) T { return from[r.IntN(len(from))] }

var shortTexts = []string{"", "a", "b", "aa", "ab", "ba", "aba", "abab"}

// randomAtom draws an atom. Only with mixed does it read a byte, or bind a string.
func randomAtom(r *rand.Rand, mixed bool) statement {
	i, j, text, k := r.IntN(len(trio)), r.IntN(len(trio)), pick(r, shortTexts...), r.IntN(4)
	x, y := trio[i], trio[j]
	re := regexp.MustCompile(pick(r, `^(ab)*$`, `^a*$`, `^(..)*$`, `^.(..)*$`, `b.$`, `^[ab]$`, `^a?b?$`))
	glob := pick(r, "a*", "*b", "?", "*a*b*", "[^a]*")
	bound := array.NewString("bound")
	atoms := []statement{
		{x.Is(text), func(w world) bool { return w[i] == text }},
		{x.OneOf(shortTexts[k : 2*k]...), func(w world) bool { return slices.Contains(shortTexts[k:2*k], w[i]) }},
		{x.HasPrefix(text), func(w world) bool { return strings.HasPrefix(w[i], text) }},
		{x.HasSuffix(text), func(w world) bool { return strings.HasSuffix(w[i], text) }},
		{x.Contains(text), func(w world) bool { return strings.Contains(w[i], text) }},
		{x.Matches(re.String()), func(w world) bool { return re.MatchString(w[i]) }},
		{x.Glob(glob), func(w world) bool { matched, _ := path.Match(glob, w[i]); return matched }},
		{x.Equal(y), func(w world) bool { return w[i] == w[j] }},
		{ws1s.Not(x.Equal(y)), func(w world) bool { return w[i] != w[j] }},
		{ws1s.Less(x.Len(), ws1s.Const(k)), func(w world) bool { return len(w[i]) < k }},
		{ws1s.Eq(ws1s.Plus(x.Len(), k/2), y.Len()), func(w world) bool { return len(w[i])+k/2 == len(w[j]) }},
		{ws1s.In(x.Len(), ws1s.SetOf(ws1s.Const(1), ws1s.Const(4))), func(w world) bool { return len(w[i]) == 1 || len(w[i]) == 4 }},
		{
			ws1s.Or(x.Is(text), y.Is("b"), x.HasSuffix("ba"), ws1s.Not(x.HasPrefix("a")), x.Is("aa"), x.Glob("ab?")),
			func(w world) bool {
				return w[i] == text || w[j] == "b" || strings.HasSuffix(w[i], "ba") || !strings.HasPrefix(w[i], "a") || w[i] == "aa" || prefixAndRune.MatchString(w[i])
			},
		},
	}
	if mixed && r.IntN(3) == 0 {
		atoms = []statement{
			{ws1s.And(ws1s.Less(ws1s.Const(k), x.Len()), x.Bytes().Is(ws1s.Const(k), 'b')), func(w world) bool { return k < len(w[i]) && w[i][k] == 'b' }},
			{ws1s.Exists(bound.Vars(), ws1s.And(bound.Equal(x), bound.Contains(text))), func(w world) bool { return strings.Contains(w[i], text) }},
		}
	}
	return pick(r, atoms...)
}

var prefixAndRune = regexp.MustCompile(`^ab[^/]$`)

func randomStatement(r *rand.Rand, depth int, mixed bool) statement {
	if depth == 0 {
		return randomAtom(r, mixed)
	}
	p, q := randomStatement(r, depth-1, mixed), randomStatement(r, r.IntN(depth), mixed)
	return pick(r,
		statement{ws1s.And(p.formula, ws1s.Not(q.formula)), func(w world) bool { return p.holds(w) && !q.holds(w) }},
		statement{ws1s.And(p.formula, q.formula), func(w world) bool { return p.holds(w) && q.holds(w) }},
		statement{ws1s.Or(p.formula, q.formula), func(w world) bool { return p.holds(w) || q.holds(w) }},
		statement{ws1s.Iff(p.formula, q.formula), func(w world) bool { return p.holds(w) == q.holds(w) }},
	)
}

// shortest returns the least length of the longest string in a world of short texts
// where f holds, or -1 if there is none.
func shortest(f statement) int {
	least := -1
	for _, x := range shortTexts {
		for _, y := range shortTexts {
			for _, z := range shortTexts {
				if n := max(len(x), len(y), len(z)); f.holds(world{x, y, z}) && (least < 0 || n < least) {
					least = n
				}
			}
		}
	}
	return least
}

// A model must be one in Go's terms, and if short texts make one it must be found.
// Where only those are allowed, that settles the answer.
func TestFormulasAgreeWithGo(t *testing.T) {
	t.Parallel()
	r := newRand(t)
	for round := range cases(60) {
		var options []ws1s.Option
		mixed, wantShortest := round%4 == 1, round%4 == 2
		if wantShortest {
			options = append(options, ws1s.WithShortestModel())
		}
		solver := ws1s.NewSolver(append(options, ws1s.WithStepLimit(1e7))...)
		for _, x := range trio[:r.IntN(len(trio)+1)] {
			solver.Assert(x.OneOf(shortTexts...))
		}
		for range 8 {
			f := randomStatement(r, 1+r.IntN(3), mixed)
			res, err := solver.Decide(t.Context(), f.formula)
			got := world{trio[0].Value(res.Model), trio[1].Value(res.Model), trio[2].Value(res.Model)}
			least := shortest(f)
			switch {
			case err != nil:
				t.Fatalf("%v: %v", f.formula, err)
			case res.Model == nil && least >= 0, res.Model != nil && !f.holds(got):
				t.Fatalf("%v: got %v, %q", f.formula, res.Verdict, got)
			case wantShortest && least >= 0 && max(len(got[0]), len(got[1]), len(got[2])) > max(least, 1):
				t.Fatalf("%v: %q is not shortest", f.formula, got)
			}
		}
	}
}

func distinct(xs []*array.String) (fs []ws1s.Formula) {
	for i, x := range xs {
		for _, y := range xs[:i] {
			fs = append(fs, ws1s.Not(x.Equal(y)))
		}
	}
	return fs
}

// allMatching returns the formula that n different strings match a pattern.
func allMatching(n int, pattern string) ws1s.Formula {
	var xs []*array.String
	var fs []ws1s.Formula
	for i := range n {
		xs = append(xs, array.NewString(fmt.Sprint("x", i)))
		fs = append(fs, xs[i].Matches(pattern))
	}
	return ws1s.And(append(fs, distinct(xs)...)...)
}

func substitute(f ws1s.Formula, v ws1s.Var, e ws1s.Expr) ws1s.Formula {
	return ws1s.Substitute(f, map[ws1s.Var]ws1s.Expr{v: e})
}

// No deterministic automaton, and no counting, does any of these in so few steps.
func TestQuestionsTakeFewSteps(t *testing.T) {
	t.Parallel()
	text := strings.Repeat("The quick brown fox (é). ", 150)
	explosive := s.Matches(`^[xy]*x[xy]{24}$`)
	for name, c := range map[string]struct {
		formula ws1s.Formula
		want    ws1s.Verdict
		options []ws1s.Option
	}{
		"exponential subsets":   {formula: explosive, want: ws1s.Satisfiable},
		"shortest":              {explosive, ws1s.Satisfiable, []ws1s.Option{ws1s.WithShortestModel()}},
		"bound":                 {formula: ws1s.Exists(s.Vars(), explosive), want: ws1s.Satisfiable},
		"inclusion":             {formula: ws1s.And(s.Matches(`Tablet.{0,30}Reader/\d+`), ws1s.Not(s.Matches(`Tablet.*Reader/\d+`))), want: ws1s.Unsatisfiable},
		"long text":             {formula: ws1s.And(s.Is(text), ws1s.Not(s.Matches("^"+regexp.QuoteMeta(text[:3000])))), want: ws1s.Unsatisfiable},
		"longest":               {formula: ws1s.And(s.Matches(`^[\pL\pN ]{1,64}$`), ws1s.Greater(s.Len(), ws1s.Const(256))), want: ws1s.Unsatisfiable},
		"long word":             {formula: ws1s.And(s.Matches(`^[a-z]+$`), ws1s.Greater(s.Len(), ws1s.Const(1e5))), want: ws1s.Satisfiable},
		"odd length":            {formula: ws1s.And(s.Matches(`^(aa)+$`), ws1s.Eq(s.Len(), i), ws1s.Eq(i, ws1s.Const(1e9+1))), want: ws1s.Unsatisfiable},
		"lengths apart":         {formula: ws1s.And(explosive, other.Matches(`^(abc)+$`), ws1s.Eq(ws1s.Plus(s.Len(), 1000), other.Len())), want: ws1s.Satisfiable},
		"lengths never meet":    {formula: ws1s.And(s.Matches(`^(aa)*$`), other.Matches(`^a(aa)*$`), ws1s.Eq(s.Len(), other.Len())), want: ws1s.Unsatisfiable},
		"one word each length":  {formula: ws1s.And(s.Matches(`^a*$`), other.Matches(`^a*$`), ws1s.Eq(s.Len(), other.Len()), ws1s.Not(s.Equal(other))), want: ws1s.Unsatisfiable},
		"many distinct strings": {formula: allMatching(40, `^[a-z][a-z0-9]*$`), want: ws1s.Satisfiable},
		"just enough words":     {formula: allMatching(5, `^[a-e]$`), want: ws1s.Satisfiable},
		"too few words":         {formula: allMatching(5, `^[a-d]$`), want: ws1s.Unsatisfiable},
		"shared bytes":          {formula: ws1s.And(s.Is("ab"), substitute(s.Is("b"), s.Len(), i)), want: ws1s.Unsatisfiable},
		"shared length":         {formula: ws1s.And(s.Is("ab"), substitute(other.Is("b"), other.Len(), s.Len())), want: ws1s.Unsatisfiable},
		"constant length":       {formula: substitute(s.Matches(`^(ab)*$`), s.Len(), ws1s.Const(3)), want: ws1s.Unsatisfiable},
		"length with an offset": {formula: ws1s.And(substitute(s.Is("abc"), s.Len(), ws1s.Plus(i, 1)), ws1s.Less(i, ws1s.Const(3))), want: ws1s.Satisfiable},
	} {
		res, err := ws1s.Decide(t.Context(), c.formula, append(c.options, ws1s.WithStepLimit(1e6))...)
		if res.Verdict != c.want {
			t.Errorf("%s: got %v, %v", name, res.Verdict, err)
		}
	}
}

func TestWorkGrowsLinearly(t *testing.T) {
	if audit.On {
		t.Skip("the steps are the same, and the checker of lemmas takes minutes on patterns of this size")
	}
	t.Parallel()
	globs := func(n int, format string) ws1s.Formula {
		var fs []ws1s.Formula
		for i := range n {
			fs = append(fs, s.Glob(fmt.Sprintf(format, i*7919)))
		}
		return ws1s.Or(fs...)
	}
	for name, valid := range map[string]func(n int) ws1s.Formula{
		"literal": func(n int) ws1s.Formula {
			text := strings.Repeat("lorem ipsum", n)
			return ws1s.Implies(s.Is(text+"!"), s.Matches("^"+text))
		},
		"text that overlaps itself": func(n int) ws1s.Formula {
			text := strings.Repeat("ab", n)
			return ws1s.Implies(s.Is("a"+text+"c"), s.Contains(text+"c"))
		},
		"texts anywhere": func(n int) ws1s.Formula {
			var ends, middles []ws1s.Formula
			for i := range n {
				ends = append(ends, s.HasSuffix(fmt.Sprint("/", 1e8+i*7919)))
				middles = append(middles, s.Contains(fmt.Sprint(1e8+i*7919)))
			}
			return ws1s.Implies(ws1s.Or(ends...), ws1s.Or(middles...))
		},
		"repetition anywhere": func(n int) ws1s.Formula {
			return ws1s.Implies(s.Matches(fmt.Sprintf(`^[a-z]{%d}x$`, n)), s.Matches(fmt.Sprintf(`\w{%d}x`, n)))
		},
		"repetition": func(n int) ws1s.Formula {
			return ws1s.Implies(s.Matches(fmt.Sprintf(`^[xy]*x[xy]{%d}$`, n)), s.Matches(`x.`))
		},
		"globs": func(n int) ws1s.Formula { return ws1s.Implies(globs(n, "s3:%d/*/get?"), globs(n, "s3:%d/*/g*")) },
	} {
		var stats [2]ws1s.Stats
		for i, n := range []int{100, 1000} {
			res, err := ws1s.Prove(t.Context(), valid(n), ws1s.WithStepLimit(1e7))
			if res.Verdict != ws1s.Valid {
				t.Fatalf("%s at %d: got %v, %v", name, n, res.Verdict, err)
			}
			stats[i] = res.Stats
		}
		if stats[1].Steps > 15*stats[0].Steps || stats[1].PeakMemory > 15*stats[0].PeakMemory {
			t.Errorf("%s: from %d steps and %d bytes to %d and %d", name, stats[0].Steps, stats[0].PeakMemory, stats[1].Steps, stats[1].PeakMemory)
		}
	}
}

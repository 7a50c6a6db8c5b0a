// Package match tells whether a word matches a pattern, with no automaton. It asks
// packages regexp and path about their own patterns, and follows the definitions for
// the rest: from a set of positions, an operator leads to those where it can end.
package match

import (
	"io"
	"math"
	"path"
	"regexp"
	"regexp/syntax"
	"slices"
	"strings"
	"sync/atomic"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/pattern"
)

// Word reports whether word matches p. That can take time cubic in the word, so the
// caller should limit the steps.
func Word(b *budget.Budget, p *pattern.Pattern, word []pattern.Symbol) bool {
	return new(Checker).Word(b, p, word)
}

// A Checker keeps the last small regular expression that it compiled, which costs more
// than a match. It is safe to share between goroutines, and counts the same steps
// whatever it has kept.
type Checker struct{ last atomic.Pointer[program] }

type program struct {
	*regexp.Regexp
	size int
}

// Word is [Word].
func (c *Checker) Word(b *budget.Budget, p *pattern.Pattern, word []pattern.Symbol) bool {
	defer b.Release(b.Held())
	m := matcher{Checker: c, b: b, word: word}
	return m.between(p, 0, len(word))
}

type matcher struct {
	*Checker
	b    *budget.Budget
	word []pattern.Symbol
}

// between reports whether the symbols from one position up to another match p.
func (m *matcher) between(p *pattern.Pattern, from, to int) bool {
	if !m.b.Enter() {
		return budget.OnNewStack(m.b, func() bool { return m.between(p, from, to) })
	}
	defer m.b.Leave()
	switch p.Op {
	case pattern.OpRegexp:
		return m.regexp(p.Source)
	case pattern.OpGlob:
		// At worst the rest of the pattern is tried at every byte.
		tries := int64(len(m.word)) * int64(1+min(len(p.Source), len(m.word))/bytesPerScan)
		m.b.Scan(int(min(tries, math.MaxInt32)))
		matched, _ := path.Match(p.Source, pattern.TextOf(m.word))
		return matched
	case pattern.OpUnion:
		return slices.ContainsFunc(p.Operands, func(q *pattern.Pattern) bool { return m.between(q, from, to) })
	case pattern.OpIntersection:
		return !slices.ContainsFunc(p.Operands, func(q *pattern.Pattern) bool { return !m.between(q, from, to) })
	case pattern.OpComplement:
		return !m.between(p.Operands[0], from, to)
	}
	return slices.Contains(m.ends(p, []int{from}), to)
}

// bytesPerScan is how many bytes are compared in the time that [budget.Budget.Scan] gives one value.
const bytesPerScan = 64

// ends returns the positions at which a match of p can end that starts at one of
// starts. Both ascend.
func (m *matcher) ends(p *pattern.Pattern, starts []int) (ends []int) {
	if len(starts) == 0 {
		return nil
	}
	if !m.b.Enter() {
		return budget.OnNewStack(m.b, func() []int { return m.ends(p, starts) })
	}
	defer m.b.Leave()
	m.b.Scan(len(starts))
	switch p.Op {
	case pattern.OpLiteral:
		for _, i := range starts {
			m.b.Step(len(p.Word) / bytesPerScan)
			if end := i + len(p.Word); end <= len(m.word) && slices.Equal(m.word[i:end], p.Word) {
				ends = append(ends, end)
			}
		}
	case pattern.OpRange:
		for _, i := range starts {
			if i < len(m.word) && p.Min <= m.word[i] && m.word[i] <= p.Max {
				ends = append(ends, i+1)
			}
		}
	case pattern.OpConcat:
		ends = starts
		for _, q := range p.Operands {
			ends = m.ends(q, ends)
		}
	case pattern.OpUnion:
		for _, q := range p.Operands {
			ends = append(ends, m.ends(q, starts)...)
		}
		budget.Sort(m.b, ends)
		ends = slices.Compact(ends)
	case pattern.OpRepeat:
		ends = m.repeat(p, starts)
	default:
		for end := starts[0]; end <= len(m.word); end++ {
			if slices.ContainsFunc(starts, func(i int) bool { return i <= end && m.between(p, i, end) }) {
				ends = append(ends, end)
			}
		}
	}
	return ends
}

func (m *matcher) repeat(p *pattern.Pattern, starts []int) (ends []int) {
	if p.Min > p.Max {
		return nil
	}
	for range p.Min {
		next := m.ends(p.Operands[0], starts)
		if slices.Equal(next, starts) {
			break
		}
		starts = next
	}

	// From here on, a position is best reached in the fewest rounds.
	defer m.b.Release(m.b.Held())
	first := len(m.word)
	if len(starts) > 0 {
		first = starts[0]
	}
	var reached []bool // by position, from first on
	for round := p.Min; len(starts) > 0; round++ {
		fresh := len(ends)
		for _, i := range starts {
			if missing := i - first + 1 - len(reached); missing > 0 {
				reached = budget.Grow(m.b, reached, missing)[:i-first+1]
			}
			if !reached[i-first] {
				reached[i-first] = true
				ends = budget.Append(m.b, ends, i)
			}
		}
		if round == p.Max {
			break
		}
		starts = m.ends(p.Operands[0], ends[fresh:])
	}
	budget.Sort(m.b, ends)
	return ends
}

// regexp reports whether the word has a match of source. It goes through a reader,
// which lets the budget stop it.
func (m *matcher) regexp(source string) bool {
	const (
		stepsPerInstruction, bytesPerInstruction = 8, 128
		mostKept                                 = 1 << 10 // instructions, since no budget pays for them afterwards
	)
	p := m.last.Load()
	if p == nil || p.String() != source {
		tree, _ := syntax.Parse(source, syntax.Perl)
		p = &program{size: instructions(tree)}
	}
	m.b.Alloc(int64(p.size) * bytesPerInstruction)
	m.b.Step(p.size * stepsPerInstruction)
	if p.Regexp == nil {
		p.Regexp = regexp.MustCompile(source)
		if p.size <= mostKept {
			m.last.Store(p)
		}
	}
	return p.MatchReader(meteredReader{strings.NewReader(pattern.TextOf(m.word)), m.b, 1 + p.size/bytesPerScan})
}

// instructions estimates the size of the program of re.
func instructions(re *syntax.Regexp) int {
	size := 1 + len(re.Rune)/4
	for _, sub := range re.Sub {
		size += instructions(sub)
	}
	return size * max(1, re.Min, re.Max)
}

type meteredReader struct {
	io.RuneReader
	b     *budget.Budget
	steps int // for each rune
}

func (r meteredReader) ReadRune() (rune, int, error) {
	r.b.Step(r.steps)
	return r.RuneReader.ReadRune()
}

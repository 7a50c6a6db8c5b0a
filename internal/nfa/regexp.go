package nfa

// A regular expression reads runes, and a term reads bytes. Mostly the difference
// does not show: in [^/]+/x the repetition must stop before a slash, which is never
// inside a rune, so it can read any bytes but a slash, in one state. Call what
// follows a place aligned if it can only match from the start of a rune. A
// repetition before anything else reads whole runes (utf8.go).

import (
	"regexp/syntax"
	"slices"
	"unicode"
	"unicode/utf8"

	"github.com/selkie-solver/selkie/internal/audit"
)

// parseSteps is about what package syntax takes for a byte of a pattern.
const parseSteps = 4

var (
	everyRune  = []rune{0, utf8.MaxRune}
	notNewline = []rune{0, '\n' - 1, '\n' + 1, utf8.MaxRune}
)

// regexp returns the language of the strings that have a match of source. Package
// syntax limits the depth of a tree to 1,000, which any stack has room for.
func (s *Store) regexp(source string) Term {
	s.b.Step(parseSteps * len(source))
	re, err := syntax.Parse(source, syntax.Perl)
	audit.Assert(err == nil, "a pattern is valid")
	return s.after(afterNothing, s.somewhere(re))
}

// somewhere returns the term of the strings that have a match of re.
func (s *Store) somewhere(re *syntax.Regexp) Term {
	factors := appendFactors(nil, re)
	if len(factors) == 1 && factors[0].Op == syntax.OpAlternate {
		var alternatives []Term
		for _, sub := range factors[0].Sub {
			alternatives = append(alternatives, s.somewhere(sub))
		}
		return s.trie(alternatives)
	}
	tail := Full
	if n := len(factors); n > 0 && factors[n-1].Op == syntax.OpEndText {
		factors, tail = factors[:n-1], epsilon
	}
	if len(factors) > 0 && factors[0].Op == syntax.OpBeginText {
		return s.factors(factors[1:], tail, true)
	}
	for len(factors) > 0 && isOptional(factors[0]) {
		factors = factors[1:] // the match may as well start after it
	}
	skipped := Full
	if !s.allAligned(factors, true) {
		skipped = s.star(s.runes(everyRune))
	}
	return s.concat(skipped, s.factors(factors, tail, true))
}

// appendFactors appends the expressions of which re is the concatenation.
func appendFactors(factors []*syntax.Regexp, re *syntax.Regexp) []*syntax.Regexp {
	if re.Op != syntax.OpConcat && re.Op != syntax.OpCapture {
		return append(factors, re)
	}
	for _, sub := range re.Sub {
		factors = appendFactors(factors, sub)
	}
	return factors
}

// counts returns how often a repetition repeats, and whether re is one.
func counts(re *syntax.Regexp) (least, most int32, ok bool) {
	switch re.Op {
	case syntax.OpStar:
		return 0, unbounded, true
	case syntax.OpPlus:
		return 1, unbounded, true
	case syntax.OpQuest:
		return 0, 1, true
	case syntax.OpRepeat:
		if re.Max < 0 {
			return int32(re.Min), unbounded, true
		}
		return int32(re.Min), int32(re.Max), true
	}
	return 0, 0, false
}

func isOptional(re *syntax.Regexp) bool {
	least, _, ok := counts(re)
	return ok && least == 0
}

// classOf returns the ends of the ranges of a class of runes, and whether re is one.
func classOf(re *syntax.Regexp) (ends []rune, ok bool) {
	switch re.Op {
	case syntax.OpAnyChar:
		return everyRune, true
	case syntax.OpAnyCharNotNL:
		return notNewline, true
	}
	return re.Rune, re.Op == syntax.OpCharClass
}

// factors returns the term of some expressions in a row, and then tail. Here and
// below, next says whether what follows is aligned.
func (s *Store) factors(factors []*syntax.Regexp, tail Term, next bool) Term {
	for _, re := range slices.Backward(factors) {
		tail = s.concat(s.expression(re, next), tail)
		next = s.aligned(re, next)
	}
	return tail
}

func (s *Store) expression(re *syntax.Regexp, next bool) Term {
	s.b.Step(1)
	if ends, ok := classOf(re); ok {
		return s.runes(ends)
	}
	if least, most, ok := counts(re); ok {
		return s.repetition(re.Sub[0], least, most, next)
	}
	switch re.Op {
	case syntax.OpNoMatch:
		return Empty
	case syntax.OpEmptyMatch:
		return epsilon
	case syntax.OpLiteral:
		return s.runesInARow(re.Rune, re.Flags&syntax.FoldCase != 0)
	case syntax.OpConcat, syntax.OpCapture:
		return s.factors(appendFactors(nil, re), epsilon, next)
	case syntax.OpAlternate:
		var alternatives []Term
		for _, sub := range re.Sub {
			alternatives = append(alternatives, s.expression(sub, next))
		}
		return s.group(alternatives...)
	}
	return s.anchor(re.Op)
}

func (s *Store) repetition(body *syntax.Regexp, least, most int32, next bool) Term {
	if ends, ok := classOf(body); ok && next && least <= 1 && most == unbounded {
		if in, around := locate(ends, utf8.RuneSelf); in && around.last == utf8.MaxRune {
			bytes := slices.Clone(ends)
			bytes[len(bytes)-1] = lastSymbol
			return s.repeat(s.class(bytes...), least, most)
		}
	}
	return s.repeat(s.expression(body, next && (most <= 1 || s.aligned(body, next))), least, most)
}

// runesInARow returns the term of a literal.
func (s *Store) runesInARow(runes []rune, fold bool) Term {
	var parts []Term
	var text []byte // the runes since the last part, each of which has one spelling
	for _, r := range runes {
		s.b.Step(1)
		spellings := []span{{r, r}}
		for other := unicode.SimpleFold(r); fold && other != r; other = unicode.SimpleFold(other) {
			spellings = append(spellings, span{other, other})
		}
		if len(spellings) == 1 && r != utf8.RuneError && utf8.ValidRune(r) {
			text = utf8.AppendRune(text, r)
			continue
		}
		parts = append(parts, s.bytes(string(text)), s.runes(s.endsOf(spellings)))
		text = text[:0]
	}
	return s.sequence(append(parts, s.bytes(string(text)))...)
}

// anchor returns the term of an operator that reads nothing.
func (s *Store) anchor(o syntax.Op) Term {
	switch o {
	case syntax.OpBeginText:
		return s.behind(1 << afterNothing)
	case syntax.OpBeginLine:
		return s.behind(1<<afterNothing | 1<<afterNewline)
	case syntax.OpEndText:
		return s.ahead(epsilon)
	case syntax.OpEndLine:
		return s.notBefore(s.class(0, '\n'-1, '\n'+1, lastSymbol))
	}
	word := s.class(wordSymbols[:]...)
	inside, outside := s.behind(1<<afterWord), s.behind(everyContext&^(1<<afterWord))
	if o == syntax.OpNoWordBoundary {
		inside, outside = outside, inside
	}
	return s.Union(s.concat(inside, s.notBefore(word)), s.concat(outside, s.before(word)))
}

// aligned reports whether re, and then what follows it, is aligned. Where nothing
// follows, next is true: a match that ends inside a rune might as well end after it.
func (s *Store) aligned(re *syntax.Regexp, next bool) bool {
	s.b.Step(1)
	if ends, ok := classOf(re); ok {
		stray, _ := locate(ends, utf8.RuneError)
		return !stray
	}
	if least, _, ok := counts(re); ok {
		return s.aligned(re.Sub[0], next) && (next || least > 0)
	}
	switch re.Op {
	case syntax.OpLiteral:
		return re.Rune[0] != utf8.RuneError
	case syntax.OpEmptyMatch:
		return next
	case syntax.OpNoWordBoundary:
		return false
	case syntax.OpConcat, syntax.OpCapture:
		return s.allAligned(re.Sub, next)
	case syntax.OpAlternate:
		return !slices.ContainsFunc(re.Sub, func(sub *syntax.Regexp) bool { return !s.aligned(sub, next) })
	}
	return true // every other anchor has ASCII, or an end of the string, on one side
}

func (s *Store) allAligned(factors []*syntax.Regexp, next bool) bool {
	for _, re := range slices.Backward(factors) {
		next = s.aligned(re, next)
	}
	return next
}

package array

import (
	"fmt"
	"path"
	"regexp/syntax"
	"slices"

	patterns "github.com/selkie-solver/selkie/internal/pattern"
	atoms "github.com/selkie-solver/selkie/internal/text"
	"github.com/selkie-solver/selkie/ws1s"
)

// Is returns the formula s = text.
func (s *String) Is(text string) ws1s.Formula {
	return s.matching("Is", patterns.Text(text), "is", text)
}

// OneOf returns the formula "s is one of texts". It is false if there are none.
func (s *String) OneOf(texts ...string) ws1s.Formula {
	literals := make([]*patterns.Pattern, len(texts))
	for i, text := range texts {
		literals[i] = patterns.Text(text)
	}
	return s.matching("OneOf", patterns.Union(literals...), "is one of", slices.Clone(texts)...)
}

// HasPrefix returns the formula "s starts with text", as [strings.HasPrefix] has it.
func (s *String) HasPrefix(text string) ws1s.Formula {
	return s.matching("HasPrefix", patterns.Concat(patterns.Text(text), patterns.All()), "starts with", text)
}

// HasSuffix returns the formula "s ends with text", as [strings.HasSuffix] has it.
func (s *String) HasSuffix(text string) ws1s.Formula {
	return s.matching("HasSuffix", patterns.Concat(patterns.All(), patterns.Text(text)), "ends with", text)
}

// Contains returns the formula "text is within s", as [strings.Contains] has it.
func (s *String) Contains(text string) ws1s.Formula {
	return s.matching("Contains", patterns.Concat(patterns.All(), patterns.Text(text), patterns.All()), "contains", text)
}

// Glob returns the formula "all of s matches the shell pattern", which means just
// what [path.Match] does. A pattern that it rejects is malformed, with [path.ErrBadPattern].
func (s *String) Glob(pattern string) ws1s.Formula {
	if _, err := path.Match(pattern, ""); err != nil {
		return misuse("Glob", fmt.Errorf("%w: %#q", err, pattern))
	}
	return s.matching("Glob", patterns.Glob(pattern), "matches the glob", pattern)
}

// Matches returns the formula "s has a match of the regular expression", which
// means what [regexp.MatchString] does: write ^ and $ to match all of s. It reads s
// as UTF-8, and each byte that is not valid there as U+FFFD. No string has a
// surrogate, so \x{D800} matches nothing, although MatchString takes it for U+FFFD
// in the literal prefix of some anchored patterns.
//
// Every pattern of package regexp is translated. Any other, such as one with a
// back-reference, is malformed, with a [*regexp/syntax.Error] that quotes the construct.
func (s *String) Matches(pattern string) ws1s.Formula {
	if _, err := syntax.Parse(pattern, syntax.Perl); err != nil {
		return misuse("Matches", err)
	}
	return s.matching("Matches", patterns.Regexp(pattern), "matches", pattern)
}

// matching returns the atom that s matches p. It is printed as the verb and the texts.
func (s *String) matching(builder string, p *patterns.Pattern, verb string, texts ...string) ws1s.Formula {
	if fault := s.check(builder); fault != nil {
		return fault
	}
	return ws1s.Recognizes(&atoms.Matcher{Pattern: p, Alphabet: patterns.Bytes, Verb: verb, Texts: texts}, s.operands()...)
}

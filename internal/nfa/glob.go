package nfa

// path.Match cuts a pattern at its stars, into chunks. A star skips bytes other than
// a slash, up to the first place where the next chunk matches, and is never taken
// back, unless that chunk ends the pattern. So *[^a]*b does not match "x/b": the
// class takes the x, although it could take the slash.
//
// That shows only if a chunk can match a slash or another byte at one place, or
// runes of several lengths. Up to the last such chunk, a star looks ahead.

import (
	"slices"
	"unicode/utf8"
)

// A chunk is a part of a glob without stars.
type chunk struct {
	starred bool   // whether a star comes before it
	parts   []Term // in a row
	rigid   bool   // whether all its words have one length, and their slashes at the same places
}

// glob returns the language of a valid pattern of path.Match.
func (s *Store) glob(source string) Term {
	var chunks []chunk
	for source != "" {
		var c chunk
		c, source = s.readChunk(source)
		chunks = append(chunks, c)
	}
	notSlash := s.class(0, '/'-1, '/'+1, lastSymbol)
	tail, looksAhead := epsilon, false
	for i, c := range slices.Backward(chunks) {
		looksAhead = looksAhead || !c.rigid && i < len(chunks)-1
		for _, part := range slices.Backward(c.parts) {
			tail = s.concat(part, tail)
		}
		switch {
		case c.starred && looksAhead:
			tail = s.concat(s.star(s.concat(s.notBefore(s.sequence(c.parts...)), notSlash)), tail)
		case c.starred:
			tail = s.concat(s.star(notSlash), tail)
		}
	}
	return tail
}

// readChunk returns the first chunk of a glob, and the rest of that.
func (s *Store) readChunk(source string) (c chunk, rest string) {
	for ; source != "" && source[0] == '*'; source = source[1:] {
		c.starred = true
	}
	c.rigid = true
	var text []byte // the literal bytes since the last part
	for source != "" && source[0] != '*' {
		s.b.Step(1)
		var ends []rune
		switch source[0] {
		case '?':
			ends, source = []rune{0, '/' - 1, '/' + 1, utf8.MaxRune}, source[1:]
		case '[':
			ends, source = s.readClass(source[1:])
		case '\\':
			source = source[1:]
			fallthrough
		default:
			text, source = append(text, source[0]), source[1:]
			continue
		}
		if slash, _ := locate(ends, '/'); slash || len(ends) > 0 && ends[len(ends)-1] >= utf8.RuneSelf {
			c.rigid = false
		}
		c.parts = append(c.parts, s.bytes(string(text)), s.runes(ends))
		text = text[:0]
	}
	c.parts = append(c.parts, s.bytes(string(text)))
	return c, source
}

// readClass returns the ends of the ranges of the class that source is the rest of,
// and what follows it.
func (s *Store) readClass(source string) (ends []rune, rest string) {
	negated := source[0] == '^'
	if negated {
		source = source[1:]
	}
	var spans []span
	for source[0] != ']' {
		var x span
		x.first, source = readRune(source)
		x.last = x.first
		if source[0] == '-' {
			x.last, source = readRune(source[1:])
		}
		spans = append(spans, x)
	}
	ends = s.endsOf(spans)
	if negated {
		var gaps []span
		first := rune(0)
		for x := range slices.Chunk(ends, 2) {
			gaps = append(gaps, span{first, x[0] - 1})
			first = x[1] + 1
		}
		ends = s.endsOf(append(gaps, span{first, utf8.MaxRune}))
	}
	return ends, source[1:]
}

// readRune returns the first rune of source, which may be escaped, and the rest.
func readRune(source string) (r rune, rest string) {
	if source[0] == '\\' {
		source = source[1:]
	}
	r, size := utf8.DecodeRuneInString(source)
	return r, source[size:]
}

package smtlib

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/selkie-solver/selkie/internal/budget"
)

// The limits on one command, which are those of package mona on a program.
const (
	// MaxSize is the most bytes of a command, with the comments before it.
	MaxSize = 256 << 20
	// MaxNesting is the most parentheses that may be open at once.
	MaxNesting = 250_000
)

// maxWord is the most bytes of a numeral or of a symbol without bars. Converting a
// numeral takes more than linear time, and cannot be interrupted.
const maxWord = 1 << 16

// A scanner splits a stream into commands. It never reads past the parenthesis that
// closes one, since in a dialogue the next has not been written yet.
type scanner struct {
	in    *bufio.Reader
	b     *budget.Budget
	start place // of text

	text   []byte // of the command so far
	tokens []token
	open   []int32 // the tokens that start the unclosed lists
	fault  error   // the first malformed token of the command
}

func newScanner(b *budget.Budget, name string, r io.Reader) *scanner {
	return &scanner{in: bufio.NewReader(r), b: b, start: place{name, 1, 1}}
}

// command returns the next expression, whose tokens last until the next call. Its
// error is io.EOF at the end of the stream; any other means that the stream cannot
// be read further. A malformed token is no such error: it is left in s.fault.
func (s *scanner) command() (e sexpr, err error) {
	s.text, s.tokens, s.fault = s.text[:0], s.tokens[:0], nil
	err = budget.Run(func() {
		s.b.Poll()
		for len(s.tokens) == 0 || len(s.open) > 0 {
			s.token()
		}
	})
	if err != nil {
		if err != io.EOF && !errors.As(err, new(*Error)) {
			err = s.errorAt(len(s.text), err)
		}
		return sexpr{}, err
	}
	src := &source{string(s.text), s.start, s.tokens}
	s.start = s.start.after(src.text)
	return sexpr{src, 0}, nil
}

// clone returns e with tokens of its own, which outlast the next command.
func (e sexpr) clone(b *budget.Budget) sexpr {
	src := *e.source
	b.Alloc(int64(len(src.text)) + budget.SizeOf(src.tokens[:len(src.tokens):len(src.tokens)]))
	src.tokens = slices.Clone(src.tokens)
	return sexpr{&src, e.index}
}

const endOfStream = -1

// read returns the next byte, or endOfStream.
func (s *scanner) read() int {
	c, err := s.in.ReadByte()
	if err == io.EOF {
		return endOfStream
	}
	if err != nil {
		budget.Stop(err)
	}
	if len(s.text) == MaxSize {
		budget.Stop(s.errorAt(0, fmt.Errorf("the command is longer than %d bytes", MaxSize)))
	}
	if len(s.text) == cap(s.text) {
		s.text = grow(s.b, s.text)
	}
	s.text = append(s.text, c)
	return int(c)
}

// grow doubles a buffer, which is paid for as long as the scanner lives.
func grow[T any](b *budget.Budget, buffer []T) []T {
	const least = 256
	b.Poll()
	b.Keep(budget.SizeOf(buffer))
	return append(make([]T, 0, max(least, 2*cap(buffer))), buffer...)
}

// unread takes back c, which read has just returned.
func (s *scanner) unread(c int) {
	if c != endOfStream {
		s.in.UnreadByte()
		s.text = s.text[:len(s.text)-1]
	}
}

// token reads one token, one blank or one comment.
func (s *scanner) token() {
	start := len(s.text)
	switch c := s.read(); c {
	case ' ', '\t', '\n', '\r':
	case ';':
		for c != '\n' && c != '\r' && c != endOfStream {
			c = s.read()
		}
	case '(':
		if len(s.open) == MaxNesting {
			budget.Stop(s.errorAt(start, fmt.Errorf("the nesting is deeper than %d levels", MaxNesting)))
		}
		s.open = append(s.open, int32(len(s.tokens)))
		s.emit(list, start)
	case ')':
		s.emit(closing, start)
		if last := len(s.open) - 1; last >= 0 {
			s.tokens[s.open[last]].next = int32(len(s.tokens))
			s.open = s.open[:last]
		}
	case '|':
		s.readTo('|', start, "symbol")
		s.emit(quotedSymbol, start)
	case '"':
		for c == '"' { // two quotes stand for one
			s.readTo('"', start, "string")
			c = s.read()
		}
		s.unread(c)
		s.emit(stringLiteral, start)
	case endOfStream:
		if len(s.open) > 0 {
			budget.Stop(s.errorAt(int(s.tokens[0].start), errors.New("this parenthesis is never closed")))
		}
		budget.Stop(io.EOF)
	default:
		for !endsWord(c) {
			c = s.read()
		}
		s.unread(c)
		s.word(start)
	}
}

func endsWord(c int) bool {
	switch c {
	case ' ', '\t', '\n', '\r', ';', '(', ')', '|', '"', endOfStream:
		return true
	}
	return false
}

// readTo reads up to the delimiter of what began at start.
func (s *scanner) readTo(delimiter, start int, what string) {
	for c := s.read(); c != delimiter; c = s.read() {
		if c == endOfStream {
			budget.Stop(s.errorAt(start, fmt.Errorf("this %s is never closed", what)))
		}
	}
}

// word makes a token of the bytes from start.
func (s *scanner) word(start int) {
	word := s.text[start:]
	if len(s.open) == 0 {
		switch text := string(word); {
		case text == "\uFEFF": // the byte order mark of a file
			s.text = s.text[:start]
			return
		case strings.HasPrefix(text, "\xff\xfe"), strings.HasPrefix(text, "\xfe\xff"), text[0] == 0:
			budget.Stop(s.errorAt(start, errors.New("the text is UTF-16 or binary; save it as UTF-8")))
		}
	}
	kind, ok := classify(word)
	if s.fault == nil && (!ok || len(word) > maxWord) {
		cause := fmt.Errorf("%+q is neither a symbol nor a literal", brief(string(word)))
		if ok {
			cause = fmt.Errorf("%s is longer than %d bytes", brief(string(word)), maxWord)
		}
		s.fault = s.errorAt(start, cause)
	}
	s.emit(kind, start)
}

// classify returns the kind of a word, and whether it is well formed.
func classify(word []byte) (kind, bool) {
	switch first := word[0]; {
	case isDigit(first):
		if point := slices.Index(word, '.'); point >= 0 {
			return decimal, consistsOf(word[:point], isDigit) && consistsOf(word[point+1:], isDigit)
		}
		return numeral, consistsOf(word, isDigit)
	case first == ':':
		return keyword, consistsOf(word[1:], inSymbol)
	case first == '#' && len(word) > 1 && word[1] == 'x':
		return hexLiteral, consistsOf(word[2:], isHexDigit)
	case first == '#' && len(word) > 1 && word[1] == 'b':
		return binaryLiteral, consistsOf(word[2:], isBit)
	}
	return symbol, consistsOf(word, inSymbol)
}

// consistsOf reports whether word has a byte, and only bytes of the class.
func consistsOf(word []byte, class func(byte) bool) bool {
	for _, c := range word {
		if !class(c) {
			return false
		}
	}
	return len(word) > 0
}

func isBit(c byte) bool      { return c == '0' || c == '1' }
func isDigit(c byte) bool    { return '0' <= c && c <= '9' }
func isHexDigit(c byte) bool { return isDigit(c) || 'a' <= c && c <= 'f' || 'A' <= c && c <= 'F' }

func inSymbol(c byte) bool {
	return 'a' <= c && c <= 'z' || 'A' <= c && c <= 'Z' || isDigit(c) || strings.IndexByte("_-.=+*<>!$~@%^&?/", c) >= 0
}

func (s *scanner) emit(kind kind, start int) {
	if len(s.tokens) == cap(s.tokens) {
		s.tokens = grow(s.b, s.tokens)
	}
	s.tokens = append(s.tokens, token{kind, int32(start), int32(len(s.text)), int32(len(s.tokens) + 1)})
}

func (s *scanner) errorAt(offset int, cause error) error {
	return s.start.after(string(s.text[:offset])).wrap(cause)
}

package syntax

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/selkie-solver/selkie/internal/budget"
)

const (
	byteOrderMark  = '\uFEFF'
	zeroWidthSpace = '\u200B'
	latin1Space    = 0xA0 // the byte of a no-break space
	// maxWord bounds a name or a string, so that hashing one is never slow.
	maxWord = 1 << 16
)

// A scanner splits one source into tokens. It holds the current one.
type scanner struct {
	b       *budget.Budget
	sources *Sources
	src     source
	offset  int  // just after the current token
	trees   bool // whether the header is that of a tree logic

	tok     token
	text    string
	pos     Pos
	prevEnd Pos // just after the token before
}

// fail reports a fault of names, sorts or limits.
func (s *scanner) fail(pos Pos, format string, values ...any) {
	s.sources.Fail(s.b, Checking, pos, format, values...)
}

// failSyntax reports a fault of grammar, which MONA places at the current token.
func (s *scanner) failSyntax(pos Pos, format string, values ...any) {
	s.sources.failIn(s.b, s.sources.frameAt(s.b, Parsing, s.pos), pos, format, values...)
}

// failCharacter reports that no token starts at the current place.
func (s *scanner) failCharacter(format string, values ...any) {
	s.sources.Fail(s.b, Scanning, s.pos, format, values...)
}

func (s *scanner) here() Pos { return s.src.base + Pos(s.offset) }

// order returns the sort of a token such as var1 or ex2.
func (s *scanner) order() Sort { return Sort(s.text[len(s.text)-1] - '0') }

func (s *scanner) next() {
	s.prevEnd = s.here()
	s.skipSpace()
	s.pos = s.here()
	rest, n := s.src.text[s.offset:], 0
	switch {
	case rest == "":
		s.tok = tEnd
	case IsNameByte(rest[0]):
		s.tok, n = s.word(rest)
	case rest[0] == '(' || rest[0] == ')' || rest[0] == ';': // the most common, which start no longer token
		s.tok, n = singles[rest[0]], 1
	case rest[0] == '"':
		s.tok, n = tString, s.quoted(rest)
	default:
		s.tok, n = operator(rest)
		if n == 0 {
			s.tok, n = s.treeOperator(rest), 1
		}
	}
	s.text = rest[:n]
	s.offset += n
	s.b.Step(n / 4)
}

func (s *scanner) skipSpace() {
	for text := s.src.text; s.offset < len(text); {
		s.b.Step(1)
		switch c := text[s.offset]; {
		case c == ' ' || '\t' <= c && c <= '\r':
			s.offset++
		case c == '#':
			s.skipTo(func(part string) int { return strings.IndexAny(part, "\r\n") })
		case c == '/' && strings.HasPrefix(text[s.offset:], "/*"):
			start := s.here()
			s.offset += 2
			if !s.skipTo(func(part string) int { return strings.Index(part, "*/") }) {
				s.pos = s.here()
				s.failSyntax(start, `this comment is never closed: "*/" is missing`)
			}
			s.offset += 2
		case c == 0x1A && s.offset == len(text)-1: // the end-of-file mark of DOS
			s.offset++
		case c < utf8.RuneSelf:
			return
		default:
			r, n := utf8.DecodeRuneInString(text[s.offset:])
			if !unicode.IsSpace(r) && r != byteOrderMark && r != zeroWidthSpace && c != latin1Space {
				return
			}
			s.offset += n
		}
	}
}

// skipTo advances to the first match, of at most two bytes, that index finds.
// It reports false at the end of the text.
func (s *scanner) skipTo(index func(string) int) bool {
	for text := s.src.text; s.offset < len(text); s.offset = min(s.offset+piece, len(text)) {
		if i := index(text[s.offset:min(s.offset+piece+1, len(text))]); i >= 0 {
			s.offset += i
			s.b.Step(i / 16)
			return true
		}
		s.b.Step(piece / 16)
	}
	return false
}

func (s *scanner) word(rest string) (token, int) {
	n, digits := 0, true
	for ; n < len(rest) && IsNameByte(rest[n]); n++ {
		digits = digits && isDigit(rest[n])
		if n == maxWord {
			s.fail(s.pos, "this word is beyond the limit of %d characters", maxWord)
		}
	}
	if n < len(rest) && rest[n] >= utf8.RuneSelf && continuesWord(rest[n:]) {
		s.pos += Pos(n)
		s.stray(rest[n:]) // or the first half would be blamed for not being declared
	}
	if digits {
		return tNumber, n
	}
	if rest[:n] == "m2l" {
		for _, header := range [...]string{"m2l-str", "m2l-tree"} {
			if strings.HasPrefix(rest, header) {
				n = len(header)
			}
		}
	}
	return keyword(rest[:n]), n
}

// continuesWord reports whether text starts with a letter or an accent, or with a byte
// that may be one in a legacy code page.
func continuesWord(text string) bool {
	r, n := utf8.DecodeRuneInString(text)
	return unicode.IsLetter(r) || unicode.IsMark(r) || r == utf8.RuneError && n == 1 && text[0] != latin1Space
}

func (s *scanner) quoted(rest string) int {
	n := strings.IndexAny(rest[1:min(len(rest), maxWord)], "\"\r\n") + 1
	if n == 0 || rest[n] != '"' {
		s.failCharacter("this string is not closed on its line")
	}
	return n + 1
}

// operator returns the token at the start of rest and its length, or 0.
func operator(rest string) (token, int) {
	if len(rest) >= 3 {
		switch rest[:3] {
		case "<=>":
			return tIff, 3
		case "...":
			return tDots, 3
		case "<->":
			return tEnd, 0
		case `\/*`, "*/*", "//*": // an operator, and then a comment
			return singles[rest[0]], 1
		}
	}
	if len(rest) >= 2 {
		switch rest[:2] {
		case "=>":
			return tImplies, 2
		case "~=":
			return tNotEq, 2
		case "<=":
			return tLessEq, 2
		case ">=":
			return tGreaterEq, 2
		case "->":
			return tArrow, 2
		case "&&", "||", "==", "<>", "=<", "//", `/\`, `\/`, "*/":
			return tEnd, 0
		}
	}
	if tok := singles[rest[0]]; tok != tEnd {
		return tok, 1
	}
	return tEnd, 0
}

// treeOperator returns the token of the first byte of rest, which starts no other.
func (s *scanner) treeOperator(rest string) token {
	i := strings.IndexByte(".^[]", rest[0])
	if i < 0 || !s.trees {
		s.stray(rest)
	}
	return tDot + token(i)
}

var singles = [256]token{
	';': tSemicolon, ',': tComma, ':': tColon, '(': tOpen, ')': tClose, '{': tOpenBrace, '}': tCloseBrace,
	'~': tNot, '|': tOr, '&': tAnd, '=': tEq, '<': tLess, '>': tGreater,
	'\\': tDiff, '+': tPlus, '-': tMinus, '*': tTimes, '/': tDivide, '%': tModulo,
}

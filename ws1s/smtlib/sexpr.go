package smtlib

import (
	"iter"
	"slices"
	"strconv"
	"strings"
)

// A kind is a class of tokens.
type kind uint8

const (
	list kind = iota // the opening parenthesis
	closing
	symbol
	quotedSymbol
	keyword
	numeral
	decimal
	hexLiteral
	binaryLiteral
	stringLiteral
)

// A token is a range of bytes in a command.
type token struct {
	kind       kind
	start, end int32
	next       int32 // the index of the token after the expression that this one starts
}

// A source is one command. Its tokens are flat and hold no pointers, so neither its
// size nor its depth burdens the collector or the stack.
type source struct {
	text   string
	start  place
	tokens []token
}

// An sexpr is an atom or a list in a command.
type sexpr struct {
	source *source
	index  int32 // of its first token
}

func (e sexpr) token() *token { return &e.source.tokens[e.index] }
func (e sexpr) kind() kind    { return e.token().kind }
func (e sexpr) place() place  { return e.source.start.after(e.source.text[:e.token().start]) }

// text returns the first token as it is written.
func (e sexpr) text() string { return e.source.text[e.token().start:e.token().end] }

func (e sexpr) isSymbol() bool { return e.kind() == symbol || e.kind() == quotedSymbol }

// name returns the symbol e without its bars.
func (e sexpr) name() string {
	if !e.isSymbol() {
		e.fail("want a symbol, found %s", e.brief())
	}
	if e.kind() == quotedSymbol {
		return strings.Trim(e.text(), "|")
	}
	return e.text()
}

// number returns the numeral e, which must fit in 31 bits.
func (e sexpr) number() int {
	if e.kind() != numeral {
		e.fail("want a numeral, found %s", e.brief())
	}
	n, err := strconv.ParseInt(e.text(), 10, 32)
	if err != nil {
		e.fail("%s is too large", e.brief())
	}
	return int(n)
}

// first returns the first item of the list e, or its closing parenthesis.
func (e sexpr) first() sexpr { return sexpr{e.source, e.index + 1} }

// next returns the item after e in its list, or the closing parenthesis.
func (e sexpr) next() sexpr { return sexpr{e.source, e.token().next} }

// onward yields e and the items after it in its list.
func (e sexpr) onward() iter.Seq[sexpr] {
	return func(yield func(sexpr) bool) {
		for item := e; item.kind() != closing && yield(item); item = item.next() {
		}
	}
}

// items returns the items of e, which must be a list.
func (e sexpr) items() []sexpr {
	if e.kind() != list {
		e.fail("want a list, found %s", e.brief())
	}
	return slices.Collect(e.first().onward())
}

// match checks that e is a list of n items, and returns the first. The form, such
// as "(assert TERM)", is for the error.
func (e sexpr) match(n int, form string) sexpr {
	if e.kind() == list {
		for range e.first().onward() {
			n--
		}
	}
	if e.kind() != list || n != 0 {
		e.fail("want %s, found %s", form, e.brief())
	}
	return e.first()
}

// String returns e without its comments, and with one space between two items.
func (e sexpr) String() string {
	var b strings.Builder
	previous := list
	for _, t := range e.source.tokens[e.index:e.token().next] {
		if previous != list && t.kind != closing {
			b.WriteByte(' ')
		}
		b.WriteString(e.source.text[t.start:t.end])
		previous = t.kind
	}
	return b.String()
}

// brief returns as much of e as suits a message.
func (e sexpr) brief() string { return brief(e.String()) }

func brief(text string) string {
	const most = 60 // bytes, so that a message fits a line
	if len(text) > most {
		return strings.ToValidUTF8(text[:most], "") + "..."
	}
	return text
}

// quote returns text as a string literal.
func quote(text string) string { return `"` + strings.ReplaceAll(text, `"`, `""`) + `"` }

// unquote returns the characters between the quotes of a string literal. Escapes
// with a backslash belong to the theory of strings, and stay as they are.
func unquote(literal string) string {
	return strings.ReplaceAll(literal[1:len(literal)-1], `""`, `"`)
}

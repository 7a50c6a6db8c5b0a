package syntax

import (
	"fmt"
	"sort"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/selkie-solver/selkie/internal/budget"
)

// An Error is a fault at a place in a source. Package mona documents the fields.
type Error struct {
	File         string
	Line, Column int
	Message      string
	Excerpt      string
	Err          error
	Frame        Frame
}

func (e *Error) Error() string { return e.Message }

// Fail stops the computation with an error at pos. An error among the values
// becomes its cause.
func (s *Sources) Fail(b *budget.Budget, kind FrameKind, pos Pos, format string, values ...any) {
	s.failIn(b, s.frameAt(b, kind, pos), pos, format, values...)
}

// failIn is Fail for a fault that MONA reports at another place.
func (s *Sources) failIn(b *budget.Budget, frame Frame, pos Pos, format string, values ...any) {
	e := s.errorAt(b, pos, format, values...)
	e.Frame = frame
	budget.Stop(e)
}

func (s *Sources) errorAt(b *budget.Budget, pos Pos, format string, values ...any) *Error {
	src := s.at(pos)
	offset := int(pos - src.base)
	line, column, start := locate(b, src.text, offset)
	e := &Error{
		File: src.name, Line: line, Column: column,
		Message: fmt.Sprintf(format, values...),
		Excerpt: excerpt(src.text[start:], offset-start),
	}
	for _, v := range values {
		if err, ok := v.(error); ok {
			e.Err = err
		}
	}
	return e
}

func (s *Sources) at(pos Pos) source {
	return s.list[sort.Search(len(s.list), func(i int) bool { return s.list[i].base > pos })-1]
}

// place describes pos for a message about another place.
func (s *Sources) place(b *budget.Budget, pos Pos) string {
	src := s.at(pos)
	switch {
	case src.name == "" && src.text == m2lPrelude:
		return "by the header m2l-str"
	case src.name == "" && src.text == m2lTreePrelude:
		return "by the header m2l-tree"
	}
	line, column, _ := locate(b, src.text, int(pos-src.base))
	return fmt.Sprintf("at %s:%d:%d", src.name, line, column)
}

// locate returns the line and column of an offset, and where that line starts.
func locate(b *budget.Budget, text string, offset int) (line, column, start int) {
	line, column = 1, 1
	for i, r := range text[:offset] {
		b.Step(1)
		switch {
		case r == '\n', r == '\r' && !strings.HasPrefix(text[i+1:], "\n"):
			line, column, start = line+1, 1, i+1
		case r != byteOrderMark:
			column++
		}
	}
	return line, column, start
}

// excerpt returns the first line of text, cut to what is near the offset, and
// a second line with a caret under the offset.
func excerpt(text string, offset int) string {
	const reach = 60
	before, after := text[:offset], text[offset:min(offset+4*reach, len(text))]
	if i := strings.IndexAny(after, "\r\n"); i >= 0 {
		after = after[:i]
	}
	head, tail := visible(before[max(0, offset-8*reach):]), visible(after)
	if len(head) > reach {
		head = append([]rune("..."), head[len(head)-reach:]...)
	}
	if len(tail) >= reach {
		tail = append(tail[:reach-1], []rune("...")...)
	}
	return string(head) + string(tail) + "\n" + strings.Repeat(" ", len(head)) + "^"
}

// visible returns the characters of text, with none that a terminal would act on.
func visible(text string) (shown []rune) {
	for i, r := range text {
		switch {
		case r == byteOrderMark:
		case unicode.IsSpace(r) || text[i] == latin1Space:
			shown = append(shown, ' ')
		case !unicode.IsPrint(r):
			shown = append(shown, utf8.RuneError)
		default:
			shown = append(shown, r)
		}
	}
	return shown
}

// Quote returns a name or other text of the user's for a message, cut if it is long.
func Quote(text string) string {
	const most = 200
	if len(text) > most {
		text = text[:most] + "..."
	}
	return `"` + string(visible(text)) + `"`
}

// A Bug is a construct that MONA gets wrong, or that does less here than it seems to.
type Bug uint8

// The bugs.
const (
	Let0 Bug = iota
	Aliasing
	BoolWhere
	Wrapping
	SetParents
	WordUniverse
	TreeExport
)

var bugs = [...]string{
	Let0: "MONA 1.4-18 ignores the body of a let0 and takes it for true; here the body counts, so the verdict may differ",
	Aliasing: "this call reaches a variable both as an argument and in another way, and MONA 1.4-18 then mixes up " +
		"its restriction with the parameter's; here each keeps its own, so the verdict may differ",
	BoolWhere: `in a predicate, MONA 1.4-18 may misread the free variables in the "where" of an ex0 or all0; ` +
		"here they are read as written, so the verdict may differ",
	Wrapping: "MONA 1.4-18 wraps a constant around beyond 2147483647; here it keeps its value, so the verdict may differ",
	SetParents: `MONA 1.4-18 gives "^" no value on a set that holds a root and one of its children; ` +
		"here it is the set of the parents, so the verdict may differ",
	WordUniverse: "universes are for the tree logics, and are ignored here",
	TreeExport:   "writing automata for trees is not supported, so this export writes no file",
}

// Warn notes the first place at which p meets a bug.
func (p *Program) Warn(b *budget.Budget, pos Pos, bug Bug) {
	if !p.warned[bug] {
		p.warned[bug] = true
		p.Warnings = append(p.Warnings, p.Sources.errorAt(b, pos, "%s", bugs[bug]))
	}
}

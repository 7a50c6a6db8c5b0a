package syntax

import (
	"fmt"
	"strings"

	"github.com/selkie-solver/selkie/internal/budget"
)

// A Frame is what MONA prints around the cause of an error. Its clients tell errors
// from verdicts by that.
type Frame struct {
	kind FrameKind
	file string
	line int
	text string // the whole line
	at   int    // the offset in text that MONA points to
}

// A FrameKind is the stage at which MONA finds a fault.
type FrameKind uint8

// The kinds of frame.
const (
	Checking   FrameKind = iota // names and sorts
	Parsing                     // the grammar
	Scanning                    // a character that starts no token
	Opening                     // a file that cannot be read
	Generating                  // a constant that is no number, and the like
	Importing                   // an automaton's file
)

// frameAt returns the frame of the given kind for a fault at pos.
func (s *Sources) frameAt(b *budget.Budget, kind FrameKind, pos Pos) Frame {
	src := s.at(pos)
	offset := int(pos - src.base)
	line, _, start := locate(b, src.text, offset)
	text, _, _ := strings.Cut(src.text[start:], "\n")
	return Frame{kind, src.name, line, text, offset - start}
}

// Around returns the frame with the cause in it.
func (f Frame) Around(cause string) string {
	const end = "\nExecution aborted\n"
	heading := "Error in file"
	switch f.kind {
	case Opening:
		return "Unable to open file '" + f.file + "'" + end
	case Parsing:
		return fmt.Sprintf("%s '%s' near line %d: syntax error: %s%s", heading, f.file, f.line, cause, end)
	case Scanning:
		return fmt.Sprintf("%s '%s' near line %d: illegal character: %s%s", heading, f.file, f.line, cause, end)
	case Generating:
		heading = "Error:"
	case Importing:
		heading = "\nError:"
	}
	indent := []byte((f.text + " ")[1 : f.at+1]) // MONA copies the tabs one column early
	for i, c := range indent {
		if c != '\t' {
			indent[i] = ' '
		}
	}
	return fmt.Sprintf("%s '%s' line %d column %d\n  %s\n  %s^\n%s%s", heading, f.file, f.line, f.at+1, f.text, indent, cause, end)
}

// monaPos returns where MONA places the operator tok that starts at pos. For some it
// is one column off.
func monaPos(tok token, pos Pos) Pos {
	switch tok {
	case tAnd, tOr, tImplies, tIff, tGreaterEq, tNotEq, tDiff, tPlus, tTimes:
		return pos + 1
	}
	return pos
}

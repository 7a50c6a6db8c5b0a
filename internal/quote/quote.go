// Package quote writes JSON strings. Package encoding/json would do, but linking it
// makes a command a tenth larger, and slower to start.
package quote

import (
	"fmt"
	"strconv"
	"unicode/utf8"
)

// Append appends s to text as a JSON string. A byte that is not UTF-8 becomes U+FFFD,
// and what some readers take for the end of a line is escaped.
func Append(text []byte, s string) []byte {
	const lastEscapable = 0xffff // by one \u
	text = append(text, '"')
	for _, r := range s {
		switch {
		case r == '"' || r == '\\':
			text = append(text, '\\', byte(r))
		case ' ' <= r && r <= '~':
			text = append(text, byte(r))
		case r == '\n':
			text = append(text, `\n`...)
		case r <= lastEscapable && !strconv.IsPrint(r):
			text = fmt.Appendf(text, `\u%04x`, r)
		default:
			text = utf8.AppendRune(text, r)
		}
	}
	return append(text, '"')
}

package main

import (
	"fmt"
	"strconv"

	"github.com/selkie-solver/selkie/ws1s"
	"github.com/selkie-solver/selkie/ws1s/mona"
)

// The JSON is written by hand to keep variables in the order of their
// declarations, and to spare a tiny file the start-up of encoding/json.

func (c *command) appendJSON(b []byte, a *answer) []byte {
	b = c.appendMembers(appendString(append(b, `{"file":`...), a.name), a)
	if len(a.warnings) > 0 {
		b = appendList(append(b, `,"warnings":[`...), a.warnings, ",", func(b []byte, w *mona.Error) []byte {
			return appendString(b, w.Error())
		})
		b = append(b, ']')
	}
	if len(a.verify) > 0 {
		b = appendList(append(b, `,"verify":[`...), a.verify, ",", func(b []byte, v *answer) []byte {
			return append(c.appendMembers(appendString(append(b, `{"title":`...), v.name), v), '}')
		})
		b = append(b, ']')
	}
	return append(b, '}')
}

func (c *command) appendMembers(b []byte, a *answer) []byte {
	b = appendString(append(b, `,"verdict":`...), a.verdict())
	if a.err != nil {
		b = appendString(append(b, `,"error":`...), a.err.Error())
	}
	if a.Contradictory {
		b = append(b, `,"contradictory":true`...)
	}
	model := func(key string, m *ws1s.Model) {
		if m != nil {
			b = appendList(append(b, `,"`+key+`":{`...), a.vars, ",", func(b []byte, v ws1s.Var) []byte {
				return appendValue(append(appendString(b, v.Name()), ':'), m, v, "[", ",", "]")
			})
			b = append(b, '}')
		}
	}
	model("example", a.Example)
	model("counterexample", a.Counterexample)
	if c.stats && !a.refused() {
		b = fmt.Appendf(b, `,"stats":{"seconds":%.6f`, a.elapsed.Seconds())
		for _, n := range counters(a.Stats) {
			b = fmt.Appendf(b, `,"%s":%d`, n.name, n.value)
		}
		if a.Stats.Hardest != nil {
			b = appendString(append(b, `,"hardest":`...), shorten(a.Stats.Hardest.String(), hardestWidth))
		}
		b = append(b, '}')
	}
	return b
}

// appendString appends s as a JSON string. A byte that is not UTF-8 becomes
// U+FFFD, and what some readers take for the end of a line is escaped.
func appendString(b []byte, s string) []byte {
	b = append(b, '"')
	for _, r := range s {
		switch {
		case r == '"' || r == '\\':
			b = append(b, '\\', byte(r))
		case r == '\n':
			b = append(b, `\n`...)
		case r <= 0xffff && !strconv.IsPrint(r):
			b = fmt.Appendf(b, `\u%04x`, r)
		default:
			b = append(b, string(r)...)
		}
	}
	return append(b, '"')
}

// Package dot writes graphs in Graphviz's DOT language.
package dot

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"strconv"
	"strings"
	"unicode"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/public"
)

// MaxLabel is the length in bytes at which a label is cut off. Nobody reads
// more, and Graphviz refuses strings of over 16 KiB.
const MaxLabel = 2000

// A Drawing is a graph that is being written.
type Drawing struct {
	b     *budget.Budget
	w     *bufio.Writer
	names []string
	uses  map[string]int // by name: the number of tracks that have it
}

// Draw writes to w the graph whose statements body prints, as the [public.Call] of the
// given name. names[t] is the name of track t.
func Draw(ctx context.Context, name string, w io.Writer, names []string, body func(*budget.Budget, *Drawing)) error {
	_, err := public.Call(ctx, name, func(b *budget.Budget) struct{} {
		if w == nil {
			public.Refuse("the writer is nil")
		}
		d := &Drawing{b, bufio.NewWriter(w), names, map[string]int{}}
		for _, name := range names {
			b.Step(1)
			d.uses[name]++
		}
		d.Printf("digraph {")
		body(b, d)
		d.Printf("}")
		if err := d.w.Flush(); err != nil {
			budget.Stop(err)
		}
		return struct{}{}
	})
	return err
}

// Printf writes one line.
func (d *Drawing) Printf(format string, values ...any) {
	n, err := fmt.Fprintf(d.w, format+"\n", values...)
	if err != nil {
		budget.Stop(err)
	}
	d.b.Step(n)
}

// Track returns the text for a track, which no other track has and which cannot
// be taken for an operator: its name, quoted unless it is an identifier, with
// its number if the name is missing or not its own.
func (d *Drawing) Track(t int) string {
	number := "#" + strconv.Itoa(t)
	if t >= len(d.names) || d.names[t] == "" {
		return number
	}
	name := d.names[t]
	if d.uses[name] == 1 {
		number = ""
	}
	if name == "true" || strings.ContainsFunc(name, func(r rune) bool {
		return !unicode.IsLetter(r) && !unicode.IsDigit(r) && !strings.ContainsRune("_$@'", r)
	}) {
		name = strconv.Quote(name)
	}
	return name + number
}

// Label returns the DOT string that Graphviz shows as text.
func Label(text string) string {
	if len(text) > MaxLabel {
		text = strings.ToValidUTF8(text[:MaxLabel], "") + "…"
	}
	var s strings.Builder
	s.Grow(len(text) + len(text)/8 + len(`""`))
	s.WriteByte('"')
	written := 0
	for i := range len(text) {
		var escaped string
		switch c := text[i]; {
		case c == '\n':
			escaped = `\n`
		case c == '"' || c == '\\':
			escaped = `\` + text[i:i+1]
		case c == '&' && !strings.HasPrefix(text[i:], "& "): // it could begin an HTML entity
			escaped = "&amp;"
		default:
			continue
		}
		s.WriteString(text[written:i])
		s.WriteString(escaped)
		written = i + 1
	}
	s.WriteString(text[written:])
	s.WriteByte('"')
	return s.String()
}

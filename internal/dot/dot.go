// Package dot writes graphs in Graphviz's DOT language.
package dot

import (
	"bufio"
	"bytes"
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

// bufferSize is large enough that the system calls for a large drawing cost little.
const bufferSize = 32 << 10

// A Drawing is a graph that is being written.
type Drawing struct {
	b     *budget.Budget
	w     *bufio.Writer
	names []string
	uses  map[string]int // by name: the number of tracks that have it
	line  []byte         // scratch space
}

// Draw writes to w the graph whose statements body prints, as the [public.Call] of the
// given name. names[t] is the name of track t.
func Draw(ctx context.Context, name string, w io.Writer, names []string, body func(*budget.Budget, *Drawing)) error {
	_, err := public.Call(ctx, name, func(b *budget.Budget) struct{} {
		if w == nil {
			public.Refuse("the writer is nil")
		}
		d := &Drawing{b: b, w: bufio.NewWriterSize(w, bufferSize), names: names, uses: map[string]int{}}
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
	d.count(fmt.Fprintf(d.w, format+"\n", values...))
}

// count pays for n bytes that were written, or stops the call at an error.
func (d *Drawing) count(n int, err error) {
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

// Edge writes an edge between two numbered nodes, which shows text. A drawing can have
// millions of them, so it allocates nothing.
func (d *Drawing) Edge(from, to int, text []byte) {
	line := append(d.line[:0], '\t')
	line = strconv.AppendInt(line, int64(from), 10)
	line = append(line, " -> "...)
	line = strconv.AppendInt(line, int64(to), 10)
	line = append(line, " [label="...)
	line = appendLabel(line, text)
	d.line = append(line, "]\n"...)
	d.count(d.w.Write(d.line))
}

// Label returns the DOT string that Graphviz shows as text.
func Label(text string) string { return string(appendLabel(nil, []byte(text))) }

func appendLabel(label, text []byte) []byte {
	if len(text) > MaxLabel {
		text = append(bytes.ToValidUTF8(text[:MaxLabel], nil), "…"...)
	}
	label = append(label, '"')
	written := 0
	for i, c := range text {
		var escaped string
		switch {
		case c == '\n':
			escaped = `\n`
		case c == '"':
			escaped = `\"`
		case c == '\\':
			escaped = `\\`
		case c == '&' && (i+1 == len(text) || text[i+1] != ' '):
			// It could begin an HTML entity. Labels are full of "& ", where bytes.HasPrefix is slower.
			escaped = "&amp;"
		default:
			continue
		}
		label = append(label, text[written:i]...)
		label = append(label, escaped...)
		written = i + 1
	}
	label = append(label, text[written:]...)
	return append(label, '"')
}

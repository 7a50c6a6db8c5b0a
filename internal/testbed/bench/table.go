package main

import (
	"fmt"
	"io"
	"math"
	"strings"
	"time"
	"unicode/utf8"
)

// A table is rows of cells, headings first.
type table [][]string

// print writes t as a section of Markdown that also lines up on a terminal. A
// table with only headings is left out.
func (t table) print(w io.Writer, title, note string) {
	if len(t) < 2 {
		return
	}
	fmt.Fprintf(w, "## %s\n\n", title)
	if note != "" {
		fmt.Fprintf(w, "%s\n\n", note)
	}
	widths := make([]int, len(t[0]))
	for _, row := range t {
		for i, cell := range row {
			widths[i] = max(widths[i], utf8.RuneCountInString(cell))
		}
	}
	for n, row := range t {
		for i, cell := range row {
			fmt.Fprintf(w, "| %-*s ", widths[i], cell)
		}
		fmt.Fprintln(w, "|")
		if n == 0 {
			for _, width := range widths {
				fmt.Fprint(w, "|", strings.Repeat("-", width+2))
			}
			fmt.Fprintln(w, "|")
		}
	}
	fmt.Fprintln(w)
}

func (o outcome) duration() string {
	switch {
	case !o.ran():
		return "-"
	case o.Failure != "":
		return o.Failure
	case !o.finished():
		return "refused"
	}
	return formatTime(o.Time)
}

func (o outcome) bytes() string {
	switch {
	case o.Memory == 0:
		return "-"
	case o.Memory < 1<<21:
		return fmt.Sprintf("%d KiB", o.Memory>>10)
	}
	return fmt.Sprintf("%d MiB", o.Memory>>20)
}

func (o outcome) steps() string {
	if o.Steps == 0 {
		return "-"
	}
	return fmt.Sprint(o.Steps)
}

func formatTime(d time.Duration) string {
	if d < time.Second {
		return fmt.Sprintf("%.1f ms", 1000*d.Seconds())
	}
	return fmt.Sprintf("%.2f s", d.Seconds())
}

func formatRatio(r float64) string {
	switch {
	case math.IsNaN(r):
		return "-"
	case r < 0.01:
		return fmt.Sprintf("1/%.0f", 1/r)
	}
	return fmt.Sprintf("%.3f", r)
}

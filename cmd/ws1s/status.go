package main

import (
	"fmt"
	"io"
	"path/filepath"
	"strings"
	"sync"
	"time"
	"unicode/utf8"

	"github.com/selkie-solver/selkie/ws1s"
)

const (
	statusDelay = time.Second // a quicker file shows no progress
	statusEvery = time.Second / 5
	statusWidth = 79 // a line that wraps cannot be overwritten
)

// A statusLine shows, on the last line of a terminal, the progress of the file
// whose answer is due next. A nil statusLine shows nothing.
type statusLine struct {
	w io.Writer

	mu    sync.Mutex
	due   int // the index of that file
	width int // of the text on the line
	drawn time.Time
}

// reporter returns the progress callback for the file at an index.
func (s *statusLine) reporter(index int, name string, start time.Time) func(ws1s.Stats) {
	if s == nil {
		return nil
	}
	return func(stats ws1s.Stats) {
		s.mu.Lock()
		defer s.mu.Unlock()
		if index == s.due && time.Since(start) >= statusDelay && time.Since(s.drawn) >= statusEvery {
			s.drawn = time.Now()
			s.draw(fmt.Sprintf("%s: %v, %s, %d million steps, %d states", shorten(printable(filepath.Base(name)), 24),
				time.Since(start).Truncate(time.Second), formatSize(stats.PeakMemory), stats.Steps/1e6, stats.States))
		}
	}
}

// draw overwrites the line. It needs no escape sequence, so any terminal will do.
func (s *statusLine) draw(text string) {
	text = shorten(text, statusWidth)
	width := utf8.RuneCountInString(text)
	fmt.Fprint(s.w, "\r", text, strings.Repeat(" ", max(0, s.width-width)))
	s.width = width
}

// advance clears the line for printAnswer, and moves on to the next file.
func (s *statusLine) advance(printAnswer func()) {
	if s != nil {
		s.mu.Lock()
		defer s.mu.Unlock()
		if s.due++; s.width > 0 {
			s.width += len("^C") // which the terminal may have echoed
			s.draw("")
			fmt.Fprint(s.w, "\r")
		}
	}
	printAnswer()
}

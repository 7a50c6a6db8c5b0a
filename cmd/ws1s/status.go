package main

import (
	"fmt"
	"io"
	"path/filepath"
	"strings"
	"sync"
	"time"
	"unicode/utf8"

	"github.com/selkie-solver/selkie/cmd/internal/host"
	"github.com/selkie-solver/selkie/ws1s"
)

const (
	statusDelay = time.Second // a quicker file shows no progress
	statusEvery = time.Second / 5
	// echoWidth is what a terminal adds to the line at Ctrl-C.
	echoWidth = len("^C")
)

// A statusLine shows, on the last line of a terminal, the progress of the file
// whose answer is due next. A nil statusLine shows nothing.
type statusLine struct {
	w       io.Writer
	columns func() int // the terminal's present width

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
			s.draw(progress(name, time.Since(start), stats, s.room()))
		}
	}
}

// room returns the columns that the text may take. A line that wraps cannot be
// overwritten, and some terminals wrap as soon as the last column is written.
func (s *statusLine) room() int { return max(0, s.columns()-1-echoWidth) }

// progress returns the name of a file and as many of its figures as fit in room columns.
func progress(name string, elapsed time.Duration, stats ws1s.Stats, room int) string {
	const longestName = 24
	text := printable(filepath.Base(name))
	for n := longestName; n > 1 && width(text) > min(longestName, room/2); n-- {
		text = shorten(text, n)
	}
	text += ": " + elapsed.Truncate(time.Second).String()
	for _, figure := range []string{
		host.FormatSize(stats.PeakMemory),
		fmt.Sprintf("%d million steps", stats.Steps/1e6),
		fmt.Sprintf("%d states", stats.States),
	} {
		longer := text + ", " + figure
		if width(longer) > room {
			break
		}
		text = longer
	}
	if width(text) > room {
		return ""
	}
	return text
}

// width returns at least the columns that text takes. Many characters beyond ASCII take two.
func width(text string) (columns int) {
	for _, r := range text {
		columns++
		if r >= utf8.RuneSelf {
			columns++
		}
	}
	return columns
}

// draw overwrites the line. It needs no escape sequence, so any terminal will do.
func (s *statusLine) draw(text string) {
	blanks := min(s.width-utf8.RuneCountInString(text), s.room()-width(text))
	fmt.Fprint(s.w, "\r", text, strings.Repeat(" ", max(0, blanks)))
	s.width = width(text)
}

// erase blanks the line, with what the terminal may have echoed.
func (s *statusLine) erase() {
	fmt.Fprint(s.w, "\r", strings.Repeat(" ", s.room()+echoWidth), "\r")
	s.width = 0
}

// advance clears the line for printAnswer, and moves on to the next file.
func (s *statusLine) advance(printAnswer func()) {
	if s != nil {
		s.mu.Lock()
		defer s.mu.Unlock()
		s.due++
		if s.width > 0 {
			s.erase()
		}
	}
	printAnswer()
}

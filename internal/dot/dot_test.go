package dot_test

import (
	"context"
	"io"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/dot"
)

func TestNamesNeverBecomeSyntax(t *testing.T) {
	t.Parallel()
	names := []string{"x'", "", "n", "n", "a & b", `"]; \N`, "true", "&lt;", "#1", "two\nlines", "größe", "\xff"}
	want := []string{
		`"x'"`, `"#1"`, `"n#2"`, `"n#3"`, `"\"a & b\""`, `"\"\\\"]; \\\\N\""`, `"\"true\""`,
		`"\"&amp;lt;\""`, `"\"#1\""`, `"\"two\\nlines\""`, `"größe"`, `"\"\\xff\""`, `"#12"`,
	}
	err := dot.Draw(context.Background(), "test", io.Discard, names, func(_ *budget.Budget, d *dot.Drawing) {
		for track := range want {
			if got := dot.Label(d.Track(track)); got != want[track] {
				t.Errorf("track %d is %s, want %s", track, got, want[track])
			}
		}
	})
	if err != nil {
		t.Error(err)
	}
	if long := dot.Label("x" + strings.Repeat("é", dot.MaxLabel)); len(long) > dot.MaxLabel+8 || !utf8.ValidString(long) {
		t.Errorf("a long label has %d bytes, or is cut inside a character", len(long))
	}
}

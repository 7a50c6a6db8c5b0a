package quote_test

import (
	"encoding/json"
	"testing"

	"github.com/selkie-solver/selkie/internal/quote"
)

func TestJSONReadsItBack(t *testing.T) {
	t.Parallel()
	for _, s := range []string{"", `a"b\c`, "\x00\n\t\x7f", "é\u2028😀\U000e0001", "bad \xff byte"} {
		var got string
		err := json.Unmarshal(quote.Append(nil, s), &got)
		if want := string([]rune(s)); err != nil || got != want {
			t.Errorf("got %q and error %v, want %q", got, err, want)
		}
	}
}

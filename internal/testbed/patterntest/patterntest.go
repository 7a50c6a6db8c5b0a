// Package patterntest draws small patterns, and strings that have a chance to match them.
package patterntest

import (
	"math/rand/v2"
	"path"
	"strings"

	"github.com/selkie-solver/selkie/internal/pattern"
)

func pick[T any](r *rand.Rand, from ...T) T { return from[r.IntN(len(from))] }

// Regexp returns a regular expression, with or without anchors at its ends.
func Regexp(r *rand.Rand, depth int) string {
	return pick(r, "", "^") + expression(r, depth) + pick(r, "", "$")
}

func expression(r *rand.Rand, depth int) string {
	if depth == 0 {
		return pick(r, "a", "b", "k", "é", "世", "😀", `\x00`, `\n`, `\x{FFFD}`, ".", ".", "(?s:.)", "[a-c]", "[^a]", ".*", "[^a]+", `[\x{7f}-\x{800}]`,
			`[^\x00-\x{FFFF}]`, `[\x{d7ff}-\x{e000}]`, `\w`, `\W`, `\p{Greek}`, "(?i:k)", "(?i:É)", "(?i:[σs])", `[^\s\S]`,
			"^", "$", "(?m:^)", "(?m:$)", `\b`, `\B`, "")
	}
	a, b := expression(r, depth-1), expression(r, r.IntN(depth))
	return pick(r, a+b, a+b, b+a, "("+a+"|"+b+")", "(?:"+a+")"+pick(r, "*", "+", "?", "*?", "{2}", "{1,2}", "{0,3}", "{2,}", "{2,3}"))
}

// Text returns a string. It has the runes at the edges of each length of encoding, and
// every way in which a sequence can be invalid.
func Text(r *rand.Rand) string {
	var text strings.Builder
	for range r.IntN(5) {
		text.WriteString(pick(r, "a", "a", "a", "b", "c", "k", "K", "\u212a", "é", "É", "世", "😀", "σ", "ς", "ſ", "_", " ", "\n", "\x00",
			"\x7f", "\u0080", "\u07ff", "\u0800", "\ud7ff", "\ue000", "\ufffd", "\uffff", "\U00010000", "\U0010ffff",
			"\x80", "\xbf", "\xc3", "\xe4\xb8", "\xf0\x9f\x98", "\xc1\xa1", "\xe0\x9f\xbf", "\xed\xa0\x80", "\xf0\x8f\xbf\xbf",
			"\xf4\x90\x80\x80", "\xf8", "\xff"))
	}
	return text.String()
}

// Glob returns a valid pattern of path.Match.
func Glob(r *rand.Rand) string {
	for {
		var glob strings.Builder
		for range r.IntN(7) {
			glob.WriteString(pick(r, "*", "*", "*", "*", "?", "?", "a", "b", "/", "世", "\x96", `\*`, `\`, "[ab]", "[^a]", "[^/]", "[/a]", "[b-a]",
				"[a-世]", `[\]\-]`, "[*]", "[\ufffd]", "[", "]", "-", "^"))
		}
		if _, err := path.Match(glob.String(), ""); err == nil {
			return glob.String()
		}
	}
}

// Path returns a string for a [Glob] to match.
func Path(r *rand.Rand) string {
	var name strings.Builder
	for range r.IntN(6) {
		name.WriteString(pick(r, "a", "a", "a", "b", "b", "x", "/", "/", "世", "\x96", "\xe4", "*", "]", "-", "^"))
	}
	return name.String()
}

// Tree returns a pattern with any of SMT-LIB's operators. It tells apart only a, b
// and all other symbols.
func Tree(r *rand.Rand, depth int) *pattern.Pattern {
	if depth == 0 {
		text := pattern.Text(pick(r, "", "a", "a", "b", "ab", "aab"))
		return pick(r, text, text, text, pattern.Range('a', 'b'), pattern.Any(), pattern.All(), pick(r, pattern.Any(), pattern.Range('b', 'a')))
	}
	p, q := Tree(r, depth-1), Tree(r, r.IntN(depth))
	least := r.Int32N(3)
	return pick(r, pattern.Concat(p, q), pattern.Concat(q, p), pattern.Concat(q, p, q), pattern.Union(p, q), pattern.Intersection(p, q),
		pattern.Complement(p), pattern.Repeat(p, least, pattern.Unbounded), pattern.Repeat(p, least, 1+r.Int32N(4)))
}

// Words returns all words over a, b and c of at most n symbols, the shorter first.
func Words(n int) [][]pattern.Symbol {
	words := [][]pattern.Symbol{{}}
	for i := 0; len(words[i]) < n; i++ {
		for _, c := range "abc" {
			words = append(words, append(words[i][:len(words[i]):len(words[i])], c))
		}
	}
	return words
}

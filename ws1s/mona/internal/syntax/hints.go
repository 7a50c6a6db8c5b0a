package syntax

import (
	"strings"
	"unicode/utf8"

	"github.com/selkie-solver/selkie/internal/budget"
)

// spellings lists what people write for MONA's operators, longest first.
var spellings = [...]struct{ theirs, ours string }{
	{"<->", `"<=>"`}, {"==>", `"=>"`}, {"&&", `"&"`}, {"||", `"|"`}, {"==", `"="`}, {"!=", `"~="`},
	{"<>", `"~="`}, {"=<", `"<="`}, {`/\`, `"&"`}, {`\/`, `"|"`}, {"!", `"~"`},
	{"//", `"#" to start a comment`},
	{"∀", `"all0", "all1" or "all2"`}, {"∃", `"ex0", "ex1" or "ex2"`},
	{"¬", `"~"`}, {"\xAC", `"~"`}, {"∧", `"&"`}, {"∨", `"|"`},
	{"→", `"=>"`}, {"⇒", `"=>"`}, {"↔", `"<=>"`}, {"⇔", `"<=>"`},
	{"≠", `"~="`}, {"≤", `"<="`}, {"≥", `">="`}, {"∈", `"in"`}, {"∉", `"notin"`}, {"⊆", `"sub"`},
	{"∪", `"union"`}, {"∩", `"inter"`}, {"∖", `"\"`}, {"∅", `"empty"`}, {"…", `"..."`},
	{"−", `"-"`}, {"–", `"-"`}, {"“", "a straight quotation mark"}, {"”", "a straight quotation mark"},
	{"’", `"'"`},
}

// foreignWord returns what MONA has for a word of another notation, or "".
func foreignWord(word string) string {
	switch strings.ToLower(word) {
	case "and":
		return `"&"`
	case "or":
		return `"|"`
	case "not":
		return `"~"`
	case "implies":
		return `"=>"`
	case "iff":
		return `"<=>"`
	case "forall", "all":
		return `"all0", "all1" or "all2"`
	case "exists", "ex":
		return `"ex0", "ex1" or "ex2"`
	case "var":
		return `"var0", "var1" or "var2"`
	case "subset":
		return `"sub"`
	}
	return ""
}

const needsTrees = `%s belongs to the tree logics: start the program with "ws2s;" or "m2l-tree;"`

// stray reports text that starts no token.
func (s *scanner) stray(rest string) {
	for _, sp := range spellings {
		if strings.HasPrefix(rest, sp.theirs) {
			kind := Scanning
			if singles[rest[0]] != tEnd {
				kind = Parsing // MONA reads it as several operators
			}
			s.sources.Fail(s.b, kind, s.pos, "%s is not MONA's syntax: write %s", Quote(sp.theirs), sp.ours)
		}
	}
	r, n := utf8.DecodeRuneInString(rest)
	switch {
	case strings.HasPrefix(rest, "*/"):
		s.failSyntax(s.pos, `"*/" closes no comment: comments do not nest`)
	case r == '^' || r == '[' || strings.HasPrefix(rest, ".0") || strings.HasPrefix(rest, ".1"):
		s.fail(s.pos, needsTrees, Quote(rest[:1]))
	case strings.HasPrefix(rest, "\x1b["):
		s.failCharacter("this is a colour code of a terminal: save the program as plain text")
	case r == utf8.RuneError && n == 1 || r < ' ':
		s.failCharacter("unexpected byte 0x%02X outside a comment", rest[0])
	case r >= utf8.RuneSelf:
		s.failCharacter("unexpected character %#U: names may hold only ASCII letters, digits and _ ' @ $", r)
	}
	s.failCharacter("unexpected character %s", Quote(rest[:1]))
}

// misspelt reports the current token if it is a keyword gone wrong.
func (p *parser) misspelt() {
	switch p.tok {
	case tTree:
		if !p.trees {
			p.fail(p.pos, needsTrees, Quote(p.text))
		}
	case tArrow:
		p.failSyntax(p.pos, `"->" is not MONA's syntax for implication: write "=>"`)
	case tName:
		if p.names[p.text] != nil {
			return
		}
		word := p.text
		if header := p.src.text[p.pos-p.src.base:]; len(header) >= 7 && strings.EqualFold(header[:7], "m2l-str") {
			word = header[:7]
		}
		if lower := strings.ToLower(word); IsKeyword(lower) && (p.trees || keyword(lower) < tUniverse) {
			p.failSyntax(p.pos, "%s is not declared, and keywords are in lower case: write %s", Quote(word), Quote(lower))
		}
		if ours := foreignWord(word); ours != "" {
			p.failSyntax(p.pos, "%s is not declared, and is not MONA's syntax: write %s", Quote(word), ours)
		}
	}
}

// unexpected reports that the current token is not what the grammar wants.
func (p *parser) unexpected(want string) {
	p.misspelt()
	if p.tok == tEnd {
		p.failSyntax(p.prevEnd, "expected %s, found the end of the file", want)
	}
	p.failSyntax(p.pos, "expected %s, found %s", want, Quote(p.text))
}

// tooFar returns the least distance at which a name is not worth suggesting for
// text: more than one edit, or more than two from four letters up.
func tooFar(text string) int {
	const edit = 2 // as distance counts one
	if len(text) < 4 {
		return edit + 1
	}
	return 2*edit + 1
}

// undeclared reports the current name, with the nearest one in scope that would fit there.
func (p *parser) undeclared() {
	p.misspelt()
	var best *Symbol
	least := tooFar(p.text)
	sort, isTerm := p.sortOfName()
	for name, sym := range p.names {
		p.b.Step(1 + min(len(name), longestHint)*8)
		if isTerm && sym.Sort != sort {
			continue
		}
		d := distance(p.text, name)
		if d >= 2*max(len(name), len(p.text)) {
			continue // nothing in common
		}
		if d < least || d == least && best != nil && sym.Pos > best.Pos {
			best, least = sym, d
		}
	}
	if best != nil {
		p.fail(p.pos, "%s is not declared: did you mean %s?", Quote(p.text), Quote(best.Name))
	}
	p.fail(p.pos, "%s is not declared", Quote(p.text))
}

// sortOfName reports whether the current name must be a number or a set, and which.
// Nothing follows from a need for a formula, since that may start with any term.
func (p *parser) sortOfName() (sort Sort, isTerm bool) {
	if p.wantedAt == p.pos && p.wanted != Bool {
		return p.wanted, true
	}
	ahead := p.scanner
	if budget.Run(ahead.next) != nil {
		return Bool, false
	}
	sort = binaries[ahead.tok].left
	return sort, sort != Bool
}

// longestHint is the length of the longest name that is suggested for another.
const longestHint = 64

// distance is the edit distance of two names. A change of case costs 1; another
// change, or a swap of neighbours, 2.
func distance(a, b string) int {
	if len(a) > longestHint || len(b) > longestHint || max(len(a)-len(b), len(b)-len(a)) > 2 {
		return 4 * longestHint
	}
	if strings.EqualFold(a, b) {
		return 1
	}
	var rows [3][longestHint + 1]int
	for i := range len(a) + 1 {
		row, above, twoAbove := &rows[i%3], &rows[(i+2)%3], &rows[(i+1)%3]
		for j := range len(b) + 1 {
			if i == 0 || j == 0 {
				row[j] = 2 * (i + j)
				continue
			}
			change := 2
			if a[i-1] == b[j-1] {
				change = 0
			} else if strings.EqualFold(a[i-1:i], b[j-1:j]) {
				change = 1
			}
			row[j] = min(above[j]+2, row[j-1]+2, above[j-1]+change)
			if i > 1 && j > 1 && a[i-1] == b[j-2] && a[i-2] == b[j-1] {
				row[j] = min(row[j], twoAbove[j-2]+2)
			}
		}
	}
	return rows[len(a)%3][len(b)]
}

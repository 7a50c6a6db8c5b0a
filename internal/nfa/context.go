package nfa

// Anchors, word boundaries, invalid UTF-8 and the stars of path.Match all depend on
// what is around a place. Two terms that read nothing say so.
//
// A lookahead holds a term for all the rest of the string. It is derived along with
// what follows it, until it is Full or Empty: (?=ab.*)x becomes (?=b.*)x′ on an a.
//
// A lookbehind tests the context, which is the kind of the symbol before. A term
// with one is no language by itself, so the state is that term after a context.

// A context is what stands before a place in a string.
type context uint8

const (
	afterOther context = iota
	afterNothing
	afterNewline
	afterWord // a letter or digit of ASCII, or an underscore
)

// A contexts is a set of them, with a bit for each.
type contexts uint8

const everyContext contexts = 1<<(afterWord+1) - 1

func (cs contexts) has(c context) bool { return cs>>c&1 == 1 }

// wordSymbols are the first and last symbols of the ranges that make afterWord.
var wordSymbols = [...]Symbol{'0', '9', 'A', 'Z', '_', '_', 'a', 'z'}

// contextOf returns the context after c, and a span of symbols around c that all give it.
func contextOf(c Symbol) (context, span) {
	switch {
	case c < '\n':
		return afterOther, span{0, '\n' - 1}
	case c == '\n':
		return afterNewline, span{c, c}
	}
	word, around := locate(wordSymbols[:], c)
	if word {
		return afterWord, around
	}
	return afterOther, around.meet(span{'\n' + 1, lastSymbol})
}

// ahead returns the term that reads nothing, where the rest of the string is in t.
func (s *Store) ahead(t Term) Term {
	switch t {
	case Empty:
		return Empty
	case Full:
		return epsilon
	}
	return s.intern(opAhead, t)
}

// before returns the term that reads nothing, where the rest starts with a word of t.
func (s *Store) before(t Term) Term { return s.ahead(s.concat(t, Full)) }

// notBefore returns the term that reads nothing, where the rest starts with no word of t.
func (s *Store) notBefore(t Term) Term { return s.ahead(s.Complement(s.concat(t, Full))) }

// behind returns the term that reads nothing, in some contexts.
func (s *Store) behind(cs contexts) Term { return s.intern(opBehind, Term(cs)) }

// after returns the language that t has in a context.
func (s *Store) after(c context, t Term) Term {
	if !s.nodes[t].behind {
		return t
	}
	base := len(s.stack)
	for _, member := range s.members(t) {
		switch n := &s.nodes[member]; {
		case n.behindFirst:
			member = s.intern(opAfter, Term(c), member)
		case n.behind: // any context will do, and one state is enough
			member = s.intern(opAfter, Term(afterOther), member)
		}
		s.push(member)
	}
	return s.unite(base)
}

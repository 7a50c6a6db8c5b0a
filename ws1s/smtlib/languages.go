package smtlib

import (
	"slices"

	"github.com/selkie-solver/selkie/internal/nfa"
	"github.com/selkie-solver/selkie/internal/pattern"
	"github.com/selkie-solver/selkie/ws1s"
)

type languageSort struct{}

func (languageSort) String() string { return "RegLan" }

func (languageSort) variable(*call) variable { return variable{value: language{}} }

// A language is a value of the sort RegLan. It has no pattern if it is a variable,
// which nothing can use: see [session.defineLanguage].
type language struct{ pattern *pattern.Pattern }

func (language) sort() sort { return languageSort{} }

func (l language) known(c *call) *pattern.Pattern {
	if l.pattern == nil {
		c.at.refuse("a variable of the sort RegLan that no assertion has defined, in %s,", c.at.brief())
	}
	return l.pattern
}

func (l language) equal(c *call, other value) ws1s.Formula {
	defer c.budget.Release(c.budget.Held())
	s := nfa.New(c.budget)
	x, y := s.Term(l.known(c)), s.Term(other.(language).known(c))
	exceeds := func(x, y nfa.Term) bool {
		_, found := s.FindLength(s.Intersection(s.Term(everyString()), x, s.Complement(y)), pattern.CodePoints, nfa.AnyLength())
		return found
	}
	return truth(!exceeds(x, y) && !exceeds(y, x))
}

func (language) ite(c *call, _ ws1s.Formula, _ value) value {
	c.at.refuse("the choice between regular expressions %s", c.at.brief())
	return nil
}

func (l language) format(c *call, _ *ws1s.Model) string {
	if l.pattern != nil {
		c.at.refuse("the value of the regular expression %s", c.at.brief())
	}
	return "re.none"
}

// hasWord reports whether word matches p.
func hasWord(c *call, p *pattern.Pattern, word []pattern.Symbol) bool {
	defer c.budget.Release(c.budget.Held())
	s := nfa.New(c.budget)
	return s.Has(s.Term(p), word)
}

// defineLanguage takes the assertion (= NAME TERM) for a definition, if NAME is a
// variable of the sort RegLan that goes when the assertion does. It reports whether
// that is so. Nothing has used the variable, since every use is refused.
func (s *session) defineLanguage(assertion sexpr) bool {
	if commandName(assertion) != "=" || len(assertion.items()) != 3 {
		return false
	}
	level := s.order
	if len(s.frames) > 0 {
		level = s.order[s.frames[len(s.frames)-1].symbols:]
	}
	sides := assertion.items()[1:]
	for i, name := range sides {
		if !name.isSymbol() {
			continue
		}
		d := s.definitions[symbolKey{name: name.name()}]
		if d != nil && d.variable != nil && d.term.value == (language{}) && !s.globalDeclarations && slices.Contains(level, d) {
			term := s.termOfSort(sides[1-i], languageSort{})
			term.value.(language).known(s.newCall(assertion, "=", nil, nil))
			d.term, d.variable = term, nil
			return true
		}
	}
	return false
}

// patternAt returns the argument numbered i, which must be a regular expression.
func patternAt(c *call, i int) *pattern.Pattern { return argument[language](c, i, "RegLan").known(c) }

// patterns returns the arguments, which must be one or more regular expressions.
func patterns(c *call) []*pattern.Pattern {
	c.atLeast(1)
	ps := make([]*pattern.Pattern, len(c.args))
	for i := range ps {
		ps[i] = patternAt(c, i)
	}
	return ps
}

// wordAt returns the argument numbered i, which must be a constant string.
func wordAt(c *call, i int) []pattern.Symbol {
	s := argument[*text](c, i, "String")
	if !s.isConstant() {
		c.at.refuse("the regular expression of a variable %s", c.at.brief())
	}
	return s.word
}

func languageOperator(name string) operator {
	switch name {
	case "re.none", "re.nostr":
		return fixedLanguage(pattern.Union())
	case "re.all":
		return fixedLanguage(pattern.All())
	case "re.allchar":
		return fixedLanguage(pattern.Any())
	case "str.to_re", "str.to.re":
		return func(c *call) value {
			c.arity(1)
			return language{pattern.Literal(wordAt(c, 0))}
		}
	case "re.range":
		return characterRange
	case "re.++":
		return combination(pattern.Concat)
	case "re.union":
		return combination(pattern.Union)
	case "re.inter":
		return combination(pattern.Intersection)
	case "re.diff":
		return combination(func(ps ...*pattern.Pattern) *pattern.Pattern {
			return pattern.Intersection(ps[0], pattern.Complement(pattern.Union(ps[1:]...)))
		})
	case "re.comp":
		return func(c *call) value {
			c.arity(1)
			return language{pattern.Complement(patternAt(c, 0))}
		}
	case "re.*":
		return func(c *call) value { return repetition(c, 0, pattern.Unbounded) }
	case "re.+":
		return func(c *call) value { return repetition(c, 1, pattern.Unbounded) }
	case "re.opt":
		return func(c *call) value { return repetition(c, 0, 1) }
	case "re.^":
		return func(c *call) value {
			n := repetitionCount(c.indexedBy(1)[0])
			return repetition(c, n, n)
		}
	case "re.loop":
		return loop
	}
	return nil
}

func fixedLanguage(p *pattern.Pattern) operator {
	return func(c *call) value {
		c.arity(0)
		return language{p}
	}
}

func combination(combine func(...*pattern.Pattern) *pattern.Pattern) operator {
	return func(c *call) value { return language{combine(patterns(c)...)} }
}

func characterRange(c *call) value {
	c.arity(2)
	first, last := wordAt(c, 0), wordAt(c, 1)
	if len(first) != 1 || len(last) != 1 {
		return language{pattern.Union()}
	}
	return language{pattern.Range(first[0], last[0])}
}

func repetition(c *call, least, most int32) value {
	c.arity(1)
	return language{pattern.Repeat(patternAt(c, 0), least, most)}
}

func repetitionCount(index sexpr) int32 {
	n := index.number()
	if n == pattern.Unbounded {
		index.fail("%s is too large", index.brief())
	}
	return int32(n)
}

// loop also reads Z3's form with one index, which has no upper limit.
func loop(c *call) value {
	if len(c.indices) == 1 {
		return repetition(c, repetitionCount(c.indexedBy(1)[0]), pattern.Unbounded)
	}
	counts := c.indexedBy(2)
	return repetition(c, repetitionCount(counts[0]), repetitionCount(counts[1]))
}

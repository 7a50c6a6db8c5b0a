package smtlib

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/pattern"
	atoms "github.com/selkie-solver/selkie/internal/text"
	"github.com/selkie-solver/selkie/ws1s"
)

// lastCharacter is the greatest code point in a string.
const lastCharacter = 0x2ffff

// texts returns the part of the theory Strings that is regular.
func texts() theory {
	return theory{
		sort: func(c *call) sort {
			switch c.name {
			case "String":
				return textSort{}
			case "RegLan":
				return languageSort{}
			}
			return nil
		},
		literal: func(c *call, kind kind) value {
			if kind != stringLiteral {
				return nil
			}
			return constantText(c, unescape(c, unquote(c.name)))
		},
		operator: func(name string) operator {
			for _, operators := range []func(string) operator{textOperator, languageOperator, lengthOperator} {
				if op := operators(name); op != nil {
					return op
				}
			}
			return nil
		},
	}
}

type textSort struct{}

func (textSort) String() string { return "String" }

func (textSort) variable(c *call) variable {
	s := &text{length: ws1s.NewNat(c.name + "_len")}
	s.operands = []ws1s.Expr{s.length}
	vars := ws1s.Vars{s.length}
	for bit := pattern.CodePoints.Bits() - 1; bit >= 0; bit-- {
		plane := ws1s.NewSet(c.name + "_" + strconv.Itoa(bit))
		s.operands = append(s.operands, plane)
		vars = append(vars, plane)
	}
	c.budget.Alloc(int64(len(vars)) * termBytes)
	return variable{value: s, vars: vars, domain: s.matches(c, everyString())}
}

// everyString returns the pattern of the words that have no symbol beyond lastCharacter.
// All other patterns may ignore that limit.
func everyString() *pattern.Pattern {
	return pattern.Repeat(pattern.Range(0, lastCharacter), 0, pattern.Unbounded)
}

// A text is a value of the sort String: a variable, a choice, or else a constant.
type text struct {
	length   *ws1s.NatVar // of a variable
	operands []ws1s.Expr  // of an atom on the variable

	condition       ws1s.Formula // of a choice
	then, otherwise *text

	word []pattern.Symbol
}

func constantText(c *call, word []pattern.Symbol) *text {
	c.budget.Scan(len(word))
	c.budget.Alloc(budget.SizeOf(word))
	return &text{word: word}
}

func (s *text) isConstant() bool { return s.length == nil && s.condition == nil }

func (*text) sort() sort { return textSort{} }

func (s *text) ite(_ *call, condition ws1s.Formula, other value) value {
	return &text{condition: condition, then: s, otherwise: other.(*text)}
}

// cases returns the formula that f holds of the variable or the constant that s chooses.
func (s *text) cases(c *call, f func(*text) ws1s.Formula) ws1s.Formula {
	if s.condition == nil {
		return f(s)
	}
	done := map[*text]ws1s.Formula{}
	var visit func(*text) ws1s.Formula
	visit = func(t *text) ws1s.Formula {
		if known := done[t]; known != nil {
			return known
		}
		if !c.budget.Enter() {
			return budget.OnNewStack(c.budget, func() ws1s.Formula { return visit(t) })
		}
		defer c.budget.Leave()
		c.budget.Alloc(termBytes)
		if t.condition == nil {
			done[t] = f(t)
		} else {
			done[t] = ws1s.If(t.condition, visit(t.then), visit(t.otherwise))
		}
		return done[t]
	}
	return visit(s)
}

// pairs is cases for two texts.
func pairs(c *call, s, t *text, f func(s, t *text) ws1s.Formula) ws1s.Formula {
	return s.cases(c, func(s *text) ws1s.Formula {
		return t.cases(c, func(t *text) ws1s.Formula { return f(s, t) })
	})
}

func truth(holds bool) ws1s.Formula {
	if holds {
		return ws1s.True()
	}
	return ws1s.False()
}

// matches returns the formula that s matches p.
func (s *text) matches(c *call, p *pattern.Pattern) ws1s.Formula {
	return s.cases(c, func(s *text) ws1s.Formula {
		if s.isConstant() {
			return truth(hasWord(c, p, s.word))
		}
		return ws1s.Recognizes(&atoms.Matcher{Pattern: p, Alphabet: pattern.CodePoints, Verb: "matches a regular expression"}, s.operands...)
	})
}

func (s *text) equal(c *call, other value) ws1s.Formula {
	return pairs(c, s, other.(*text), func(s, t *text) ws1s.Formula {
		switch {
		case s.isConstant() && t.isConstant():
			return truth(slices.Equal(s.word, t.word))
		case s.isConstant():
			return t.matches(c, pattern.Literal(s.word))
		case t.isConstant():
			return s.matches(c, pattern.Literal(t.word))
		}
		return ws1s.Recognizes(atoms.Equality{Alphabet: pattern.CodePoints}, atoms.Alternate(s.operands, t.operands)...)
	})
}

// chosen returns the variable or the constant that s chooses in m.
func (s *text) chosen(c *call, m *ws1s.Model) *text {
	for s.condition != nil {
		holds, err := ws1s.Eval(c.context(), s.condition, m, c.options...)
		c.check(err)
		if holds {
			s = s.then
		} else {
			s = s.otherwise
		}
	}
	return s
}

// fill writes the value in m of a variable into a word of zeros, which has its length.
func (s *text) fill(word []pattern.Symbol, m *ws1s.Model) []pattern.Symbol {
	for i, plane := range s.operands[1:] {
		for first, last := range m.Runs(plane.(*ws1s.SetVar)) {
			for at := first; at <= min(last, len(word)-1); at++ {
				word[at] |= pattern.Symbol(pattern.CodePoints) >> (i + 1)
			}
		}
	}
	return word
}

func (s *text) format(c *call, m *ws1s.Model) string {
	defer c.budget.Release(c.budget.Held())
	s = s.chosen(c, m)
	word := s.word
	if !s.isConstant() {
		word = s.fill(budget.Make[pattern.Symbol](c.budget, m.Nat(s.length)), m)
	}
	var b strings.Builder
	for _, r := range word {
		c.budget.Step(1)
		if r < ' ' || r > '~' || r == '\\' {
			fmt.Fprintf(&b, `\u{%x}`, r)
		} else {
			b.WriteRune(r)
		}
	}
	return quote(b.String())
}

// Text returns the value in m of the constant of that name, which is given without bars.
// It reports false if none was declared with the sort String, or if the value is longer
// than [ws1s.MaxListed]. A surrogate becomes U+FFFD.
func (s *Script) Text(name string, m *ws1s.Model) (string, bool) {
	v := constantOf[*text](s, name)
	if v == nil || v.length == nil || m.Nat(v.length) > ws1s.MaxListed {
		return "", false
	}
	return string(v.fill(make([]pattern.Symbol, m.Nat(v.length)), m)), true
}

// unescape returns the characters of a literal, in which \u{d} to \u{ddddd} and \udddd
// stand for one. Any other backslash stands for itself.
func unescape(c *call, literal string) []pattern.Symbol {
	runes := []rune(literal)
	word := runes[:0]
	for i := 0; i < len(runes); {
		r, size := escapeAt(runes[i:])
		if r > lastCharacter {
			c.at.fail("a string cannot hold %U", r)
		}
		word = append(word, r)
		i += size
	}
	return word
}

// escapeAt returns the first character of some runes, and how many of them spell it.
func escapeAt(runes []rune) (r rune, size int) {
	const longest, unbraced = len(`\u{ddddd}`), len(`\udddd`)
	if runes[0] != '\\' || len(runes) < len(`\u{d}`) || runes[1] != 'u' {
		return runes[0], 1
	}
	var digits []rune
	if runes[2] == '{' {
		size = 1 + slices.Index(runes[:min(len(runes), longest)], '}')
		digits = runes[3:max(3, size-1)]
	} else if len(runes) >= unbraced {
		size, digits = unbraced, runes[2:unbraced]
	}
	n, err := strconv.ParseUint(string(digits), 16, 32)
	if err != nil || n > lastCharacter {
		return runes[0], 1
	}
	return rune(n), size
}

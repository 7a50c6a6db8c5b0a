package smtlib

import (
	"slices"
	"strconv"
	"strings"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/pattern"
	"github.com/selkie-solver/selkie/ws1s"
)

func textOperator(name string) operator {
	switch name {
	case "char":
		return character
	case "str.++":
		return concatenation
	case "str.in_re", "str.in.re":
		return func(c *call) value {
			c.arity(2)
			return boolean{argument[*text](c, 0, "String").matches(c, patternAt(c, 1))}
		}
	case "str.prefixof":
		return factor{part: 0, after: true}.apply
	case "str.suffixof":
		return factor{part: 0, before: true}.apply
	case "str.contains":
		return factor{part: 1, before: true, after: true}.apply
	}
	return nil
}

func character(c *call) value {
	c.arity(0)
	index := c.indexedBy(1)[0]
	digits, isHex := strings.CutPrefix(index.text(), "#x")
	n, err := strconv.ParseUint(digits, 16, 32)
	if !isHex || err != nil || n > lastCharacter {
		index.fail("want a code point from #x0 to #x2FFFF, found %s", index.brief())
	}
	return constantText(c, []pattern.Symbol{pattern.Symbol(n)})
}

func concatenation(c *call) value {
	c.atLeast(1)
	var word []pattern.Symbol
	for _, s := range arguments[*text](c, "String") {
		if !s.isConstant() {
			c.at.refuse("the concatenation of variables %s", c.at.brief())
		}
		word = append(budget.Grow(c.budget, word, len(s.word)), s.word...)
	}
	return &text{word: word}
}

// A factor is a test of whether one string is a part of another.
type factor struct {
	part          int  // the index of the argument that is the part
	before, after bool // where the whole may have more
}

func (f factor) apply(c *call) value {
	c.arity(2)
	args := arguments[*text](c, "String")
	return boolean{pairs(c, args[f.part], args[1-f.part], func(part, whole *text) ws1s.Formula {
		switch {
		case part.isConstant():
			return whole.matches(c, f.wholes(part.word))
		case !whole.isConstant():
			c.at.refuse("%s of two variables, in %s,", c.name, c.at.brief())
		}
		return part.matches(c, f.parts(c, whole.word))
	})}
}

// wholes returns the pattern of the strings of which word is such a part.
func (f factor) wholes(word []pattern.Symbol) *pattern.Pattern {
	row := []*pattern.Pattern{pattern.Literal(word)}
	if f.before {
		row = slices.Insert(row, 0, pattern.All())
	}
	if f.after {
		row = append(row, pattern.All())
	}
	return pattern.Concat(row...)
}

// parts returns the pattern of such parts of word.
func (f factor) parts(c *call, word []pattern.Symbol) *pattern.Pattern {
	c.budget.Step(len(word))
	c.budget.Alloc(int64(len(word)) * termBytes)
	rest := pattern.Literal(nil) // the parts that start at a position
	starts := []*pattern.Pattern{rest}
	for i, r := range slices.Backward(word) {
		if f.after {
			rest = pattern.Repeat(pattern.Concat(pattern.Range(r, r), rest), 0, 1)
		} else {
			rest = pattern.Literal(word[i:])
		}
		starts = append(starts, rest)
	}
	if f.before {
		return pattern.Union(starts...)
	}
	return rest
}

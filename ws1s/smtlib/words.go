package smtlib

import (
	"fmt"
	"math/big"
	"strings"

	"github.com/selkie-solver/selkie/ws1s"
	"github.com/selkie-solver/selkie/ws1s/bitvec"
)

// words returns the theory FixedSizeBitVectors, with the operators that the logic
// QF_BV adds.
func words() theory {
	return theory{
		sort: func(c *call) sort {
			if c.name != "BitVec" {
				return nil
			}
			return wordSort(wordType(c, int64(c.indexedBy(1)[0].number())))
		},
		literal: func(c *call, kind kind) value {
			digits := c.name[min(len("#x"), len(c.name)):]
			switch kind {
			case binaryLiteral:
				return wordConstant(c, digits, 2, int64(len(digits)))
			case hexLiteral:
				return wordConstant(c, digits, 16, 4*int64(len(digits)))
			}
			return nil
		},
		operator: wordOperator,
	}
}

// Word is [Script.Bool] for the sorts of bit-vectors. The word is unsigned.
func (s *Script) Word(name string) *bitvec.Word { return constantOf[word](s, name).Word }

type wordSort bitvec.Type

func (s wordSort) String() string { return fmt.Sprintf("(_ BitVec %d)", bitvec.Type(s).Bits()) }

func (s wordSort) variable(c *call) variable {
	x := bitvec.New(c.name, bitvec.Type(s))
	return variable{value: word{x}, vars: x.Vars()}
}

// wordType returns the unsigned type of a width that a script asks for.
func wordType(c *call, width int64) bitvec.Type {
	switch {
	case width < 1:
		c.at.fail("a bit-vector has at least 1 bit")
	case width > bitvec.MaxBits:
		c.at.refuse("a bit-vector of more than %d bits", bitvec.MaxBits)
	}
	return bitvec.Uint(int(width))
}

// A word is a bit-vector. Its type is unsigned, and each signed operator converts it.
type word struct{ *bitvec.Word }

func wordConstant(c *call, digits string, base int, width int64) word {
	t := wordType(c, width)
	if len(digits) > bitvec.MaxBits {
		c.at.refuse("a constant of more than %d digits", bitvec.MaxBits)
	}
	c.budget.Step(len(digits))
	c.budget.Alloc(int64(len(digits)))
	n, _ := new(big.Int).SetString(digits, base)
	return word{bitvec.Const(t, n)}
}

func (x word) sort() sort { return wordSort(x.Type()) }

func (x word) equal(_ *call, other value) ws1s.Formula { return bitvec.Eq(x.Word, other.(word).Word) }

func (x word) ite(_ *call, condition ws1s.Formula, other value) value {
	return word{bitvec.If(condition, x.Word, other.(word).Word)}
}

func (x word) format(c *call, m *ws1s.Model) string {
	n, width := x.Value(m), x.Type().Bits()
	if n == nil {
		c.at.fail("the value of %s cannot be computed", c.at.brief())
	}
	prefix, digits := "#b", n.Text(2)
	if width%4 == 0 {
		prefix, digits, width = "#x", n.Text(16), width/4
	}
	return prefix + strings.Repeat("0", width-len(digits)) + digits
}

// wordArguments returns the arguments, which must be bit-vectors of one sort.
func wordArguments(c *call) []*bitvec.Word {
	xs := make([]*bitvec.Word, len(c.args))
	for i := range xs {
		xs[i] = wordArgument(c, i)
	}
	c.sameSort(0)
	return xs
}

func wordArgument(c *call, i int) *bitvec.Word { return argument[word](c, i, "(_ BitVec n)").Word }

func onlyWord(c *call) *bitvec.Word {
	c.arity(1)
	return wordArgument(c, 0)
}

func twoWords(c *call) (x, y *bitvec.Word) {
	c.arity(2)
	xs := wordArguments(c)
	return xs[0], xs[1]
}

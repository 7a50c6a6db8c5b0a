package smtlib

import (
	"strings"

	"github.com/selkie-solver/selkie/ws1s"
	"github.com/selkie-solver/selkie/ws1s/bitvec"
)

func wordOperator(name string) operator {
	if digits, ok := strings.CutPrefix(name, "bv"); ok && digits != "" && strings.Trim(digits, "0123456789") == "" {
		return func(c *call) value {
			if len(c.indices) == 0 {
				return nil
			}
			c.arity(0)
			return wordConstant(c, digits, 10, int64(c.indexedBy(1)[0].number()))
		}
	}
	switch name {
	case "bvnot":
		return func(c *call) value { return word{bitvec.Not(onlyWord(c))} }
	case "bvneg":
		return func(c *call) value { return word{bitvec.Neg(onlyWord(c))} }
	case "bvand":
		return leftAssociative(bitvec.And)
	case "bvor":
		return leftAssociative(bitvec.Or)
	case "bvxor":
		return leftAssociative(bitvec.Xor)
	case "bvadd":
		return leftAssociative(bitvec.Add)
	case "bvsub":
		return leftAssociative(bitvec.Sub)
	case "bvmul":
		return leftAssociative(bitvec.Mul)
	case "bvnand":
		return onTwoWords(complemented(bitvec.And))
	case "bvnor":
		return onTwoWords(complemented(bitvec.Or))
	case "bvxnor":
		return onTwoWords(complemented(bitvec.Xor))
	case "bvcomp":
		return onTwoWords(func(x, y *bitvec.Word) *bitvec.Word {
			return bitvec.If(bitvec.Eq(x, y), bitvec.Const(bitvec.Uint(1), 1), bitvec.Const(bitvec.Uint(1), 0))
		})
	case "bvudiv":
		return onTwoWords(bitvec.Quo)
	case "bvurem":
		return onTwoWords(bitvec.Rem)
	case "bvsdiv":
		return onTwoWords(onSigned(bitvec.Quo))
	case "bvsrem":
		return onTwoWords(onSigned(bitvec.Rem))
	case "bvsmod":
		return onTwoWords(onSigned(flooredRemainder))
	case "bvshl":
		return onTwoWords(bitvec.Shl)
	case "bvlshr":
		return onTwoWords(bitvec.Shr)
	case "bvashr":
		return onTwoWords(onSigned(bitvec.Shr))

	case "bvult":
		return wordTest(bitvec.Less)
	case "bvule":
		return wordTest(bitvec.LessEq)
	case "bvugt":
		return wordTest(bitvec.Greater)
	case "bvuge":
		return wordTest(bitvec.GreaterEq)
	case "bvslt":
		return wordTest(onSigned(bitvec.Less))
	case "bvsle":
		return wordTest(onSigned(bitvec.LessEq))
	case "bvsgt":
		return wordTest(onSigned(bitvec.Greater))
	case "bvsge":
		return wordTest(onSigned(bitvec.GreaterEq))

	case "bvnego":
		return func(c *call) value { return boolean{isLeast(signed(onlyWord(c)))} }
	case "bvuaddo":
		return wordTest(func(x, y *bitvec.Word) ws1s.Formula { return bitvec.Less(bitvec.Add(x, y), x) })
	case "bvusubo":
		return wordTest(bitvec.Less)
	case "bvumulo":
		return wordTest(overflows(bitvec.Mul))
	case "bvsaddo":
		return wordTest(onSigned(overflows(bitvec.Add)))
	case "bvssubo":
		return wordTest(onSigned(overflows(bitvec.Sub)))
	case "bvsmulo":
		return wordTest(onSigned(overflows(bitvec.Mul)))
	case "bvsdivo":
		return wordTest(onSigned(func(x, y *bitvec.Word) ws1s.Formula {
			return ws1s.And(isLeast(x), bitvec.Eq(y, bitvec.Const(y.Type(), -1)))
		}))

	case "concat":
		return concat
	case "extract":
		return extract
	case "repeat":
		return repeat
	case "zero_extend":
		return func(c *call) value { return extend(c, onlyWord(c)) }
	case "sign_extend":
		return func(c *call) value { return extend(c, signed(onlyWord(c))) }
	case "rotate_left":
		return func(c *call) value { return rotate(c, bitvec.Shl, bitvec.Shr) }
	case "rotate_right":
		return func(c *call) value { return rotate(c, bitvec.Shr, bitvec.Shl) }
	}
	return nil
}

type wordFunction = func(x, y *bitvec.Word) *bitvec.Word

func signed(x *bitvec.Word) *bitvec.Word { return bitvec.Convert(x, bitvec.Int(x.Type().Bits())) }

func onSigned[Result any](f func(x, y *bitvec.Word) Result) func(x, y *bitvec.Word) Result {
	return func(x, y *bitvec.Word) Result { return f(signed(x), signed(y)) }
}

func complemented(f wordFunction) wordFunction {
	return func(x, y *bitvec.Word) *bitvec.Word { return bitvec.Not(f(x, y)) }
}

func onTwoWords(f wordFunction) operator {
	return func(c *call) value {
		result := f(twoWords(c))
		return word{bitvec.Convert(result, bitvec.Uint(result.Type().Bits()))}
	}
}

func wordTest(test func(x, y *bitvec.Word) ws1s.Formula) operator {
	return func(c *call) value { return boolean{test(twoWords(c))} }
}

func leftAssociative(f wordFunction) operator {
	return func(c *call) value {
		c.atLeast(1)
		xs := wordArguments(c)
		result := xs[0]
		for _, x := range xs[1:] {
			result = f(result, x)
		}
		return word{result}
	}
}

// flooredRemainder returns the remainder that has the sign of y.
func flooredRemainder(x, y *bitvec.Word) *bitvec.Word {
	r, sign := bitvec.Rem(x, y), x.Type().Bits()-1
	stays := ws1s.Or(bitvec.Eq(r, bitvec.Const(r.Type(), 0)), ws1s.Iff(x.Bit(sign), y.Bit(sign)))
	return bitvec.If(stays, r, bitvec.Add(r, y))
}

// isLeast returns the formula that the signed word x is the least of its type.
func isLeast(x *bitvec.Word) ws1s.Formula {
	return bitvec.Eq(x, bitvec.Shl(bitvec.Const(x.Type(), 1), places(x.Type().Bits()-1)))
}

// overflows returns the test that the result of f does not fit the type of its operands.
func overflows(f wordFunction) func(x, y *bitvec.Word) ws1s.Formula {
	return func(x, y *bitvec.Word) ws1s.Formula {
		wide := bitvec.Uint(2 * x.Type().Bits())
		exact := f(bitvec.Convert(x, wide), bitvec.Convert(y, wide))
		return bitvec.NotEq(exact, bitvec.Convert(bitvec.Convert(exact, x.Type()), wide))
	}
}

// places returns n as the count of a shift.
func places(n int) *bitvec.Word { return bitvec.Const(bitvec.Uint(32), n) }

func joined(c *call, high, low *bitvec.Word) *bitvec.Word {
	t := wordType(c, int64(high.Type().Bits()+low.Type().Bits()))
	return bitvec.Or(bitvec.Shl(bitvec.Convert(high, t), places(low.Type().Bits())), bitvec.Convert(low, t))
}

func concat(c *call) value {
	c.atLeast(1)
	result := wordArgument(c, 0)
	for i := 1; i < len(c.args); i++ {
		result = joined(c, result, wordArgument(c, i))
	}
	return word{result}
}

func extract(c *call) value {
	x, indices := onlyWord(c), c.indexedBy(2)
	high, low := indices[0].number(), indices[1].number()
	if low > high || high >= x.Type().Bits() {
		c.at.fail("%v has no bits from %d down to %d", c.args[0].sort(), high, low)
	}
	if low > 0 {
		x = bitvec.Shr(x, places(low))
	}
	return word{bitvec.Convert(x, bitvec.Uint(high-low+1))}
}

// repeat doubles its argument, so that the term is logarithmic in the count.
func repeat(c *call) value {
	x, n := onlyWord(c), c.indexedBy(1)[0].number()
	wordType(c, int64(n)*int64(x.Type().Bits()))
	result := x
	for n--; n > 0; n /= 2 {
		if n%2 == 1 {
			result = joined(c, result, x)
		}
		if n > 1 {
			x = joined(c, x, x)
		}
	}
	return word{result}
}

func extend(c *call, x *bitvec.Word) value {
	return word{bitvec.Convert(x, wordType(c, int64(x.Type().Bits())+int64(c.indexedBy(1)[0].number())))}
}

func rotate(c *call, forward, backward wordFunction) value {
	x := onlyWord(c)
	width := x.Type().Bits()
	n := c.indexedBy(1)[0].number() % width
	return word{bitvec.Or(forward(x, places(n)), backward(x, places(width-n)))}
}

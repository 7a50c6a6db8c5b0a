package smtlib

import (
	"math/big"
	"strings"

	"github.com/selkie-solver/selkie/ws1s"
	"github.com/selkie-solver/selkie/ws1s/linear"
)

// maxConstantBits bounds a product of constants, whose length can double with each
// let. Multiplying two of this length takes milliseconds.
const maxConstantBits = 1 << 20

// integers returns the linear part of the theory Ints.
func integers() theory {
	return theory{
		sort: func(c *call) sort {
			if c.name == "Int" {
				return intSort{}
			}
			return nil
		},
		literal: func(c *call, kind kind) value {
			if kind != numeral {
				return nil
			}
			return parseNumeral(c)
		},
		operator: integerOperator,
	}
}

type intSort struct{}

func (intSort) String() string { return "Int" }

func (intSort) variable(c *call) variable {
	x := linear.NewInt(c.name)
	return variable{value: integer{term: x}, vars: x.Vars()}
}

// An integer is a value of the sort Int.
type integer struct {
	term     *linear.Int
	constant *big.Int // nil unless the term is made of numerals alone
}

func constant(c *call, n *big.Int) integer {
	if n.BitLen() > maxConstantBits {
		c.at.refuse("a constant of more than %d bits", maxConstantBits)
	}
	c.budget.Step(len(n.Bits()))
	c.budget.Alloc(int64(n.BitLen() / 4)) // n, and the copy in the term
	return integer{linear.Const(n), n}
}

func (integer) sort() sort { return intSort{} }

func (x integer) equal(c *call, other value) ws1s.Formula {
	return linear.Eq(x.term, as[integer](c, other, "Int").term)
}

func (x integer) ite(c *call, condition ws1s.Formula, other value) value {
	return integer{term: linear.If(condition, x.term, as[integer](c, other, "Int").term)}
}

func (x integer) format(c *call, m *ws1s.Model) string {
	n := x.term.Value(m)
	switch {
	case n == nil:
		c.at.fail("the value of %s cannot be computed", c.at.brief())
	case n.Sign() < 0:
		return "(- " + new(big.Int).Neg(n).String() + ")"
	}
	return n.String()
}

func integerOperator(name string) operator {
	switch name {
	case "+":
		return func(c *call) value { return sum(c, integerArguments(c, 1)) }
	case "-":
		return minus
	case "*":
		return product
	case "div":
		return division(linear.Div[*big.Int], (*big.Int).Div)
	case "mod":
		return modulo
	case "abs":
		return abs
	case "divisible":
		return divisible
	case "<":
		return comparison(linear.Less)
	case "<=":
		return comparison(linear.LessEq)
	case ">":
		return comparison(linear.Greater)
	case ">=":
		return comparison(linear.GreaterEq)
	}
	if digits, ok := strings.CutPrefix(name, "-"); ok && len(digits) <= maxWord && consistsOf([]byte(digits), isDigit) {
		return signedNumeral
	}
	return nil
}

// signedNumeral reads a symbol such as -5, which many tools write for (- 5).
func signedNumeral(c *call) value {
	c.arity(0)
	return parseNumeral(c)
}

func parseNumeral(c *call) integer {
	n, _ := new(big.Int).SetString(c.name, 10)
	return constant(c, n)
}

// integerArguments returns the arguments, of which there must be n or more.
func integerArguments(c *call, n int) []integer {
	c.atLeast(n)
	return arguments[integer](c, "Int")
}

func sum(c *call, xs []integer) integer {
	terms := make([]*linear.Int, len(xs))
	allConstant := true
	for i, x := range xs {
		terms[i] = x.term
		allConstant = allConstant && x.constant != nil
	}
	if !allConstant {
		return integer{term: linear.Sum(terms...)}
	}
	total := new(big.Int)
	for _, x := range xs {
		total.Add(total, x.constant)
	}
	return constant(c, total)
}

func (x integer) times(c *call, k *big.Int) integer {
	if x.constant != nil {
		return constant(c, new(big.Int).Mul(k, x.constant))
	}
	return integer{term: linear.Times(k, x.term)}
}

func (x integer) negated(c *call) integer { return x.times(c, big.NewInt(-1)) }

func minus(c *call) value {
	xs := integerArguments(c, 1)
	if len(xs) == 1 {
		return xs[0].negated(c)
	}
	for i := 1; i < len(xs); i++ {
		xs[i] = xs[i].negated(c)
	}
	return sum(c, xs)
}

func product(c *call) value {
	xs := integerArguments(c, 1)
	result := xs[0]
	for _, x := range xs[1:] {
		switch {
		case x.constant != nil:
			result = result.times(c, x.constant)
		case result.constant != nil:
			result = x.times(c, result.constant)
		default:
			c.at.refuse("the product of variables %s", c.at.brief())
		}
	}
	return result
}

// division returns an operator that associates to the left, from its meanings on
// terms and on constants.
func division(ofTerm func(*linear.Int, *big.Int) *linear.Int, ofConstant func(z, x, y *big.Int) *big.Int) operator {
	return func(c *call) value {
		xs := integerArguments(c, 2)
		result := xs[0]
		for _, divisor := range xs[1:] {
			switch {
			case divisor.constant == nil:
				c.at.refuse("the division by a variable %s", c.at.brief())
			case divisor.constant.Sign() == 0: // the standard makes that an unknown function
				c.at.refuse("the division by zero %s", c.at.brief())
			case result.constant != nil:
				result = constant(c, ofConstant(new(big.Int), result.constant, divisor.constant))
			default:
				result = integer{term: ofTerm(result.term, divisor.constant)}
			}
		}
		return result
	}
}

func modulo(c *call) value {
	c.arity(2)
	return division(linear.Mod[*big.Int], (*big.Int).Mod)(c)
}

func abs(c *call) value {
	c.arity(1)
	x := argument[integer](c, 0, "Int")
	if x.constant != nil {
		return constant(c, new(big.Int).Abs(x.constant))
	}
	return x.ite(c, linear.GreaterEq(x.term, linear.Const(0)), x.negated(c))
}

func divisible(c *call) value {
	c.arity(1)
	index := c.indexedBy(1)[0]
	modulus, ok := new(big.Int).SetString(index.text(), 10)
	if !ok || modulus.Sign() <= 0 {
		index.fail("want a positive numeral, found %s", index.brief())
	}
	return boolean{linear.Congruent(argument[integer](c, 0, "Int").term, linear.Const(0), modulus)}
}

func comparison(compare func(t, u *linear.Int) ws1s.Formula) operator {
	return func(c *call) value {
		return chain(c, integerArguments(c, 2), func(x, y integer) ws1s.Formula { return compare(x.term, y.term) })
	}
}

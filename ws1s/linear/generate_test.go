package linear_test

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"strings"

	"github.com/selkie-solver/selkie/ws1s"
	"github.com/selkie-solver/selkie/ws1s/linear"
)

var (
	x, y, z = linear.NewInt("x"), linear.NewInt("y"), linear.NewInt("z")
	ints    = []*linear.Int{x, y, z}
	flag    = ws1s.NewBool("flag")
	names   = []string{"x", "y", "z"}
)

// values gives a value to each of ints.
type values [3]*big.Int

// A term is an Int, with its text in SMT-LIB and its meaning.
type term struct {
	*linear.Int
	text  string
	value func(values) *big.Int
}

// A formula is the same for a formula. Its meaning is nil if it has a quantifier.
type formula struct {
	ws1s.Formula
	text  string
	holds func(values) bool
}

type generator struct {
	*rand.Rand
	huge bool // whether constants may be beyond 64 bits
	wide bool // whether factors and divisors may
}

func literal(n *big.Int) string {
	if n.Sign() < 0 {
		return fmt.Sprintf("(- %v)", new(big.Int).Neg(n))
	}
	return n.String()
}

// small returns a number from -n to n.
func (g generator) small(n int) *big.Int { return big.NewInt(int64(g.IntN(2*n+1) - n)) }

func (g generator) divisor() *big.Int {
	return g.widened(big.NewInt(int64((1 + g.IntN(8)) * (1 - 2*g.IntN(2)))))
}

// widened returns n, or if g is wide, often a far larger number.
func (g generator) widened(n *big.Int) *big.Int {
	if g.wide && g.IntN(3) == 0 {
		n.Lsh(n, uint(2+g.IntN(70))).Add(n, g.small(1))
	}
	return n
}

// constant favours the neighbours of powers of two, where numerals grow.
func (g generator) constant() *big.Int {
	n := g.small(9)
	if g.huge && g.IntN(3) == 0 {
		n.Add(n, new(big.Int).Lsh(g.small(1), uint(g.IntN(70))))
	}
	return n
}

func number(k *big.Int) term {
	return term{linear.Const(k), literal(k), func(values) *big.Int { return k }}
}

func (g generator) variable() term {
	i := g.IntN(len(ints))
	return term{ints[i], names[i], func(v values) *big.Int { return v[i] }}
}

func choose(c formula, t, u term) term {
	return term{linear.If(c.Formula, t.Int, u.Int), fmt.Sprintf("(ite %s %s %s)", c.text, t.text, u.text), func(v values) *big.Int {
		if c.holds(v) {
			return t.value(v)
		}
		return u.value(v)
	}}
}

// plus returns t + k·u.
func (t term) plus(k *big.Int, u term) term {
	return term{linear.Sum(t.Int, linear.Times(k, u.Int)), fmt.Sprintf("(+ %s (* %s %s))", t.text, literal(k), u.text), func(v values) *big.Int {
		product := new(big.Int).Mul(k, u.value(v))
		return product.Add(product, t.value(v))
	}}
}

// difference returns a comparison of two variables, or of one with a constant.
func (g generator) difference() formula {
	return g.comparison(g.variable(), number(g.small(3)).plus(big.NewInt(g.Int64N(2)), g.variable()))
}

// table returns a term made of choices between constants.
func (g generator) table(depth int) term {
	switch {
	case depth == 0:
		return number(g.constant())
	case g.IntN(3) == 0:
		return g.table(depth-1).plus(g.small(2), g.table(depth-1))
	}
	return choose(g.difference(), g.table(depth-1), g.table(g.IntN(depth)))
}

// tableAtom compares a table with another, with a constant or with a variable.
func (g generator) tableAtom() formula {
	if g.IntN(4) == 0 {
		return g.comparison(g.table(4), g.variable())
	}
	return g.comparison(g.table(1+g.IntN(4)), g.table(g.IntN(3)))
}

// definition equates a variable with a term, which may read it in turn, or else is any comparison.
func (g generator) definition() formula {
	if g.IntN(3) == 0 {
		return g.comparison(g.term(1), g.term(0))
	}
	v, t := g.variable(), g.term(0)
	if g.IntN(3) > 0 {
		t = t.plus(g.small(2), choose(g.difference(), g.term(1), g.table(1)))
	}
	return formula{Formula: linear.Eq(v.Int, t.Int), text: fmt.Sprintf("(= %s %s)", v.text, t.text)}
}

// clauses returns a conjunction of n disjunctions of atoms.
func (g generator) clauses(n int, atom func() formula) (conjuncts []formula) {
	for range n {
		f := atom()
		if g.IntN(3) == 0 {
			f = join(ws1s.Or, "or", f, atom())
		}
		conjuncts = append(conjuncts, f)
	}
	return conjuncts
}

func join(build func(...ws1s.Formula) ws1s.Formula, op string, fs ...formula) formula {
	var operands []ws1s.Formula
	text := "(" + op
	for _, f := range fs {
		operands, text = append(operands, f.Formula), text+" "+f.text
	}
	return formula{Formula: build(operands...), text: text + ")"}
}

func (g generator) term(depth int) term {
	if depth == 0 {
		if g.IntN(4) == 0 {
			return number(g.constant())
		}
		return g.variable()
	}
	t, k := g.term(depth-1), g.divisor()
	withConstant := func(result *linear.Int, op string, apply func(z, x, y *big.Int) *big.Int) term {
		return term{result, fmt.Sprintf("(%s %s %s)", op, t.text, literal(k)), func(v values) *big.Int { return apply(new(big.Int), t.value(v), k) }}
	}
	u := g.term(g.IntN(depth))
	withTerm := func(result *linear.Int, op string, apply func(z, x, y *big.Int) *big.Int) term {
		return term{result, fmt.Sprintf("(%s %s %s)", op, t.text, u.text), func(v values) *big.Int { return apply(new(big.Int), t.value(v), u.value(v)) }}
	}
	switch g.IntN(14) {
	case 12:
		c := g.comparison(g.term(0), g.term(depth-1))
		return choose(c, t, u)
	case 13:
		result := withConstant(linear.Quo(t.Int, k), "div", (*big.Int).Quo)
		op := "div"
		if g.IntN(2) == 0 {
			result, op = withConstant(linear.Rem(t.Int, k), "mod", (*big.Int).Rem), "mod"
		}
		result.text = fmt.Sprintf("(let ((t %s)) (ite (>= t 0) (%s t %s) (- (%[2]s (- t) %[3]s))))", t.text, op, literal(k))
		return result
	case 0:
		return withConstant(linear.Div(t.Int, k), "div", (*big.Int).Div)
	case 1:
		return withConstant(linear.Mod(t.Int, k), "mod", (*big.Int).Mod)
	case 2, 3, 4, 5:
		k = g.widened(g.small(4))
		return withConstant(linear.Times(k, t.Int), "*", (*big.Int).Mul)
	case 6, 7:
		return withTerm(linear.Sub(t.Int, u.Int), "-", (*big.Int).Sub)
	case 8:
		u = t
	}
	return withTerm(linear.Sum(t.Int, u.Int), "+", (*big.Int).Add)
}

var comparisons = []struct {
	build func(t, u *linear.Int) ws1s.Formula
	op    string
	signs string // of t - u
}{
	{linear.Eq, "=", "0"}, {linear.NotEq, "distinct", "-+"},
	{linear.Less, "<", "-"}, {linear.LessEq, "<=", "-0"},
	{linear.Greater, ">", "+"}, {linear.GreaterEq, ">=", "0+"},
}

func (g generator) atom() formula {
	t, u := g.term(g.IntN(3)), g.term(g.IntN(3))
	if g.IntN(4) == 0 {
		m := new(big.Int).Lsh(g.divisor(), uint(g.IntN(2)))
		return formula{linear.Congruent(t.Int, u.Int, m), fmt.Sprintf("(= 0 (mod (- %s %s) %s))", t.text, u.text, literal(m)), func(v values) bool {
			return new(big.Int).Mod(new(big.Int).Sub(t.value(v), u.value(v)), m).Sign() == 0
		}}
	}
	return g.comparison(t, u)
}

func (g generator) comparison(t, u term) formula {
	c := comparisons[g.IntN(len(comparisons))]
	return formula{c.build(t.Int, u.Int), fmt.Sprintf("(%s %s %s)", c.op, t.text, u.text), func(v values) bool {
		return strings.IndexByte(c.signs, "-0+"[1+t.value(v).Cmp(u.value(v))]) >= 0
	}}
}

func (g generator) formula(size int) formula {
	switch {
	case size == 0 && g.IntN(8) == 0:
		return formula{Formula: flag, text: "flag"}
	case size == 0:
		return g.atom()
	}
	left := g.IntN(size)
	bind := func(build func(ws1s.Binder, ws1s.Formula) ws1s.Formula, op string) formula {
		f, i := g.formula(size-1), g.IntN(len(ints))
		if g.IntN(8) == 0 {
			return formula{Formula: build(flag, f.Formula), text: fmt.Sprintf("(%s ((flag Bool)) %s)", op, f.text)}
		}
		return formula{Formula: build(ints[i].Vars(), f.Formula), text: fmt.Sprintf("(%s ((%s Int)) %s)", op, names[i], f.text)}
	}
	switch g.IntN(15) {
	case 14:
		f := g.formula(size - 1)
		swapped := ws1s.Define("swapped", ws1s.VarsOf(x.Vars(), y.Vars()), f.Formula)
		return formula{Formula: swapped.Call(y.Vars()[0], x.Vars()[0]), text: fmt.Sprintf("(let ((x y) (y x)) %s)", f.text)}
	case 0, 1, 2, 3:
		return join(ws1s.And, "and", g.formula(left), g.formula(size-1-left))
	case 4, 5:
		return join(ws1s.Or, "or", g.formula(left), g.formula(size-1-left))
	case 6:
		iff := func(fs ...ws1s.Formula) ws1s.Formula { return ws1s.Iff(fs[0], fs[1]) }
		return join(iff, "=", g.formula(left), g.formula(size-1-left))
	case 7:
		return g.comparison(choose(g.formula(size-1), g.term(1), g.term(0)), g.term(0))
	case 8, 9:
		return bind(ws1s.Exists, "exists")
	}
	return bind(ws1s.ForAll, "forall")
}

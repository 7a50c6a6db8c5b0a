package crosscheck

import (
	"math/big"
	"regexp"
	"strings"

	"github.com/selkie-solver/selkie/ws1s"
	"github.com/selkie-solver/selkie/ws1s/array"
	"github.com/selkie-solver/selkie/ws1s/bitvec"
	"github.com/selkie-solver/selkie/ws1s/linear"
)

type intTerm = term[*linear.Int, int64]

func (d *drawer) integerAtom(depth int) formula {
	x, y := d.integer(depth+1), d.integer(depth)
	switch d.below(5) {
	case 0:
		return binary(x, y, linear.Eq, func(a, b int64) bool { return a == b })
	case 1:
		return binary(x, y, linear.NotEq, func(a, b int64) bool { return a != b })
	case 2:
		m := pick[int64](d.t, 2, 3, -4)
		congruent := func(t, u *linear.Int) ws1s.Formula { return linear.Congruent(t, u, m) }
		return binary(x, y, congruent, func(a, b int64) bool { return (a-b)%m == 0 })
	}
	return binary(x, y, linear.Less, func(a, b int64) bool { return a < b })
}

func (d *drawer) integer(depth int) intTerm {
	if len(d.integers) > 0 && oneIn(d.t, 6) {
		return pick(d.t, d.integers...)
	}
	x := shared(d.newInteger(depth))
	d.integers = append(d.integers, x)
	return x
}

func (d *drawer) newInteger(depth int) intTerm {
	next := func() intTerm { return d.integer(depth - 1) }
	k := pick[int64](d.t, 2, -1, 3, -2, 1, 7)
	withK := func(build func(*linear.Int, int64) *linear.Int, compute func(int64) int64) intTerm {
		return unary(next(), func(t *linear.Int) *linear.Int { return build(t, k) }, compute)
	}
	mod := func(a int64) int64 { return new(big.Int).Mod(big.NewInt(a), big.NewInt(k)).Int64() }
	i, ok := d.with(asInteger)
	switch kind := d.below(3 + 9*min(depth, 1)); {
	case kind < 2 && ok:
		return intTerm{
			func(w *world) *linear.Int { return w.integers[i] },
			func(at point) int64 { return int64(at.sets[i]&0b101) - int64(at.sets[i]&0b010) },
		}
	case kind < 3:
		c := int64(d.below(9) - 3)
		return constant(linear.Const(c), c)
	case kind == 3:
		sum := func(t, u *linear.Int) *linear.Int { return linear.Sum(t, u) }
		return binary(next(), next(), sum, func(a, b int64) int64 { return a + b })
	case kind == 4:
		return binary(next(), next(), linear.Sub, func(a, b int64) int64 { return a - b })
	case kind == 5:
		return unary(next(), func(t *linear.Int) *linear.Int { return linear.Times(k, t) }, func(a int64) int64 { return k * a })
	case kind == 6:
		return withK(linear.Div, func(a int64) int64 { return (a - mod(a)) / k })
	case kind == 7:
		return withK(linear.Mod, mod)
	case kind == 8:
		return withK(linear.Quo, func(a int64) int64 { return a / k })
	case kind == 9:
		return withK(linear.Rem, func(a int64) int64 { return a % k })
	}
	return choice(d.formula(depth-1), next(), next(), linear.If)
}

// A wordTerm has the type int4. Its value has the sign.
type wordTerm = term[*bitvec.Word, int8]

var int4 = bitvec.Int(4)

func wrap(a int8) int8 { return a << 4 >> 4 }

func (d *drawer) wordAtom(depth int) formula {
	x := d.word(depth + 1)
	switch d.below(4) {
	case 0:
		i := d.below(int4.Bits())
		return unary(x, func(x *bitvec.Word) ws1s.Formula { return x.Bit(i) }, func(a int8) bool { return a>>i&1 == 1 })
	case 1:
		return binary(x, d.word(depth), bitvec.Eq, func(a, b int8) bool { return a == b })
	}
	return binary(x, d.word(depth), bitvec.Less, func(a, b int8) bool { return a < b })
}

func (d *drawer) word(depth int) wordTerm {
	if len(d.words) > 0 && oneIn(d.t, 6) {
		return pick(d.t, d.words...)
	}
	x := shared(d.newWord(depth))
	d.words = append(d.words, x)
	return x
}

var wordOperators = []struct {
	build   func(x, y *bitvec.Word) *bitvec.Word
	compute func(a, b int8) int8
}{
	{bitvec.Add, func(a, b int8) int8 { return a + b }},
	{bitvec.Sub, func(a, b int8) int8 { return a - b }},
	{bitvec.Xor, func(a, b int8) int8 { return a ^ b }},
	{bitvec.And, func(a, b int8) int8 { return a & b }},
	{bitvec.Mul, func(a, b int8) int8 { return a * b }},
	{bitvec.Shl, func(a, b int8) int8 { return a << (b & 0xF) }},
	{bitvec.Shr, func(a, b int8) int8 { return a >> (b & 0xF) }},
	{bitvec.Rem, func(a, b int8) int8 {
		if b == 0 {
			return a
		}
		return a % b
	}},
}

func (d *drawer) newWord(depth int) wordTerm {
	i, ok := d.with(asWord)
	switch kind := d.below(3 + 6*min(depth, 1)); {
	case kind < 2 && ok:
		return wordTerm{
			func(w *world) *bitvec.Word { return bitvec.Convert(w.words[i], int4) },
			func(at point) int8 { return int8(at.sets[i]) },
		}
	case kind < 3:
		c := wrap(int8(d.below(16)))
		return constant(bitvec.Const(int4, c), c)
	case kind == 3:
		return choice(d.formula(depth-1), d.word(depth-1), d.word(depth-1), bitvec.If)
	}
	op := pick(d.t, wordOperators...)
	return binary(d.word(depth-1), d.word(depth-1), op.build, func(a, b int8) int8 { return wrap(op.compute(a, b)) })
}

var patterns = []*regexp.Regexp{
	regexp.MustCompile(`c`),
	regexp.MustCompile(`^b`),
	regexp.MustCompile(`bc$`),
	regexp.MustCompile(`^(..)*$`),
	regexp.MustCompile(`^(b|cc)*$`),
	regexp.MustCompile(`b.b|cc`),
	regexp.MustCompile(`^c{1,2}b?$`),
}

func (d *drawer) string() term[*array.String, string] {
	i, _ := d.with(asString)
	return term[*array.String, string]{
		func(w *world) *array.String { return w.strings[i] },
		func(at point) string {
			text := make([]byte, at.n)
			for k := range text {
				text[k] = 'b' + byte(at.sets[i]>>k&1)
			}
			return string(text)
		},
	}
}

func (d *drawer) stringAtom(depth int) formula {
	s, text := d.string(), pick(d.t, "b", "cb", "bcc", "")
	switch d.below(8) {
	case 0:
		return unary(s, func(s *array.String) ws1s.Formula { return s.Is(text) }, func(a string) bool { return a == text })
	case 1:
		return binary(s, d.string(), (*array.String).Equal, func(a, b string) bool { return a == b })
	case 2:
		isC := func(s *array.String, i ws1s.Nat) ws1s.Formula {
			return ws1s.And(ws1s.Less(i, s.Len()), s.Bytes().Is(i, 'c'))
		}
		return binary(s, d.nat(depth), isC, func(a string, i int) bool { return i < len(a) && a[i] == 'c' })
	case 3:
		return unary(s, func(s *array.String) ws1s.Formula { return s.Contains(text) }, func(a string) bool { return strings.Contains(a, text) })
	}
	pattern := pick(d.t, patterns...)
	return unary(s, func(s *array.String) ws1s.Formula { return s.Matches(pattern.String()) }, pattern.MatchString)
}

// Package bits checks lemmas about machine words by evaluating them at sampled values,
// with arithmetic of its own. A valid lemma is true at all, so a false one is a fault. The
// converse is only likely: this is a test, and no proof.
package bits

import (
	"math/big"
	"math/rand/v2"

	"github.com/selkie-solver/selkie/internal/word"
)

const (
	// samples is the number of assignments. A law with a wrong side condition fails at an
	// extreme, which one value in two is.
	samples = 32
	// maxTerms is the size of a lemma beyond which one assignment has to do.
	maxTerms = 1 << 8
)

// Refutes reports whether lemma is false at the given values of its variables, or at some
// others. A quantifier counts as a variable.
func Refutes(terms *word.Store, lemma word.Term, given func(word.Term) *big.Int) bool {
	random := rand.New(rand.NewPCG(uint64(lemma), 0))
	for range samples {
		e := evaluation{terms, given, map[word.Term]*big.Int{}}
		if e.of(lemma).Sign() == 0 {
			return true
		}
		if len(e.values) > maxTerms {
			break
		}
		given = func(v word.Term) *big.Int { return draw(terms, v, random) }
	}
	return false
}

// draw returns a value in the range of v: one near an end, or any.
func draw(terms *word.Store, v word.Term, random *rand.Rand) *big.Int {
	width := terms.Width(v)
	first, last := terms.Range(v)
	if first == nil {
		first, last = big.NewInt(0), big.NewInt(-1)
	}
	const near = 3 // so that 0, 1, 2 and the largest words come often
	offset := big.NewInt(random.Int64N(near))
	switch random.IntN(4) {
	case 0:
	case 1:
		offset.Not(offset)
	default:
		for range random.IntN(width)/32 + 1 {
			offset.Lsh(offset, 32).Add(offset, big.NewInt(int64(random.Uint32())))
		}
	}
	count := wrap(new(big.Int).Sub(last, first), width)
	offset.Mod(offset, count.Add(count, big.NewInt(1)))
	return wrap(offset.Add(offset, first), width)
}

func power(n int) *big.Int { return new(big.Int).Lsh(big.NewInt(1), uint(n)) }

// wrap reduces z to a word of the given width.
func wrap(z *big.Int, width int) *big.Int { return z.Mod(z, power(width)) }

type evaluation struct {
	terms    *word.Store
	variable func(word.Term) *big.Int
	values   map[word.Term]*big.Int
}

func (e evaluation) of(t word.Term) *big.Int {
	if e.values[t] == nil {
		e.values[t] = wrap(e.operator(t), e.terms.Width(t))
	}
	return e.values[t]
}

// operator returns a new number that is congruent to the value of t.
func (e evaluation) operator(t word.Term) *big.Int {
	z, op := new(big.Int), e.terms.Op(t)
	switch op {
	case word.OpConst:
		return z.Set(e.terms.Value(t))
	case word.OpVar, word.OpForAll:
		return z.Set(e.variable(t))
	}
	args := e.terms.Args(t)
	x, y := e.of(args[0]), e.of(args[len(args)-1])
	switch op {
	case word.OpNot:
		z.Not(x)
	case word.OpAnd:
		z.Set(x)
		for _, arg := range args {
			z.And(z, e.of(arg))
		}
	case word.OpXor:
		z.Xor(x, y)
	case word.OpIf:
		z.Set(e.of(args[2-x.Sign()]))
	case word.OpAdd:
		z.Add(x, y)
	case word.OpMul:
		z.Mul(x, y)
	case word.OpQuo:
		if y.Sign() == 0 {
			return big.NewInt(-1)
		}
		z.Quo(x, y)
	case word.OpRem:
		if y.Sign() == 0 {
			return z.Set(x)
		}
		z.Rem(x, y)
	case word.OpShl:
		z.Lsh(x, count(y, e.terms.Width(t)))
	case word.OpShr:
		z.Rsh(x, count(y, e.terms.Width(t)))
	case word.OpExtract:
		z.Rsh(x, uint(e.terms.Offset(t)))
	case word.OpConcat:
		z.Lsh(x, uint(e.terms.Width(args[1]))).Or(z, y)
	case word.OpExtend:
		z.Set(x)
		if width := e.terms.Width(args[0]); x.Bit(width-1) == 1 {
			z.Sub(x, power(width))
		}
	case word.OpEq:
		z.SetBit(z, 0, bit(x.Cmp(y) == 0))
	case word.OpLess:
		z.SetBit(z, 0, bit(x.Cmp(y) < 0))
	}
	return z
}

// count returns n, or the width if that is less: no shift moves a bit further.
func count(n *big.Int, width int) uint {
	if n.Cmp(big.NewInt(int64(width))) > 0 {
		return uint(width)
	}
	return uint(n.Uint64())
}

func bit(holds bool) uint {
	if holds {
		return 1
	}
	return 0
}

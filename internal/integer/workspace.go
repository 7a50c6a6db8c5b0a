package integer

import (
	"math"
	"math/big"
	"math/bits"
)

// A Workspace combines vectors. It keeps the large numbers that this takes on the way,
// which would otherwise be most of the cost. The zero Workspace is ready for use.
type Workspace struct {
	sums                    []big.Int
	p, q, operand, product  big.Int
	divisor, rest, quotient big.Int
}

// Combine sets xs to p·xs + q·ys, divided by the greatest common divisor of its numbers.
// The first of those must be positive.
func (w *Workspace) Combine(p Int, xs []Int, q Int, ys []Int) {
	if !combineWords(p, xs, q, ys) {
		w.combineLarge(p, xs, q, ys)
	}
}

// combineWords is Combine if no product is near the end of a word. Otherwise it reports false.
func combineWords(p Int, xs []Int, q Int, ys []Int) bool {
	if !timesFits(p, xs) || !timesFits(q, ys) {
		return false
	}
	var g Int
	for i := range xs {
		xs[i].small = p.small*xs[i].small + q.small*ys[i].small
		if g.small != 1 {
			g = xs[i].GCD(g)
		}
	}
	for i := 0; i < len(xs) && g.small > 1; i++ {
		xs[i].small /= g.small
	}
	return true
}

// timesFits reports whether each of k·xs fits in half a word's range.
func timesFits(k Int, xs []Int) bool {
	var all uint64 // has the bit length of the largest
	for _, x := range xs {
		if x.large != nil {
			return false
		}
		all |= magnitude(x.small)
	}
	high, low := bits.Mul64(all, magnitude(k.small))
	return k.large == nil && high == 0 && low <= math.MaxInt64/2
}

func (w *Workspace) combineLarge(p Int, xs []Int, q Int, ys []Int) {
	for len(w.sums) < len(xs) {
		w.sums = append(w.sums, big.Int{})
	}
	bigP, bigQ := p.in(&w.p), q.in(&w.q)
	for i := range xs {
		w.sums[i].Mul(bigP, xs[i].in(&w.operand))
		w.sums[i].Add(&w.sums[i], w.product.Mul(bigQ, ys[i].in(&w.operand)))
	}
	// The divisor of the first few is mostly that of all. If not, this starts again.
	w.divisor.Set(&w.sums[0])
	for i := 0; i < len(xs); i++ {
		w.quotient.QuoRem(&w.sums[i], &w.divisor, &w.rest)
		if w.rest.Sign() != 0 {
			w.divisor.GCD(nil, nil, &w.divisor, &w.rest)
			i = -1
			continue
		}
		xs[i] = copyOf(&w.quotient)
	}
}

// in returns x, in room if it is small.
func (x Int) in(room *big.Int) *big.Int {
	if x.large != nil {
		return x.large
	}
	return room.SetInt64(x.small)
}

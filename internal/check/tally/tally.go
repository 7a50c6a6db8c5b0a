// Package tally checks the lemmas of the theory of weighted sums of literals. It
// shares no code with that theory.
//
// A clause is valid if inequalities that follow from its negation add up to one that
// no values of the other variables can satisfy.
package tally

import "math/big"

// A Refutation is the negation of a clause, and a sum that it says is not negative.
// The literals 2v and 2v+1 are each other's negation, and count as 1 if they are true.
// A sum of literals maps each to its weight, which is positive.
type Refutation[Lit ~int32] struct {
	falsified map[Lit]bool
	constant  big.Int
	weights   map[Lit]*big.Int // of even literals
}

// NewRefutation starts to refute the negation of a clause.
func NewRefutation[Lit ~int32](clause []Lit) *Refutation[Lit] {
	r := &Refutation[Lit]{falsified: map[Lit]bool{}, weights: map[Lit]*big.Int{}}
	for _, l := range clause {
		r.falsified[l] = true
	}
	return r
}

// AddAtom adds what the negation says of an atom that means sum ≥ k, if anything.
func (r *Refutation[Lit]) AddAtom(atom Lit, sum map[Lit]int64, k int64) {
	switch {
	case r.falsified[atom]: // k - 1 - sum ≥ 0
		r.add(-1, sum)
		r.constant.Add(&r.constant, big.NewInt(k-1))
	case r.falsified[atom^1]: // sum - k ≥ 0
		r.add(1, sum)
		r.constant.Sub(&r.constant, big.NewInt(k))
	}
}

// AddUnary adds a multiple of this: a sum is at least the number of the positive
// constants that it reaches. For some constants k, atoms has the atom sum ≥ k.
func (r *Refutation[Lit]) AddUnary(times int64, sum map[Lit]int64, atoms map[int64]Lit) {
	times = max(times, 0)
	r.add(times, sum)
	for k, atom := range atoms {
		if k > 0 {
			r.add(-times, map[Lit]int64{atom: 1})
		}
	}
}

func (r *Refutation[Lit]) add(times int64, sum map[Lit]int64) {
	for l, weight := range sum {
		product := new(big.Int).Mul(big.NewInt(times), big.NewInt(weight))
		if l&1 == 1 { // it is 1 minus its negation
			r.constant.Add(&r.constant, product)
			product.Neg(product)
		}
		if earlier := r.weights[l&^1]; earlier != nil {
			product.Add(product, earlier)
		}
		r.weights[l&^1] = product
	}
}

// Holds reports whether the sum is negative even at its greatest.
func (r *Refutation[Lit]) Holds() bool {
	greatest := new(big.Int).Set(&r.constant)
	for l, weight := range r.weights {
		if r.falsified[l^1] || !r.falsified[l] && weight.Sign() > 0 {
			greatest.Add(greatest, weight)
		}
	}
	return greatest.Sign() < 0
}

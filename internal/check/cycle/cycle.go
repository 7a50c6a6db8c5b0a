// Package cycle checks the lemmas of the theory of differences. It shares no code
// with that theory.
package cycle

import "math/big"

// A Bound says Y ≥ X + K of two integers, or the opposite if it is negated.
// The number 0 is the constant 0.
type Bound struct {
	Y, X    int
	K       int64
	Negated bool
}

// Contradictory reports whether no integers, or no natural numbers, satisfy all the
// bounds: whether, as edges from X to Y, they have a cycle of positive weight.
func Contradictory(bounds []Bound, natural bool) bool {
	// By Bellman and Ford: without such a cycle, a heaviest path has each edge once.
	least := map[int]*big.Int{0: new(big.Int)}
	for _, b := range bounds {
		least[b.X] = new(big.Int)
		least[b.Y] = new(big.Int)
	}
	var sum big.Int
	for range len(bounds) + 1 {
		changed := false
		for _, b := range bounds {
			from, to := b.X, b.Y
			sum.SetInt64(b.K)
			if b.Negated { // X ≥ Y + 1 - K
				from, to = to, from
				sum.Sub(big.NewInt(1), &sum)
			}
			if sum.Add(&sum, least[from]).Cmp(least[to]) > 0 {
				least[to].Set(&sum)
				changed = true
			}
		}
		if !changed {
			return natural && least[0].Sign() > 0
		}
	}
	return true
}

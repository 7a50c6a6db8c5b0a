package treeplan

import (
	"math"
	"slices"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/tree"
	"github.com/selkie-solver/selkie/internal/tuning"
)

// intersect multiplies automata together until just n are left.
func (s *solver) intersect(automata []*tree.Automaton, n int) []*tree.Automaton {
	for len(automata) > n {
		i, j := bestPair(s.b, automata[:min(len(automata), tuning.MaxGreedyFactors)])
		x, y := automata[i], automata[j]
		product := s.hold(tree.And(s.b, x, y))
		s.b.Free(x.Size() + y.Size())
		copy(automata[1:], automata[:j])
		copy(automata[2:], automata[1:i+1])
		automata[0], automata[1] = nil, nil
		automata = append(automata[2:], product)
		if product.IsConst(false) {
			automata = automata[len(automata)-1:]
		}
	}
	for len(automata) < n {
		automata = append(automata, tree.Const(true))
	}
	return automata
}

// bestPair returns the indices i < j of the two automata to multiply next.
func bestPair(b *budget.Budget, automata []*tree.Automaton) (i, j int) {
	least := math.Inf(1)
	for q, y := range automata {
		b.Scan(q * (2 + len(y.Tracks())/4))
		for p, x := range automata[:q] {
			if cost := estimate(x, y); cost < least {
				least, i, j = cost, p, q
			}
		}
	}
	return i, j
}

// estimate guesses the size of a product. Automata that read the same tracks constrain each
// other, while independent ones multiply.
func estimate(x, y *tree.Automaton) float64 {
	if x.Weight() < y.Weight() {
		x, y = y, x
	}
	shared := 0
	for _, track := range y.Tracks() {
		if _, found := slices.BinarySearch(x.Tracks(), track); found {
			shared++
		}
	}
	if shared == 0 {
		return tuning.DisjointPenalty * float64(x.Weight()) * float64(y.Weight())
	}
	apart := 1 - float64(shared)/float64(1+min(len(x.Tracks()), len(y.Tracks())))
	return float64(x.Weight()) * (1 + float64(float64(y.Weight())*apart*apart))
}

package explicit

import (
	"math"
	"slices"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/core"
	"github.com/selkie-solver/selkie/internal/dfa"
	"github.com/selkie-solver/selkie/internal/search"
	"github.com/selkie-solver/selkie/internal/tuning"
)

// Intersect multiplies the held automata of the conjuncts of s together until at
// most n are left, or only the empty one. Under an allowance more may be left.
func (c *Compiler) Intersect(s *core.Shape, parts []*dfa.DFA, n int) []*dfa.DFA {
	var aside []*dfa.DFA // too costly to multiply
	merge := func(x, y *dfa.DFA) *dfa.DFA {
		a := c.Hold(c.run(s, func() *dfa.DFA { return dfa.Product(c.b, dfa.And, x, y) }))
		if a == nil {
			if weight(x) > weight(y) {
				x, y = y, x
			}
			aside = append(aside, y)
			return x
		}
		c.b.Free(x.Size() + y.Size())
		return a
	}
	// A long list is halved pair by pair, which keeps a chain near linear.
	for len(parts) > tuning.MaxGreedyFactors {
		var halved []*dfa.DFA
		for i, j := range match(c.b, parts) {
			switch {
			case j == i:
				halved = append(halved, parts[i])
			case j > i:
				a := merge(parts[i], parts[j])
				if a.IsConst(false) {
					return []*dfa.DFA{a}
				}
				halved = append(halved, a)
				parts[i], parts[j] = nil, nil // for the collector
			}
		}
		parts = halved
	}
	for len(parts) > n {
		i, j := bestPair(c.b, parts)
		parts[i] = merge(parts[i], parts[j])
		if parts[i].IsConst(false) {
			return parts[i : i+1]
		}
		parts = slices.Delete(parts, j, j+1)
	}
	return append(parts, aside...)
}

func weight(a *dfa.DFA) float64 { return float64(a.States() + len(a.Nodes())) }

// match returns a partner for each automaton, or itself for none. Partners share
// a track, and one that few others read. If few can be paired like that, the
// rest pair up in order.
func match(b *budget.Budget, parts []*dfa.DFA) []int {
	var readers [][]int // by track
	for i, a := range parts {
		b.Step(1 + len(a.Tracks()))
		for _, t := range a.Tracks() {
			if t >= len(readers) {
				readers = append(readers, make([][]int, t+1-len(readers))...)
			}
			readers[t] = append(readers[t], i)
		}
	}
	budget.SortStable(b, readers, func(x, y []int) int { return len(x) - len(y) })
	partner, pairs := search.Identity(len(parts)), 0
	pairUp := func(indices []int) {
		b.Step(len(indices) / 2)
		waiting := -1
		for _, i := range indices {
			switch {
			case partner[i] != i:
			case waiting < 0:
				waiting = i
			default:
				partner[i], partner[waiting] = waiting, i
				waiting = -1
				pairs++
			}
		}
	}
	for _, indices := range readers {
		pairUp(indices)
	}
	if pairs < len(parts)/tuning.LeastPairedFraction {
		pairUp(search.Identity(len(parts)))
	}
	return partner
}

// bestPair returns the indices i < j of the two automata to multiply next.
func bestPair(b *budget.Budget, parts []*dfa.DFA) (i, j int) {
	if len(parts) == 2 {
		return 0, 1
	}
	best := math.Inf(1)
	for q, y := range parts {
		b.Step(q * (1 + len(y.Tracks())/(2*budget.ItemsPerStep)) / 2) // an estimate is half a step and its tracks
		for p, x := range parts[:q] {
			if cost := estimate(x, y); cost < best {
				best, i, j = cost, p, q
			}
		}
	}
	return i, j
}

// estimate guesses the size of a product. Automata that read the same tracks
// constrain each other, while independent ones multiply.
func estimate(x, y *dfa.DFA) float64 {
	shared := 0
	for s, t := x.Tracks(), y.Tracks(); len(s) > 0 && len(t) > 0; {
		switch {
		case s[0] < t[0]:
			s = s[1:]
		case s[0] > t[0]:
			t = t[1:]
		default:
			shared++
			s, t = s[1:], t[1:]
		}
	}
	if weight(x) < weight(y) {
		x, y = y, x
	}
	if shared == 0 {
		return tuning.DisjointPenalty * weight(x) * weight(y)
	}
	apart := 1 - float64(shared)/float64(1+min(len(x.Tracks()), len(y.Tracks())))
	// The conversion forbids a fused multiply-add, which rounds otherwise on some machines.
	return weight(x) * (1 + float64(weight(y)*apart*apart))
}

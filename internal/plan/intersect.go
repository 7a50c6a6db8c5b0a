package plan

import (
	"cmp"
	"math"
	"slices"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/core"
	"github.com/selkie-solver/selkie/internal/dfa"
)

// maxGreedy is the longest list in which to compare pairs of automata.
const maxGreedy = 48

// intersect multiplies the held automata of the conjuncts of s together until at
// most n are left, or only the empty one. Under a ration more may be left.
func (c *compiler) intersect(s *core.Shape, parts []*dfa.DFA, n int) []*dfa.DFA {
	var aside []*dfa.DFA // too costly to multiply
	merge := func(x, y *dfa.DFA) *dfa.DFA {
		a := c.hold(c.run(s, func() *dfa.DFA { return dfa.Product(c.b, dfa.And, x, y) }))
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
	// A long list is halved by neighbours, which keeps a chain near linear.
	if len(parts) > maxGreedy {
		budget.SortStable(c.b, parts, func(x, y *dfa.DFA) int { return cmp.Compare(centre(x), centre(y)) })
	}
	for len(parts) > maxGreedy {
		for i := 0; i < len(parts); i += 2 {
			a := parts[i]
			if i+1 < len(parts) {
				a = merge(a, parts[i+1])
			}
			if a.IsConst(false) {
				return []*dfa.DFA{a}
			}
			parts[i/2] = a
		}
		clear(parts[(len(parts)+1)/2:])
		parts = parts[:(len(parts)+1)/2]
	}
	for len(parts) > n {
		i, j := bestPair(c.b, parts)
		if parts[i] = merge(parts[i], parts[j]); parts[i].IsConst(false) {
			return parts[i : i+1]
		}
		parts = slices.Delete(parts, j, j+1)
	}
	return append(parts, aside...)
}

func weight(a *dfa.DFA) float64 { return float64(a.States() + len(a.Nodes())) }

// centre returns the mean of the first and the last track of a, doubled.
func centre(a *dfa.DFA) int {
	tracks := a.Tracks()
	if len(tracks) == 0 {
		return 0
	}
	return tracks[0] + tracks[len(tracks)-1]
}

// bestPair returns the indices i < j of the two automata to multiply next.
func bestPair(b *budget.Budget, parts []*dfa.DFA) (i, j int) {
	if len(parts) == 2 {
		return 0, 1
	}
	best := math.Inf(1)
	for q, y := range parts {
		b.Step(q * (1 + len(y.Tracks())/8) / 2)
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
			shared, s, t = shared+1, s[1:], t[1:]
		}
	}
	if weight(x) < weight(y) {
		x, y = y, x
	}
	apart := 1 - float64(shared)/float64(1+min(len(x.Tracks()), len(y.Tracks())))
	return weight(x) * (1 + weight(y)*apart*apart)
}

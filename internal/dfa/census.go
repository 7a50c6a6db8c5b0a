package dfa

// To draw a word of a given length uniformly, each bit is chosen in proportion to the
// number of accepted words that go on with it. A census has those numbers, for every
// diagram and every number of letters that are left. For "no two 1s in a row":
//
//	letters left     0    1    2    3
//	after a 0        1    2    3    5
//	after a 1        1    1    2    3
//
// So the first of 4 letters is 0 with the odds 5 to 3. A track that a diagram skips
// doubles both sides. To spare that, each test of a set halves its number instead,
// which leaves the odds as they are.

import (
	"math"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/choice"
	"github.com/selkie-solver/selkie/internal/dd"
)

// A Census counts the words that [Encodings] yields, by their lengths.
type Census struct {
	a      *DFA
	kinds  []Kind
	layers [][]tally // by the number of letters after the present one, and by diagram
}

// NewCensus returns the census of the words without letters. The automaton is as for
// [Encodings].
func NewCensus(b *budget.Budget, a *DFA, kinds []Kind) *Census {
	c := &Census{a: a, kinds: kinds}
	c.addLayer(b, func(q int32) tally {
		if a.accept[q] {
			return tally{mantissa: 1}
		}
		return tally{}
	})
	return c
}

// Longest returns the greatest length that is counted.
func (c *Census) Longest() int { return len(c.layers) - 1 }

// Cells returns how many numbers c holds. Each takes 8 bytes.
func (c *Census) Cells() int64 { return int64(len(c.layers)) * int64(c.a.diagrams()) }

// Has reports whether there is a word of a length that is counted.
func (c *Census) Has(length int) bool { return c.at(length, dd.Leaf(0)).mantissa != 0 }

// Extend counts the words that are one letter longer.
func (c *Census) Extend(b *budget.Budget) {
	last := c.Longest()
	c.addLayer(b, func(q int32) tally { return c.at(last, c.a.roots[q]) })
}

func (c *Census) at(layer int, r dd.Ref) tally { return c.layers[layer][int(r)+c.a.States()] }

func (c *Census) addLayer(b *budget.Budget, ofState func(q int32) tally) {
	states := c.a.States()
	b.Scan(c.a.diagrams())
	layer := budget.Make[tally](b, c.a.diagrams())
	for q := range int32(states) {
		layer[int(dd.Leaf(q))+states] = ofState(q)
	}
	for i, n := range c.a.nodes {
		sum := layer[int(n.Lo)+states].plus(layer[int(n.Hi)+states])
		if c.kinds[c.a.tracks[n.Level]] != Number { // a number that is skipped has only 0s left
			sum.exponent--
		}
		layer[i+states] = sum
	}
	c.layers = budget.Append(b, c.layers, layer)
}

// Draw returns the 1s of a word of a length that c has. It takes a fraction for each
// letter that has a choice, and a smaller fraction gives an earlier letter.
func (c *Census) Draw(b *budget.Budget, length int, source choice.Source) (ones []One) {
	const usualOnes = 4 // in a letter; that is half a byte
	ones = make([]One, 0, usualOnes*length)
	q := int32(0)
	for position := range int32(length) {
		b.Scan(len(c.kinds))
		left := length - 1 - int(position)
		letter := decoder{source: source}
		r := c.a.roots[q]
		for track, kind := range c.kinds {
			one := false
			switch n := dd.Top(c.a.nodes, r); {
			case !r.IsLeaf() && c.a.tracks[n.Level] == track:
				one = letter.bit(c.at(left, n.Lo), c.at(left, n.Hi))
				r = n.Lo
				if one {
					r = n.Hi
				}
			case kind == Set || kind == Bit && position == 0:
				one = letter.bit(tally{mantissa: 1}, tally{mantissa: 1})
			}
			if one {
				ones = append(ones, One{position, int32(track)})
			}
		}
		q = r.Value()
	}
	return ones
}

// A decoder turns one fraction into several bits, as arithmetic decoding does.
type decoder struct {
	source   choice.Source
	seed     uint64
	fraction float64 // what is left of it, from 0 to 1
	share    float64 // the probability of the bits that were taken from it; 0 at first
}

// bit returns true with the odds of ones to zeros.
func (d *decoder) bit(zeros, ones tally) bool {
	if zeros.mantissa == 0 || ones.mantissa == 0 {
		return zeros.mantissa == 0
	}
	const leastShare = 0x1p-24 // which leaves 29 of the 53 bits of a fraction
	if d.share < leastShare {
		if d.share == 0 {
			d.seed = d.source.Fraction()
		} else {
			d.seed = choice.Next(d.seed)
		}
		d.fraction, d.share = float64(d.seed>>11)*0x1p-53, 1
	}
	p := zeros.over(zeros.plus(ones))
	one := d.fraction >= p && p < 1
	if one {
		d.fraction, p = d.fraction-p, 1-p
	}
	d.fraction /= p
	d.share = max(d.share*p, leastShare/2)
	return one
}

// A tally is mantissa · 2^exponent, with a mantissa from 1 to 2, or 0. The numbers of
// words soon leave the range of a float64.
type tally struct {
	mantissa float32
	exponent int32
}

func (t tally) plus(u tally) tally {
	if t.mantissa == 0 || u.mantissa != 0 && u.exponent > t.exponent {
		t, u = u, t
	}
	const precision = 24 // of a float32, in bits
	if gap := t.exponent - u.exponent; u.mantissa != 0 && gap <= precision {
		t.mantissa += u.mantissa / float32(int32(1)<<gap)
	}
	if t.mantissa >= 2 {
		return tally{t.mantissa / 2, t.exponent + 1}
	}
	return t
}

func (t tally) over(u tally) float64 {
	return math.Ldexp(float64(t.mantissa)/float64(u.mantissa), int(t.exponent-u.exponent))
}

// LongestWord returns the length of the longest word of the minimal automaton a, which
// must accept some word. It reports false if there are longer and longer ones.
func LongestWord(b *budget.Budget, a *DFA) (length int, finite bool) {
	defer b.Release(b.Held())
	b.Step(2 * a.diagrams())
	states := a.States()
	successors := func(r dd.Ref) []dd.Ref {
		switch {
		case !r.IsLeaf():
			return []dd.Ref{a.nodes[r].Lo, a.nodes[r].Hi}
		case a.IsSink(r.Value()) && !a.accept[r.Value()]:
			return nil
		}
		return a.roots[r.Value():][:1]
	}
	waiting := budget.Make[int32](b, a.diagrams()) // for so many predecessors
	for r := dd.Ref(-states); int(r) < len(a.nodes); r++ {
		for _, next := range successors(r) {
			waiting[int(next)+states]++
		}
	}
	// In topological order, which reaches no diagram on a cycle.
	letters := budget.Make[int32](b, a.diagrams()) // the most that end before each diagram
	var ready []dd.Ref
	for r := dd.Ref(-states); int(r) < len(a.nodes); r++ {
		if waiting[int(r)+states] == 0 {
			ready = budget.Append(b, ready, r)
		}
	}
	for i := 0; i < len(ready); i++ {
		r := ready[i]
		after := letters[int(r)+states]
		if r.IsLeaf() {
			if a.accept[r.Value()] {
				length = max(length, int(after))
			}
			after++
		}
		for _, next := range successors(r) {
			j := int(next) + states
			letters[j] = max(letters[j], after)
			waiting[j]--
			if waiting[j] == 0 {
				ready = budget.Append(b, ready, next)
			}
		}
	}
	return length, len(ready) == a.diagrams()
}

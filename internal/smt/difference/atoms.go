package difference

// The atoms on one pair of numbers form a ladder, in which each implies the next
// lower: y ≥ x + 5 gives y ≥ x + 2. A clause between neighbours tells the solver.

import (
	"cmp"
	"math"
	"slices"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/sat"
)

// A direction is twice the index of a pair of numbers, for the edges from its
// older number to its newer one, or that plus one for those the other way.
type direction int32

const none direction = -1

// A slot holds the heaviest true edge in a direction.
type slot struct {
	from, to Number
	lit      sat.Lit // or inactive
	index    int32   // in the edges of from
	weight   int64
}

const inactive sat.Lit = -1

// An atom is to ≥ from + k, in the even direction of a pair.
type atom struct {
	k         int64
	direction direction
	lit       sat.Lit
	// The literals of the next heavier edges than its own and its negation's, or False.
	heavier   [2]sat.Lit
	impliedBy int32 // a change of the closure, while that is its reason
}

// A rung is an atom in its ladder.
type rung struct {
	k   int64
	lit sat.Lit
}

type ladder struct {
	atoms  []rung // the linked ones by ascending k, and then the new ones
	linked int
}

type atomKey struct {
	direction direction
	k         int64
}

type atoms struct {
	pairs   map[[2]Number]direction
	byKey   map[atomKey]sat.Lit
	byVar   []atom   // up to the last variable that is an atom; the others have no direction
	slots   []slot   // by direction
	ladders []ladder // by pair
	changed []int32  // the pairs with new atoms

	reserved   int // the pairs that the maps are made for
	spareRungs slab[rung]
}

// What a pair and an atom take in the maps and slices, with their spare room.
const (
	pairBytes = 256
	atomBytes = 160
)

// AtLeast returns the literal y ≥ x + k.
func (g *Graph) AtLeast(y, x Number, k int64) sat.Lit {
	if k <= math.MinInt64+1 {
		budget.Overflow("positions") // 1 - k, the weight of its negation, is no int64
	}
	switch {
	case x == y:
		return sat.True.NotIf(k > 0)
	case x > y:
		return g.AtLeast(x, y, 1-k).Not()
	case x == Zero && k <= 0 && !g.signed:
		return sat.True
	}
	g.budget().Step(2)
	key := atomKey{g.pair(x, y), k}
	l, ok := g.byKey[key]
	if !ok {
		l = g.newAtom(key)
	}
	return l
}

// IsAtom reports whether v stands for an atom of the graph.
func (g *Graph) IsAtom(v sat.Var) bool {
	_, _, ok := g.edgeOf(v.Lit())
	return ok
}

// Atom returns the atom y ≥ x + k that v stands for. It must stand for one.
func (g *Graph) Atom(v sat.Var) (y, x Number, k int64) {
	a := g.byVar[v]
	return g.slots[a.direction].to, g.slots[a.direction].from, a.k
}

func (g *Graph) pair(older, newer Number) direction {
	d, ok := g.pairs[[2]Number{older, newer}]
	if ok {
		return d
	}
	if g.pairs == nil {
		g.pairs = make(map[[2]Number]direction, g.reserved)
		g.byKey = make(map[atomKey]sat.Lit, g.reserved)
	}
	g.budget().Alloc(pairBytes)
	d = direction(len(g.slots))
	g.pairs[[2]Number{older, newer}] = d
	g.slots = append(g.slots, slot{from: older, to: newer, lit: inactive}, slot{from: newer, to: older, lit: inactive})
	g.ladders = append(g.ladders, ladder{})
	return d
}

func (g *Graph) newAtom(key atomKey) sat.Lit {
	g.budget().Alloc(atomBytes)
	a := atom{k: key.k, direction: key.direction, lit: g.port.NewAtom().Lit(), heavier: [2]sat.Lit{sat.False, sat.False}}
	g.byKey[key] = a.lit
	// Guessed atoms agree with one solution, where guessed gates above them need not.
	g.solver.Prefer(a.lit.Var())
	for len(g.byVar) < int(a.lit.Var()) {
		g.byVar = append(g.byVar, atom{direction: none})
	}
	g.byVar = append(g.byVar, a)

	pair := int32(key.direction / 2)
	l := &g.ladders[pair]
	l.atoms = append(g.spareRungs.orCut(l.atoms), rung{a.k, a.lit})
	if len(l.atoms) == l.linked+1 {
		g.changed = append(g.changed, pair)
	}
	return a.lit
}

// edgeOf returns the edge that l stands for, if it stands for one.
func (a *atoms) edgeOf(l sat.Lit) (d direction, weight int64, ok bool) {
	if int(l.Var()) >= len(a.byVar) {
		return none, 0, false
	}
	at := &a.byVar[l.Var()]
	if l.Negated() {
		return at.direction + 1, 1 - at.k, at.direction != none
	}
	return at.direction, at.k, at.direction != none
}

// isOutweighed reports whether a heavier edge than that of l is true, on the same pair.
func (g *Graph) isOutweighed(l sat.Lit) bool { return g.solver.Holds(g.byVar[l.Var()].heavier[l&1]) }

// linkNewAtoms sorts the new atoms into their ladders, and ties them to their neighbours.
func (g *Graph) linkNewAtoms() {
	for _, pair := range g.changed {
		l := &g.ladders[pair]
		firstNew := l.atoms[l.linked].lit // variables are numbered in the order of their making
		budget.SortStable(g.budget(), l.atoms, func(x, y rung) int { return cmp.Compare(x.k, y.k) })
		for i := 1; i < len(l.atoms); i++ {
			lower, higher := l.atoms[i-1].lit, l.atoms[i].lit
			if max(lower, higher) >= firstNew {
				g.port.Lemma(higher.Not(), lower)
				g.byVar[lower.Var()].heavier[0] = higher
				g.byVar[higher.Var()].heavier[1] = lower.Not()
			}
		}
		l.linked = len(l.atoms)
		g.enterPair(direction(2 * pair))
	}
	g.changed = g.changed[:0]
}

// weakest returns the literal of the lightest edge in direction d that is at most
// slack lighter than its present edge, which implies it, and by how much it is lighter.
func (a *atoms) weakest(d direction, slack int64) (l sat.Lit, lighter int64) {
	present := a.byVar[a.slots[d].lit.Var()].k
	ladder := a.ladders[d/2].atoms
	// The distance between two constants may be beyond an int64, but not a uint64.
	far := func(lower, higher int64) bool { return lower < higher && uint64(higher-lower) > uint64(slack) }
	if d%2 == 0 {
		i := firstWhere(ladder, func(k int64) bool { return !far(k, present) })
		return ladder[i].lit, present - ladder[i].k
	}
	i := firstWhere(ladder, func(k int64) bool { return far(present, k) }) - 1
	return ladder[i].lit.Not(), ladder[i].k - present
}

// heaviestWithin returns the literal of the heaviest edge in direction d that has at
// most the given weight, if there is one.
func (a *atoms) heaviestWithin(d direction, weight int64) (sat.Lit, bool) {
	ladder := a.ladders[d/2].atoms
	if d%2 == 1 {
		weight = -weight // the edge of a negation has the weight 1 - k
	}
	above, end := 0, len(ladder) // a search by hand, since most of a schedule's time is spent here
	for above < end {
		if middle := int(uint(above+end) / 2); ladder[middle].k > weight {
			end = middle
		} else {
			above = middle + 1
		}
	}
	switch {
	case d%2 == 0 && above > 0:
		return ladder[above-1].lit, true
	case d%2 == 1 && above < len(ladder):
		return ladder[above].lit.Not(), true
	}
	return inactive, false
}

// firstWhere returns the index of the first atom of a ladder whose constant passes
// the test, as all later ones must, or else their number.
func firstWhere(ladder []rung, test func(k int64) bool) int {
	i, _ := slices.BinarySearchFunc(ladder, 0, func(a rung, _ int) int {
		if test(a.k) {
			return 1
		}
		return -1
	})
	return i
}

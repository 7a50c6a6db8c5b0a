package counting

import (
	"cmp"
	"encoding/binary"
	"slices"
	"sort"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/sat"
)

// A Term is a weight if a literal is true, and otherwise 0.
type Term struct {
	Lit    sat.Lit
	Weight int64
}

// MaxTotal is the most that the weights of a sum may add up to, without their signs.
const MaxTotal = 1 << 61

// A sum has terms of positive weights, on different variables.
type sum struct {
	terms  []Term // the heaviest first
	total  int64
	atoms  []atom // by ascending k
	sides  [2]side
	ofCore bool // see cores.go
}

// An atom says that its sum is at least k.
type atom struct {
	k   int64
	lit sat.Lit
}

// What these take in the maps and slices, with their spare room.
const (
	sumBytes      = 320
	termBytes     = 128
	atomBytes     = 32
	variableBytes = 144
)

func (s *sum) side(negated bool) *side {
	if negated {
		return &s.sides[1]
	}
	return &s.sides[0]
}

// AtLeast returns the literal that the terms add up to at least k. Their weights may
// have any sign, within [MaxTotal]. It may be called at any time.
func (t *Theory) AtLeast(terms []Term, k int64) sat.Lit {
	defer t.budget().Free(budget.SizeOf(terms[:len(terms):len(terms)]))
	terms, constant := t.normalized(budget.Clone(t.budget(), terms))
	var total, unit int64
	for _, term := range terms {
		total += term.Weight
		unit = gcd(unit, term.Weight)
	}
	switch {
	case k <= constant:
		return sat.True
	case k > constant+total:
		return sat.False
	case len(terms) == 1:
		return terms[0].Lit
	}
	k = (k - constant + unit - 1) / unit
	// A sum shares its atoms with that of the negated literals.
	negate := terms[0].Lit.Negated()
	if negate {
		k = total/unit - k + 1
	}
	var key []byte
	for i, term := range terms {
		terms[i] = Term{term.Lit.NotIf(negate), term.Weight / unit}
		key = binary.AppendUvarint(key, uint64(terms[i].Lit))
		key = binary.AppendUvarint(key, uint64(terms[i].Weight))
	}
	s := t.byKey[string(key)]
	if s == nil {
		s = t.newSum(terms)
		t.byKey[string(key)] = s
	}
	return t.atom(s, k).NotIf(negate)
}

// normalized rewrites terms in place, as a constant and terms of positive weights on
// ascending variables.
func (t *Theory) normalized(terms []Term) (rest []Term, constant int64) {
	t.budget().Step(len(terms))
	budget.SortFunc(t.budget(), terms, func(x, y Term) int { return cmp.Compare(x.Lit, y.Lit) })
	rest = terms[:0]
	for i := 0; i < len(terms); {
		v := terms[i].Lit.Var()
		var ifTrue, ifFalse int64
		for ; i < len(terms) && terms[i].Lit.Var() == v; i++ {
			if terms[i].Lit.Negated() {
				ifFalse += terms[i].Weight
			} else {
				ifTrue += terms[i].Weight
			}
		}
		if v == sat.True.Var() {
			ifFalse = ifTrue
		}
		constant += min(ifTrue, ifFalse)
		if ifTrue != ifFalse {
			rest = append(rest, Term{v.Lit().NotIf(ifFalse > ifTrue), max(ifTrue-ifFalse, ifFalse-ifTrue)})
		}
	}
	return rest, constant
}

func gcd(a, b int64) int64 {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}

func heavierFirst(x, y Term) int { return cmp.Compare(y.Weight, x.Weight) }

// newSum returns a sum of normalized terms, which it keeps.
func (t *Theory) newSum(terms []Term) *sum {
	t.budget().Alloc(sumBytes + termBytes*int64(len(terms)))
	budget.SortStable(t.budget(), terms, heavierFirst)
	s := &sum{terms: terms}
	for i := range s.sides {
		s.sides[i] = side{sum: s, negated: i == 1, state: state{cap: uncapped}}
	}
	for _, term := range terms {
		s.total += term.Weight
		t.watch(term.Lit.Var())
	}
	t.fresh = append(t.fresh, s)
	t.port.Rewind()
	t.port.Steer(t.solve)
	return s
}

func (t *Theory) watch(v sat.Var) {
	t.port.Watch(v)
	if missing := int(v) + 1 - len(t.vars); missing > 0 {
		t.budget().Alloc(variableBytes * int64(missing))
		t.vars = append(t.vars, make([]variable, missing)...)
	}
}

// attachFresh has the new sums count their terms from now on, and those that are
// set already. There are such sums only at level 0.
func (t *Theory) attachFresh() {
	for _, s := range t.fresh {
		t.budget().Step(len(s.terms))
		for _, term := range s.terms {
			v := term.Lit.Var()
			t.vars[v].uses = append(t.vars[v].uses, use{s, term})
			if t.solver.Assigned(v) {
				t.count(use{s, term}, term.Lit.NotIf(!t.solver.Holds(term.Lit)))
			}
		}
	}
	t.fresh = t.fresh[:0]
}

// atom returns the literal s ≥ k, for a k from 1 to the total.
func (t *Theory) atom(s *sum, k int64) sat.Lit {
	i := s.atomsUpTo(k)
	if i > 0 && s.atoms[i-1].k == k {
		return s.atoms[i-1].lit
	}
	t.budget().Alloc(atomBytes)
	t.budget().Scan(len(s.atoms) - i)
	v := t.solver.NewVar()
	t.watch(v)
	t.vars[v] = variable{sum: s, k: k}
	s.atoms = slices.Insert(s.atoms, i, atom{k, v.Lit()})
	for j := max(i, 1); j <= min(i+1, len(s.atoms)-1); j++ {
		lower, higher := s.atoms[j-1].lit, s.atoms[j].lit
		t.certificate = certificate{bounds: [2]sat.Lit{higher, lower.Not()}}
		t.port.Lemma(higher.Not(), lower)
	}
	return v.Lit()
}

// atomsUpTo returns the number of atoms whose constants are at most k.
func (s *sum) atomsUpTo(k int64) int {
	return sort.Search(len(s.atoms), func(i int) bool { return s.atoms[i].k > k })
}

// loosestBroken returns the bound with the highest cap below the weight of s, if there is one.
func (s *side) loosestBroken() (bound sat.Lit, ok bool) {
	atoms := s.sum.atoms
	if !s.negated {
		if i := s.sum.atomsUpTo(s.weight); i > 0 {
			return atoms[i-1].lit.Not(), true
		}
	} else if i := s.sum.atomsUpTo(s.sum.total - s.weight); i < len(atoms) {
		return atoms[i].lit, true
	}
	return 0, false
}

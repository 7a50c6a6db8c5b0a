package crosscheck

// A world is a Boolean, a number below 4, and two sets of numbers below 3. That is 512
// points, so any formula about it is decided by enumeration. Each set has one or more
// views: it is read as a set, an integer, a machine word or the low bits of a string.
// With one view each, the theories work side by side. With more, they read one set.

import (
	"fmt"
	"iter"
	"math/bits"
	"slices"

	"pgregory.net/rapid"

	"github.com/selkie-solver/selkie/ws1s"
	"github.com/selkie-solver/selkie/ws1s/array"
	"github.com/selkie-solver/selkie/ws1s/bitvec"
	"github.com/selkie-solver/selkie/ws1s/linear"
)

// setBits bounds the elements of the sets, and is the greatest value of the number.
const setBits = 3

// A point gives each variable a value. A set is a mask.
type point struct {
	p    bool
	n    int
	sets [2]uint64
}

func (at point) length() int { return max(at.n+1, bits.Len64(at.sets[0]|at.sets[1])) }

func points() iter.Seq[point] {
	return func(yield func(point) bool) {
		const masks = 1 << setBits
		for i := range 2 * (setBits + 1) * masks * masks {
			sets := [2]uint64{uint64(i % masks), uint64(i / masks % masks)}
			rest := i / masks / masks
			if !yield(point{rest%2 == 1, rest / 2, sets}) {
				return
			}
		}
	}
}

type view int

const (
	asSet view = iota
	asInteger
	asWord
	asString
)

// A layout says how each of the two sets is read. The first view states its domain.
type layout [2][]view

func drawLayout(t *rapid.T) (l layout) {
	main := view(below(t, 4))
	for i := range l {
		l[i] = []view{pick(t, main, main, view(below(t, 4)))}
		for oneIn(t, 4) {
			l[i] = append(l[i], view(below(t, 4)))
		}
	}
	return l
}

func (l layout) has(i int, v view) bool { return slices.Contains(l[i], v) }

func (l layout) hasStrings() bool { return l.has(0, asString) || l.has(1, asString) }

// bounded reports whether the domain excludes larger elements of a set. Words and
// strings do not read those.
func (l layout) bounded(i int) bool { return l.has(i, asSet) || l.has(i, asInteger) }

// A world is the variables for a layout.
type world struct {
	layout
	p        *ws1s.BoolVar
	n        *ws1s.NatVar
	sets     [2]*ws1s.SetVar
	integers [2]*linear.Int
	words    [2]*bitvec.Word
	// Each string has the length n, and the bytes 'b' and 'c', which differ in the lowest bit.
	strings [2]*array.String
	// aliases has, for each variable of a view, the variable that it stands for.
	aliases map[ws1s.Var]ws1s.Expr
}

func newWorld(l layout, suffix string) *world {
	w := &world{layout: l, p: ws1s.NewBool("p" + suffix), n: ws1s.NewNat("n" + suffix), aliases: map[ws1s.Var]ws1s.Expr{}}
	for i := range w.sets {
		name := fmt.Sprintf("%c%s", 'A'+i, suffix)
		w.integers[i] = linear.NewInt(name)
		w.words[i] = bitvec.New(name, bitvec.Uint(setBits))
		w.strings[i] = array.NewString(name)
		vars := [...]ws1s.Var{
			asSet:     ws1s.NewSet(name),
			asInteger: w.integers[i].Vars()[0],
			asWord:    w.words[i].Vars()[0],
			asString:  w.strings[i].Bytes().Vars()[0],
		}
		w.sets[i] = vars[l[i][0]].(*ws1s.SetVar)
		for _, v := range l[i] {
			if v != l[i][0] {
				w.aliases[vars[v]] = w.sets[i]
			}
		}
	}
	switch {
	case l.has(0, asString):
		w.n = w.strings[0].Len()
		w.aliases[w.strings[1].Len()] = w.n
	case l.has(1, asString):
		w.n = w.strings[1].Len()
	}
	return w
}

// resolve returns f about the variables of w, and not their aliases.
func (w *world) resolve(f ws1s.Formula) ws1s.Formula { return ws1s.Substitute(f, w.aliases) }

// domainOf returns the formula that keeps a set small, in terms of one of its views.
func (w *world) domainOf(i int) ws1s.Formula {
	switch {
	case w.has(i, asInteger): // three digits in base -2
		return w.resolve(ws1s.And(linear.LessEq(linear.Const(-2), w.integers[i]), linear.LessEq(w.integers[i], linear.Const(5))))
	case w.has(i, asSet):
		return ws1s.Subset(w.sets[i], ws1s.Range(ws1s.Const(0), ws1s.Const(setBits-1)))
	}
	return ws1s.True()
}

// domain returns the formula that the variables are at one of the points.
func (w *world) domain() ws1s.Formula {
	parts := []ws1s.Formula{ws1s.LessEq(w.n, ws1s.Const(setBits)), w.domainOf(0), w.domainOf(1)}
	for i, s := range w.strings {
		if w.has(i, asString) {
			parts = append(parts, w.resolve(s.Matches(`^[bc]*$`)))
		}
	}
	return ws1s.And(parts...)
}

// pointOf returns the point of a model, and whether that is in the domain.
func (w *world) pointOf(m *ws1s.Model) (at point, inDomain bool) {
	at = point{p: m.Bool(w.p), n: m.Nat(w.n)}
	if at.n > setBits {
		return at, false
	}
	for i, s := range w.sets {
		for k := range setBits {
			if m.Contains(s, k) {
				at.sets[i] |= 1 << k
			}
		}
		if w.bounded(i) && m.Len(s) > bits.OnesCount64(at.sets[i]) {
			return at, false
		}
		for plane, v := range w.highPlanes(i) {
			for k := range at.n {
				if m.Contains(v, k) != ('b'>>plane&1 == 1) {
					return at, false
				}
			}
		}
	}
	return at, true
}

// modelOf is the inverse of pointOf.
func (w *world) modelOf(at point) *ws1s.Model {
	m := new(ws1s.Model)
	m.AssignBool(w.p, at.p)
	m.AssignNat(w.n, at.n)
	for i, s := range w.sets {
		m.AssignSet(s, elements(at.sets[i])...)
		for plane, v := range w.highPlanes(i) {
			m.AssignSet(v, elements(('b'>>plane&1)*(1<<at.n-1))...)
		}
	}
	return m
}

// highPlanes yields the sets for the bits of a string but the lowest, if it is in use.
func (w *world) highPlanes(i int) iter.Seq2[int, *ws1s.SetVar] {
	return func(yield func(int, *ws1s.SetVar) bool) {
		for plane, v := range w.strings[i].Bytes().Vars() {
			if plane > 0 && w.has(i, asString) && !yield(plane, v.(*ws1s.SetVar)) {
				return
			}
		}
	}
}

func elements(mask uint64) (list []int) {
	for ; mask != 0; mask &= mask - 1 {
		list = append(list, bits.TrailingZeros64(mask))
	}
	return list
}

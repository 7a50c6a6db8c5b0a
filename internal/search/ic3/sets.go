package ic3

import (
	"slices"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/dd"
)

// A set is some states of one automaton.
type set struct {
	automaton int32
	id        int32 // in a setTable
}

// A cube is the states of the product in which each of some automata is in a set.
// Its sets are in the order of their automata.
type cube []set

// A setTable interns sets.
type setTable struct {
	b    *budget.Budget
	keys dd.Lists[int32] // the automaton, and then a bit for each state
}

const limbBits = 32

// intern returns the set of the states of an automaton that pass a test.
func (t *setTable) intern(automaton, states int, has func(q int32) bool) set {
	key := budget.Make[int32](t.b, 1+(states+limbBits-1)/limbBits)
	defer t.b.Free(budget.SizeOf(key))
	key[0] = int32(automaton)
	for q := range int32(states) {
		t.b.StepEvery(budget.TestsPerStep, int(q))
		if has(q) {
			key[1+q/limbBits] |= 1 << (q % limbBits)
		}
	}
	id, _ := t.keys.Add(t.b, key)
	return set{int32(automaton), id}
}

func (t *setTable) limbs(x set) []int32 { return t.keys.At(x.id)[1:] }

func (t *setTable) has(x set, q int32) bool { return t.limbs(x)[q/limbBits]>>(q%limbBits)&1 != 0 }

func (t *setTable) lacksInitial(x set) bool { return !t.has(x, 0) }

// isInitial reports whether c holds the initial state of the product.
func (t *setTable) isInitial(c cube) bool { return !slices.ContainsFunc(c, t.lacksInitial) }

// includes reports whether each set of large has a subset in small, and so all its states.
func (t *setTable) includes(large, small cube) bool {
	if len(large) > len(small) {
		return false
	}
	for i, x := range large {
		t.b.StepEvery(budget.ItemsPerStep, i)
		for len(small) > 0 && small[0].automaton < x.automaton {
			small = small[1:]
		}
		if len(small) == 0 || small[0].automaton != x.automaton || !t.isSubset(small[0], x) {
			return false
		}
	}
	return true
}

func (t *setTable) isSubset(x, y set) bool {
	if x == y {
		return true
	}
	ys := t.limbs(y)
	for i, limb := range t.limbs(x) {
		t.b.StepEvery(limbBits, i)
		if limb&^ys[i] != 0 {
			return false
		}
	}
	return true
}

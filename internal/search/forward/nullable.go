package forward

import (
	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/dfa"
)

type truth uint8

const (
	unknown truth = iota
	no
	yes
	searching // an ∃ that the search of padded has queued
)

func truthOf(v bool) truth {
	if v {
		return yes
	}
	return no
}

// isNullable reports whether t holds the empty word.
func (ts *terms) isNullable(t term) bool {
	if ts.nullable[t>>1] == unknown {
		if !ts.b.Enter() {
			return budget.OnNewStack(ts.b, func() bool { return ts.isNullable(t) })
		}
		defer ts.b.Leave()
		var v bool
		switch op, operands := ts.parts(t); op {
		case opState:
			v = ts.leaves[operands[0]].Accepting(int32(operands[1]))
		case opAnd:
			v = ts.allNullable(operands)
		case opIff:
			v = ts.isNullable(operands[0]) == ts.isNullable(operands[1])
		case opExists:
			v = ts.padded(t&^1, operands[0])
		}
		ts.nullable[t>>1] = truthOf(v)
	}
	return (ts.nullable[t>>1] == yes) != t.negated()
}

// allNullable looks first at the conjuncts that need no search.
func (ts *terms) allNullable(conjuncts []term) bool {
	ts.b.Step(len(conjuncts) / 2)
	for _, t := range conjuncts {
		if op, _ := ts.parts(t); (op == opState || ts.nullable[t>>1] != unknown) && !ts.isNullable(t) {
			return false
		}
	}
	for _, t := range conjuncts {
		if !ts.isNullable(t) {
			return false
		}
	}
	return true
}

// padded reports whether start, an ∃ over track, holds the empty word. Its
// witness may lie beyond the end of the word, so this searches the letters that
// are 0 on every track bound outside it.
func (ts *terms) padded(start, track term) bool {
	type visit struct {
		t    term
		from int32
	}
	info := ts.tracks[track]
	queue := []visit{{start, -1}}
	ts.nullable[start>>1] = searching
	// reaches queues t if it is still under the quantifier, and else decides it.
	reaches := func(t term, from int) bool {
		op, operands := ts.parts(t)
		if op != opExists || operands[0] != track {
			return ts.isNullable(t)
		}
		if ts.nullable[t>>1] == unknown {
			ts.nullable[t>>1] = searching
			queue = append(queue, visit{t, int32(from)})
		}
		return ts.nullable[t>>1] == yes
	}
	succeeds := func(i int) bool {
		ts.b.Step(2)
		t := queue[i].t
		if _, operands := ts.parts(t); info.kind != dfa.Number && ts.isNullable(operands[1]) {
			return true
		}
		next := ts.onZero(ts.derive(t, info.height))
		negations := ts.disjuncts(next)
		for _, n := range negations {
			if reaches(n.not(), i) {
				return true
			}
		}
		return negations == nil && reaches(next, i)
	}
	for i := 0; i < len(queue); i++ {
		if succeeds(i) {
			for _, v := range queue {
				ts.nullable[v.t>>1] = unknown
			}
			for j := int32(i); j >= 0; j = queue[j].from {
				ts.nullable[queue[j].t>>1] = yes
			}
			return true
		}
	}
	for _, v := range queue {
		ts.nullable[v.t>>1] = no
	}
	return false
}

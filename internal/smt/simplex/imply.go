package simplex

// A bound implies the weaker atoms on its variable. And a row bounds each of its
// variables by the bounds of the others: from
//
//	2·x = y + z    y ≥ 1    z ≥ 2
//
// follows x ≥ 3/2, so x ≥ 2. That is of use if an atom such as x ≥ 2 or x ≥ 1 has
// no value yet.

import (
	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/integer"
	"github.com/selkie-solver/selkie/internal/sat"
)

// longestImplyingRow is the most entries of a row that is asked for bounds. A
// longer one seldom has any, and makes a long clause if it does.
const longestImplyingRow = 64

type implications struct {
	// reasons holds the true literals behind what is implied. Rows change, so they
	// cannot be asked later.
	reasons   []sat.Lit
	tightened []integer.Var // in this call of Propagate
	visits    []int64       // by row: the latest round that has looked at it
	round     int64
	terms     []entry // scratch: a row as a sum that is 0
}

// An explanation is a range of reasons, but for one of them.
type explanation struct{ start, end, except int32 }

// Explain implements [sat.Theory].
func (t *Theory) Explain(l sat.Lit) []sat.Lit {
	why := t.atoms[t.atomOf[l.Var()]].why
	t.clause = append(t.clause[:0], l)
	for i := why.start; i < why.end; i++ {
		if i != why.except {
			t.clause = append(t.clause, t.reasons[i].Not())
		}
	}
	return t.clause
}

func (t *Theory) imply(l sat.Lit, why explanation) {
	t.atoms[t.atomOf[l.Var()]].why = why
	t.port.Imply(l)
}

// strongest returns the index of the strongest atom that a bound decides. It may be out of range.
func (s *subject) strongest(side side, value integer.Int) int {
	i, found := s.find(value)
	if found {
		i++
	}
	if side == lower {
		return i - 1
	}
	return i
}

// implyWeaker implies the atoms between the new bound b of x and its present one.
func (t *Theory) implyWeaker(x integer.Var, s side, b bound) {
	subject, old := &t.subjects[x], t.vars[x].bounds[s]
	if subject.open == 0 {
		return
	}
	why := explanation{int32(len(t.reasons)), int32(len(t.reasons) + 1), absent}
	t.reasons = budget.Append(t.b, t.reasons, b.reason)
	weaker := 2*int(s) - 1
	for i := subject.strongest(s, b.value); 0 <= i && i < len(subject.ladder); i += weaker {
		l := subject.ladder[i].lit.NotIf(s == upper)
		if old.set && l == old.reason {
			return
		}
		t.b.StepEvery(entriesPerStep, i)
		if !t.solver.Assigned(l.Var()) {
			t.imply(l, why)
		}
	}
}

// implyByRows asks each row in which a bound has been tightened.
func (t *Theory) implyByRows() {
	t.round++
	t.visits = append(t.visits, make([]int64, len(t.rows)-len(t.visits))...)
	for _, x := range t.tightened {
		v := &t.vars[x]
		if v.row != absent {
			t.visit(v.row)
		}
		t.b.Scan(len(v.column))
		for _, c := range v.column {
			t.visit(c.row)
		}
	}
}

func (t *Theory) visit(at int32) {
	r := &t.rows[at]
	if t.visits[at] == t.round || len(r.entries) > longestImplyingRow {
		return
	}
	t.visits[at] = t.round

	// unbounded counts the terms of the sum "entries - denominator·basic" that lack a bound, by side.
	var unbounded [2]int
	basic := &t.vars[r.basic]
	for s := lower; s <= upper; s++ {
		if !basic.bounds[s.opposite()].set {
			unbounded[s]++
		}
	}
	t.b.Step(1 + len(r.entries)/(2*entriesPerStep))
	for i := range r.entries {
		e := &r.entries[i]
		for s := lower; s <= upper; s++ {
			if !t.vars[e.v].bounds[s.times(e.coefficient)].set {
				unbounded[s]++
			}
		}
		if min(unbounded[lower], unbounded[upper]) > 1 {
			return
		}
	}
	t.terms = append(append(t.terms[:0], r.entries...), entry{coefficient: r.denominator.Neg(), v: r.basic})
	for s := lower; s <= upper; s++ {
		if unbounded[s] <= 1 {
			t.implyBySum(s, unbounded[s] == 1)
		}
	}
}

// implyBySum bounds each of t.terms by the bounds of the others on the side s. If
// one of them is unbounded there, only that one gets a bound.
func (t *Theory) implyBySum(s side, oneUnbounded bool) {
	boundOf := func(e entry) *bound { return &t.vars[e.v].bounds[s.times(e.coefficient)] }
	mayGain := func(e entry) bool { return t.subjects[e.v].open > 0 && boundOf(e).set != oneUnbounded }
	first := 0
	for first < len(t.terms) && !mayGain(t.terms[first]) {
		first++
	}
	if first == len(t.terms) {
		return
	}
	var extreme integer.Int // of the sum. A bound that is not set counts as 0
	for _, e := range t.terms {
		extreme = extreme.Add(e.coefficient.Mul(boundOf(e).value))
	}
	t.b.Step(len(t.terms) * (1 + 2*extreme.Steps()) / 2)

	start := int32(len(t.reasons))
	for i := first; i < len(t.terms); i++ {
		e := t.terms[i]
		if !mayGain(e) {
			continue
		}
		// The term can be no further from its own bound than the sum is from 0.
		distance := extreme.Neg()
		if e.coefficient.Sign() < 0 {
			distance = extreme
		}
		gained := s.times(e.coefficient).opposite()
		value := boundOf(e).value.Add(gained.round(distance, e.coefficient.Abs()))
		l, ok := t.undecided(e.v, gained, value)
		if !ok {
			continue
		}
		if int(start) == len(t.reasons) {
			for _, e := range t.terms {
				t.reasons = budget.Append(t.b, t.reasons, boundOf(e).reason)
			}
		}
		t.imply(l, explanation{start, int32(len(t.reasons)), start + int32(i)})
	}
}

// round returns the integer bound on the side s that the bound n/d gives.
func (s side) round(n, d integer.Int) integer.Int {
	if s == lower {
		return n.DivUp(d)
	}
	return n.Div(d)
}

// undecided returns the strongest literal that a bound on x implies, if that has no value.
func (t *Theory) undecided(x integer.Var, s side, value integer.Int) (sat.Lit, bool) {
	if old := &t.vars[x].bounds[s]; old.set && !s.beyond(old.value, value) {
		return 0, false
	}
	subject := &t.subjects[x]
	i := subject.strongest(s, value)
	if i < 0 || i == len(subject.ladder) {
		return 0, false
	}
	l := subject.ladder[i].lit.NotIf(s == upper)
	return l, !t.solver.Assigned(l.Var())
}

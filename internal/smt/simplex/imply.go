package simplex

// A bound implies the weaker atoms on its variable. And the equation of a slack bounds
// each of its variables by the bounds of the others: from
//
//	s = 2·x - y - z    s ≥ 0    y ≥ 1    z ≥ 2
//
// follows x ≥ 3/2, so x ≥ 2. That is of use if an atom such as x ≥ 2 or x ≥ 1 has
// no value yet. The rows of the tableau would serve too, but they grow dense.

import (
	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/integer"
	"github.com/selkie-solver/selkie/internal/sat"
	"github.com/selkie-solver/selkie/internal/tuning"
)

type implications struct {
	reasons   []sat.Lit      // the true literals behind what is implied
	tightened []integer.Var  // in this call of Propagate
	round     int64          // the number of those calls
	terms     []integer.Term // scratch: the equation of a slack, as a sum that is 0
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
	weaker := 2*int(s) - 1 // the direction in the ladder: down from a lower bound, up from an upper one
	for i := subject.strongest(s, b.value); 0 <= i && i < len(subject.ladder); i += weaker {
		l := subject.ladder[i].lit.NotIf(s == upper)
		if old.set && l == old.reason {
			return
		}
		t.b.StepEvery(budget.ItemsPerStep, i)
		if !t.solver.Assigned(l.Var()) {
			t.imply(l, why)
		}
	}
}

// implyByForms asks each equation in which a bound has been tightened, and reports
// whether one has implied something.
func (t *Theory) implyByForms() bool {
	t.round++
	before := len(t.reasons)
	for _, x := range t.tightened {
		if t.subjects[x].isSlack() {
			t.implyByForm(x)
		}
		t.b.Scan(len(t.subjects[x].slacks))
		for _, slack := range t.subjects[x].slacks {
			t.implyByForm(slack)
		}
	}
	return len(t.reasons) > before
}

func (t *Theory) implyByForm(slack integer.Var) {
	s := &t.subjects[slack]
	if s.round == t.round || len(s.form) > tuning.LongestImplyingForm {
		return
	}
	s.round = t.round
	t.terms = append(append(t.terms[:0], s.form...), integer.Term{Var: slack, Coefficient: integer.Of(-1)})
	t.b.Scan(len(t.terms))
	t.implyBySum(lower)
	t.implyBySum(upper)
}

// implyBySum bounds each of t.terms by the bounds of the others on the side s. If
// one of them is unbounded there, only that one gets a bound.
func (t *Theory) implyBySum(s side) {
	boundOf := func(e integer.Term) *bound { return &t.vars[e.Var].bounds[s.times(e.Coefficient)] }
	first, end := 0, len(t.terms) // of the terms that may gain a bound
	for i, e := range t.terms {
		switch {
		case boundOf(e).set:
		case end-first < len(t.terms):
			return
		default:
			first, end = i, i+1
		}
	}
	for first < end && t.subjects[t.terms[first].Var].open == 0 {
		first++
	}
	if first == end {
		return
	}
	var extreme integer.Int // of the sum. A bound that is not set counts as 0
	for _, e := range t.terms {
		extreme = extreme.Add(e.Coefficient.Mul(boundOf(e).value))
	}
	t.b.Step(len(t.terms) * (1 + extreme.Steps()))

	start := int32(len(t.reasons))
	for i := first; i < end; i++ {
		e := t.terms[i]
		if t.subjects[e.Var].open == 0 {
			continue
		}
		// The term can be no further from its own bound than the sum is from 0.
		distance := extreme
		if e.Coefficient.Sign() > 0 {
			distance = extreme.Neg()
		}
		gained := s.times(e.Coefficient).opposite()
		l, ok := t.undecided(e.Var, gained, boundOf(e).value.Add(gained.round(distance, e.Coefficient.Abs())))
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

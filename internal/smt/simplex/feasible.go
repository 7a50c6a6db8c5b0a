package simplex

import (
	"math"

	"github.com/selkie-solver/selkie/internal/integer"
	"github.com/selkie-solver/selkie/internal/tuning"
)

// setBound gives x a bound that does not cross its other one.
func (t *tableau) setBound(x integer.Var, s side, b bound) {
	v := &t.vars[x]
	v.bounds[s] = b
	switch {
	case v.row != absent:
		t.suspect(v.row)
	case s.beyond(v.value, b.value):
		t.move(x, b.value)
	}
}

// broken returns the bound that the basic variable of r is beyond, if there is one.
func (t *tableau) broken(r *row) (side, bool) {
	for s := lower; s <= upper; s++ {
		b := &t.vars[r.basic].bounds[s]
		if b.set && s.beyond(r.total, b.value.Mul(r.denominator)) {
			return s, true
		}
	}
	return lower, false
}

// suspect must be called when the value or a bound of the basic variable of a row has changed.
func (t *tableau) suspect(at int32) {
	r := &t.rows[at]
	if r.suspected {
		return
	}
	_, r.suspected = t.broken(r)
	if r.suspected {
		t.suspects = append(t.suspects, at)
	}
}

// repair pivots until all variables are within their bounds, and returns nil. Or it
// returns a row that proves this impossible: its basic variable is beyond the
// bound on the side s, and no entry can move to help.
func (t *tableau) repair() (r *row, s side) {
	for pivots := 0; ; pivots++ {
		bland := pivots >= tuning.GreedyPivots*len(t.vars) // only Bland's rule is sure to end
		at := t.leaving(bland)
		if at == absent {
			return nil, lower
		}
		r := &t.rows[at]
		s, _ := t.broken(r)
		index := t.entering(r, s, bland)
		if index == absent {
			return r, s
		}
		t.pivot(cell{at, index}, t.vars[r.basic].bounds[s].value)
	}
}

// leaving returns a row whose basic variable is beyond a bound, or absent. Of the latest
// suspects it takes the one that is farthest away, in the space of the entries. On dense
// constraints that takes a tenth of the pivots that the first one would.
func (t *tableau) leaving(bland bool) int32 {
	best, farthest, seen := int32(absent), 0.0, 0
	for i := len(t.suspects) - 1; i >= 0 && (bland || seen < tuning.LeavingCandidates); i-- {
		at := t.suspects[i]
		r := &t.rows[at]
		t.b.Step(1 + r.total.Steps())
		s, broken := t.broken(r)
		if !broken {
			r.suspected = false
			t.suspects[i] = t.suspects[len(t.suspects)-1]
			t.suspects = t.suspects[:len(t.suspects)-1]
			continue
		}
		seen++
		merit := -float64(r.basic)
		if !bland {
			excess := r.total.Sub(t.vars[r.basic].bounds[s].value.Mul(r.denominator))
			merit = square(excess.Float64()) / t.squaredLength(r)
		}
		if best == absent || merit > farthest {
			best, farthest = at, merit
		}
	}
	return best
}

// squaredLength returns the sum of the squares of the numbers of r.
func (t *tableau) squaredLength(r *row) float64 {
	if r.squares == 0 {
		t.b.Scan(len(r.entries))
		r.squares = square(r.denominator.Float64())
		for i := range r.entries {
			r.squares += square(r.entries[i].coefficient.Float64())
		}
	}
	return r.squares
}

// entering returns the index of an entry that can move the basic variable of r back
// toward its bound on the side s, or absent. A short column makes a cheap pivot, and a
// large coefficient a small move.
func (t *tableau) entering(r *row, s side, bland bool) int32 {
	t.b.Scan(len(r.entries))
	isBetter := func(e, best *entry) bool {
		if bland {
			return e.v < best.v
		}
		if n, least := len(t.vars[e.v].column), len(t.vars[best.v].column); n != least {
			return n < least
		}
		return math.Abs(e.coefficient.Float64()) > math.Abs(best.coefficient.Float64())
	}
	best := int32(absent)
	for i := range r.entries {
		e := &r.entries[i]
		v := &t.vars[e.v]
		if limit := &v.bounds[s.opposite().times(e.coefficient)]; limit.set && limit.value.Equal(v.value) {
			continue
		}
		if best == absent || isBetter(e, &r.entries[best]) {
			best = int32(i)
		}
	}
	return best
}

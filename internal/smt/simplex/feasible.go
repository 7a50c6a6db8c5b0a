package simplex

import (
	"github.com/selkie-solver/selkie/internal/integer"
)

// setBound gives x a bound that does not cross its other one.
func (t *tableau) setBound(x integer.Var, s side, b bound) {
	v := &t.vars[x]
	v.bounds[s] = b
	switch {
	case v.row != absent:
		t.suspect(&t.rows[v.row])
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

// suspect must be called when the value or a bound of a basic variable has changed.
func (t *tableau) suspect(r *row) {
	if t.suspects.has[r.basic] {
		return
	}
	if _, broken := t.broken(r); broken {
		t.suspects.push(r.basic)
	}
}

// repair pivots until all variables are within their bounds, and returns nil. Or it
// returns a row that proves this impossible: its basic variable is beyond the
// bound on the side s, and no entry can move to help.
func (t *tableau) repair() (r *row, s side) {
	// Short columns make cheap pivots, but only Bland's rule is sure to end.
	greedyPivots := 100 + len(t.vars)
	for pivots := 0; len(t.suspects.heap) > 0; {
		t.b.Step(1)
		at := t.vars[t.suspects.pop()].row
		if at == absent {
			continue
		}
		r := &t.rows[at]
		s, broken := t.broken(r)
		if !broken {
			continue
		}
		index := t.entering(r, s, pivots >= greedyPivots)
		if index == absent {
			t.suspects.push(r.basic)
			return r, s
		}
		t.pivot(cell{at, index}, t.vars[r.basic].bounds[s].value)
		pivots++
	}
	return nil, lower
}

// entering returns the index of an entry that can move the basic variable of r
// back toward its bound on the side s, or absent.
func (t *tableau) entering(r *row, s side, bland bool) int32 {
	t.b.Step(len(r.entries) / entriesPerStep)
	best, leastCost := int32(absent), 0
	for i := range r.entries {
		e := &r.entries[i]
		v := &t.vars[e.v]
		if limit := &v.bounds[s.opposite().times(e.coefficient)]; limit.set && limit.value.Equal(v.value) {
			continue
		}
		cost := 0
		if !bland {
			cost = len(v.column)
		}
		if best == absent || cost < leastCost || cost == leastCost && e.v < r.entries[best].v {
			best, leastCost = int32(i), cost
		}
	}
	return best
}

// A queue is a set of variables that yields its least.
type queue struct {
	heap []integer.Var
	has  []bool // by variable
}

func (q *queue) grow() { q.has = append(q.has, false) }

// push adds x, which q must not have.
func (q *queue) push(x integer.Var) {
	q.has[x] = true
	q.heap = append(q.heap, x)
	i := len(q.heap) - 1
	for ; i > 0 && x < q.heap[(i-1)/2]; i = (i - 1) / 2 {
		q.heap[i] = q.heap[(i-1)/2]
	}
	q.heap[i] = x
}

func (q *queue) pop() integer.Var {
	least, n := q.heap[0], len(q.heap)-1
	x, i := q.heap[n], 0
	for child := 1; child < n; child = 2*i + 1 {
		if child+1 < n && q.heap[child+1] < q.heap[child] {
			child++
		}
		if x < q.heap[child] {
			break
		}
		q.heap[i], i = q.heap[child], child
	}
	q.heap[i] = x
	q.heap = q.heap[:n]
	q.has[least] = false
	return least
}

package simplex

// Basis reduction finds the directions in which the constraints are thin, as in
// Lenstra's algorithm. Each parameter has a column: how far a step of it moves each
// constraint, as a share of the room that the constraint has. The algorithm of
// Lenstra, Lenstra and Lovász combines the columns until they are nearly orthogonal,
// and the longest come last. A step of the last parameter then crosses most of the
// room, whatever the others do, so it has few values to try.
//
// Floats only choose the combinations, which are made exactly. So rounding can make
// the result less useful, but not wrong.

import (
	"math"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/integer"
)

const (
	// lovasz says how much shorter a column must be to move forward. It is the customary value.
	lovasz = 0.75
	// noise is the share of its terms' magnitudes below which a sum of floats is taken for 0.
	noise = 0x1p-44
	// flopsPerStep is the number of products of floats in the time of one step.
	flopsPerStep = 16
)

type reduction struct {
	*lattice
	rows    []int32         // the constraints that have parameters
	weights []float64       // by row
	columns [][]integer.Int // by place in free, and then by row
	// The part of each weighted column that is orthogonal to the earlier ones, and
	// the square of its length.
	orthogonal [][]float64
	squares    []float64
	shares     []float64 // of each earlier orthogonal part in the latest column
}

// reduce works on the free parameters for about so many steps. If local is set, it
// looks for directions that are thin near the rational solution.
func (l *lattice) reduce(local bool, steps int64) {
	r := reduction{lattice: l}
	for i, c := range l.constraints {
		if len(c.Form) > 0 {
			r.rows = budget.Append(l.b, r.rows, int32(i))
		}
	}
	n := len(l.free)
	if onePass := int64(n) * int64(n) * int64(len(r.rows)) / flopsPerStep; n < 2 || onePass > steps {
		return
	}
	r.weigh(local)
	r.fill()
	end := l.b.Steps() + steps
	for k := 0; k < n && l.b.Steps() < end && r.shorten(k); {
		if k > 0 && r.squares[k] < (lovasz-square(r.shares[k-1]))*r.squares[k-1] {
			r.columns[k-1], r.columns[k] = r.columns[k], r.columns[k-1]
			l.free[k-1], l.free[k] = l.free[k], l.free[k-1]
			k--
		} else {
			k++
		}
	}
	for i, at := range r.rows {
		var terms []integer.Term
		for k, p := range l.free {
			if a := r.columns[k][i]; !a.IsZero() {
				terms = append(terms, integer.Term{Var: p, Coefficient: a})
			}
		}
		l.setSum(at, integer.Sum{Form: integer.Collect(terms), Constant: l.constraints[at].Constant})
	}
}

// square rounds its product, like all code here, so that no machine fuses it with a sum.
func square(x float64) float64 { return float64(x * x) }

// weigh gives each row the inverse of its room. A row that lacks a bound has more
// room than all others, or if local is set, the distance to the bound that it has.
func (r *reduction) weigh(local bool) {
	const ample = 1 << 10 // times the widest range and the largest coefficient
	r.weights = budget.Make[float64](r.b, len(r.rows))
	widest, largest := 1.0, 1.0
	for _, at := range r.rows {
		for _, term := range r.constraints[at].Form {
			largest = max(largest, math.Abs(term.Coefficient.Float64()))
		}
		if width, ok := r.t.vars[r.constraints[at].subject].width(); ok {
			widest = max(widest, width.Float64())
		}
	}
	for i, at := range r.rows {
		c := &r.constraints[at]
		v := &r.t.vars[c.subject]
		room := ample * widest * largest
		if width, ok := v.width(); ok {
			room = width.Float64()
		} else if local {
			for _, b := range v.bounds {
				if b.set {
					room = r.t.valueOf(c.subject).floor().Sub(b.value).Abs().Float64()
				}
			}
		}
		r.weights[i] = 1 / (room + 1)
	}
}

func (r *reduction) fill() {
	for _, p := range r.free {
		column := budget.Make[integer.Int](r.b, len(r.rows))
		for i, at := range r.rows {
			column[i] = r.constraints[at].Form.Coefficient(p)
		}
		r.b.Scan(len(column))
		r.columns = append(r.columns, column)
		r.orthogonal = append(r.orthogonal, budget.Make[float64](r.b, len(r.rows)))
	}
	r.squares, r.shares = budget.Make[float64](r.b, len(r.free)), budget.Make[float64](r.b, len(r.free))
}

// shorten subtracts multiples of the earlier columns from column k, until none has
// a share of much more than half in it. It reports false if floats are too small for that.
func (r *reduction) shorten(k int) bool {
	const (
		half   = 0.51 // a little more, or rounding could undo what it did
		passes = 32   // each gains some 40 bits, and a float ends at 1024
	)
	for range passes {
		if !r.orthogonalise(k) {
			return false
		}
		changed := false
		for j := k - 1; j >= 0; j-- {
			if changed {
				r.shares[j] = r.share(r.weighted(k), j)
			}
			if math.IsInf(r.shares[j], 0) {
				return false
			}
			if math.Abs(r.shares[j]) > half {
				r.subtractColumn(k, integer.OfFloat(math.Round(r.shares[j])), j)
				changed = true
			}
		}
		if !changed {
			return true
		}
	}
	return false
}

// weighted returns column k as floats, in the place of its orthogonal part.
func (r *reduction) weighted(k int) []float64 {
	v := r.orthogonal[k]
	for i, a := range r.columns[k] {
		v[i] = a.Float64() * r.weights[i]
	}
	r.b.Scan(len(v))
	return v
}

// share returns the multiple of the orthogonal part j that is in v.
func (r *reduction) share(v []float64, j int) float64 {
	r.b.Step(1 + len(v)/flopsPerStep)
	var sum, magnitude float64
	for i, x := range r.orthogonal[j] {
		product := float64(x * v[i])
		sum += product
		magnitude += math.Abs(product)
	}
	if math.Abs(sum) > noise*magnitude {
		return sum / r.squares[j]
	}
	return 0
}

// orthogonalise is a step of Gram and Schmidt. It reports whether the result is in range.
func (r *reduction) orthogonalise(k int) bool {
	v := r.weighted(k)
	for j := range k {
		share := r.share(v, j)
		r.shares[j] = share
		if share != 0 {
			for i, x := range r.orthogonal[j] {
				v[i] -= float64(share * x)
			}
		}
	}
	r.squares[k] = 0
	for _, x := range v {
		r.squares[k] += square(x)
	}
	return r.squares[k] < math.MaxFloat64
}

// subtractColumn subtracts q times column j from column k, which adds q times the
// parameter k to the parameter j.
func (r *reduction) subtractColumn(k int, q integer.Int, j int) {
	steps, grown := len(r.rows)/budget.ItemsPerStep, int64(0)
	for i, a := range r.columns[j] {
		if !a.IsZero() {
			old := r.columns[k][i]
			r.columns[k][i] = old.Sub(q.Mul(a))
			steps += old.Steps() + a.Steps()
			grown += r.columns[k][i].Bytes() - old.Bytes()
		}
	}
	r.b.Step(steps)
	r.b.Alloc(max(0, grown))
	r.addToParameter(r.free[j], q, r.free[k])
}

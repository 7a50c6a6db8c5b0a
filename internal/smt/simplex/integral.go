package simplex

// When the rational solution has a fraction, the theory splits on a form f with
// integer coefficients whose value is fractional: it makes the atom f ≥ ⌈value⌉.
// Either literal of it excludes the solution, and no integer point is lost.
//
// All the art is in the choice of f. A single variable is cheap and mostly enough.
// But on
//
//	1 ≤ 3x - 3y + z ≤ 2    z = 0
//
// splits on x and y never end, while x - y lies between 1/3 and 2/3, so that one
// split on it refutes both sides. A lattice (lattice.go) finds such thin directions.
// Where one side of a split is refuted at once, the learner has found a cut.

import (
	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/integer"
	"github.com/selkie-solver/selkie/internal/tuning"
)

type splitting struct {
	splits int
	pause  int  // twice the number of splits at the latest pause
	paused bool // whether the latest final check did
	// directions are the forms to split on first, the thinnest first.
	directions []integer.Form
	// The next lattice is due when the steps since latticeEnd are latticeCost.
	latticeEnd, latticeCost int64
	lattices                int
}

// Integral reports whether the solution that the solver has just found is one in
// integers. If not, the next search goes on with more splits.
func (t *Theory) Integral() bool { return !t.paused }

// FinalCheck implements [sat.Theory].
func (t *Theory) FinalCheck() bool {
	t.resume()
	t.paused = false
	for {
		x, found := t.fractionalVariable()
		if !found {
			return true
		}
		if t.splits >= tuning.SplitsBeforePause+t.pause {
			t.pause, t.paused = 2*t.splits, true
			return true
		}
		if t.splitBinaries() {
			return false
		}
		if !t.latticeDue() || !t.consultLattice(x) {
			t.split(t.direction(x))
			return false
		}
	}
}

// fractionalVariable returns a variable whose value is no integer: one with the
// narrowest range, and among those each in turn.
func (t *Theory) fractionalVariable() (best integer.Var, found bool) {
	t.b.Scan(len(t.rows))
	var narrowest integer.Int
	bounded := false
	for i := range t.rows {
		r := &t.rows[(i+t.splits)%len(t.rows)]
		if r.denominator.Divides(r.total) || t.subjects[r.basic].isSlack() {
			continue
		}
		width, ok := t.vars[r.basic].width()
		if !found || ok && (!bounded || width.Less(narrowest)) {
			best, found, narrowest, bounded = r.basic, true, width, ok
		}
	}
	return best, found
}

// width returns the distance between the bounds of v, if it has both.
func (v *variable) width() (integer.Int, bool) {
	return v.bounds[upper].value.Sub(v.bounds[lower].value), v.bounds[lower].set && v.bounds[upper].set
}

// direction returns the first of the directions that has a fractional value, or else x.
func (t *Theory) direction(x integer.Var) integer.Form {
	for _, f := range t.directions {
		if !t.valueOfForm(f).whole() {
			return f
		}
	}
	return t.subjects[x].form
}

// split makes an atom that the solution satisfies neither way, so it is new.
func (t *Theory) split(f integer.Form) {
	t.splits++
	t.AtLeast(f, t.valueOfForm(f).floor().Plus(1))
}

// latticeDue gives lattices at most half of the steps.
func (t *Theory) latticeDue() bool {
	elapsed := t.b.Steps() - t.latticeEnd // negative if the budget is a new one
	return t.splits >= tuning.PlainSplits && (elapsed < 0 || elapsed >= t.latticeCost)
}

// consultLattice studies the constraints that are connected with x. It moves their
// variables to integers and reports true, or else it renews the directions.
func (t *Theory) consultLattice(x integer.Var) (moved bool) {
	start, held := t.b.Steps(), t.b.Held()
	t.lattices++
	l := t.newLattice(x)
	var point []integer.Int
	directions := []integer.Form{l.solveEquations()}
	if directions[0] == nil {
		l.reduce(t.lattices%2 == 0, tuning.ReductionSteps*int64(t.lattices))
		point = l.roundInCube()
		directions = l.directions()
	}
	t.b.Release(held)

	t.setDirections(directions)
	for i, value := range point {
		if x := l.constraints[i].subject; t.vars[x].row == absent {
			t.move(x, value)
		}
	}
	if point == nil {
		t.latticeEnd, t.latticeCost = t.b.Steps(), t.b.Steps()-start
	}
	return point != nil
}

func (t *Theory) setDirections(directions []integer.Form) {
	bytes := func() int64 {
		sum := budget.SizeOf(t.directions)
		for _, f := range t.directions {
			sum += f.Bytes()
		}
		return sum
	}
	t.b.Free(bytes())
	t.directions = directions
	t.b.Alloc(bytes())
}

// splitBinaries makes the atom of each variable that has two values left, and reports whether
// there was one. The learner can then treat them all as Booleans.
func (t *Theory) splitBinaries() (made bool) {
	t.b.Scan(len(t.vars))
	for x := range t.vars {
		if width, ok := t.vars[x].width(); ok && width.IsOne() && !t.subjects[x].isSlack() {
			t.AtLeast(t.subjects[x].form, t.vars[x].bounds[upper].value)
			made = true
		}
	}
	return made
}

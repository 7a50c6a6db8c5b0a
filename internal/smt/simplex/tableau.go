package simplex

// A tableau holds linear equations, solved for some of their variables: the basic
// ones. The others have values within their bounds, and those decide the rest.
//
// All bounds are integers, and a variable leaves the basis only at a bound. So only
// a basic variable can have a fractional value, and each row needs just one
// denominator. With y = 1 and z = 3, the row
//
//	2·x = y + 2·z      total 7
//
// gives x the value 7/2. A pivot on z that puts x at 4 turns it into
//
//	2·z = 2·x - y      total 7

import (
	"unsafe"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/integer"
	"github.com/selkie-solver/selkie/internal/sat"
)

type tableau struct {
	b    *budget.Budget
	vars []variable
	rows []row
	// suspects holds each row whose basic variable is beyond a bound, and maybe others.
	suspects []int32
	places   []int32 // scratch, by variable: its index in the row that is changing, or absent

	// Scratch, for combine:
	own, added []integer.Int
	workspace  integer.Workspace
}

const absent = -1

// A side says which bound of a variable is meant.
type side uint8

const (
	lower side = iota
	upper
)

func (s side) opposite() side { return s ^ 1 }

// times returns the side of x that bounds a·x on the side s.
func (s side) times(a integer.Int) side {
	if a.Sign() < 0 {
		return s.opposite()
	}
	return s
}

// beyond reports whether x is on the wrong side of a bound on the side s.
func (s side) beyond(x, bound integer.Int) bool {
	if s == lower {
		return x.Less(bound)
	}
	return bound.Less(x)
}

type bound struct {
	value  integer.Int
	reason sat.Lit // which is true
	set    bool
	age    int32 // the number of literals that were true before it
}

type variable struct {
	bounds [2]bound    // by side
	value  integer.Int // unless it is basic
	row    int32       // of a basic variable, or absent
	column []cell      // where a variable that is not basic occurs
}

func (v *variable) fixed() bool {
	return v.bounds[lower].set && v.bounds[upper].set && v.bounds[lower].value.Equal(v.bounds[upper].value)
}

// A cell is the place of an entry.
type cell struct{ row, index int32 }

// A row says that denominator·basic is the sum of its entries.
type row struct {
	basic       integer.Var
	denominator integer.Int // positive, and with no divisor that all coefficients share
	total       integer.Int // the value of the entries
	entries     []entry
	bytes       int64   // that are paid for
	squares     float64 // see squaredLength, or 0
	suspected   bool
}

type entry struct {
	coefficient integer.Int
	v           integer.Var
	index       int32 // in the column of v
}

// What a variable and an entry take in all slices, with their spare room.
const (
	variableBytes = 2 * int64(unsafe.Sizeof(variable{})+unsafe.Sizeof(row{})+8)
	entryBytes    = 2 * int64(unsafe.Sizeof(entry{})+unsafe.Sizeof(cell{}))
)

// addVariable returns a new variable with the value 0.
func (t *tableau) addVariable() integer.Var {
	t.b.Alloc(variableBytes)
	t.b.Step(2)
	t.vars = append(t.vars, variable{row: absent})
	t.places = append(t.places, absent)
	return integer.Var(len(t.vars) - 1)
}

// addRow returns a new variable that equals f.
func (t *tableau) addRow(f integer.Form) integer.Var {
	slack, at := t.addVariable(), int32(len(t.rows))
	t.vars[slack].row = at
	t.rows = append(t.rows, row{basic: slack, denominator: integer.Of(1), entries: make([]entry, 0, len(f))})
	r := &t.rows[at]
	for _, term := range f {
		t.addEntry(at, term.Var, term.Coefficient)
		r.total = r.total.Add(term.Coefficient.Mul(t.vars[term.Var].value))
	}
	t.changed(r)
	for _, term := range f {
		if v := &t.vars[term.Var]; v.row != absent {
			t.substitute(v.column[0], v.row)
		}
	}
	return slack
}

func (t *tableau) addEntry(at int32, x integer.Var, coefficient integer.Int) {
	r, v := &t.rows[at], &t.vars[x]
	r.entries = append(r.entries, entry{coefficient, x, int32(len(v.column))})
	v.column = append(v.column, cell{at, int32(len(r.entries) - 1)})
}

// removeEntry fills the gaps in the row and in the column with their last elements.
func (t *tableau) removeEntry(c cell) {
	r := &t.rows[c.row]
	e := r.entries[c.index]
	v := &t.vars[e.v]
	moved := v.column[len(v.column)-1]
	v.column[e.index] = moved
	t.rows[moved.row].entries[moved.index].index = e.index
	v.column = v.column[:len(v.column)-1]

	last := len(r.entries) - 1
	if int(c.index) < last {
		e = r.entries[last]
		r.entries[c.index] = e
		t.vars[e.v].column[e.index].index = c.index
	}
	r.entries = r.entries[:last]
}

// changed charges the steps of computing r, and the memory by which it has grown.
func (t *tableau) changed(r *row) {
	r.squares = 0
	steps := 2 + len(r.entries)/2 + r.total.Steps()
	bytes := int64(len(r.entries))*entryBytes + r.total.Bytes() + r.denominator.Bytes()
	for i := range r.entries {
		steps += r.entries[i].coefficient.Steps()
		bytes += r.entries[i].coefficient.Bytes()
	}
	if bytes > r.bytes {
		t.b.Alloc(bytes - r.bytes)
		r.bytes = bytes
	}
	t.b.Step(steps)
}

// substitute replaces the entry at c, whose variable is basic in the row from, by
// the entries of that row. The total must count the entry at the variable's field value.
func (t *tableau) substitute(c cell, from int32) {
	r, source := &t.rows[c.row], &t.rows[from]
	e := r.entries[c.index]
	t.removeEntry(c)
	g := source.denominator.GCD(e.coefficient)
	scale, factor := source.denominator.Div(g), e.coefficient.Div(g)
	r.total = r.total.Sub(e.coefficient.Mul(t.vars[e.v].value))

	for i := range r.entries {
		t.places[r.entries[i].v] = int32(i)
	}
	for i := range source.entries {
		if x := source.entries[i].v; t.places[x] == absent {
			t.places[x] = int32(len(r.entries))
			t.addEntry(c.row, x, integer.Int{})
		}
	}
	if scale.IsOne() && r.denominator.IsOne() {
		t.addMultiple(r, factor, source)
	} else {
		t.combine(scale, r, factor, source)
	}
	for i := len(r.entries) - 1; i >= 0; i-- {
		t.places[r.entries[i].v] = absent
		if r.entries[i].coefficient.IsZero() {
			t.removeEntry(cell{c.row, int32(i)})
		}
	}
	t.changed(r)
}

// addMultiple adds factor times the right side of source to that of r, which has all its variables.
func (t *tableau) addMultiple(r *row, factor integer.Int, source *row) {
	r.total = r.total.Add(source.total.Mul(factor))
	for i := range source.entries {
		e := &r.entries[t.places[source.entries[i].v]]
		e.coefficient = e.coefficient.Add(source.entries[i].coefficient.Mul(factor))
	}
}

// combine is addMultiple for r times scale. It cancels the common divisor of the result.
func (t *tableau) combine(scale integer.Int, r *row, factor integer.Int, source *row) {
	const first = 2 // the place of the first coefficient, after the denominator and the total
	own, added := append(t.own[:0], r.denominator, r.total), append(t.added[:0], integer.Int{}, source.total)
	for i := range r.entries {
		own, added = append(own, r.entries[i].coefficient), append(added, integer.Int{})
	}
	for i := range source.entries {
		added[first+t.places[source.entries[i].v]] = source.entries[i].coefficient
	}
	t.b.Step(len(own) / budget.TestsPerStep)
	t.workspace.Combine(scale, own, factor, added)
	r.denominator, r.total = own[0], own[1]
	for i := range r.entries {
		r.entries[i].coefficient = own[first+i]
	}
	t.own, t.added = own, added
}

// pivot makes the variable at c basic in its row, and gives the one that was the value target.
func (t *tableau) pivot(c cell, target integer.Int) {
	r := &t.rows[c.row]
	e, leaving := r.entries[c.index], r.basic
	entering := &t.vars[e.v]
	t.removeEntry(c)

	// From d·leaving = a·entering + rest follows -a·entering = rest - d·leaving.
	t.addEntry(c.row, leaving, r.denominator.Neg())
	r.total = r.total.Sub(e.coefficient.Mul(entering.value)).Sub(r.denominator.Mul(target))
	r.basic, r.denominator = e.v, e.coefficient.Abs()
	if e.coefficient.Sign() > 0 {
		r.total = r.total.Neg()
		for i := range r.entries {
			r.entries[i].coefficient = r.entries[i].coefficient.Neg()
		}
	}
	t.changed(r)
	t.vars[leaving].row, t.vars[leaving].value = absent, target
	entering.row = c.row
	t.suspect(c.row)
	for len(entering.column) > 0 {
		other := entering.column[len(entering.column)-1]
		t.substitute(other, c.row)
		t.suspect(other.row)
	}
}

// move gives a new value to x, which is not basic.
func (t *tableau) move(x integer.Var, value integer.Int) {
	v := &t.vars[x]
	change := value.Sub(v.value)
	v.value = value
	steps := 1 + len(v.column)/2
	for _, c := range v.column {
		r := &t.rows[c.row]
		r.total = r.total.Add(r.entries[c.index].coefficient.Mul(change))
		steps += r.total.Steps()
		t.suspect(c.row)
	}
	t.b.Step(steps)
}

// valueOf returns the value of x as a fraction, which may not be in lowest terms.
func (t *tableau) valueOf(x integer.Var) fraction {
	v := &t.vars[x]
	if v.row == absent {
		return fraction{v.value, integer.Of(1)}
	}
	return fraction{t.rows[v.row].total, t.rows[v.row].denominator}
}

// valueOfForm returns the value of f.
func (t *tableau) valueOfForm(f integer.Form) fraction {
	sum := fraction{denominator: integer.Of(1)}
	for _, term := range f {
		x := t.valueOf(term.Var)
		common := sum.denominator.LCM(x.denominator)
		sum.numerator = sum.over(common).Add(x.over(common).Mul(term.Coefficient))
		sum.denominator = common
		t.b.Step(1 + sum.numerator.Steps())
	}
	return sum
}

// A fraction has a positive denominator.
type fraction struct{ numerator, denominator integer.Int }

func (f fraction) whole() bool { return f.denominator.Divides(f.numerator) }

func (f fraction) floor() integer.Int { return f.numerator.Div(f.denominator) }

// over returns the numerator of f for a multiple of its denominator.
func (f fraction) over(denominator integer.Int) integer.Int {
	return f.numerator.Mul(denominator.Div(f.denominator))
}

// Package simplex is the theory of linear constraints over the integers, for the
// clause learner.
//
// It is the simplex method of Dutertre and de Moura. Each form that an atom
// compares gets a variable, its slack, and an equation that never changes. An atom
// is then a bound on one variable, and backtracking only has to restore bounds. With
//
//	s = x + y    x ≥ 2    y ≥ 3
//
// the bound s ≤ 4 is a conflict, since neither x nor y can go down.
//
// That decides the constraints over the rationals. If a variable is left at a
// fraction, the theory makes a new atom that splits the space around it, and the
// learner decides that like any other (integral.go). So every lemma is one that
// holds over the rationals, where ¬(f ≥ k) is read as f ≤ k - 1.
//
// Splitting need not end if variables are unbounded. So now and then the theory accepts
// a solution that is not [Theory.Integral], which lets its user try other means.
package simplex

import (
	"slices"
	"unsafe"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/integer"
	"github.com/selkie-solver/selkie/internal/sat"
)

// A Theory holds integer variables, the atoms on them, and a solution of those that are true.
type Theory struct {
	solver *sat.Solver
	port   *sat.Port
	tableau
	implications
	splitting

	subjects []subject              // by variable
	slacks   map[string]integer.Var // by the key of a primitive form
	key      []byte                 // scratch
	atoms    []atom
	atomOf   []int32 // by variable of the solver

	changes []change // to undo
	levels  []level
	clause  []sat.Lit // the latest conflict or explanation
}

// A subject is what atoms are about: a variable from [Theory.NewVar], or a slack.
type subject struct {
	form   integer.Form  // over variables from NewVar
	ladder []rung        // its atoms, in ascending order
	slacks []integer.Var // whose forms hold this variable
	round  int64         // the latest in which a slack was asked for bounds
	open   int32         // the atoms that have no value
}

func (s *subject) isSlack() bool { return len(s.form) > 1 }

// A rung is the literal that says that a subject is at least some number.
type rung struct {
	least integer.Int
	lit   sat.Lit
}

type atom struct {
	rung
	subject integer.Var
	why     explanation // if the theory has implied it or its negation
}

// A change is an atom that was told to the theory, and the bound before it.
type change struct {
	old     bound
	subject integer.Var
	side    side
}

type level struct{ changes, reasons int }

// What a subject and an atom take in all slices and maps, with their spare room.
const (
	subjectBytes = 2*int64(unsafe.Sizeof(subject{})) + 64
	atomBytes    = 2 * int64(unsafe.Sizeof(atom{})+unsafe.Sizeof(rung{})+unsafe.Sizeof(change{}))
)

// New adds a theory without variables to s.
func New(s *sat.Solver) *Theory {
	t := &Theory{solver: s, slacks: map[string]integer.Var{}}
	t.port = s.AddTheory(t)
	return t
}

// resume takes up the solver's budget, which changes between its calls.
func (t *Theory) resume() { t.b = t.solver.Budget() }

// NewVar returns a new variable that ranges over all integers.
func (t *Theory) NewVar() integer.Var {
	t.resume()
	x := t.addVariable()
	t.addSubject(integer.Single(x))
	return x
}

func (t *Theory) addSubject(f integer.Form) {
	t.b.Alloc(subjectBytes + 2*f.Bytes()) // the form, its key and its place in slacks
	t.subjects = append(t.subjects, subject{form: f})
}

// Value returns x in the model that the solver has just found.
func (t *Theory) Value(x integer.Var) integer.Int { return t.valueOf(x).floor() }

// AtLeast returns the literal of f ≥ k, where f is over variables from [Theory.NewVar].
func (t *Theory) AtLeast(f integer.Form, k integer.Int) sat.Lit {
	if len(f) == 0 {
		return sat.True.NotIf(k.Sign() > 0)
	}
	x, least, negated := t.normalise(f, k)
	s := &t.subjects[x]
	i, found := s.find(least)
	if !found {
		t.addAtom(x, i, rung{least, t.solver.NewVar().Lit()})
	}
	return s.ladder[i].lit.NotIf(negated)
}

// Adopt makes l the literal of f ≥ k. Neither may be known to the theory yet.
func (t *Theory) Adopt(l sat.Lit, f integer.Form, k integer.Int) {
	x, least, negated := t.normalise(f, k)
	i, _ := t.subjects[x].find(least)
	t.addAtom(x, i, rung{least, l.NotIf(negated)})
}

// normalise writes f ≥ k as x ≥ least, or as its negation.
func (t *Theory) normalise(f integer.Form, k integer.Int) (x integer.Var, least integer.Int, negated bool) {
	t.resume()
	t.b.Step(f.Steps() + k.Steps())
	p, factor := f.Primitive()
	if factor.Sign() < 0 { // f ≥ k is ¬(-f ≥ 1 - k)
		return t.subjectOf(p), k.Neg().Plus(1).DivUp(factor.Neg()), true
	}
	return t.subjectOf(p), k.DivUp(factor), false
}

// subjectOf returns the variable that equals a primitive form.
func (t *Theory) subjectOf(f integer.Form) integer.Var {
	if len(f) == 1 {
		return f[0].Var
	}
	t.key = f.AppendKey(t.key[:0])
	slack, known := t.slacks[string(t.key)]
	if !known {
		slack = t.addRow(f)
		t.addSubject(f)
		t.slacks[string(t.key)] = slack
		for _, term := range f {
			t.subjects[term.Var].slacks = append(t.subjects[term.Var].slacks, slack)
		}
	}
	return slack
}

// addAtom inserts a rung at the index i of the ladder of x.
func (t *Theory) addAtom(x integer.Var, i int, r rung) {
	s, v := &t.subjects[x], r.lit.Var()
	t.b.Alloc(atomBytes + r.least.Bytes())
	t.b.Step(1 + (len(s.ladder)-i)/budget.ReadsPerStep)
	t.port.Watch(v)
	s.ladder = slices.Insert(s.ladder, i, r)
	s.open++
	for len(t.atomOf) <= int(v) {
		t.atomOf = budget.Append(t.b, t.atomOf, absent)
	}
	t.atomOf[v] = int32(len(t.atoms))
	t.atoms = append(t.atoms, atom{rung: r, subject: x})
}

// find returns the index of the first rung that is at least k, and whether it is k.
func (s *subject) find(k integer.Int) (int, bool) {
	return slices.BinarySearchFunc(s.ladder, k, func(r rung, k integer.Int) int { return r.least.Cmp(k) })
}

// boundOf returns what a literal says.
func (t *Theory) boundOf(l sat.Lit) (integer.Var, side, bound) {
	a := &t.atoms[t.atomOf[l.Var()]]
	if l != a.lit {
		return a.subject, upper, bound{a.least.Plus(-1), l, true, int32(len(t.changes))}
	}
	return a.subject, lower, bound{a.least, l, true, int32(len(t.changes))}
}

// Push implements [sat.Theory].
func (t *Theory) Push() { t.levels = append(t.levels, level{len(t.changes), len(t.reasons)}) }

// Backtrack implements [sat.Theory]. The values stay, since they are within the wider bounds too.
func (t *Theory) Backtrack(levels int) {
	t.resume()
	start := t.levels[levels]
	t.b.Scan(len(t.changes) - start.changes)
	for _, c := range slices.Backward(t.changes[start.changes:]) {
		t.vars[c.subject].bounds[c.side] = c.old
		t.subjects[c.subject].open++
	}
	t.changes = t.changes[:start.changes]
	t.reasons = t.reasons[:start.reasons]
	t.levels = t.levels[:levels]
}

// Propagate implements [sat.Theory].
func (t *Theory) Propagate(lits []sat.Lit) []sat.Lit {
	t.resume()
	t.b.Step(len(lits))
	t.tightened = t.tightened[:0]
	for _, l := range lits {
		if conflict := t.assume(l); conflict != nil {
			return conflict
		}
	}
	if t.implyByForms() {
		return nil // the clauses come first, since they are quicker than pivots
	}
	if r, s := t.repair(); r != nil {
		t.clause = append(t.clause[:0], t.vars[r.basic].bounds[s].reason.Not())
		for _, e := range r.entries {
			t.clause = append(t.clause, t.vars[e.v].bounds[s.opposite().times(e.coefficient)].reason.Not())
		}
		return t.clause
	}
	return nil
}

// assume sets the bound that l says, unless there is a tighter one.
func (t *Theory) assume(l sat.Lit) (conflict []sat.Lit) {
	x, s, b := t.boundOf(l)
	old, other := t.vars[x].bounds[s], t.vars[x].bounds[s.opposite()]
	t.changes = append(t.changes, change{old, x, s})
	t.subjects[x].open--
	switch {
	case old.set && !s.beyond(old.value, b.value):
	case other.set && s.beyond(other.value, b.value):
		t.clause = append(t.clause[:0], l.Not(), other.reason.Not())
		return t.clause
	default:
		t.implyWeaker(x, s, b)
		t.setBound(x, s, b)
		t.tightened = append(t.tightened, x)
	}
	return nil
}

// Suggest implements [sat.Theory]. The literal that the present solution satisfies
// needs no pivot. If it satisfies neither, the one toward 0 keeps splits from drifting off.
func (t *Theory) Suggest(v sat.Var) (sat.Lit, bool) {
	a := &t.atoms[t.atomOf[v]]
	value := t.valueOf(a.subject)
	towardZero := value.floor()
	if value.numerator.Sign() < 0 && !value.whole() {
		towardZero = towardZero.Plus(1)
	}
	return a.lit.NotIf(towardZero.Less(a.least)), true
}

package presburger

// Projection removes a scope's integers from a conjunction of constraints. The result
// holds in the model, and implies that those integers have values. It need not cover all
// that do, so the model may settle each case. In order of preference:
//
//   - An equation gives a variable its value, once Euclid's algorithm has changed the
//     variables so that one has the coefficient ±1, or is the only one.
//   - Pugh's dark shadow: a·x ≥ L and b·x ≤ U have a solution if
//     a·U - b·L ≥ (a - 1)(b - 1). If a or b is 1, they have none otherwise.
//   - x takes its tightest bound, ⌈L/a⌉. If a is not 1 and L has other variables to
//     remove, that is written a·x = L + r, with the r < a of the model.

import (
	"github.com/selkie-solver/selkie/internal/audit"
	"github.com/selkie-solver/selkie/internal/integer"
	"github.com/selkie-solver/selkie/internal/tuning"
)

// project returns rigid formulas that hold in the model and imply the quantifier. The
// scope's own variables lose their values in the model.
func (why *implicant) project() []formula {
	for why.normalise(); len(why.constraints) > 0; why.normalise() {
		if s, found := why.easiestEquation(); found {
			why.solveEquation(s)
		} else {
			why.eliminate(why.easiestVariable())
		}
	}
	for _, f := range why.rigid {
		audit.Assert(why.holds(f), "a projection holds in its model")
	}
	return why.rigid
}

func (why *implicant) isLocal(x integer.Var) bool { return why.variables[x].deepest >= why.depth }

// localPart returns the terms of s whose variables are to be removed.
func (why *implicant) localPart(s integer.Sum) (part integer.Form) {
	for _, t := range s.Form {
		if why.isLocal(t.Var) {
			part = append(part, t)
		}
	}
	return part
}

// normalise moves the constraints that have become rigid to the result. Of the bounds on
// one form it keeps the tightest, and two that meet become an equation.
func (why *implicant) normalise() {
	kept := why.constraints[:0]
	bounds := map[string]int{} // by the key of a form: its index in kept
	for _, c := range why.constraints {
		why.b.Step(4 * c.Steps())
		if why.reachOf(c.Sum).deepest < why.depth {
			why.addRigid(c)
			continue
		}
		c.Sum = c.Tightened()
		if !c.equation {
			key := string(c.Form.AppendKey(nil))
			if i, found := bounds[string(c.Neg().Form.AppendKey(nil))]; found && kept[i].Constant.Equal(c.Constant.Neg()) {
				kept[i].equation = true
				continue
			}
			if i, found := bounds[key]; found {
				if c.Constant.Less(kept[i].Constant) {
					kept[i].Constant = c.Constant
				}
				continue
			}
			bounds[key] = len(kept)
		}
		kept = append(kept, c)
	}
	why.constraints = kept
}

func (why *implicant) addRigid(c constraint) {
	var f formula
	if c.equation {
		f = why.IsZero(c.Sum)
	} else {
		f = why.AtLeastZero(c.Sum)
	}
	if f != truth {
		why.rigid = append(why.rigid, f)
	}
}

// substitute replaces x by s in every constraint.
func (why *implicant) substitute(x integer.Var, s integer.Sum) {
	for i := range why.constraints {
		c := &why.constraints[i]
		before := c.Bytes()
		c.Sum = c.Substitute(x, s)
		why.pay(max(0, c.Bytes()-before))
	}
}

// easiestEquation returns the one with the least coefficient of a variable to remove.
func (why *implicant) easiestEquation() (easiest integer.Sum, found bool) {
	var least integer.Int
	for _, c := range why.constraints {
		if !c.equation {
			continue
		}
		if a := smallest(why.localPart(c.Sum)).Coefficient.Abs(); !found || a.Less(least) {
			easiest, least, found = c.Sum, a, true
		}
	}
	return easiest, found
}

func smallest(f integer.Form) integer.Term {
	least := f[0]
	for _, t := range f {
		if t.Coefficient.Abs().Less(least.Coefficient.Abs()) {
			least = t
		}
	}
	return least
}

// solveEquation removes a variable of s = 0, or else makes its coefficients smaller.
func (why *implicant) solveEquation(s integer.Sum) {
	part := why.localPart(s)
	least := smallest(part)
	x := least.Var
	if least.Coefficient.IsUnit() || len(part) == 1 {
		why.substitute(x, why.tightest(x, s))
		return
	}
	// From here on, x stands for x + shift.
	var shift integer.Sum
	for _, t := range part {
		if t.Var != x {
			shift.Form = append(shift.Form, integer.Term{Var: t.Var, Coefficient: t.Coefficient.DivNearest(least.Coefficient)})
		}
	}
	why.values[x] = why.value(x).Add(why.valueOf(shift))
	why.substitute(x, integer.Variable(x).Sub(shift))
}

// tightest returns the integer x that makes s least but not negative. The coefficient of
// x must be ±1, or the rest of s rigid.
func (why *implicant) tightest(x integer.Var, s integer.Sum) integer.Sum {
	a := s.Form.Coefficient(x)
	q := why.Div(s.Substitute(x, integer.Sum{}), a.Abs())
	return q.Times(integer.Of(int64(-a.Sign())))
}

// An occurrence describes the bounds on a variable: from below, and from above.
type occurrence struct {
	x       integer.Var
	counts  [2]int
	largest [2]integer.Int // coefficient
}

// sideOf returns 0 for the coefficient of a lower bound, and 1 for that of an upper one.
func sideOf(a integer.Int) int { return (1 - a.Sign()) / 2 }

// inexactness is 0 or 1 if nothing is lost when the variable is removed.
func (o *occurrence) inexactness() integer.Int {
	if o.largest[0].Less(o.largest[1]) {
		return o.largest[0]
	}
	return o.largest[1]
}

func (why *implicant) easiestVariable() integer.Var {
	var occurrences []occurrence
	places := map[integer.Var]int{}
	for _, c := range why.constraints {
		for _, t := range why.localPart(c.Sum) {
			if _, seen := places[t.Var]; !seen {
				places[t.Var] = len(occurrences)
				occurrences = append(occurrences, occurrence{x: t.Var})
			}
			o, side := &occurrences[places[t.Var]], sideOf(t.Coefficient)
			o.counts[side]++
			if a := t.Coefficient.Abs(); o.largest[side].Less(a) {
				o.largest[side] = a
			}
		}
	}
	best := occurrences[0]
	for _, o := range occurrences {
		order := o.inexactness().Cmp(best.inexactness())
		if order < 0 || order == 0 && o.counts[0]*o.counts[1] < best.counts[0]*best.counts[1] {
			best = o
		}
	}
	return best.x
}

// eliminate removes x, which is in no equation, or else adds an equation for it.
func (why *implicant) eliminate(x integer.Var) {
	var bounds [2][]integer.Sum
	var others []constraint
	for _, c := range why.constraints {
		if a := c.Form.Coefficient(x); a.IsZero() {
			others = append(others, c)
		} else {
			bounds[sideOf(a)] = append(bounds[sideOf(a)], c.Sum)
		}
	}
	if shadow, ok := why.darkShadow(x, bounds[0], bounds[1]); ok {
		why.constraints = append(others, shadow...)
		return
	}
	// cases returns how many projections a bound can have.
	cases := func(s integer.Sum) integer.Int {
		if len(why.localPart(s)) == 1 {
			return integer.Of(1)
		}
		return s.Form.Coefficient(x).Abs()
	}
	s := why.nearest(x, bounds[0])
	if upper := why.nearest(x, bounds[1]); cases(upper).Less(cases(s)) {
		s = upper
	}
	if cases(s).IsOne() {
		why.substitute(x, why.tightest(x, s))
		return
	}
	a, slack := s.Form.Coefficient(x), why.valueOf(s)
	residue := slack.Mod(a)
	why.values[x] = why.value(x).Sub(slack.Sub(residue).Div(a))
	why.constrain(s.Plus(residue.Neg()), true)
}

// nearest returns the bound that stops x first in the model.
func (why *implicant) nearest(x integer.Var, bounds []integer.Sum) (nearest integer.Sum) {
	var least integer.Int
	for i, s := range bounds {
		if room := why.valueOf(s).Div(s.Form.Coefficient(x).Abs()); i == 0 || room.Less(least) {
			nearest, least = s, room
		}
	}
	return nearest
}

// darkShadow returns that of each pair of bounds on x, if those are few and hold in the model.
func (why *implicant) darkShadow(x integer.Var, lower, upper []integer.Sum) (shadow []constraint, ok bool) {
	if len(upper) > 0 && len(lower) > (len(lower)+len(upper)+tuning.ShadowGrowth)/len(upper) {
		return nil, false
	}
	for _, l := range lower {
		for _, u := range upper {
			a, b := l.Form.Coefficient(x), u.Form.Coefficient(x).Neg()
			s := l.Times(b).AddMultiple(a, u).Plus(a.Plus(-1).Mul(b.Plus(-1)).Neg())
			if why.valueOf(s).Sign() < 0 {
				return nil, false
			}
			why.pay(entryBytes + s.Bytes())
			shadow = append(shadow, constraint{Sum: s})
		}
	}
	return shadow, true
}

package simplex

// A lattice describes the integer points by other coordinates, its parameters. Each
// parameter is a form over the variables, and each variable is one over the
// parameters, so a point is integral in both or in neither.
//
// Euclid's algorithm changes the parameters until an equation fixes just one:
//
//	3x + 5y = 7      with p = x + 2y       is    3p - y = 7
//	3p - y = 7       with q = y - 3p       is    -q = 7
//
// So q = -7, and the solutions are y = 3p - 7, x = 14 - 5p for any integer p.

import (
	"cmp"
	"slices"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/integer"
)

type lattice struct {
	t           *Theory
	b           *budget.Budget
	parameters  []parameter
	constraints []constraint  // one for each subject, with or without bounds
	free        []integer.Var // the parameters that no equation fixes, the thinnest last
}

type parameter struct {
	form  integer.Form // over the theory's variables
	users []int32      // the constraints that hold it, and maybe others
	fixed bool
}

// A constraint is a subject as a sum over the parameters.
type constraint struct {
	integer.Sum
	subject integer.Var
}

// newLattice returns the lattice of the subjects that are connected with x, where a
// fixed variable connects nothing. Its parameters are the variables.
func (t *Theory) newLattice(x integer.Var) *lattice {
	l := &lattice{t: t, b: t.b}
	parameterOf, seen := budget.Make[integer.Var](t.b, len(t.vars)), budget.Make[bool](t.b, len(t.vars))
	reach := func(x integer.Var) {
		if seen[x] {
			return
		}
		seen[x] = true
		l.constraints = budget.Append(t.b, l.constraints, constraint{subject: x})
		if !t.subjects[x].isSlack() {
			parameterOf[x] = integer.Var(len(l.parameters))
			l.parameters = budget.Append(t.b, l.parameters, parameter{form: t.subjects[x].form})
		}
	}
	reach(x)
	for i := 0; i < len(l.constraints); i++ {
		s := &t.subjects[l.constraints[i].subject]
		if !t.vars[l.constraints[i].subject].fixed() {
			for _, slack := range s.slacks {
				reach(slack)
			}
		}
		terms := make([]integer.Term, len(s.form))
		for j, term := range s.form {
			reach(term.Var)
			terms[j] = integer.Term{Var: parameterOf[term.Var], Coefficient: term.Coefficient}
		}
		l.setSum(int32(i), integer.Sum{Form: integer.Collect(terms)})
	}
	return l
}

// setSum gives a constraint a new sum.
func (l *lattice) setSum(i int32, sum integer.Sum) {
	c := &l.constraints[i]
	l.b.Step(2 * sum.Steps())
	l.b.Alloc(sum.Bytes())
	l.b.Free(c.Bytes())
	for _, term := range sum.Form {
		if p := &l.parameters[term.Var]; c.Form.Coefficient(term.Var).IsZero() {
			p.users = budget.Append(l.b, p.users, i)
		}
	}
	c.Sum = sum
}

// addToParameter adds k times the parameter q to the form of p.
func (l *lattice) addToParameter(p integer.Var, k integer.Int, q integer.Var) {
	old := l.parameters[p].form
	f := old.AddMultiple(k, l.parameters[q].form)
	l.b.Step(f.Steps())
	l.b.Alloc(max(0, f.Bytes()-old.Bytes()))
	l.parameters[p].form = f
}

// solveEquations eliminates a parameter for each fixed subject, unless it finds a cut first.
// It takes the oldest first, so that a cut rests on few guesses.
func (l *lattice) solveEquations() (cut integer.Form) {
	var equations []*constraint
	for i := range l.constraints {
		if l.t.vars[l.constraints[i].subject].fixed() {
			equations = budget.Append(l.b, equations, &l.constraints[i])
		}
	}
	age := func(c *constraint) int32 {
		bounds := &l.t.vars[c.subject].bounds
		return max(bounds[lower].age, bounds[upper].age)
	}
	slices.SortFunc(equations, func(c, d *constraint) int { return cmp.Compare(age(c), age(d)) })
	for _, c := range equations {
		if len(c.Form) == 0 {
			continue // it follows from the others
		}
		for _, i := range l.solve(c, l.t.vars[c.subject].bounds[lower].value) {
			if cut := l.cut(&l.constraints[i]); cut != nil {
				return cut
			}
		}
	}
	for p := range l.parameters {
		if !l.parameters[p].fixed {
			l.free = budget.Append(l.b, l.free, integer.Var(p))
		}
	}
	return nil
}

// solve eliminates a parameter by c = value, and returns the constraints that held it. The
// equation has an integer solution, since it has no cut.
func (l *lattice) solve(c *constraint, value integer.Int) (changed []int32) {
	for len(c.Form) > 1 {
		l.shear(c.Form)
	}
	last := c.Form[0]
	l.parameters[last.Var].fixed = true
	l.subtract(last.Var, integer.Sum{Form: integer.Single(last.Var), Constant: c.Constant.Sub(value).Div(last.Coefficient)})
	return l.parameters[last.Var].users
}

// shear reduces the coefficients of f modulo the least of them.
func (l *lattice) shear(f integer.Form) {
	least := slices.MinFunc(f, func(s, t integer.Term) int {
		if order := s.Coefficient.Abs().Cmp(t.Coefficient.Abs()); order != 0 {
			return order
		}
		return len(l.parameters[s.Var].users) - len(l.parameters[t.Var].users)
	})
	var quotients integer.Form
	for _, term := range f {
		if term.Var != least.Var {
			q := term.Coefficient.DivNearest(least.Coefficient)
			quotients = append(quotients, integer.Term{Var: term.Var, Coefficient: q})
			l.addToParameter(least.Var, q, term.Var)
		}
	}
	l.subtract(least.Var, integer.Sum{Form: quotients})
}

// subtract replaces p by p - s in every constraint.
func (l *lattice) subtract(p integer.Var, s integer.Sum) {
	users := l.parameters[p].users
	slices.Sort(users)
	l.parameters[p].users = slices.Compact(users)
	for _, i := range l.parameters[p].users {
		c := &l.constraints[i]
		l.setSum(i, c.AddMultiple(c.Form.Coefficient(p).Neg(), s))
	}
}

// overVariables returns a form over the parameters as one over the variables.
func (l *lattice) overVariables(f integer.Form) integer.Form {
	var result integer.Form
	for _, term := range f {
		result = result.AddMultiple(term.Coefficient, l.parameters[term.Var].form)
		l.b.Step(result.Steps())
	}
	return result
}

// cut returns c divided by the common divisor of its coefficients, if its bounds, rounded
// to multiples of that, exclude the rational solution.
func (l *lattice) cut(c *constraint) integer.Form {
	g := c.Form.Content()
	if g.IsZero() || g.IsOne() {
		return nil
	}
	value := l.t.valueOf(c.subject)
	for s, b := range l.t.vars[c.subject].bounds {
		rounded := side(s).round(b.value.Sub(c.Constant), g).Mul(g).Add(c.Constant)
		if b.set && side(s).beyond(value.numerator, rounded.Mul(value.denominator)) {
			return l.overVariables(c.Form.Div(g))
		}
	}
	return nil
}

// directions returns the forms of the free parameters, the thinnest first.
func (l *lattice) directions() []integer.Form {
	var forms []integer.Form
	for _, p := range slices.Backward(l.free) {
		forms = append(forms, l.parameters[p].form)
	}
	return forms
}

// roundInCube looks for a cube of side 1 within the constraints, after Bromberger
// and Weidenbach. Its centre rounds to an integer point, for which it returns the
// value of each constraint. It returns nil if there is no such cube.
func (l *lattice) roundInCube() []integer.Int {
	// Rounding moves a form by at most half the sum of its coefficients, and leaves it an integer.
	margins := budget.Make[integer.Int](l.b, len(l.constraints))
	for i, c := range l.constraints {
		l.b.Step(c.Steps())
		for _, term := range c.Form {
			margins[i] = margins[i].Add(term.Coefficient.Abs())
		}
		margins[i] = margins[i].Div(integer.Of(2))
		if width, ok := l.t.vars[c.subject].width(); ok && width.Less(margins[i].Add(margins[i])) {
			return nil
		}
	}
	inner := tableau{b: l.b}
	for range l.parameters {
		inner.addVariable()
	}
	for i, c := range l.constraints {
		x := inner.addRow(c.Form)
		inward := [2]integer.Int{lower: margins[i], upper: margins[i].Neg()}
		for s, b := range l.t.vars[c.subject].bounds {
			if b.set {
				inner.setBound(x, side(s), bound{value: b.value.Sub(c.Constant).Add(inward[s]), set: true})
			}
		}
	}
	if r, _ := inner.repair(); r != nil {
		return nil
	}
	point := budget.Make[integer.Int](l.b, len(l.constraints))
	for i, c := range l.constraints {
		point[i] = c.At(func(p integer.Var) integer.Int {
			centre := inner.valueOf(p)
			return centre.numerator.DivNearest(centre.denominator)
		})
	}
	return point
}

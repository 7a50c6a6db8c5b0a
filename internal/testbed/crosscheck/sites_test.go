package crosscheck

import (
	"fmt"

	"pgregory.net/rapid"

	"github.com/selkie-solver/selkie/internal/testbed/oracle"
	"github.com/selkie-solver/selkie/ws1s"
)

// A design makes sites of one shape, each over new variables that have the suffix in their names.
type design func(suffix string) *site

// newSite returns the site of some atoms.
func newSite(lengths []int, atoms []*atom) *site {
	s := &site{atoms: atoms, lengths: lengths}
	for _, a := range atoms {
		a.site = s
	}
	return s
}

// A table collects the lengths of a site from a list of all values that matter.
type table []int

func newTable(atoms int) table {
	lengths := make(table, 1<<atoms)
	for i := range lengths {
		lengths[i] = noModel
	}
	return lengths
}

// note enters a model of a truth assignment.
func (lengths table) note(assignment, length int) {
	if lengths[assignment] == noModel || length < lengths[assignment] {
		lengths[assignment] = length
	}
}

// assignmentOf returns the truth assignment that m gives to atoms.
func assignmentOf(atoms []*atom, m *ws1s.Model) (assignment int) {
	for i, a := range atoms {
		if a.holds(m) {
			assignment |= 1 << i
		}
	}
	return assignment
}

// anyFormulas draws a site of two formulas from every builder of package ws1s.
func anyFormulas(t *rapid.T) design {
	f, fLanguage := oracle.Draw(t, 3)
	g, gLanguage := oracle.Draw(t, 1)
	var lengths []int
	var vars ws1s.Vars
	for _, second := range []ws1s.Formula{ws1s.Not(g), g} {
		for _, first := range []ws1s.Formula{ws1s.Not(f), f} {
			both, ok := oracle.Of(ws1s.And(first, second))
			if !ok {
				t.Skip("too large for the oracle")
			}
			lengths = append(lengths, both.Shortest())
			vars = both.Vars()
		}
	}
	return func(suffix string) *site {
		renaming := map[ws1s.Var]ws1s.Expr{}
		for _, v := range vars {
			renaming[v] = like(v, v.Name()+suffix)
		}
		renamed := func(f ws1s.Formula, language *oracle.Language) *atom {
			return &atom{formula: ws1s.Substitute(f, renaming), holds: func(m *ws1s.Model) bool {
				values, original := oracle.AssignmentOf(m), oracle.Assignment{}
				for _, v := range vars {
					original[v] = values[renaming[v].(ws1s.Var)]
					if _, isNat := v.(*ws1s.NatVar); isNat && original[v] == nil {
						original[v] = []int{0} // the question does not mention it
					}
				}
				return language.Holds(original)
			}}
		}
		return newSite(lengths, []*atom{renamed(f, fLanguage), renamed(g, gLanguage)})
	}
}

// like returns a new variable of the sort of v.
func like(v ws1s.Var, name string) ws1s.Var {
	switch v.(type) {
	case *ws1s.BoolVar:
		return ws1s.NewBool(name)
	case *ws1s.NatVar:
		return ws1s.NewNat(name)
	}
	return ws1s.NewSet(name)
}

// A number is a term over two variables, with its value.
type number func(x, y *ws1s.NatVar) (ws1s.Nat, func(*ws1s.Model) int)

// comparisons returns a drawer of sites that compare terms over two numbers. Their
// constants are small multiples of unit.
func comparisons(unit int) func(*rapid.T) design {
	return func(t *rapid.T) design {
		const atomsInSite = 3
		var sides [atomsInSite][2]number
		for i := range sides {
			sides[i] = [2]number{drawNumber(t, unit, 1), drawNumber(t, unit, 0)}
		}
		atomsOver := func(x, y *ws1s.NatVar) (atoms []*atom) {
			for _, pair := range sides {
				left, leftValue := pair[0](x, y)
				right, rightValue := pair[1](x, y)
				atoms = append(atoms, &atom{
					formula: ws1s.Less(left, right),
					holds:   func(m *ws1s.Model) bool { return leftValue(m) < rightValue(m) },
				})
			}
			return atoms
		}
		// In a least solution, a number is at the end of a chain of two bounds, each of
		// which adds up to 6 units, and 1 if it is strict.
		var values []int
		for units := range 13 {
			values = append(values, units*unit, units*unit+1, units*unit+2)
		}
		x, y := ws1s.NewNat("x"), ws1s.NewNat("y")
		atoms, lengths, m := atomsOver(x, y), newTable(atomsInSite), new(ws1s.Model)
		for _, i := range values {
			for _, j := range values {
				m.AssignNat(x, i)
				m.AssignNat(y, j)
				lengths.note(assignmentOf(atoms, m), max(i, j)+1)
			}
		}
		return func(suffix string) *site {
			return newSite(lengths, atomsOver(ws1s.NewNat("x"+suffix), ws1s.NewNat("y"+suffix)))
		}
	}
}

// drawNumber draws a term with up to depth nested conditions.
func drawNumber(t *rapid.T, unit, depth int) number {
	kind, k, second := below(t, 3+2*depth), unit*below(t, 3), oneIn(t, 2)
	var parts []number
	if kind >= 3 {
		for range 4 {
			parts = append(parts, drawNumber(t, unit, depth-1))
		}
	}
	return func(x, y *ws1s.NatVar) (ws1s.Nat, func(*ws1s.Model) int) {
		v := x
		if second {
			v = y
		}
		switch kind {
		case 0:
			return ws1s.Const(2 * k), func(*ws1s.Model) int { return 2 * k }
		case 1:
			return ws1s.Plus(v, k), func(m *ws1s.Model) int { return m.Nat(v) + k }
		case 2:
			return ws1s.Minus(v, k), func(m *ws1s.Model) int { return max(m.Nat(v)-k, 0) }
		}
		a, aValue := parts[0](x, y)
		b, bValue := parts[1](x, y)
		c, cValue := parts[2](x, y)
		d, dValue := parts[3](x, y)
		return ws1s.IfNat(ws1s.Less(a, b), c, d), func(m *ws1s.Model) int {
			if aValue(m) < bValue(m) {
				return cValue(m)
			}
			return dValue(m)
		}
	}
}

// booleans returns n new Booleans.
func booleans(n int, suffix string) (atoms []*atom) {
	for i := range n {
		v := ws1s.NewBool(fmt.Sprint("b", i, suffix))
		atoms = append(atoms, &atom{formula: v, holds: func(m *ws1s.Model) bool { return m.Bool(v) }})
	}
	return atoms
}

package crosscheck

import (
	"fmt"

	"pgregory.net/rapid"

	"github.com/selkie-solver/selkie/ws1s"
)

// A claim is a formula, with its meaning.
type claim struct {
	formula     ws1s.Formula
	constraints []constraint
}

func allOf(claims ...claim) claim {
	var all claim
	var formulas []ws1s.Formula
	for _, c := range claims {
		formulas = append(formulas, c.formula)
		all.constraints = append(all.constraints, c.constraints...)
	}
	all.formula = ws1s.And(formulas...)
	return all
}

func (l literal) asFormula() ws1s.Formula {
	if l.negated {
		return ws1s.Not(l.formula)
	}
	return l.formula
}

func formulasOf(literals []literal) (formulas []ws1s.Formula) {
	for _, l := range literals {
		formulas = append(formulas, l.asFormula())
	}
	return formulas
}

func anyOf(literals ...literal) claim {
	return claim{ws1s.Or(formulasOf(literals)...), []constraint{clause(literals...)}}
}

func atMostOne(literals []literal) claim {
	absent := constraint{least: len(literals) - 1}
	for _, l := range literals {
		absent.literals = append(absent.literals, l.not())
	}
	return claim{ws1s.AtMost(1, formulasOf(literals)...), []constraint{absent}}
}

func differ(k, l literal) claim {
	return claim{ws1s.Xor(k.asFormula(), l.asFormula()), []constraint{clause(k, l), clause(k.not(), l.not())}}
}

// A group is some atoms, and a few claims about them. Since those are few, the same
// come up again, as assertions and as questions, here and in the group's twin.
type group struct {
	atoms  []*atom
	given  []claim // the domains of its sites
	base   claim   // the largest, which mentions most atoms
	others []claim
	twin   *group
	latest int // the index of the other claim that was asserted last
}

func (g *group) literal(t *rapid.T) literal { return literal{pick(t, g.atoms...), oneIn(t, 2)} }

// A pattern makes claims of one shape from the atoms of a group.
type pattern func(atoms []*atom) claim

// connectives join the first few of three or four literals.
var connectives = []func(l []literal) claim{
	func(l []literal) claim { return anyOf(l...) },
	func(l []literal) claim { return anyOf(l[:2]...) },
	func(l []literal) claim { return differ(l[0], l[1]) },
	func(l []literal) claim {
		f := formulasOf(l)
		return claim{ws1s.If(f[0], f[1], f[2]), []constraint{clause(l[0].not(), l[1]), clause(l[0], l[2])}}
	},
	func(l []literal) claim {
		a, b := ws1s.NewBool("a"), ws1s.NewBool("b")
		implies := ws1s.Define("implies", ws1s.Vars{a, b}, ws1s.Implies(a, b))
		return claim{implies.Call(l[0].asFormula(), l[1].asFormula()), []constraint{clause(l[0].not(), l[1])}}
	},
	func(l []literal) claim { return anyOf(l[0]) },
	func(l []literal) claim { return claim{ws1s.AtLeast(2, formulasOf(l)...), []constraint{{2, l}}} },
	atMostOne,
}

// drawPattern draws one connective over some of n atoms.
func drawPattern(t *rapid.T, n int) pattern {
	connective := pick(t, connectives...)
	places := make([]int, 3+below(t, 2))
	for i := range places {
		places[i] = below(t, 2*n)
	}
	return func(atoms []*atom) claim {
		var literals []literal
		for _, place := range places {
			literals = append(literals, literal{atoms[place/2], place%2 == 1})
		}
		return connective(literals)
	}
}

// drawTwins draws two groups of equal shape, with sites from the given drawers.
func drawTwins(t *rapid.T, name string, drawers []func(*rapid.T) design) (twins []*group) {
	bools := 2 + below(t, 8)
	var designs []design
	for range below(t, 3) {
		designs = append(designs, pick(t, drawers...)(t))
	}
	for twin := range 2 {
		suffix := fmt.Sprint("_", name, twin)
		g := &group{atoms: booleans(bools, suffix)}
		for i, d := range designs {
			s := d(fmt.Sprint(i, suffix))
			g.atoms = append(g.atoms, s.atoms[s.given:]...)
			for _, a := range s.atoms[:s.given] {
				g.given = append(g.given, anyOf(literal{atom: a}))
			}
		}
		twins = append(twins, g)
	}
	twins[0].twin, twins[1].twin = twins[1], twins[0]
	n := len(twins[0].atoms)
	for range 2 {
		other := drawPattern(t, n)
		for _, g := range twins {
			g.others = append(g.others, other(g.atoms))
		}
	}
	// A chain holds the base together, and the patterns vary it.
	var patterns []pattern
	for i := range n - 1 {
		negated := oneIn(t, 2)
		patterns = append(patterns, func(atoms []*atom) claim {
			return anyOf(literal{atoms[i], negated}, literal{atoms[i+1], false}, literal{atoms[(i+2)%n], !negated})
		})
	}
	for range below(t, 3) {
		patterns = append(patterns, drawPattern(t, n))
	}
	for _, g := range twins {
		var parts []claim
		for _, p := range patterns {
			parts = append(parts, p(g.atoms))
		}
		g.base = allOf(parts...)
	}
	return twins
}

// drawPigeons draws a group that is hard to refute: one pigeon more than there are
// holes. If it has a way out, it is refuted only once a claim closes that.
func drawPigeons(t *rapid.T, holes int) *group {
	g := &group{atoms: booleans(1+(holes+1)*holes, "_pigeons")}
	wayOut := literal{atom: g.atoms[0]}
	sits := func(pigeon, hole int) literal { return literal{atom: g.atoms[1+pigeon*holes+hole]} }
	hasWayOut := oneIn(t, 4)
	var parts []claim
	for pigeon := range holes + 1 {
		var choices []literal
		if pigeon == 0 && hasWayOut {
			choices = append(choices, wayOut)
		}
		for hole := range holes {
			choices = append(choices, sits(pigeon, hole))
			for other := range pigeon {
				parts = append(parts, anyOf(sits(pigeon, hole).not(), sits(other, hole).not()))
			}
		}
		parts = append(parts, anyOf(choices...))
	}
	g.base = allOf(parts...)
	// The pigeonhole principle spares the reference its search.
	consequence := clause(wayOut)
	if !hasWayOut {
		consequence = constraint{2, []literal{sits(0, 0)}}
	}
	g.base.constraints = append(g.base.constraints, consequence)
	g.others = []claim{anyOf(wayOut.not()), drawPattern(t, len(g.atoms))(g.atoms)}
	return g
}

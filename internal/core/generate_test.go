package core_test

import (
	"pgregory.net/rapid"

	"github.com/selkie-solver/selkie/ws1s"
)

// A generator draws formulas in the forms that the rewrites look for, and near them.
type generator struct {
	*rapid.T
	onlyNumbers bool
}

func (g generator) upTo(n int) int { return rapid.IntRange(0, n).Draw(g.T, "choice") }

// oneOf picks evenly, which rapid's own generators do not.
func oneOf[E any](g generator, list ...E) E {
	const spread = 0x9e3779b97f4a7c15
	return list[rapid.Uint64().Draw(g.T, "choice")*spread>>32%uint64(len(list))]
}

func (g generator) number() ws1s.Nat {
	k := oneOf(g, 0, 0, 0, 1, 1, 2, 3)
	if oneOf(g, true, false, false, false, false) {
		return ws1s.Const(k)
	}
	return ws1s.Plus(oneOf(g, x, x, y, y, z), k)
}

func (g generator) set() ws1s.Set { return oneOf(g, S, T) }

func (g generator) comparison() ws1s.Formula {
	return oneOf(g, ws1s.Less, ws1s.Less, ws1s.Eq)(g.number(), g.number())
}

func (g generator) atom() ws1s.Formula {
	if g.onlyNumbers {
		return g.comparison()
	}
	switch oneOf(g, 0, 0, 0, 1, 1, 1, 2, 2, 3, 4, 5) {
	case 0:
		return g.comparison()
	case 1:
		return ws1s.In(g.number(), g.set())
	case 2:
		return oneOf(g, a, b)
	case 3:
		return upTo(g.number(), g.set())
	case 4: // at times an empty set
		return ws1s.ForAll(z, g.signed(ws1s.In(ws1s.Plus(z, oneOf(g, 0, 0, 1)), g.set())))
	}
	// At times an equality of sets.
	near := func() ws1s.Nat { return oneOf[ws1s.Nat](g, z, z, z, z, y, ws1s.Plus(z, 1)) }
	return ws1s.ForAll(z, ws1s.Iff(ws1s.In(near(), S), g.signed(ws1s.In(near(), T))))
}

func (g generator) signed(f ws1s.Formula) ws1s.Formula {
	if oneOf(g, true, false, false) {
		return ws1s.Not(f)
	}
	return f
}

func (g generator) formulas(n, size int) []ws1s.Formula {
	fs := make([]ws1s.Formula, n)
	for i := range fs {
		fs[i] = g.formula(size / n)
	}
	return fs
}

func (g generator) variables() ws1s.Vars {
	pool := ws1s.Vars{x, y, z, x, y, S, T, a, b}
	if g.onlyNumbers {
		pool = pool[:3]
	}
	var vars ws1s.Vars
	seen := map[ws1s.Var]bool{}
	for range oneOf(g, 1, 1, 2, 3, 4) {
		v := oneOf(g, pool...)
		if !seen[v] {
			vars = append(vars, v)
		}
		seen[v] = true
	}
	return vars
}

// formula returns a formula of about size atoms.
func (g generator) formula(size int) ws1s.Formula {
	if size <= 1 {
		return g.signed(g.atom())
	}
	n := min(size, oneOf(g, 2, 2, 3, 4, 8))
	switch oneOf(g, 0, 1, 2, 3, 3, 3, 4, 5, 6) {
	case 0:
		return g.signed(ws1s.And(g.formulas(n, size)...))
	case 1:
		return ws1s.Or(g.formulas(n, size)...)
	case 2:
		return g.signed(ws1s.Iff(g.formula(1), g.formula(size-1)))
	case 3:
		return g.signed(ws1s.Exists(g.variables(), ws1s.And(g.formulas(n, size)...)))
	case 4:
		return ws1s.Exists(g.variables(), ws1s.And(g.formula(1), ws1s.Or(g.formulas(n, size-1)...)))
	case 5:
		return ws1s.ForAll(g.variables(), g.formula(size-1))
	}
	return g.call(size)
}

func (g generator) call(size int) ws1s.Formula {
	params := g.variables()
	var args []ws1s.Expr
	for _, param := range params {
		switch param.(type) {
		case ws1s.Nat:
			args = append(args, g.number())
		case ws1s.Set:
			args = append(args, oneOf[ws1s.Set](g, S, T, ws1s.Empty()))
		default:
			args = append(args, g.formula(size/4))
		}
	}
	return ws1s.Define("p", params, g.formula(size-1)).Call(args...)
}

// longList returns a few more formulas than the number at which lists are hashed,
// and woven along chains. All but the last two hold in most models.
func (g generator) longList() []ws1s.Formula {
	var fs []ws1s.Formula
	for i := range 14 + g.upTo(6) {
		fs = append(fs, ws1s.Or(ws1s.Not(ws1s.Eq(oneOf(g, x, y), ws1s.Const(1+i%5))), oneOf[ws1s.Formula](g, a, b, c, ws1s.In(x, S), ws1s.In(y, T))))
	}
	return append(fs, g.signed(oneOf(g, fs...)), g.formula(2))
}

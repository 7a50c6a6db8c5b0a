package crosscheck

import "github.com/selkie-solver/selkie/ws1s"

// A variable is one of a world, with its domain.
type variable struct {
	of     func(*world) (ws1s.Var, ws1s.Formula)
	values int
	set    func(at point, value int) point
}

// variable draws a variable to bind. The length of a string stays free, since its domain depends on it.
func (d *drawer) variable() variable {
	i := d.below(4)
	switch {
	case i < 2:
		return variable{
			func(w *world) (ws1s.Var, ws1s.Formula) { return w.sets[i], w.domainOf(i) },
			1 << setBits,
			func(at point, value int) point { at.sets[i] = uint64(value); return at },
		}
	case i == 2 && !d.hasStrings():
		return variable{
			func(w *world) (ws1s.Var, ws1s.Formula) { return w.n, ws1s.LessEq(w.n, ws1s.Const(setBits)) },
			setBits + 1,
			func(at point, value int) point { at.n = value; return at },
		}
	}
	return variable{
		func(w *world) (ws1s.Var, ws1s.Formula) { return w.p, ws1s.True() },
		2,
		func(at point, value int) point { at.p = value == 1; return at },
	}
}

func (d *drawer) quantified(body formula) formula {
	v, universal := d.variable(), oneIn(d.t, 2)
	return formula{
		func(w *world) ws1s.Formula {
			bound, domain := v.of(w)
			if universal {
				return ws1s.ForAll(bound, ws1s.Implies(domain, body.in(w)))
			}
			return ws1s.Exists(bound, ws1s.And(domain, body.in(w)))
		},
		func(at point) bool {
			for value := range v.values {
				if body.at(v.set(at, value)) != universal {
					return !universal
				}
			}
			return universal
		},
	}
}

// replaced returns f with an expression in the place of a variable, by a call or by Substitute.
func (d *drawer) replaced(f formula, depth int) formula {
	var replacement func(*world) (ws1s.Var, ws1s.Expr)
	var move func(point) point
	switch i := d.below(4); {
	case i < 2:
		// A set that has other elements than it shows must be cut down first.
		s, j := d.set(depth), d.below(2)
		whole := d.bounded(j) && oneIn(d.t, 2)
		replacement = func(w *world) (ws1s.Var, ws1s.Expr) {
			if whole {
				return w.sets[i], w.sets[j]
			}
			return w.sets[i], ws1s.Intersect(s.in(w), ws1s.Range(ws1s.Const(0), ws1s.Const(setBits-1)))
		}
		move = func(at point) point {
			value := s.at(at) % (1 << setBits)
			if whole {
				value = at.sets[j]
			}
			at.sets[i] = value
			return at
		}
	case i == 2:
		replacement = func(w *world) (ws1s.Var, ws1s.Expr) { return w.n, ws1s.Minus(w.n, 1) }
		move = func(at point) point { at.n = max(at.n-1, 0); return at }
	default:
		g := d.formula(depth)
		replacement = func(w *world) (ws1s.Var, ws1s.Expr) { return w.p, g.in(w) }
		move = func(at point) point { at.p = g.at(at); return at }
	}
	byCall := oneIn(d.t, 2)
	return formula{
		func(w *world) ws1s.Formula {
			v, e := replacement(w)
			if byCall {
				return ws1s.Define("f", v, f.in(w)).Call(e)
			}
			return ws1s.Substitute(f.in(w), map[ws1s.Var]ws1s.Expr{v: e})
		},
		func(at point) bool { return f.at(move(at)) },
	}
}

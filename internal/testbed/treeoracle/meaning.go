package treeoracle

import (
	"maps"
	"slices"
	"strings"

	"github.com/selkie-solver/selkie/internal/treeexpr"
)

// A Meaning is the set of the models of a formula.
type Meaning struct {
	automaton
	tracks map[*treeexpr.Expr]int
}

// Of returns the meaning of f, whose free variables are among vars, unless it is too large.
func Of(f *treeexpr.Expr, vars []*treeexpr.Expr) (m Meaning, ok bool) {
	defer func() {
		if r := recover(); r != nil && r != (tooLarge{}) {
			panic(r)
		}
	}()
	t := translator{tracks: new(int)}.with(vars)
	a := t.formula(f)
	for _, v := range vars {
		if track := t.env[v]; v.Sort == treeexpr.Node && slices.Contains(a.tracks, track) {
			a = and(a, singleton(track))
		}
	}
	return Meaning{a, t.env}, true
}

// Satisfiable reports whether there is a model.
func (m Meaning) Satisfiable() bool { return slices.Contains(m.accepting, true) }

// Holds reports whether some values are a model.
func (m Meaning) Holds(values map[*treeexpr.Expr]treeexpr.Value) bool {
	var state func(node string) int
	state = func(node string) int {
		letter, marked := 0, false
		for v, paths := range values {
			if i := slices.Index(m.automaton.tracks, m.tracks[v]); i >= 0 && slices.Contains(paths, node) {
				letter |= 1 << i
			}
			marked = marked || slices.ContainsFunc(paths, func(path string) bool { return strings.HasPrefix(path, node) })
		}
		if !marked {
			return 0
		}
		return m.next[state(node+"0")][state(node+"1")][letter]
	}
	return m.accepting[state("")]
}

// A translator gives each variable a track. A Boolean is true if its set holds the root.
type translator struct {
	env    map[*treeexpr.Expr]int
	tracks *int // given out so far
}

func (t translator) fresh() int {
	*t.tracks++
	return *t.tracks
}

func (t translator) with(vars []*treeexpr.Expr) translator {
	env := map[*treeexpr.Expr]int{}
	maps.Copy(env, t.env)
	for _, v := range vars {
		env[v] = t.fresh()
	}
	return translator{env, t.tracks}
}

func (t translator) formula(f *treeexpr.Expr) automaton {
	switch f.Op {
	case treeexpr.Var:
		return holdsRoot(t.env[f])
	case treeexpr.Not:
		return not(t.formula(f.Args[0]))
	case treeexpr.And, treeexpr.Or:
		a := constant(f.Op == treeexpr.And)
		for _, arg := range f.Args {
			a = map[treeexpr.Op]func(a, b automaton) automaton{treeexpr.And: and, treeexpr.Or: or}[f.Op](a, t.formula(arg))
		}
		return a
	case treeexpr.Implies:
		return or(not(t.formula(f.Args[0])), t.formula(f.Args[1]))
	case treeexpr.Iff:
		return iff(t.formula(f.Args[0]), t.formula(f.Args[1]))
	case treeexpr.Exists, treeexpr.ForAll:
		inner, sign := t.with(f.Bound), constant(f.Op == treeexpr.Exists)
		a := iff(sign, inner.formula(f.Args[0]))
		for _, v := range f.Bound {
			if v.Sort == treeexpr.Node {
				a = and(a, singleton(inner.env[v]))
			}
			a = exists(inner.env[v], a)
		}
		return iff(sign, a)
	}
	return t.name(f.Args, nil, func(x []int) automaton {
		switch f.Op {
		case treeexpr.Call:
			inner := t.with(nil)
			for i, param := range f.Predicate.Params() {
				inner.env[param] = x[i]
			}
			return inner.formula(f.Predicate.Body())
		case treeexpr.Singleton:
			return singleton(x[0])
		case treeexpr.Eq:
			return equal(x[0], x[1])
		case treeexpr.Ancestor:
			return above(x[0], x[1])
		case treeexpr.AncestorEq:
			return or(above(x[0], x[1]), equal(x[0], x[1]))
		}
		return everywhere(x, func(in []bool) bool { return !in[0] || in[1] })
	})
}

// name returns body for the tracks named so far, and further ones with the values of operands.
func (t translator) name(operands []*treeexpr.Expr, named []int, body func([]int) automaton) automaton {
	switch {
	case len(operands) == 0:
		return body(named)
	case operands[0].Op == treeexpr.Var:
		return t.name(operands[1:], append(named, t.env[operands[0]]), body)
	}
	x := t.fresh()
	return exists(x, and(t.is(x, operands[0]), t.name(operands[1:], append(named, x), body)))
}

// is returns the automaton that track x has the value of e.
func (t translator) is(x int, e *treeexpr.Expr) automaton {
	switch {
	case e.Sort == treeexpr.Bool:
		return iff(holdsRoot(x), t.formula(e))
	case e.Op == treeexpr.Var:
		return equal(x, t.env[e])
	case e.Op == treeexpr.If:
		condition := t.formula(e.Args[0])
		return or(and(condition, t.is(x, e.Args[1])), and(not(condition), t.is(x, e.Args[2])))
	}
	return t.name(e.Args, nil, func(y []int) automaton {
		switch e.Op {
		case treeexpr.Root:
			return and(singleton(x), holdsRoot(x))
		case treeexpr.Follow:
			return t.follows(y[0], e.Text, x)
		case treeexpr.Parent:
			return parents(y[0], x)
		case treeexpr.Range:
			p := t.fresh()
			inRange := and(or(above(y[0], p), equal(y[0], p)), or(above(p, y[1]), equal(p, y[1])))
			inSet := everywhere([]int{p, x}, func(in []bool) bool { return !in[0] || in[1] })
			return not(exists(p, and(singleton(p), not(iff(inRange, inSet)))))
		}
		return everywhere(append(y, x), func(in []bool) bool {
			switch own := in[len(in)-1]; e.Op {
			case treeexpr.Intersect:
				return own == (in[0] && in[1])
			case treeexpr.Diff:
				return own == (in[0] && !in[1])
			default:
				return own == slices.Contains(in[:len(in)-1], true)
			}
		})
	})
}

func (t translator) follows(from int, path string, to int) automaton {
	if path == "" {
		return equal(from, to)
	}
	x := t.fresh()
	return exists(x, and(children(from, path[0], x), t.follows(x, path[1:], to)))
}

// atom is explore for tracks that may repeat. step gets the bit of each.
func atom[S comparable](tracks []int, step func(l, r S, in []bool) S, accepts func(S) bool) automaton {
	distinct := slices.Compact(slices.Sorted(slices.Values(tracks)))
	var start S
	return explore(distinct, start, func(l, r S, letter int) S {
		in := make([]bool, len(tracks))
		for i, track := range tracks {
			in[i] = letter>>slices.Index(distinct, track)&1 != 0
		}
		return step(l, r, in)
	}, accepts)
}

func everywhere(tracks []int, holds func(in []bool) bool) automaton {
	return atom(tracks, func(l, r bool, in []bool) bool { return l || r || !holds(in) }, func(broken bool) bool { return !broken })
}

func equal(x, y int) automaton {
	return everywhere([]int{x, y}, func(in []bool) bool { return in[0] == in[1] })
}

func holdsRoot(x int) automaton {
	return atom([]int{x}, func(_, _ bool, in []bool) bool { return in[0] }, func(root bool) bool { return root })
}

func singleton(x int) automaton {
	return atom([]int{x}, func(l, r int, in []bool) int {
		if in[0] {
			l++
		}
		return min(l+r, 2)
	}, func(count int) bool { return count == 1 })
}

// above says that some element of x is properly above some of y.
func above(x, y int) automaton {
	type state struct{ hasY, found bool }
	return atom([]int{x, y}, func(l, r state, in []bool) state {
		return state{l.hasY || r.hasY || in[1], l.found || r.found || in[0] && (l.hasY || r.hasY)}
	}, func(s state) bool { return s.found })
}

// children says that y has just the children of x on the side of a digit.
func children(x int, digit byte, y int) automaton {
	type state struct{ inY, broken bool }
	return atom([]int{x, y}, func(l, r state, in []bool) state {
		if digit == '1' {
			l, r = r, l
		}
		return state{in[1], l.broken || r.broken || l.inY != in[0] || r.inY}
	}, func(s state) bool { return !s.broken && !s.inY })
}

// parents says that y has just the parents of x.
func parents(x, y int) automaton {
	type state struct{ inX, brokenAsChild, brokenAsRoot bool }
	return atom([]int{x, y}, func(l, r state, in []bool) state {
		broken, isParent := l.brokenAsChild || r.brokenAsChild, l.inX || r.inX
		return state{in[0], broken || in[1] != isParent, broken || in[1] != (isParent || in[0])}
	}, func(s state) bool { return !s.brokenAsRoot })
}

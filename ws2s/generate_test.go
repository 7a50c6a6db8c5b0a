package ws2s

import (
	"math/rand/v2"

	"github.com/selkie-solver/selkie/internal/treeexpr"
)

// A generator draws formulas over a few variables, which it also binds and uses as parameters,
// so that every kind of capture occurs.
type generator struct {
	*rand.Rand
	bools      []*BoolVar
	nodes      []*NodeVar
	sets       []*SetVar
	predicates []*Predicate
	drawn      []Formula // for sharing
}

func newGenerator(seed uint64, number int) *generator {
	return &generator{
		Rand:  rand.New(rand.NewPCG(seed, uint64(number))),
		bools: []*BoolVar{NewBool("a"), NewBool("b")},
		nodes: []*NodeVar{NewNode("x"), NewNode("y"), NewNode("z")},
		sets:  []*SetVar{NewSet("S"), NewSet("T")},
	}
}

func pick[T any](g *generator, list ...T) T { return list[g.IntN(len(list))] }

func (g *generator) all() Vars {
	return Vars{g.bools[0], g.bools[1], g.nodes[0], g.nodes[1], g.nodes[2], g.sets[0], g.sets[1]}
}

func (g *generator) path(longest int) (path Path) {
	for range g.IntN(longest + 1) {
		path += pick[Path](g, "0", "1")
	}
	return path
}

func (g *generator) node(depth int) Node {
	if depth == 0 {
		return pick(g, g.nodes...)
	}
	switch g.IntN(16) {
	case 0:
		return At(g.path(3))
	case 1, 2:
		return Follow(g.node(depth-1), g.path(2))
	case 3:
		return pick(g, Left, Right)(g.node(depth - 1))
	case 4:
		return Parent(g.node(depth - 1))
	case 5:
		return IfNode(g.atom(0), g.node(depth-1), g.node(depth-1))
	}
	return g.node(0)
}

func (g *generator) set(depth int) Set {
	if depth == 0 {
		return pick(g, g.sets...)
	}
	switch g.IntN(18) {
	case 0, 1:
		return pick(g, Union, Intersect, Diff)(g.set(depth-1), g.set(depth-1))
	case 2:
		return Shift(g.set(depth-1), g.path(2))
	case 3:
		return Parents(g.set(depth - 1))
	case 4:
		return SetOf(g.node(depth-1), g.node(depth-1))
	case 5:
		return pick(g, Empty(), SetOf(At(g.path(3)), At(g.path(2))))
	case 6:
		return Range(g.node(depth-1), g.node(depth-1))
	case 7:
		return IfSet(g.atom(0), g.set(depth-1), g.set(depth-1))
	}
	return g.set(0)
}

func (g *generator) atom(depth int) Formula {
	switch g.IntN(10) {
	case 0:
		return pick(g, g.bools...)
	case 1, 2, 3, 4:
		return pick(g, Eq, NotEq, Ancestor, AncestorEq)(g.node(depth), g.node(depth))
	case 5:
		return pick(g, Subset, SetEq)(g.set(depth), g.set(depth))
	case 6:
		return pick(g, Singleton(g.set(depth)), SetEq(g.set(0), g.set(depth)))
	}
	return In(g.node(depth), g.set(depth))
}

func (g *generator) binder() Vars {
	vars := g.all()
	g.Shuffle(len(vars), func(i, j int) { vars[i], vars[j] = vars[j], vars[i] })
	return vars[:1+g.IntN(3)]
}

func (g *generator) formula(depth int) Formula {
	if depth == 0 {
		return g.atom(2)
	}
	part := func() Formula { return g.formula(depth - 1 - g.IntN(min(depth, 2))) }
	var f Formula
	switch g.IntN(12) {
	case 0:
		f = Not(part())
	case 1, 2:
		f = pick(g, And, And, Or)(part(), part(), g.atom(1))
	case 3, 4:
		f = pick(g, Implies, Iff, Xor)(part(), part())
	case 5, 6:
		f = Exists(g.binder(), And(g.atom(1), part()))
	case 7:
		f = ForAll(g.binder(), Implies(g.atom(1), part()))
	case 8, 9:
		f = pick(g, Exists, ForAll)(g.binder(), part())
	case 10:
		f = g.call(part)
	default:
		f = pick(g, append(g.drawn, part())...)
	}
	g.drawn = append(g.drawn, f)
	return f
}

func (g *generator) call(body func() Formula) Formula {
	if len(g.predicates) == 0 || g.IntN(3) == 0 {
		g.predicates = append(g.predicates, Define("p", g.binder(), body()))
	}
	p := pick(g, g.predicates...)
	var args []Expr
	for _, param := range (*treeexpr.Predicate)(p).Params() {
		args = append(args, []Expr{treeexpr.Bool: g.atom(0), treeexpr.Node: g.node(2), treeexpr.Set: g.set(1)}[param.Sort])
	}
	return p.Call(args...)
}

// model draws values for all variables.
func (g *generator) model() *Model {
	m := new(Model)
	for _, v := range g.bools {
		m.AssignBool(v, g.IntN(2) == 0)
	}
	for _, v := range g.nodes {
		m.AssignNode(v, g.path(3))
	}
	for _, v := range g.sets {
		m.AssignSet(v, []Path{g.path(1), g.path(2), m.Node(pick(g, g.nodes...)), g.path(3)}[g.IntN(5):]...)
	}
	return m
}

// pin returns the formula that the variables have their values in m. It is spelt so that no
// rewrite puts in those of the nodes and sets.
func (g *generator) pin(m *Model) Formula {
	var conjuncts []Formula
	for _, v := range g.bools {
		conjuncts = append(conjuncts, Iff(v, map[bool]Formula{false: False(), true: True()}[m.Bool(v)]))
	}
	for _, v := range g.nodes {
		conjuncts = append(conjuncts, AncestorEq(At(m.Node(v)), v), Not(Ancestor(At(m.Node(v)), v)))
	}
	for _, v := range g.sets {
		var elements []Node
		for _, path := range m.Set(v) {
			elements = append(elements, At(path))
		}
		conjuncts = append(conjuncts, Subset(v, SetOf(elements...)), Subset(SetOf(elements...), v))
	}
	return And(conjuncts...)
}

package oracle

import (
	"fmt"
	"math/bits"
	"slices"
	"strconv"

	"pgregory.net/rapid"

	"github.com/selkie-solver/selkie/automata"
	"github.com/selkie-solver/selkie/ws1s"
)

// A pool is the variables that a generator may use.
type pool struct {
	bools []*ws1s.BoolVar
	nats  []*ws1s.NatVar
	sets  []*ws1s.SetVar
}

// All formulas share a few variables, both free and bound. So two formulas are
// related, and variables that are rebound, shadowed or unused are common.
var shared = pool{
	[]*ws1s.BoolVar{ws1s.NewBool("p"), ws1s.NewBool("q")},
	[]*ws1s.NatVar{ws1s.NewNat("x"), ws1s.NewNat("y"), ws1s.NewNat("z")},
	[]*ws1s.SetVar{ws1s.NewSet("A"), ws1s.NewSet("B"), ws1s.NewSet("C")},
}

// Formulas generates formulas from every builder, with up to about size
// connectives and quantifiers.
func Formulas(size int) *rapid.Generator[ws1s.Formula] {
	return rapid.Custom(func(t *rapid.T) ws1s.Formula {
		g := &generator{t: t}
		g.pool = pool{shared.bools[:1+g.below(2)], shared.nats[:1+g.below(3)], shared.sets[:1+g.below(3)]}
		return g.top(g.below(size + 1))
	})
}

// Assignments generates small values for the variables.
func Assignments(vars ws1s.Vars) *rapid.Generator[Assignment] {
	return rapid.Custom(func(t *rapid.T) Assignment {
		g, a := &generator{t: t}, Assignment{}
		length := 1 + g.below(6)
		for _, v := range vars {
			switch v.(type) {
			case *ws1s.NatVar:
				a[v] = []int{g.below(length)}
			case *ws1s.BoolVar:
				a[v] = g.subset(1)
			default:
				a[v] = g.subset(length)
			}
		}
		return a
	})
}

// A generator makes the choices for one formula. The first alternative of every
// choice is the simplest, which is where rapid shrinks to.
type generator struct {
	t *rapid.T
	pool
	universe   *ws1s.SetVar   // if set, the positions of a string, which guard most quantifiers
	made       []ws1s.Formula // for sharing
	predicates []*ws1s.Predicate

	choices []int // all so far
	replay  []int // to be made again
}

var coin = rapid.Bool()

// below chooses a number below n. It tosses coins, since rapid's integers favour
// small values, and would starve the later alternatives.
func (g *generator) below(n int) int {
	choice := 0
	if len(g.replay) > 0 {
		choice, g.replay = g.replay[0]%n, g.replay[1:]
	} else {
		tosses := bits.Len(uint(n)) + 1
		for range tosses {
			choice *= 2
			if coin.Draw(g.t, "bit") {
				choice++
			}
		}
		choice = choice * n >> tosses
	}
	g.choices = append(g.choices, choice)
	return choice
}

func (g *generator) oneIn(n int) bool { return g.below(n) == n-1 }

func pick[T any](g *generator, from ...T) T { return from[g.below(len(from))] }

// several returns up to n values of next.
func several[T any](g *generator, n int, next func() T) []T {
	list := make([]T, g.below(n+1))
	for i := range list {
		list[i] = next()
	}
	return list
}

func (g *generator) subset(n int) (set []int) {
	for i := range n {
		if g.oneIn(2) {
			set = append(set, i)
		}
	}
	return set
}

func (g *generator) variable() ws1s.Var {
	return pick[ws1s.Var](g, pick(g, g.nats...), pick(g, g.sets...), pick(g, g.nats...), pick(g, g.sets...), pick(g, g.bools...))
}

func (g *generator) offset() int { return pick(g, 1, 0, 1, 1, 2, 2, 3) }

func (g *generator) nat(depth int) ws1s.Nat {
	if depth == 0 || !g.oneIn(2) {
		if g.oneIn(6) {
			return ws1s.Const(pick(g, 0, 0, 1, 1, 2, 3, 5, 9))
		}
		return pick(g, g.nats...)
	}
	if g.oneIn(choiceOdds) {
		return ws1s.IfNat(g.condition(), g.nat(depth-1), g.nat(depth-1))
	}
	switch g.below(6) {
	case 0, 1, 2:
		return ws1s.Plus(g.nat(depth-1), g.offset())
	case 3:
		return ws1s.Minus(g.nat(depth-1), g.offset())
	}
	return pick(g, ws1s.Min, ws1s.Max)(g.set(depth - 1))
}

func (g *generator) set(depth int) ws1s.Set {
	if depth == 0 || !g.oneIn(2) {
		if g.oneIn(12) {
			return ws1s.Empty()
		}
		return pick(g, g.sets...)
	}
	if g.oneIn(choiceOdds) {
		return ws1s.IfSet(g.condition(), g.set(depth-1), g.set(depth-1))
	}
	switch g.below(7) {
	case 0:
		return ws1s.SetOf(several(g, 3, func() ws1s.Nat { return g.nat(depth - 1) })...)
	case 1:
		return ws1s.Range(g.nat(depth-1), g.nat(depth-1))
	case 2, 3:
		return pick(g, ws1s.Shift, ws1s.ShiftDown)(g.set(depth-1), g.offset())
	}
	return pick(g, ws1s.Union, ws1s.Intersect, ws1s.Diff)(g.set(depth-1), g.set(depth-1))
}

// choiceOdds makes conditional terms rare, since each holds a formula.
const choiceOdds = 16

// condition returns a formula for a conditional term.
func (g *generator) condition() ws1s.Formula {
	if g.oneIn(4) {
		return g.quantify(g.variable(), g.atom())
	}
	return g.atom()
}

// argument returns an expression of the sort of v.
func (g *generator) argument(v ws1s.Var) ws1s.Expr {
	switch v.(type) {
	case *ws1s.NatVar:
		return g.nat(g.below(2))
	case *ws1s.SetVar:
		return g.set(g.below(2))
	}
	if g.oneIn(2) {
		return g.atom()
	}
	return pick(g, g.bools...)
}

func (g *generator) atom() ws1s.Formula {
	depth := pick(g, 0, 0, 1, 1, 1, 2)
	switch g.below(20) {
	case 0, 1:
		return pick(g, g.bools...)
	case 2, 3, 4, 5, 6, 7:
		return ws1s.In(g.nat(depth), g.set(depth))
	case 8, 9, 10, 11, 12:
		return pick(g, ws1s.Less, ws1s.Eq, ws1s.LessEq)(g.nat(depth), g.nat(depth))
	case 13, 14, 15, 16:
		return pick(g, ws1s.Subset, ws1s.SetEq, ws1s.Subset, ws1s.SetEq, ws1s.Succ)(g.set(depth), g.set(depth))
	case 17:
		return ws1s.Singleton(g.set(depth))
	case 18:
		return pick(g, ws1s.True(), ws1s.False(), ws1s.And(), ws1s.Or())
	}
	args := several(g, 3, func() ws1s.Expr { return g.argument(g.variable()) })
	if g.oneIn(3) {
		return ws1s.Recognizes(g.machine(len(args)), args...)
	}
	return ws1s.Accepts(g.automaton(g.below(len(args)+1)), args...)
}

// A tableMachine has a state for each entry of accept, spelt as one byte.
type tableMachine struct {
	next   [][]byte // by track, then by twice the state plus the bit
	accept []bool
}

func (m *tableMachine) Tracks() int                 { return len(m.next) }
func (m *tableMachine) Start() string               { return "\x00" }
func (m *tableMachine) Accepting(state string) bool { return m.accept[state[0]] }
func (m *tableMachine) String() string              { return fmt.Sprint(m.next, m.accept) }

func (m *tableMachine) Next(state string, track int, one bool) string {
	i := 2 * state[0]
	if one {
		i++
	}
	return string(m.next[track][i : i+1])
}

func (g *generator) machine(tracks int) automata.Machine {
	m := &tableMachine{next: make([][]byte, tracks), accept: make([]bool, 1+g.below(4))}
	for q := range m.accept {
		m.accept[q] = g.oneIn(2)
		for t := range m.next {
			m.next[t] = append(m.next[t], byte(g.below(len(m.accept))), byte(g.below(len(m.accept))))
		}
	}
	return m
}

// automaton returns any automaton: it need not be minimal, nor closed under padding.
func (g *generator) automaton(tracks int) *automata.DFA {
	a := &automaton{tracks: make([]track, tracks), next: make([][]int, 1+g.below(4))}
	for q := range a.next {
		for range 1 << tracks {
			a.next[q] = append(a.next[q], g.below(len(a.next)))
		}
		a.accept = append(a.accept, g.oneIn(2))
	}
	return a.export()
}

func (g *generator) formula(size int) ws1s.Formula {
	f := g.compound(size)
	if size <= 4 {
		g.made = append(g.made, f)
	}
	return f
}

func (g *generator) compound(size int) ws1s.Formula {
	if size <= 0 {
		if len(g.made) > 0 && g.oneIn(8) {
			return pick(g, g.made...)
		}
		return g.maybeNot(g.atom())
	}
	size--
	switch g.below(16) {
	case 0:
		return ws1s.Not(g.formula(size))
	case 1, 2, 3, 4:
		return pick(g, ws1s.And, ws1s.Or)(g.operands(size, pick(g, 2, 1, 2, 2, 3, 4))...)
	case 5, 6:
		return g.connect(g.operands(size, 2))
	case 7, 8, 9:
		return g.quantify(g.variable(), g.formula(size))
	case 10:
		return pick(g, ws1s.Exists, ws1s.ForAll)(ws1s.Vars(several(g, 3, g.variable)), g.formula(size))
	case 11:
		return g.call(size)
	}
	return g.shape(size)
}

// operands divides size among n formulas.
func (g *generator) operands(size, n int) []ws1s.Formula {
	fs := make([]ws1s.Formula, n)
	for i := range n - 1 {
		part := g.below(size + 1)
		fs[i] = g.formula(part)
		size -= part
	}
	fs[n-1] = g.formula(size)
	return fs
}

func (g *generator) maybeNot(f ws1s.Formula) ws1s.Formula {
	if g.oneIn(4) {
		return ws1s.Not(f)
	}
	return f
}

// connect joins two formulas with any connective.
func (g *generator) connect(pair []ws1s.Formula) ws1s.Formula {
	if g.oneIn(2) {
		return pick(g, ws1s.Implies, ws1s.Iff)(pair[0], pair[1])
	}
	return pick(g, ws1s.And, ws1s.Or)(pair...)
}

func (g *generator) quantify(v ws1s.Var, body ws1s.Formula) ws1s.Formula {
	if g.universe != nil && !g.oneIn(8) {
		return g.guarded(v, g.inUniverse(v), body)
	}
	return pick(g, ws1s.Exists, ws1s.ForAll)(v, body)
}

// call calls a predicate, new or old. Its parameters are variables of the pool,
// so they shadow, and its other variables can be captured where it is called.
func (g *generator) call(size int) ws1s.Formula {
	if len(g.predicates) == 0 || g.oneIn(2) {
		var params ws1s.Vars
		for _, v := range several(g, 4, g.variable) {
			if !slices.Contains(params, v) {
				params = append(params, v)
			}
		}
		p := ws1s.Define("pred"+strconv.Itoa(len(g.choices)), params, g.formula(size))
		g.predicates = append(g.predicates, p)
		if g.oneIn(2) {
			return g.connect([]ws1s.Formula{g.apply(p), g.apply(p)})
		}
		return g.apply(p)
	}
	return g.connect([]ws1s.Formula{g.apply(pick(g, g.predicates...)), g.formula(size)})
}

func (g *generator) apply(p *ws1s.Predicate) ws1s.Formula {
	var args []ws1s.Expr
	for _, param := range p.Params() {
		args = append(args, g.argument(param))
	}
	return p.Call(args...)
}

package plan

import (
	"slices"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/core"
)

// A goal is the question whether a formula has a model. The outermost operators
// need no automaton, so they become goals made of goals, down to the searches.
type goal struct {
	kind   goalKind
	f      core.Formula // over its own parameters
	parts  []part
	values []core.Value // of a substituted goal, by parameter

	shortest bool // whether only a shortest model will do

	status status
	model  []Value // by parameter, if satisfied
	pass   int     // the last that visited it
}

type goalKind uint8

const (
	search      goalKind = iota // an engine settles it
	anyOf                       // one part has a model
	allOf                       // each part has one; no two share a variable
	noneOf                      // its one part, which is closed, has none
	substituted                 // its one part, which is f with values put in, has one
)

// A part is a goal applied to parameters of its parent, and to fresh variables.
type part struct {
	*goal
	args []core.Var
}

type status uint8

const (
	open status = iota
	satisfied
	refuted
	abandoned // for want of memory
)

// A splitter makes goals, one for all formulas that are equal up to renaming.
type splitter struct {
	*Session
	shortest bool
	goals    map[goalKey]*goal
}

type goalKey struct {
	*core.Shape
	neg, hidden bool
}

// A site is where a formula stands among the goals.
type site struct {
	hidden bool // none of its variables is in the user's model, so any model will do
	opened bool // whether a conjunct has lost its quantifiers, on the way there
	rounds int  // of substitution, on the way there
}

func (s *splitter) part(f core.Formula, at site) part {
	at.hidden = at.hidden || !s.shortest || len(f.Args) == 0
	key := goalKey{f.Shape, f.Neg, at.hidden}
	if g, ok := s.goals[key]; ok {
		return part{g, f.Args}
	}
	if !s.b.Enter() {
		return budget.OnNewStack(s.b, func() part { return s.part(f, at) })
	}
	defer s.b.Leave()
	s.b.Alloc(256 + 32*int64(len(f.Args)))
	s.Origin = f.Origin
	g := &goal{f: f.Local(), shortest: !at.hidden}
	s.split(g, at)
	s.goals[key] = g
	return part{g, f.Args}
}

func (s *splitter) split(g *goal, at site) {
	f := g.f
	made := func(kind goalKind, fs ...core.Formula) {
		g.kind = kind
		for _, h := range fs {
			g.parts = append(g.parts, s.part(h, at))
		}
	}
	switch {
	case f.IsOr():
		cases := make([]core.Formula, len(f.Kids))
		for i, kid := range f.Kids {
			cases[i] = kid.Not()
		}
		made(anyOf, cases...)
		return
	case f.Op == core.Exists && f.Neg && len(f.Args) == 0:
		made(noneOf, f.Not())
		return
	case f.Op == core.Exists && !f.Neg && at.hidden:
		made(allOf, s.openAll(f))
		return
	}
	conjuncts := s.Conjuncts(f, func(core.Formula) bool { return true })
	if groups := s.independent(conjuncts, len(f.Args)); len(groups) != 1 || !groups[0].IsAnd() && f.IsAnd() {
		made(allOf, groups...)
		return
	}
	if least, satisfiable, ok := s.LeastSolution(conjuncts, len(f.Args)); ok {
		if g.status = refuted; satisfiable {
			g.status = satisfied
		}
		for _, n := range least {
			g.model = append(g.model, Value{N: n})
		}
		return
	}
	if at.rounds++; at.rounds <= core.MaxRounds {
		if g.values = s.Definitions(f, conjuncts, core.Allowed{Offsets: at.hidden}); g.values != nil {
			made(substituted, s.Substitute(f, g.values))
			return
		}
	}
	if i := largestExistential(conjuncts); i >= 0 && at.hidden && !at.opened {
		conjuncts[i], at.opened = s.openAll(conjuncts[i]), true
		made(allOf, s.And(conjuncts...))
		return
	}
	flat := s.And(s.usePrefixes(conjuncts)...)
	g.kind, g.parts = anyOf, []part{{&goal{kind: search, f: flat.Local(), shortest: g.shortest}, flat.Args}}
	if empty := emptySets(f); !at.hidden && empty != nil {
		onlyBooleans := &goal{kind: substituted, f: f, values: empty, parts: []part{s.part(s.Substitute(f, empty), at)}}
		g.parts = append(g.parts, part{onlyBooleans, f.Args})
	}
}

// openAll returns f without its outermost run of existential quantifiers.
func (s *splitter) openAll(f core.Formula) core.Formula {
	for f.Op == core.Exists && !f.Neg {
		s.b.Step(1 + len(f.Args)/4)
		f = s.Open(f)
	}
	return f
}

// largestExistential returns the index of the largest conjunct if that is
// existential, or else -1. Opening it saves the last and costliest subset
// construction. Opening all would leave one product of everything.
func largestExistential(conjuncts []core.Formula) int {
	f := largest(conjuncts)
	if f.Op != core.Exists || f.Neg {
		return -1
	}
	return slices.IndexFunc(conjuncts, func(g core.Formula) bool { return g.Size == f.Size })
}

// largest returns the first of the largest formulas.
func largest(fs []core.Formula) core.Formula {
	return slices.MaxFunc(fs, func(f, g core.Formula) int { return int(f.Size - g.Size) })
}

// emptySets returns the values that leave f only its Booleans, if it has both
// sets and Booleans and no numbers. A true Boolean takes a letter but is no
// number, so a shortest word alone cannot tell whether the sets can all be empty.
func emptySets(f core.Formula) []core.Value {
	has := func(kind core.Sort) bool {
		return slices.ContainsFunc(f.Args, func(v core.Var) bool { return v.Sort() == kind })
	}
	if has(core.SortNumber) || !has(core.SortBool) || !has(core.SortSet) {
		return nil
	}
	values := core.Identity(f.Args)
	for i, v := range f.Args {
		if v.Sort() == core.SortSet {
			values[i] = core.Same(core.NoVar)
		}
	}
	return values
}

// independent groups conjuncts over n parameters so that no two groups share one.
func (s *splitter) independent(conjuncts []core.Formula, n int) []core.Formula {
	leader := identity(n)
	find := func(i int) int {
		for leader[i] != i {
			leader[i], i = leader[leader[i]], leader[i]
		}
		return i
	}
	for _, f := range conjuncts {
		s.b.Step(1 + len(f.Args)/2)
		for _, v := range f.Args {
			leader[find(v.Index())] = find(f.Args[0].Index())
		}
	}
	var groups [][]core.Formula
	groupOf := make([]int, n) // by leader: 1 + its index
	for _, f := range conjuncts {
		if len(f.Args) == 0 {
			groups = append(groups, []core.Formula{f})
			continue
		}
		i := &groupOf[find(f.Args[0].Index())]
		if *i == 0 {
			groups = append(groups, nil)
			*i = len(groups)
		}
		groups[*i-1] = append(groups[*i-1], f)
	}
	formulas := make([]core.Formula, len(groups))
	for i, group := range groups {
		if len(groups) > 1 {
			s.Origin = largest(group).Origin // nearer the mark than the whole formula
		}
		formulas[i] = s.And(group...)
	}
	return formulas
}

package plan

// A formula is split by the first rule that applies, and its parts in turn. So
//
//	(∃x: x ∈ S ∧ x+1 ∉ S) ∧ y = 3 ∧ y ∈ T
//
// has 3 put in for y, and is then two independent goals. The first loses its quantifier
// and is searched. The second is 3 ∈ T.

import (
	"slices"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/core"
	"github.com/selkie-solver/selkie/internal/expr"
	"github.com/selkie-solver/selkie/internal/search"
	"github.com/selkie-solver/selkie/internal/tuning"
)

// A splitter makes goals, one for all formulas that are equal up to renaming.
type splitter struct {
	*planner
	agenda *agenda
	goals  map[goalKey]*goal
}

type goalKey struct {
	*core.Shape
	neg, shortest, learning bool
}

// A site is where a formula stands among the goals.
type site struct {
	shortest bool // whether its variables are in a model that must be shortest
	opened   bool // whether a conjunct has lost its quantifiers, on the way there
	compared bool // whether the numbers that are only compared have been tried, on the way there
	learning bool // whether clause learning has had a goal on the way there
	rounds   int  // of substitution, on the way there
}

// The bytes of a goal with its entry in the map, and for each of its parameters.
const (
	goalBytes  = 256
	paramBytes = 32
)

// part returns the goal of f.
func (s *splitter) part(f core.Formula, at site) part {
	at.shortest = at.shortest && len(f.Args) > 0
	key := goalKey{f.Shape, f.Neg, at.shortest, at.learning}
	if g, ok := s.goals[key]; ok {
		return part{g, f.Args}
	}
	if !s.b.Enter() {
		return budget.OnNewStack(s.b, func() part { return s.part(f, at) })
	}
	defer s.b.Leave()
	s.b.Alloc(goalBytes + paramBytes*int64(len(f.Args)))
	s.Origin = f.Origin
	g := &goal{Problem: search.Problem{Formula: f.Local(), Shortest: at.shortest}, site: at}
	s.split(g, at)
	if s.goals == nil {
		s.goals = map[goalKey]*goal{}
	}
	s.goals[key] = g
	return part{g, f.Args}
}

// split applies the first rule that it can. Each reports whether it applied.
func (s *splitter) split(g *goal, at site) {
	small := g.Formula.Size < tuning.MinUnsplit
	if s.asConstant(g) || !small && s.keepWhole(g) || s.byComparisons(g, at) {
		return
	}
	if s.intoCases(g, at) || s.belowNegation(g, at) || s.belowQuantifiers(g, at) {
		return
	}
	conjuncts := s.Conjuncts(g.Formula, func(core.Formula) bool { return true })
	if s.byDefinitions(g, at, conjuncts) || s.intoGroups(g, at, conjuncts) {
		return
	}
	if small && s.keepWhole(g) || s.byOpeningLargest(g, at, conjuncts) {
		return
	}
	s.intoSearch(g, at, conjuncts)
}

// compose makes g a goal of the given kind, with a part for each of fs.
func (s *splitter) compose(g *goal, at site, kind goalKind, fs ...core.Formula) {
	g.kind = kind
	for _, f := range fs {
		g.parts = append(g.parts, s.part(f, at))
	}
}

// asConstant settles true and false.
func (s *splitter) asConstant(g *goal) bool {
	if g.Formula.Op != core.And || len(g.Formula.Kids) > 0 {
		return false
	}
	g.settle(s.b, &search.Answer{Satisfiable: !g.Formula.Neg})
	return true
}

// keepWhole leaves a formula to the strategies that take it unsplit, if there are any,
// before time goes into splitting it. The other rules follow only if it is hard.
func (s *splitter) keepWhole(g *goal) bool {
	for _, r := range schedule() {
		if r.applies(s.agenda, g, asShape) {
			g.kind = unsplit
			g.site.learning = true
			return true
		}
	}
	return false
}

// byComparisons removes the quantifiers over numbers that are only compared, where
// automata would have to count far. That can be exponential, so it gets about the
// steps that the counting would take. "For each time in a day there is a free slot within
// the hour", in seconds, needs this.
func (s *splitter) byComparisons(g *goal, at site) bool {
	f := g.Formula
	if at.compared || f.Largest < expr.LargeConstant || f.Height == 0 || s.options.Off&Comparisons != 0 {
		return false
	}
	// A sum that overflows only leaves the formula as it is.
	_ = search.Attempt(s.b, tuning.StepsPerCount*min(f.Largest, tuning.MaxCount), func() { f = s.EliminateCompared(f) })
	s.Origin = g.Formula.Origin
	if f.Shape == g.Formula.Shape {
		return false
	}
	at.compared = true
	s.compose(g, at, allOf, f)
	return true
}

// intoCases splits a disjunction.
func (s *splitter) intoCases(g *goal, at site) bool {
	if !g.Formula.IsOr() {
		return false
	}
	cases := make([]core.Formula, len(g.Formula.Kids))
	for i, kid := range g.Formula.Kids {
		cases[i] = kid.Not()
	}
	s.compose(g, at, anyOf, cases...)
	return true
}

// belowNegation decides a closed universal formula by its negation. With a free
// variable, both might have a model.
func (s *splitter) belowNegation(g *goal, at site) bool {
	f := g.Formula
	if f.Op != core.Exists || !f.Neg || len(f.Args) > 0 {
		return false
	}
	s.compose(g, at, noneOf, f.Not())
	return true
}

// belowQuantifiers drops the outermost existential quantifiers. It may not for a
// shortest model, which would have to be short in their variables too.
func (s *splitter) belowQuantifiers(g *goal, at site) bool {
	if !isExistential(g.Formula) || at.shortest {
		return false
	}
	s.compose(g, at, allOf, s.openAll(g.Formula))
	return true
}

// intoGroups splits a conjunction into groups that share no variable. It also
// applies if all that is left of a conjunction is one conjunct.
func (s *splitter) intoGroups(g *goal, at site, conjuncts []core.Formula) bool {
	groups := s.independent(conjuncts, len(g.Formula.Args))
	if len(groups) == 1 && (groups[0].IsAnd() || !g.Formula.IsAnd()) {
		return false
	}
	s.compose(g, at, allOf, groups...)
	return true
}

// byDefinitions substitutes the variables that the formula defines. For a
// shortest model it keeps y = x + k, since a least x need not give a least y.
func (s *splitter) byDefinitions(g *goal, at site, conjuncts []core.Formula) bool {
	at.rounds++
	if at.rounds > tuning.MaxSubstitutionRounds {
		return false
	}
	g.values = s.Definitions(g.Formula, conjuncts, core.Allowed{Offsets: !at.shortest})
	if g.values == nil {
		return false
	}
	s.compose(g, at, substituted, s.Substitute(g.Formula, g.values))
	return true
}

// byOpeningLargest drops the quantifiers of the largest conjunct, if that is
// existential, which saves the last and costliest subset construction. It applies
// once on a path: opening all would leave one product of everything.
func (s *splitter) byOpeningLargest(g *goal, at site, conjuncts []core.Formula) bool {
	i := largest(conjuncts)
	if !isExistential(conjuncts[i]) || at.shortest || at.opened {
		return false
	}
	conjuncts[i] = s.openAll(conjuncts[i])
	at.opened = true
	s.compose(g, at, allOf, s.And(conjuncts...))
	return true
}

// intoSearch leaves the formula to the strategies.
func (s *splitter) intoSearch(g *goal, at site, conjuncts []core.Formula) {
	f := s.Arrange(s.And(s.usePrefixes(conjuncts)...))
	whole := &goal{kind: searched, site: at, Problem: search.Problem{Formula: f.Local(), Shortest: at.shortest}}
	g.kind = anyOf
	g.parts = []part{{whole, f.Args}}

	// A true Boolean takes a letter but is no number, so a shortest word alone
	// cannot tell whether the sets can all be empty.
	if at.shortest && has(g.Formula, core.SortBool) && has(g.Formula, core.SortSet) && !has(g.Formula, core.SortNumber) {
		g.parts = append(g.parts, s.withEmptySets(g.Problem, at))
	}
}

func isExistential(f core.Formula) bool { return f.Op == core.Exists && !f.Neg }

// openAll returns f without its outermost run of existential quantifiers.
func (s *splitter) openAll(f core.Formula) core.Formula {
	for isExistential(f) {
		s.b.Scan(len(f.Args))
		f = s.Open(f)
	}
	return f
}

// largest returns the index of the first of the largest formulas.
func largest(fs []core.Formula) int {
	best := 0
	for i, f := range fs {
		if f.Size > fs[best].Size {
			best = i
		}
	}
	return best
}

// has reports whether f has a variable of the given sort.
func has(f core.Formula, sort core.Sort) bool {
	return slices.ContainsFunc(f.Args, func(v core.Var) bool { return v.Sort() == sort })
}

// withEmptySets returns the goal of those models of p in which all sets are empty.
func (s *splitter) withEmptySets(p search.Problem, at site) part {
	g := &goal{Problem: p, values: core.Identity(p.Formula.Args)}
	for i, v := range p.Formula.Args {
		if v.Sort() == core.SortSet {
			g.values[i] = core.Same(core.NoVar)
		}
	}
	s.compose(g, at, substituted, s.Substitute(p.Formula, g.values))
	return part{g, p.Formula.Args}
}

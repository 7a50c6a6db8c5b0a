package ws1s

// Without an automaton, a draw starts from a model and proposes random values for some
// variables, one after the other. It keeps each that the solver can reconcile with
// those before it. For 10⁹ ≤ x < y ≤ 2·10⁹:
//
//	y ≥ 1,400,000,000?     satisfiable, so y is fixed there
//	x ≥ 1,800,000,000?     no; half as far
//	x ≥ 1,400,000,000?     no; much less far
//	x ≥ 1,000,024,414?     satisfiable
//
// Then it flips random bits of sets and Booleans, and keeps each flip after which the
// formula evaluates to true. That takes no solver, and varies the bytes of strings.

import (
	"math/rand/v2"
	"slices"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/check"
	"github.com/selkie-solver/selkie/internal/choice"
	"github.com/selkie-solver/selkie/internal/expr"
	"github.com/selkie-solver/selkie/internal/plan"
	"github.com/selkie-solver/selkie/internal/search"
	"github.com/selkie-solver/selkie/internal/tuning"
)

// A guidedSampler draws models by proposing values to a solver.
type guidedSampler struct {
	*sampler
	formula Formula
	start   *Model // of all the variables
	steps   int64  // of one question

	proposers []func(*walk) // one for each variable, or each whole that is a number
	flippable Vars
}

func (s *sampler) newGuided(f Formula, vars Vars, found Result) *guidedSampler {
	g := &guidedSampler{sampler: s, formula: f, steps: tuning.ProposalSteps + 4*found.Stats.Steps}
	g.start = newModel(vars, func(i int) search.Value {
		value, _ := found.Model.value(vars[i])
		return value
	})
	for _, v := range vars {
		w := v.expr().Whole()
		if w != nil {
			if e, ok := encodingOf(w).(NumberEncoding); ok {
				if v.expr() == w.Parts[0] {
					g.proposers = append(g.proposers, g.newEncodedNumber(e).propose)
				}
				continue
			}
		}
		switch v := v.(type) {
		case *NatVar:
			g.proposers = append(g.proposers, g.newNatural(v).propose)
		case *BoolVar:
			g.flippable = append(g.flippable, v)
			g.proposers = append(g.proposers, func(w *walk) { w.proposeLiteral(v) })
		case *SetVar:
			g.flippable = append(g.flippable, v)
			// An atom on one bit of a string would take its patterns from their theory.
			if w == nil || nodeOf(f).Has(expr.Quantifiers) {
				g.proposers = append(g.proposers, func(w *walk) { w.proposeMembers(v) })
			}
		}
	}
	return g
}

// A walk is a series of questions, and the latest model that they found.
type walk struct {
	*guidedSampler
	solver *Solver
	model  *Model
	source choice.Source
}

func (g *guidedSampler) newWalk(source choice.Source) *walk {
	w := &walk{g, NewSolver(g.within(g.steps)...), g.start.Clone(), source}
	w.solver.Assert(g.formula)
	return w
}

// try reports whether the model could be changed so that a proposal holds too.
func (w *walk) try(proposal Formula) bool {
	res, err := w.solver.Decide(w.ctx, proposal)
	if err = unlessLimit(err); err != nil {
		budget.Stop(err)
	}
	for _, v := range res.Model.Vars() {
		if w.model.Has(v) {
			w.model.values[v.expr()], _ = res.Model.value(v)
		}
	}
	return res.Verdict == Satisfiable
}

func (g *guidedSampler) draw(b *budget.Budget, source choice.Source) *Model {
	w := g.newWalk(source)
	order := slices.Clone(g.proposers)
	for i := range min(len(order), tuning.MaxProposedVariables) {
		j := i + source.Below(len(order)-i)
		order[i], order[j] = order[j], order[i]
		order[i](w)
	}
	if len(g.flippable) > 0 {
		if seed := source.Fraction(); seed != 0 {
			w.source = choice.Random{Rand: rand.New(rand.NewPCG(seed, 0))}
			w.flip(b)
		}
	}
	return w.model
}

// proposeLiteral proposes an atom or its negation.
func (w *walk) proposeLiteral(atom Formula) {
	if w.source.Below(2) == 0 {
		atom = Not(atom)
	}
	if w.try(atom) {
		w.solver.Assert(atom)
	}
}

func (w *walk) proposeMembers(s *SetVar) {
	for range w.source.Small(tuning.MaxProposedMembers + 1) {
		w.proposeLiteral(In(Const(w.position(s)), s))
	}
}

// position returns a number at which changing s may matter: below the length of its
// string, or else close to a number that the model has, or below one.
func (w *walk) position(s *SetVar) int {
	if whole := s.expr().Whole(); whole != nil {
		if length, ok := varOf(whole.Parts[0]).(*NatVar); ok && w.model.Nat(length) > 0 {
			return w.source.Below(w.model.Nat(length))
		}
	}
	value, _ := w.model.value(w.model.vars[w.source.Below(len(w.model.vars))])
	anchor := int(value.N)
	if len(value.Set) > 0 {
		run := value.Set[w.source.Below(len(value.Set))]
		anchor = int([]int64{run.First, run.Last}[w.source.Below(2)])
	}
	anchor = min(anchor, largestProposed)
	switch w.source.Below(4) {
	case 0:
		return w.source.Small(tuning.NearbyPositions)
	case 1:
		return anchor + w.source.Small(tuning.NearbyPositions)
	case 2:
		return max(anchor-w.source.Small(tuning.NearbyPositions), 0)
	}
	return w.source.Below(anchor + 1)
}

// flip flips bits for as long as the formula can be evaluated cheaply.
func (w *walk) flip(b *budget.Budget) {
	const flipsPerVariable = 32 // for a string, about one for each bit of a name
	current := plan.Model{Values: w.model.values}
	end := b.Steps() + tuning.FlipSteps
	for flips := w.source.Below(flipsPerVariable * len(w.flippable)); flips > 0 && b.Steps() < end; flips-- {
		v := w.flippable[w.source.Below(len(w.flippable))]
		before := current.Values[v.expr()]
		flipped := search.Value{N: 1 - before.N}
		if s, ok := v.(*SetVar); ok {
			flipped = search.Value{Set: toggled(before.Set, int64(w.position(s)))}
		}
		current.Values[v.expr()] = flipped
		if check.Formula(b, nodeOf(w.formula), current.ValueOf, tuning.FlipSteps) != check.True {
			current.Values[v.expr()] = before
		}
	}
}

// toggled returns a set that differs from s in whether it has n.
func toggled(s search.Runs, n int64) search.Runs {
	var runs []search.Run
	for _, r := range s {
		runs = append(runs, search.Run{First: r.First, Last: min(r.Last, n-1)}, search.Run{First: max(r.First, n+1), Last: r.Last})
	}
	if !s.Contains(n) {
		runs = append(runs, search.Run{First: n, Last: n})
	}
	return search.NewRuns(runs)
}

package crosscheck

import (
	"context"
	"errors"
	"testing"

	"pgregory.net/rapid"

	"github.com/selkie-solver/selkie/internal/plan"
	"github.com/selkie-solver/selkie/internal/testbed/oracle"
	"github.com/selkie-solver/selkie/ws1s"
)

// A mix is a formula about a world, with its models.
type mix struct {
	*drawer
	*world
	claim  formula
	whole  ws1s.Formula // with the domain
	models []point
	opts   []ws1s.Option
}

// mixSteps bounds a question about a mix. One that needs more is skipped, since some
// ways are exponential on small formulas.
const mixSteps = 1 << 20

func drawMix(t *rapid.T) *mix {
	d := newDrawer(t)
	m := &mix{drawer: d, world: newWorld(d.layout, "")}
	way := pick(t, pick(t, byClauses...), byClauses[0], pick(t, everyWay...))
	m.opts = []ws1s.Option{way.option, ws1s.WithStepLimit(mixSteps)}
	// Conjuncts are added until there are few models or none, so that a wrong step shows.
	m.claim = d.formula(d.below(3))
	for more := d.below(5); more > 0; more-- {
		and := func(f, g ws1s.Formula) ws1s.Formula { return ws1s.And(f, g) }
		m.claim = binary(m.claim, d.formula(d.below(3)), and, func(a, b bool) bool { return a && b })
		if len(modelsOf(m.claim)) == 0 {
			break
		}
	}
	m.whole, m.models = ws1s.And(m.domain(), m.claim.in(m.world)), modelsOf(m.claim)
	t.Logf("the way is %q, the layout %v, and the formula %v", way.name, d.layout, m.whole)
	return m
}

func modelsOf(f formula) (models []point) {
	for at := range points() {
		if f.at(at) {
			models = append(models, at)
		}
	}
	return models
}

// must skips the case at the step limit, and fails it on any other error.
func (m *mix) must(err error) {
	if errors.Is(err, ws1s.ErrStepLimit) {
		m.t.Skip(err)
	}
	if err != nil {
		m.t.Fatal(err)
	}
}

// check checks the result of a search for a model, and returns its point if there is one.
func (m *mix) check(got ws1s.Result, err error) (at point, found bool) {
	m.must(err)
	found = got.Verdict == ws1s.Satisfiable
	if found != (len(m.models) > 0) {
		m.t.Fatalf("got %v, %v; want %d models", got.Verdict, got.Model, len(m.models))
	}
	if found {
		at = m.checkModel(got.Model)
	}
	return at, found
}

func (m *mix) checkModel(model *ws1s.Model) point {
	at, inDomain := m.pointOf(model)
	if !inDomain || !m.claim.at(at) {
		m.t.Fatalf("got %v, which is no model", model)
	}
	return at
}

func (m *mix) options(more ...ws1s.Option) []ws1s.Option { return append(more, m.opts...) }

// forMixes tests a property on about n mixes.
func forMixes(t *testing.T, n int, property func(context.Context, *mix)) {
	t.Parallel()
	ctx := t.Context()
	oracle.Check(t, n, func(t *rapid.T) { property(ctx, drawMix(t)) })
}

func TestMixesOnOneCoreAndTwo(t *testing.T) {
	forMixes(t, 150, func(ctx context.Context, m *mix) {
		one, err := ws1s.Decide(ctx, m.whole, m.options(ws1s.WithCores(1))...)
		m.check(one, err)
		two, err := ws1s.Decide(ctx, m.whole, m.options(ws1s.WithCores(2))...)
		m.check(two, err)
		if one.Model.String() != two.Model.String() || one.Stats.Steps != two.Stats.Steps {
			m.t.Fatalf("got %v in %d steps, and then %v in %d", one.Model, one.Stats.Steps, two.Model, two.Stats.Steps)
		}
	})
}

func TestShortestModelsOfMixes(t *testing.T) {
	forMixes(t, 100, func(ctx context.Context, m *mix) {
		got, err := ws1s.Decide(ctx, m.whole, m.options(ws1s.WithShortestModel())...)
		m.check(got, err)
		for _, at := range m.models {
			if at.length() < length(got.Model) {
				m.t.Fatalf("got %v, but %+v is shorter", got.Model, at)
			}
		}
	})
}

func TestEvalOfMixes(t *testing.T) {
	forMixes(t, 100, func(ctx context.Context, m *mix) {
		at := m.point()
		model := m.modelOf(at)
		for _, f := range m.formulas {
			got, err := ws1s.Eval(ctx, f.in(m.world), model, m.opts...)
			m.must(err)
			if got != f.at(at) {
				m.t.Fatalf("%v is %v in %v", f.in(m.world), got, model)
			}
		}
	})
}

// A limit may end a question, but then the next one, without it, is answered.
func TestMixesAtLimits(t *testing.T) {
	forMixes(t, 50, func(_ context.Context, m *mix) {
		var limits limits
		solver := ws1s.NewSolver(append(m.opts, limits.option())...)
		solver.Assert(m.domain())
		for range 4 {
			ctx, allowed := limits.strike(m.t, mixSteps)
			if got, err := solver.Decide(ctx, m.claim.in(m.world)); !struck(m.t, err, errors.Join(allowed, ws1s.ErrStepLimit)) {
				m.check(got, nil)
			}
		}
		limits.steps = mixSteps
		m.check(solver.Decide(context.Background(), m.claim.in(m.world)))
	})
}

func TestSolverOnMixes(t *testing.T) {
	t.Parallel()
	ways := []way{
		{name: "default", holes: 3, narrow: true},
		{name: "race", option: tuned(plan.Tuning{FirstRound: 1, Off: plan.Zeros}), holes: 3, narrow: true},
	}
	oracle.Check(t, 15, sequences(ways, mixedSite))
}

// mixedSite draws a site of a few formulas about a world.
func mixedSite(t *rapid.T) design {
	d := newDrawer(t)
	formulas := []formula{d.formula(0), d.formula(1), d.formula(1)}
	lengths := newTable(1 + len(formulas))
	for at := range points() {
		assignment := 1 // the domain is the first atom
		for i, f := range formulas {
			if f.at(at) {
				assignment |= 2 << i
			}
		}
		lengths.note(assignment, at.length())
	}
	return func(suffix string) *site {
		w := newWorld(d.layout, suffix)
		domain := &atom{formula: w.domain(), holds: func(m *ws1s.Model) bool {
			_, inDomain := w.pointOf(m)
			return inDomain
		}}
		atoms := []*atom{domain}
		for _, f := range formulas {
			atoms = append(atoms, &atom{formula: f.in(w), holds: func(m *ws1s.Model) bool {
				at, _ := w.pointOf(m)
				return f.at(at)
			}})
		}
		s := newSite(lengths, atoms)
		s.given = 1
		return s
	}
}

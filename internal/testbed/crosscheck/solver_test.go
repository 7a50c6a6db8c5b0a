package crosscheck

// A state machine draws whole sequences of calls to a Solver, and compares each answer
// with that of reference_test.go. It aims at what a Solver keeps between questions, so
// its groups come in pairs of equal shape, and one is too hard to refute in passing.

import (
	"context"
	"errors"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/selkie-solver/selkie/internal/plan"
	"github.com/selkie-solver/selkie/internal/testbed/oracle"
	"github.com/selkie-solver/selkie/ws1s"
)

func TestSolverOnBooleansAndNumbers(t *testing.T) {
	t.Parallel()
	oracle.Check(t, 100, sequences(byClauses, comparisons(1), comparisons(1<<20)))
}

func TestSolverOnAnyFormulas(t *testing.T) {
	t.Parallel()
	oracle.Check(t, 30, sequences(everyWay, comparisons(1), anyFormulas))
}

// A way is a choice of engine and tuning.
type way struct {
	name   string
	option ws1s.Option
	holes  int  // for the pigeons: enough to outlast a first attempt
	narrow bool // whether it may run out of steps
}

// narrowSteps is the limit for a way that may run out of steps.
const narrowSteps = 1 << 18

var (
	byClauses = []way{
		{name: "default", holes: 6},
		{name: "race", option: tuned(plan.Tuning{FirstRound: 1, Off: plan.Zeros}), holes: 3},
		{name: "short rounds", option: tuned(plan.Tuning{FirstRound: 2000, Off: plan.Zeros}), holes: 5},
	}
	everyWay = append([]way{
		{name: "clauses", option: tuned(plan.Tuning{Only: plan.Clauses}), holes: 4, narrow: true},
		{name: "explicit", option: ws1s.WithEngine(ws1s.Explicit), holes: 2, narrow: true},
		{name: "lazy", option: ws1s.WithEngine(ws1s.Lazy), holes: 2, narrow: true},
	}, byClauses...)
)

// A machine is a Solver, and what it has been told.
type machine struct {
	way
	limits
	solver   *ws1s.Solver
	shortest bool
	groups   []*group
	pigeons  *group
	focus    *group // callers tend to stay with one subject

	assertions []claim
	scopes     []int
}

// sequences returns the property that every sequence of calls gets the right answers.
func sequences(ways []way, drawers ...func(*rapid.T) design) func(*rapid.T) {
	return func(t *rapid.T) {
		m := &machine{way: pick(t, ways...), shortest: oneIn(t, 3)}
		opts := []ws1s.Option{m.way.option, m.limits.option(), ws1s.WithCores(1 + below(t, 2))}
		if m.shortest {
			opts = append(opts, ws1s.WithShortestModel())
		}
		t.Logf("the way is %q; shortest models: %v", m.name, m.shortest)
		m.solver = ws1s.NewSolver(opts...)
		m.groups = drawTwins(t, "g", drawers)
		if oneIn(t, 3) {
			m.groups = append(m.groups, drawTwins(t, "h", drawers)...)
		}
		m.pigeons = drawPigeons(t, m.holes)
		m.focus = m.groups[0]
		m.start(t)
		t.Repeat(map[string]func(*rapid.T){"call": m.call})
	}
}

// call makes one call. An action is listed as often as it is to be drawn.
func (m *machine) call(t *rapid.T) {
	pick(t,
		m.decide, m.decide, m.decide, m.decide, m.prove, m.core,
		m.assertAny, m.suppose, m.pushPigeons, m.pop, m.pop, m.restart,
	)(t)
}

// start asserts most groups, before any question.
func (m *machine) start(t *rapid.T) {
	for _, g := range m.groups {
		for _, c := range g.given {
			m.assert(t, c)
		}
		if !oneIn(t, 8) {
			m.assert(t, g.base)
		}
		if oneIn(t, 2) {
			m.assertOther(t, g)
		}
	}
	if !oneIn(t, 3) {
		m.pushPigeons(t)
	}
}

func (m *machine) restart(t *rapid.T) {
	t.Log("Reset")
	m.solver.Reset()
	m.assertions, m.scopes = nil, nil
	m.start(t)
}

func (m *machine) assert(t *rapid.T, c claim) {
	t.Log("Assert", c.formula)
	m.solver.Assert(c.formula)
	m.assertions = append(m.assertions, c)
}

func (m *machine) assertAny(t *rapid.T) {
	if oneIn(t, 2) {
		m.push(t)
	}
	if oneIn(t, 2) {
		m.assertOther(t, pick(t, m.groups...))
	} else {
		m.assert(t, m.claim(t))
	}
}

// suppose asks a question in each of two scopes, as an analyser does for the branches of an if.
func (m *machine) suppose(t *rapid.T) {
	for range 2 {
		m.push(t)
		m.assert(t, anyOf(m.focus.literal(t)))
		m.decide(t)
		m.pop(t)
	}
}

func (m *machine) assertOther(t *rapid.T, g *group) {
	g.latest = below(t, len(g.others))
	m.assert(t, g.others[g.latest])
}

func (m *machine) push(t *rapid.T) {
	t.Log("Push")
	m.solver.Push()
	m.scopes = append(m.scopes, len(m.assertions))
}

func (m *machine) pushPigeons(t *rapid.T) {
	if len(m.scopes) == 0 {
		m.push(t)
		m.assert(t, m.pigeons.base)
	}
}

func (m *machine) pop(t *rapid.T) {
	t.Log("Pop")
	if err := m.solver.Pop(); (err == nil) != (len(m.scopes) > 0) {
		t.Fatalf("with %d scopes the error is %v", len(m.scopes), err)
	}
	if last := len(m.scopes) - 1; last >= 0 {
		m.assertions = m.assertions[:m.scopes[last]]
		m.scopes = m.scopes[:last]
	}
}

// claim draws an assertion, a question or an assumption.
func (m *machine) claim(t *rapid.T) claim {
	if oneIn(t, 4) {
		m.focus = pick(t, m.groups...)
	}
	g, other := m.focus, pick(t, m.pigeons, m.pigeons, pick(t, m.groups...))
	switch below(t, 11) {
	case 0:
		return allOf()
	case 1:
		return pick(t, g.others...)
	case 2, 3: // with which the group may get the very shape of its twin
		return g.others[g.twin.latest]
	case 4:
		return pick(t, other.base, other.others[0], other.others[1])
	case 5:
		return anyOf(g.literal(t))
	case 6:
		return anyOf(g.literal(t), other.literal(t))
	case 7:
		return differ(g.literal(t), other.literal(t))
	}
	// This joins two groups, and is refuted without a look at either.
	k, l := g.literal(t), other.literal(t)
	return allOf(anyOf(k), anyOf(l), differ(k, l))
}

// nextLimits draws the limits of a call, and returns the errors that they allow.
func (m *machine) nextLimits(t *rapid.T) (ctx context.Context, allowed error) {
	m.steps = enoughSteps
	if m.narrow {
		m.steps, allowed = narrowSteps, ws1s.ErrStepLimit
	}
	if !oneIn(t, 5) {
		return context.Background(), allowed
	}
	ctx, low := m.strike(t, m.steps)
	return ctx, errors.Join(allowed, low)
}

func (m *machine) decide(t *rapid.T) {
	c := m.claim(t)
	ctx, allowed := m.nextLimits(t)
	t.Log("Decide", c.formula)
	result, err := m.solver.Decide(ctx, c.formula)
	if !struck(t, err, allowed) {
		m.check(t, c, result, ws1s.Satisfiable, ws1s.Unsatisfiable)
	}
}

func (m *machine) prove(t *rapid.T) {
	c := m.claim(t)
	ctx, allowed := m.nextLimits(t)
	t.Log("Prove", ws1s.Not(c.formula))
	result, err := m.solver.Prove(ctx, ws1s.Not(c.formula))
	if !struck(t, err, allowed) {
		m.check(t, c, result, ws1s.Invalid, ws1s.Valid)
	}
}

// with returns the conjunction of the assertions and more claims.
func (m *machine) with(more ...claim) claim { return allOf(slices.Concat(m.assertions, more)...) }

// check checks the result of a search for a model of the assertions and c.
func (m *machine) check(t *rapid.T, c claim, got ws1s.Result, found, notFound ws1s.Verdict) {
	all := m.with(c)
	want, least := found, shortest(all.constraints)
	if least == noModel {
		want = notFound
	}
	if got.Verdict != want || (got.Model != nil) != (want == found) {
		t.Fatalf("got %v, %v; want %v", got.Verdict, got.Model, want)
	}
	if got.Model == nil {
		return
	}
	checkModel(t, all, got.Model)
	// A site counts its numbers even where no formula mentions them, so 0 and 1 are one length.
	if m.shortest && max(length(got.Model), 1) != max(least, 1) {
		t.Fatalf("got %v; want a model of length %d", got.Model, least)
	}
}

// checkModel checks that m satisfies c, and has just its free variables.
func checkModel(t *rapid.T, c claim, m *ws1s.Model) {
	for _, constraint := range c.constraints {
		if !constraint.holds(m) {
			t.Fatalf("got %v, in which fewer than %d of these hold: %v", m, constraint.least, formulasOf(constraint.literals))
		}
	}
	free, err := ws1s.FreeVars(context.Background(), c.formula)
	if err != nil || len(free) != len(m.Vars()) || slices.ContainsFunc(free, func(v ws1s.Var) bool { return !m.Has(v) }) {
		t.Fatalf("got %v for the variables %v, %v", m, free, err)
	}
}

func (m *machine) core(t *rapid.T) {
	var claims []claim
	var assumptions []ws1s.Formula
	for range below(t, 5) {
		c := m.claim(t)
		claims = append(claims, c)
		assumptions = append(assumptions, c.formula)
	}
	ctx, allowed := m.nextLimits(t)
	t.Log("UnsatCore", assumptions)
	indices, err := m.solver.UnsatCore(ctx, assumptions)
	conflict := func(claims []claim) bool { return shortest(m.with(claims...).constraints) == noModel }
	if errors.Is(err, ws1s.ErrSatisfiable) && !conflict(claims) || struck(t, err, allowed) {
		return
	}
	var core []claim
	for _, i := range indices {
		core = append(core, claims[i])
	}
	if !conflict(core) || !slices.IsSorted(indices) {
		t.Fatalf("got %v, which is no core", indices)
	}
	for i := range core {
		if conflict(slices.Delete(slices.Clone(core), i, i+1)) {
			t.Fatalf("got %v, which can do without %d", indices, indices[i])
		}
	}
}

package ws1s

import (
	"fmt"
	"slices"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/core"
	"github.com/selkie-solver/selkie/internal/expr"
	"github.com/selkie-solver/selkie/internal/lower"
	"github.com/selkie-solver/selkie/internal/plan"
	"github.com/selkie-solver/selkie/internal/search"
)

// A session is what a solver keeps between its calls.
type session struct {
	*plan.Session
	b *budget.Budget
	history
}

func newSession() *session {
	return &session{Session: plan.NewSession(func(n *node) fmt.Stringer { return exprOf(n) })}
}

func (s *session) variable(v Var) core.Var { return s.Variable(v.expr()) }

// lower returns f in the core logic, and its free variables.
func (s *session) lower(f Formula) (core.Formula, Vars) {
	return s.Lower(f.expr()), varsOf(expr.FreeVars(s.b, f.expr()))
}

// history is what a session knows of its assertions and of its earlier calls.
type history struct {
	asserted []assertedVars
	// background has values for all variables of the assertions, as of a version
	// of plan.Session.Background, and names has those variables by their core names.
	background *Model
	version    int
	names      map[core.Var]Var

	options plan.Options // of the present call
	// keepsTerms reports that some question may ask for a shortest model.
	keepsTerms bool

	firstSize             int64 // of the core formulas, after the first call
	totalSteps, mostSteps int64 // of all calls, and of one
}

// assertedVars lists the free variables of the assertions before end, back to the
// end of the previous list.
type assertedVars struct {
	end  int
	vars Vars
}

// progressEvery is the number of steps between two reports of progress.
const progressEvery = 1 << 20

// run does the work of one call.
func (s *session) run(b *budget.Budget, options plan.Options, work func(*session)) (Stats, error) {
	s.b = b
	s.options = options
	if options.Progress != nil {
		due := int64(progressEvery)
		b.OnPoll = func() {
			if b.Steps() >= due {
				due = b.Steps() + progressEvery
				options.Progress(b, s.Hardest())
			}
		}
	}
	err := budget.Run(func() {
		s.Begin(b, options)
		b.Poll()
		work(s)
	})
	if s.totalSteps == 0 {
		s.firstSize = s.Builder.Size()
	}
	s.totalSteps += b.Steps()
	s.mostSteps = max(s.mostSteps, b.Steps())
	for _, done := range options.Done {
		done(b, s.Hardest())
	}
	return newStats(b, s.Hardest()), err
}

// spent reports whether a new session would serve better than s. That is so if s
// crowds the memory limit, or if it has mostly formulas that earlier questions
// left behind, and has done several times the work that starting again could cost.
// So a long run of questions takes flat memory, and a constant factor in time.
func (s *session) spent(memoryLimit int64) bool {
	const (
		harmlessBytes = 1 << 20
		workFactor    = 4
	)
	littered := s.Builder.Size() > 2*s.firstSize+harmlessBytes && s.totalSteps > workFactor*s.mostSteps
	return littered || s.Size() > memoryLimit/2
}

// assert lowers those of assertions that s does not have yet.
func (s *session) assert(assertions []Formula) {
	for _, f := range s.lowerEach(assertions[s.Asserted():]) {
		s.Assert(f)
	}
	if unlisted := assertions[s.listed():]; len(unlisted) > 0 {
		defer s.b.Release(s.b.Held())
		vars := varsOf(expr.FreeVars(s.b, newNode(OpAnd, 0, unlisted...)))
		s.Keep(budget.SizeOf(vars))
		s.asserted = append(s.asserted, assertedVars{len(assertions), vars})
	}
}

// listed returns the number of assertions whose variables are in h.asserted.
func (h *history) listed() int {
	if len(h.asserted) == 0 {
		return 0
	}
	return h.asserted[len(h.asserted)-1].end
}

// retract drops all but the first n assertions.
func (s *session) retract(n int) {
	s.Retract(n)
	for s.listed() > n {
		s.asserted = slices.Delete(s.asserted, len(s.asserted)-1, len(s.asserted))
	}
}

// lowerQuestion is lower for a formula of which only a model is sought.
func (s *session) lowerQuestion(f Formula) (core.Formula, Vars) {
	return s.lowerEach([]Formula{f})[0], varsOf(expr.FreeVars(s.b, f.expr()))
}

// lowerEach returns each of fs in the core logic, for the sake of a model.
func (s *session) lowerEach(fs []Formula) []core.Formula {
	lowered := make([]core.Formula, len(fs))
	for i, f := range fs {
		n := nodeOf(f)
		if !s.keepsTerms && s.options.Engine == plan.Auto {
			var definitions []*node
			names := map[*node]*node{}
			n = lower.Purify(s.b, n, func(term, purified *node) *node {
				if names[term] == nil {
					names[term] = expr.NewVariable(expr.SortNumber, "term")
					definitions = append(definitions, expr.New(expr.Eq, 0, names[term], purified))
				}
				return names[term]
			})
			n = expr.Conjunction(append([]*node{n}, definitions...)...)
		}
		lowered[i] = s.Lower(n)
	}
	return lowered
}

// model returns what Solve found, or nil if that is nil, as a model of the
// variables of the assertions and of free.
func (s *session) model(found *plan.Model, free Vars) *Model {
	if found == nil {
		return nil
	}
	m := &Model{base: s.backgroundModel(), vars: make(Vars, 0, len(free)), values: make(map[*node]search.Value, len(free))}
	valueOf := make(map[core.Var]search.Value, len(found.Vars))
	for i, name := range found.Vars {
		valueOf[name] = fitInt(found.Values[i])
		if v, asserted := s.names[name]; asserted {
			m.assign(v, valueOf[name])
		}
	}
	for _, v := range free {
		// A variable that the rewrites removed from the question may still be in an assertion.
		if !m.Has(v) {
			m.assign(v, valueOf[s.variable(v)])
		}
	}
	return m
}

// backgroundModel returns a model of the assertions that the last question did not touch.
func (s *session) backgroundModel() *Model {
	values, version := s.Background()
	if version == s.version {
		return s.background
	}
	m := new(Model)
	names := map[core.Var]Var{}
	for _, list := range s.asserted {
		s.b.Step(len(list.vars))
		for _, v := range list.vars {
			names[s.variable(v)] = v
			m.assign(v, search.Value{})
		}
	}
	for name, value := range values {
		m.assign(names[name], fitInt(value))
	}
	s.background, s.names, s.version = m, names, version
	return m
}

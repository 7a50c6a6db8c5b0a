package plan

import (
	"errors"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/core"
	"github.com/selkie-solver/selkie/internal/dfa"
)

// firstRound is the number of steps that a goal gets before anything is set up
// for it: a fraction of a millisecond.
const firstRound = 1 << 15

// A solver settles the goals of one formula.
type solver struct {
	*Session
	Options

	pass    int
	limit   int64 // steps for each search in this pass
	pending int   // searches that this pass left open
	full    error // why a goal was abandoned
}

// Solve returns a value for each of f.Args that makes f true, if there are any.
func (s *Session) Solve(f core.Formula, options Options) ([]Value, bool) {
	defer s.b.Release(s.b.Held())
	root := (&splitter{s, options.Shortest, map[goalKey]*goal{}}).part(f, site{})
	v := solver{Session: s, Options: options}
	if v.FirstRound == 0 {
		v.FirstRound = firstRound
	}
	// One easy goal may settle the formula, so no goal gets all the time while
	// others wait. What a pass builds is in the cache for the next.
	for v.limit = v.FirstRound; root.status == open; v.limit = min(8*v.limit, budget.Unlimited/8) {
		if v.pending == 1 {
			v.limit = budget.Unlimited / 8
		}
		v.pass, v.pending = v.pass+1, 0
		v.visit(root.goal)
	}
	if root.status == abandoned {
		budget.Stop(v.full)
	}
	return root.model, root.status == satisfied
}

// visit works on g for one pass, and returns its status.
func (v *solver) visit(g *goal) status {
	if g.status != open || g.pass == v.pass {
		return g.status
	}
	if !v.b.Enter() {
		return budget.OnNewStack(v.b, func() status { return v.visit(g) })
	}
	defer v.b.Leave()
	g.pass = v.pass
	before := v.pending
	switch g.kind {
	case search:
		v.search(g)
	case anyOf:
		v.visitAny(g)
	case noneOf:
		g.status = [...]status{open, refuted, satisfied, abandoned}[v.visit(g.parts[0].goal)]
	default:
		v.visitAll(g)
	}
	if g.status != open {
		v.pending = before
	}
	return g.status
}

func (v *solver) visitAny(g *goal) {
	var count [abandoned + 1]int
	var best part
	for _, p := range g.parts {
		if count[v.visit(p.goal)]++; p.status == satisfied && (best.goal == nil || p.extent() < best.extent()) {
			best = p
		}
		if best.goal != nil && (!g.shortest || best.extent() < 0) {
			g.adopt(v.b, best)
			return
		}
	}
	switch {
	case count[open] > 0:
	case count[abandoned] > 0:
		g.status = abandoned
	case best.goal != nil:
		g.adopt(v.b, best)
	default:
		g.status = refuted
	}
}

func (v *solver) visitAll(g *goal) {
	var count [abandoned + 1]int
	for _, p := range g.parts {
		if count[v.visit(p.goal)]++; p.status == refuted {
			g.status = refuted
			return
		}
	}
	switch {
	case count[open] > 0:
	case count[abandoned] > 0:
		g.status = abandoned
	default:
		g.adopt(v.b, g.parts...)
	}
}

// An answer settles a search.
type answer struct {
	satisfiable bool
	model       []Value
}

// answerOf returns the answer for f from a word on the tracks of its parameters.
func answerOf(b *budget.Budget, f core.Formula, word dfa.Word, found bool) *answer {
	if !found {
		return &answer{}
	}
	return &answer{true, Decode(b, word, Kinds(f.Args))}
}

// search gives g to the engine, within the limit of this pass.
func (v *solver) search(g *goal) {
	var a *answer
	mark := v.b.Held()
	full := attempt(v.b, v.limit, func() {
		switch {
		case v.Engine == Lazy:
			a = v.lazy(g)
		case v.Engine == Explicit || v.Only == Automata || v.Only == 0 && v.pass == 1:
			a = v.compiler().settle(g)
		default:
			a = v.race(g)
		}
	})
	v.b.Release(mark)
	switch {
	case full != nil && (v.Engine != Auto || v.pass > 1):
		g.status, v.full = abandoned, full
	case a == nil:
		v.pending++
	case a.satisfiable:
		for _, value := range a.model {
			v.b.Alloc(budget.SizeOf(value.Set))
		}
		g.status, g.model = satisfied, a.model
	default:
		g.status = refuted
	}
}

// attempt runs f for at most the given steps. It returns the error of the memory
// limit, if that stopped f, and passes other stops on.
func attempt(b *budget.Budget, steps int64, f func()) (full error) {
	err := budget.Run(func() { b.Try(steps, f) })
	if err != nil && !errors.Is(err, budget.ErrMemory) {
		budget.Stop(err)
	}
	return err
}

// settle is the classical procedure.
func (c *compiler) settle(g *goal) *answer {
	word, found := c.solve(g.f)
	return answerOf(c.b, g.f, word, found)
}

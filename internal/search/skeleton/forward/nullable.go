package forward

import (
	"slices"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/dfa"
)

type truth uint8

const (
	unknown truth = iota
	no
	yes
	queued // an ∃ that a search of the padding has met
)

func truthOf(v bool) truth {
	if v {
		return yes
	}
	return no
}

// isNullable reports whether r holds the empty word.
func (s *store) isNullable(r residual) bool {
	if s.nullable[r.number()] == unknown {
		if !s.b.Enter() {
			return budget.OnNewStack(s.b, func() bool { return s.isNullable(r) })
		}
		defer s.b.Leave()
		v := truthOf(s.evaluate(r.positive()))
		s.nullable[r.number()] = v
	}
	return (s.nullable[r.number()] == yes) != r.negated()
}

// evaluate reports whether r, which is not negated, holds the empty word.
func (s *store) evaluate(r residual) bool {
	op, operands := s.parts(r)
	switch op {
	case opState:
		return s.leaves[operands[0]].Accepting(int32(operands[1]))
	case opAnd:
		return s.allNullable(operands)
	case opIff:
		return s.isNullable(operands[0]) == s.isNullable(operands[1])
	}
	p := padding{store: s, binder: operands[0]}
	return p.search(r)
}

// allNullable looks first at the conjuncts that need no search.
func (s *store) allNullable(conjuncts []residual) bool {
	s.b.Step(len(conjuncts) / budget.TestsPerStep)
	fails := func(r residual) bool { return !s.isNullable(r) }
	failsAtOnce := func(r residual) bool {
		op, _ := s.parts(r)
		return (op == opState || s.nullable[r.number()] != unknown) && fails(r)
	}
	return !slices.ContainsFunc(conjuncts, failsAtOnce) && !slices.ContainsFunc(conjuncts, fails)
}

// A padding is the search that says whether an ∃ holds the empty word. Its witness
// may lie beyond the end of the word, so the search goes on through the letters that
// are 0 on every track which is free or bound outside it.
type padding struct {
	*store
	binder residual
	queue  []visit
}

type visit struct {
	exists residual
	from   int32 // in the queue, or none
}

func (p *padding) search(start residual) bool {
	defer func() { p.b.Free(budget.SizeOf(p.queue)) }()
	p.reaches(start, none)
	for i := int32(0); int(i) < len(p.queue); i++ {
		if p.succeeds(i) {
			p.mark(unknown) // the others may succeed or not
			for ; i != none; i = p.queue[i].from {
				p.nullable[p.queue[i].exists.number()] = yes
			}
			return true
		}
	}
	p.mark(no)
	return false
}

func (p *padding) mark(v truth) {
	for _, visit := range p.queue {
		p.nullable[visit.exists.number()] = v
	}
}

// succeeds reports whether entry i of the queue is known to hold the empty word
// now or after a letter, and queues what else that letter leads to.
func (p *padding) succeeds(i int32) bool {
	const lookups = 2 // of its body and of its derivative
	p.b.Step(lookups)
	q, r := &p.binders[p.binder], p.queue[i].exists
	_, operands := p.parts(r)
	if q.kind != dfa.Number && p.isNullable(operands[1]) {
		return true
	}
	next := p.onZero(p.derive(r, q.height))
	if !p.isDisjunction(next) {
		return p.reaches(next, i)
	}
	return slices.ContainsFunc(p.negatedDisjuncts(next), func(n residual) bool { return p.reaches(n.not(), i) })
}

// reaches reports whether r is known to hold the empty word. It queues r if that is
// still under the binder, and else decides it.
func (p *padding) reaches(r residual, from int32) bool {
	op, operands := p.parts(r)
	if op != opExists || operands[0] != p.binder {
		return p.isNullable(r)
	}
	if p.nullable[r.number()] == unknown {
		p.nullable[r.number()] = queued
		p.queue = budget.Append(p.b, p.queue, visit{r, from})
	}
	return p.nullable[r.number()] == yes
}

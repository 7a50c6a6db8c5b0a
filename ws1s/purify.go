package ws1s

// Minus, IfNat, Min and Max are lowered with a quantifier: "the m that is defined
// so". Under a negation that is a universal, and terms in terms make a tower of
// them. A term without bound variables has the same value wherever it stands, so a
// question for any model gives it a free variable instead, and says once what that is:
//
//	~(x - 1 < max(S))   becomes   m = x - 1 & n = max(S) & ~(m < n)
//
// The new variables are in no model. They would count towards the length of one, so
// this is not for shortest models.

import (
	"slices"

	"github.com/selkie-solver/selkie/internal/core"
	"github.com/selkie-solver/selkie/internal/plan"
)

// isIndirect reports whether a term with this operator may need a quantifier.
func (op Op) isIndirect() bool { return op == OpMinus || op == OpIfNat || op == OpMin || op == OpMax }

// A termName is a variable that stands for a term.
type termName struct {
	variable   *NatVar
	definition Formula
	uses       []*termName // in the definition
}

// A termKey is a term, the variable of a name, or an operator on one operand. So
// each max(S) in a text has the same name.
type termKey struct {
	*node
	op Op
	k  int
}

// A purifier gives the terms of one formula names.
type purifier struct {
	*session
	shared    sharing
	dependent map[*node]bool // whether a part has a variable that is bound somewhere
	copies    map[*node]Expr // of the parts that change
}

// purify returns a formula that has a model just if f has, and the same values
// for the variables of f.
func (s *session) purify(f Formula) Formula {
	if !f.expr().indirect || s.keepsTerms || s.options.Engine != plan.Auto {
		return f
	}
	defer s.b.Release(s.b.Held())
	p := purifier{s, findSharing(s.b, f), map[*node]bool{}, map[*node]Expr{}}
	parts, worthwhile := p.survey(f)
	if !worthwhile {
		return f
	}
	for _, e := range parts {
		p.copy(e)
	}
	named, changed := p.copies[f.expr()]
	if !changed {
		return f
	}
	conjuncts := []Expr{named}
	seen := map[*termName]bool{}
	for queue := s.namesIn(named); len(queue) > 0; queue = queue[1:] {
		s.b.Step(1)
		if next := queue[0]; !seen[next] {
			seen[next] = true
			conjuncts = append(conjuncts, next.definition)
			queue = append(queue, next.uses...)
		}
	}
	return (*formula)(unchecked(OpAnd, 0, conjuncts...))
}

// survey returns the parts of f, operands first, and marks its bound variables. A
// name is one more track for automata, so it is worthwhile only if f may get by
// without those, or if they would have to count far.
func (p *purifier) survey(f Formula) (parts []Expr, worthwhile bool) {
	quantified := map[*node]bool{}
	needsAutomata, countsFar := false, false
	for e := range Walk(f) {
		m := e.expr()
		p.b.Step(2 + len(m.args))
		p.b.Alloc(entryBytes)
		parts = append(parts, e)
		bound, body := m.binding()
		isQuantifier := m.op == OpExists || m.op == OpForAll
		for _, v := range bound {
			p.dependent[v.expr()] = true
			needsAutomata = needsAutomata || isQuantifier && sortOf(v) == core.SortSet
		}
		hasQuantifier := func(part Expr) bool { return part != nil && quantified[part.expr()] }
		if isQuantifier || hasQuantifier(body) || slices.ContainsFunc(m.args, hasQuantifier) {
			quantified[m] = true
		}
		needsAutomata = needsAutomata || isQuantifier && hasQuantifier(body)
		countsFar = countsFar || m.k >= plan.LargeConstant
	}
	return parts, countsFar || !needsAutomata
}

// copy copies e, whose operands are done, if one of those changes.
func (p *purifier) copy(e Expr) {
	old := e.expr()
	p.b.Step(1 + len(old.args))
	args := slices.Clone(old.args)
	for i, arg := range old.args {
		operand := arg.expr()
		if p.dependent[operand] {
			p.dependent[old] = true
		}
		if c, changed := p.copies[operand]; changed {
			args[i] = c
		}
		// A ladder of cases needs one name, and not one for each rung.
		isRung := old.op == OpIfNat && operand.op == OpIfNat && !p.shared.has(operand)
		if operand.op.isIndirect() && !p.dependent[operand] && !isRung {
			args[i] = p.nameOf(operand, args[i])
		}
	}
	if old.op == OpCall && p.dependent[old.predicate.body.expr()] {
		p.dependent[old] = true
	}
	if slices.Equal(args, old.args) {
		return
	}
	m := unchecked(old.op, old.k, args...)
	m.extra = old.extra
	p.copies[old] = likeOf(e, m)
}

// nameOf returns the variable for a term, given its copy.
func (s *session) nameOf(term *node, copied Expr) *NatVar {
	key := termKey{node: term}
	if len(term.args) == 1 {
		key = termKey{copied.expr().args[0].expr(), term.op, term.k}
	}
	if known, ok := s.termNames[key]; ok {
		return known.variable
	}
	v := NewNat("term")
	named := &termName{v, (*formula)(unchecked(OpEq, 0, v, copied)), s.namesIn(copied)}
	s.Keep(3 * entryBytes) // the variable, its definition, and their keys
	if s.termNames == nil {
		s.termNames = map[termKey]*termName{}
	}
	s.termNames[key] = named
	s.termNames[termKey{node: v.expr()}] = named
	return v
}

// namesIn returns the names that occur in e.
func (s *session) namesIn(e Expr) (names []*termName) {
	for part := range Walk(e) {
		s.b.Step(2)
		if known, ok := s.termNames[termKey{node: part.expr()}]; ok && part.expr().op == OpVar {
			names = append(names, known)
		}
	}
	return names
}

// unchecked returns a node that is not the user's, and so is not refused for its depth.
func unchecked(op Op, k int, args ...Expr) *node {
	n := &node{op: op, k: k, args: args, size: 1, indirect: op.isIndirect()}
	for _, arg := range args {
		n.measure(arg.expr())
	}
	return n
}

// likeOf returns n as an expression of the sort of e.
func likeOf(e Expr, n *node) Expr {
	switch e.(type) {
	case Nat:
		return (*natTerm)(n)
	case Set:
		return (*setTerm)(n)
	}
	return (*formula)(n)
}

package smt

import (
	"slices"

	"github.com/selkie-solver/selkie/internal/core"
	"github.com/selkie-solver/selkie/internal/dfa"
	"github.com/selkie-solver/selkie/internal/sat"
	"github.com/selkie-solver/selkie/internal/search"
	"github.com/selkie-solver/selkie/internal/smt/difference"
)

// A claim is a relevant literal, as a formula.
type claim struct {
	lit       sat.Lit
	formula   core.Formula
	constant  int64
	unsettled bool // whether the candidate may not satisfy it
}

// groups returns the claims of those atoms that are connected to unsettled ones through
// numbers and sets, in groups that share none of those. Each also has the values of
// its Booleans.
func (q *query) groups(atoms, unsettled []sat.Lit) (groups [][]claim) {
	isUnsettled := make(map[sat.Var]bool, len(unsettled))
	for _, l := range unsettled {
		isUnsettled[l.Var()] = true
	}
	mentions := map[Operand][]int{}
	for i, l := range atoms {
		for _, o := range q.variablesOf(l) {
			q.b.Step(1)
			mentions[o] = append(mentions[o], i)
		}
	}
	taken := make([]bool, len(atoms))
	for first, l := range atoms {
		if taken[first] || !isUnsettled[l.Var()] {
			continue
		}
		taken[first] = true
		var group []claim
		for queue := []int{first}; len(queue) > 0; queue = queue[1:] {
			member := atoms[queue[0]]
			c := q.claimOf(member)
			c.unsettled = isUnsettled[member.Var()]
			group = append(group, c)
			for _, o := range q.variablesOf(member) {
				if o.sort == core.SortBool {
					group = append(group, q.claimOf(q.asAssigned(o.Lit())))
					continue
				}
				for _, i := range mentions[o] {
					if !taken[i] {
						taken[i] = true
						queue = append(queue, i)
					}
				}
				delete(mentions, o)
			}
		}
		groups = append(groups, group)
	}
	return groups
}

// variablesOf returns the variables of an atom that a requirement needs.
func (q *query) variablesOf(l sat.Lit) []Operand {
	var vars []Operand
	switch n := q.nodeOf(l); n.kind {
	case kindDifference:
		y, x, _ := q.graph.Atom(l.Var())
		vars = []Operand{OfTerm(Term{number: y}), OfTerm(Term{number: x})}
	case kindMembership:
		m := q.memberships[n.index]
		vars = []Operand{OfTerm(Term{number: m.position.number}), OfSet(m.set)}
	case kindTheory:
		_, args := q.meaning(l)
		for _, o := range args {
			o.offset = 0
			vars = append(vars, o)
		}
	default:
		return q.quantifiers[n.index].env
	}
	return slices.DeleteFunc(vars, func(o Operand) bool { return o == OfTerm(Constant(0)) })
}

// claimOf returns the claim of a Boolean, or of an atom that a requirement needs.
// Unlike one in an instance, that has variables for operands, and no negative offset.
func (q *query) claimOf(l sat.Lit) claim {
	c := claim{lit: l}
	switch n := q.nodeOf(l); n.kind {
	case kindBool:
		c.formula = q.builder.Bool(q.name(OfLit(l.Var().Lit())))
	case kindDifference:
		y, x, k := q.graph.Atom(l.Var())
		c.formula = q.builder.Less(q.sum(y, max(0, -k)), q.sum(x, max(0, k))).Not()
		c.constant = max(k, -k)
	case kindMembership:
		m := q.memberships[n.index]
		c.formula = q.builder.In(q.sum(m.position.number, m.position.offset), q.name(OfSet(m.set)))
		c.constant = m.position.offset
	case kindTheory:
		c.formula = q.related(q.meaning(l))
	default:
		quantified := q.quantifiers[n.index]
		c.formula = core.Formula{Shape: quantified.shape}
		for _, o := range quantified.env {
			c.formula.Args = append(c.formula.Args, q.name(o))
		}
		c.constant = quantified.shape.Largest
	}
	if l.Negated() {
		c.formula = c.formula.Not()
	}
	return c
}

// related returns the atom of a machine, whose tracks are sets.
func (q *query) related(m dfa.Machine, args []Operand) core.Formula {
	c := q.builder
	var sets, singletons []core.Var
	var conjuncts []core.Formula
	for _, o := range args {
		if o.sort == core.SortSet {
			sets = append(sets, q.name(o))
			continue
		}
		set, position := c.Fresh(core.SortSet), core.Sum{Var: c.Fresh(core.SortNumber)}
		isJust := c.Iff(c.In(position, set), c.Equal(position, q.sum(o.Term().number, o.offset)))
		conjuncts = append(conjuncts, c.ForAll([]core.Var{position.Var}, isJust))
		sets = append(sets, set)
		singletons = append(singletons, set)
	}
	return c.Exists(singletons, c.And(append(conjuncts, c.Related(search.Explored{Machine: m}, sets))...))
}

func (q *query) sum(x difference.Number, k int64) core.Sum {
	if x == difference.Zero {
		return core.Number(k)
	}
	return core.Sum{Var: q.name(OfTerm(Term{number: x})), K: k}
}

// name returns the core variable for a variable of the circuit.
func (q *query) name(o Operand) core.Var {
	v, ok := q.names[o]
	if !ok {
		v = q.builder.Fresh(o.sort)
		q.names[o] = v
	}
	return v
}

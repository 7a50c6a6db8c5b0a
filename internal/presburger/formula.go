package presburger

import (
	"encoding/binary"
	"slices"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/integer"
)

// A formula is twice the index of a node, plus one if it is negated.
type formula int32

const (
	truth   formula = 0
	falsity formula = 1
)

func (f formula) not() formula { return f ^ 1 }

func (f formula) negated() bool { return f&1 == 1 }

func (f formula) index() int32 { return int32(f >> 1) }

func (f formula) notIf(negate bool) formula {
	if negate {
		return f.not()
	}
	return f
}

type operator uint8

const (
	opAnd operator = iota
	opIff
	opBool
	opAtLeastZero
	opZero
	opExists
)

type node struct {
	reach
	op    operator
	kids  []formula
	sum   integer.Sum
	scope *scope // of opExists
}

// A reach says what a formula or an integer depends on. The depth of a variable is
// that of the scope that binds it, and a quantifier counts like its own variables.
type reach struct {
	shallowest, deepest int32
	quantified          bool
}

// nothing is the reach of a constant.
var nothing = reach{shallowest: 1 << 30, deepest: -1}

func (r reach) with(s reach) reach {
	return reach{min(r.shallowest, s.shallowest), max(r.deepest, s.deepest), r.quantified || s.quantified}
}

// A variable is an integer: one that a scope binds, or else a function of others.
type variable struct {
	reach
	kind      kind
	sum       integer.Sum // the dividend, or the choice where the condition holds
	otherwise integer.Sum
	divisor   integer.Int
	condition formula
}

type kind uint8

const (
	bound kind = iota
	quotient
	choice
)

// A store holds formulas and integers, of which equal ones are one.
type store struct {
	b         *budget.Budget
	nodes     []node
	variables []variable
	formulas  map[string]formula
	functions map[string]integer.Var
	key       []byte // scratch
}

// entryBytes is about what an entry of a map takes, without a long key.
const entryBytes = 64

func newStore(b *budget.Budget) *store {
	return &store{b: b, nodes: []node{{reach: nothing}}, formulas: map[string]formula{}, functions: map[string]integer.Var{}}
}

// Budget implements [arith.Algebra].
func (st *store) Budget() *budget.Budget { return st.b }

func (st *store) node(f formula) *node { return &st.nodes[f.index()] }

func (st *store) newNode(n node) formula {
	const most = 1 << 30
	if len(st.nodes) == most {
		budget.Overflow("formulas")
	}
	st.nodes = budget.Append(st.b, st.nodes, n)
	return formula(len(st.nodes)-1) << 1
}

// intern returns the formula of an operator on kids, which it copies, or on a sum.
func (st *store) intern(op operator, sum integer.Sum, kids ...formula) formula {
	st.b.Step(sum.Steps() + len(kids))
	st.key = sum.AppendKey(append(st.key[:0], byte(op)))
	for _, kid := range kids {
		st.key = binary.AppendUvarint(st.key, uint64(kid))
	}
	f, known := st.formulas[string(st.key)]
	if !known {
		n := node{reach: st.reachOf(sum), op: op, kids: budget.Clone(st.b, kids), sum: sum}
		for _, kid := range kids {
			n.reach = n.with(st.node(kid).reach)
		}
		st.b.Alloc(entryBytes + int64(len(st.key)) + sum.Bytes())
		f = st.newNode(n)
		st.formulas[string(st.key)] = f
	}
	return f
}

func (st *store) reachOf(s integer.Sum) reach {
	r := nothing
	for _, t := range s.Form {
		r = r.with(st.variables[t.Var].reach)
	}
	return r
}

// and may reorder its kids.
func (st *store) and(kids ...formula) formula {
	budget.Sort(st.b, kids)
	kids = slices.DeleteFunc(slices.Compact(kids), func(f formula) bool { return f == truth })
	switch {
	case len(kids) == 0:
		return truth
	case len(kids) == 1 || kids[0] == falsity:
		return kids[0]
	}
	return st.intern(opAnd, integer.Sum{}, kids...)
}

// AtLeastZero implements [arith.Algebra].
func (st *store) AtLeastZero(s integer.Sum) formula {
	if s.IsConstant() {
		return truth.notIf(s.Constant.Sign() < 0)
	}
	if s.Form[0].Coefficient.Sign() < 0 {
		return st.AtLeastZero(s.Complement()).not()
	}
	return st.intern(opAtLeastZero, s.Tightened())
}

// IsZero implements [arith.Algebra].
func (st *store) IsZero(s integer.Sum) formula {
	if s.IsConstant() {
		return truth.notIf(!s.Constant.IsZero())
	}
	p, k := s.Form.Primitive()
	if !k.Divides(s.Constant) {
		return falsity
	}
	return st.intern(opZero, integer.Sum{Form: p, Constant: s.Constant.Div(k)})
}

func (st *store) newVariable(v variable) integer.Var {
	st.variables = budget.Append(st.b, st.variables, v)
	return integer.Var(len(st.variables) - 1)
}

// function returns the variable of a quotient or a choice.
func (st *store) function(v variable) integer.Sum {
	st.b.Step(v.sum.Steps() + v.otherwise.Steps())
	st.key = v.divisor.AppendKey(v.otherwise.AppendKey(v.sum.AppendKey(st.key[:0])))
	st.key = binary.AppendUvarint(st.key, uint64(v.condition))
	x, known := st.functions[string(st.key)]
	if !known {
		v.reach = st.reachOf(v.sum).with(st.reachOf(v.otherwise)).with(st.node(v.condition).reach)
		st.b.Alloc(entryBytes + int64(len(st.key)) + v.sum.Bytes() + v.otherwise.Bytes())
		x = st.newVariable(v)
		st.functions[string(st.key)] = x
	}
	return integer.Variable(x)
}

// Div implements [arith.Algebra].
func (st *store) Div(s integer.Sum, k integer.Int) integer.Sum {
	whole, rest, divisor := s.Div(k)
	if rest.IsConstant() {
		return whole
	}
	return whole.Add(st.function(variable{kind: quotient, sum: rest, divisor: divisor}))
}

// If implements [arith.Algebra].
func (st *store) If(condition formula, then, otherwise integer.Sum) integer.Sum {
	switch condition {
	case truth:
		return then
	case falsity:
		return otherwise
	}
	return st.function(variable{kind: choice, condition: condition, sum: then, otherwise: otherwise})
}

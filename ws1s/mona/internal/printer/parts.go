// Package printer writes a formula as a MONA program.
package printer

import (
	"fmt"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/ws1s"
	"github.com/selkie-solver/selkie/ws1s/mona/internal/syntax"
)

const (
	// smallest is the size from which a shared part gets a name. Smaller ones are
	// repeated, which reads better and costs a constant factor.
	smallest = 12
	// deepest is the depth at which a part gets a name. MONA's parser has a small
	// stack, and ours need not grow.
	deepest = 200
	// partBytes is an estimate of the memory of a part.
	partBytes = 256
)

// opDefinition is the operator of a definition, which is no expression.
const opDefinition = ws1s.OpNil

// A part is an expression, or the definition of a predicate.
type part struct {
	op       ws1s.Op
	sort     syntax.Sort
	k        int
	operands []*part
	bound    []*part // of a quantifier; the parameters of a definition
	callee   *part   // a definition, whose only operand is its body

	uses        int
	size, depth int // of its text

	name     string  // of a variable, or of the predicate that stands for the part
	captures []*part // the variables that this predicate takes besides bound
	value    *part   // for a term: the variable that this predicate takes first

	local  bool // of a variable: whether anything binds it
	hidden int  // of a variable: how many binders of it enclose the text being written
	mark   int  // the latest list that has it
}

// A graph is a formula with its sharing made plain.
type graph struct {
	b           *budget.Budget
	names       Namer
	exprs       map[ws1s.Expr]*part
	definitions map[*ws1s.Predicate]*part
	automata    map[automatonKey]*ws1s.Predicate
	order       []*part // operands first
}

func sortOf(e ws1s.Expr) syntax.Sort {
	switch e.(type) {
	case ws1s.Nat:
		return syntax.Nat
	case ws1s.Set:
		return syntax.Set
	}
	return syntax.Bool
}

// add returns the part for e, and counts one more use of it.
func (g *graph) add(e ws1s.Expr) *part {
	p := g.exprs[e]
	if p == nil {
		if !g.b.Enter() {
			return budget.OnNewStack(g.b, func() *part { return g.add(e) })
		}
		p = g.convert(e)
		g.exprs[e] = p
		g.b.Leave()
	}
	g.b.Step(2)
	p.uses++
	return p
}

func (g *graph) convert(e ws1s.Expr) *part {
	g.b.Step(8)
	g.b.Alloc(partBytes)
	n := ws1s.Inspect(e)
	p := &part{op: n.Op, sort: sortOf(e), k: n.K, bound: g.bind(n.Bound), operands: budget.Make[*part](g.b, len(n.Operands))}
	for i, operand := range n.Operands {
		p.operands[i] = g.add(operand)
	}
	switch n.Op {
	case ws1s.OpVar:
		p.name = g.names.Fresh(e.(ws1s.Var).Name())
		return p
	case ws1s.OpCall:
		p.callee = g.define(n.Predicate)
	case ws1s.OpAccepts, ws1s.OpRecognizes:
		p.op, p.callee = ws1s.OpCall, g.define(g.describe(n))
	}
	p.fold()
	g.order = budget.Append(g.b, g.order, p)
	return p
}

// fold computes an offset from a constant, since MONA's would not stop at 0.
func (p *part) fold() {
	k := int64(p.k)
	if k <= syntax.MaxConstant && (p.op == ws1s.OpPlus || p.op == ws1s.OpMinus) && p.operands[0].op == ws1s.OpConst {
		if p.op == ws1s.OpMinus {
			k = -k
		}
		k = max(0, int64(p.operands[0].k)+k)
		p.op, p.k, p.operands = ws1s.OpConst, int(k), nil
	}
	if k > syntax.MaxConstant {
		budget.Stop(fmt.Errorf("the constant %d is beyond MONA's limit of %d", k, syntax.MaxConstant))
	}
}

// bind returns the parts for vars, each once.
func (g *graph) bind(vars ws1s.Vars) (list []*part) {
	for _, v := range vars {
		if p := g.add(v); p.hidden == 0 {
			p.local, p.hidden, list = true, 1, append(list, p)
		}
	}
	for _, p := range list {
		p.hidden = 0
	}
	return list
}

func (g *graph) define(pred *ws1s.Predicate) *part {
	p := g.definitions[pred]
	if p == nil {
		g.b.Alloc(partBytes)
		p = &part{op: opDefinition, name: g.names.Fresh(pred.Name()), bound: g.bind(pred.Params())}
		p.operands = []*part{g.add(pred.Body())}
		g.definitions[pred], g.order = p, budget.Append(g.b, g.order, p)
	}
	return p
}

// chooseNames names the parts that are too large to repeat, or too deep to nest.
func (g *graph) chooseNames() {
	for _, p := range g.order {
		p.size = 1 + len(p.bound)
		if p.callee != nil {
			p.size += smallest // it may capture any number of variables
		}
		for _, operand := range p.operands {
			g.b.Step(1)
			switch {
			case operand.name == "":
				p.size, p.depth = min(p.size+operand.size, smallest), max(p.depth, operand.depth+1)
			case operand.op == ws1s.OpVar:
				p.size++
			default:
				p.size = smallest
			}
		}
		g.b.Step(1)
		if p.name != "" || (p.uses < 2 || p.size < smallest) && p.depth < deepest && !p.isChoice() {
			continue
		}
		p.name = g.names.Fresh("part")
		if p.sort != syntax.Bool {
			p.value = &part{sort: p.sort, name: g.names.Fresh("value")}
		}
	}
}

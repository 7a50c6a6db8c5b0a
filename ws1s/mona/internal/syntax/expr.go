package syntax

import "github.com/selkie-solver/selkie/internal/budget"

// A precedence says how tightly an operator binds. 0 is for other tokens.
type precedence uint8

const (
	precIff precedence = iota + 1
	precImplies
	precOr
	precAnd
	precIn
	precCompare
	precUnion
	precInter
	precDiff
	precSum
	precProduct
	precPrimary
)

// A binary describes an infix operator.
type binary struct {
	prec        precedence
	op          Op
	left, right Sort
	result      Sort
	swap, not   bool // whether it is op with the operands swapped, or negated
}

var binaries = [tokenCount]binary{
	tIff:       {prec: precIff, op: Iff},
	tImplies:   {prec: precImplies, op: Implies},
	tOr:        {prec: precOr, op: Or},
	tAnd:       {prec: precAnd, op: And},
	tIn:        {prec: precIn, op: In, left: Nat, right: Set},
	tNotIn:     {prec: precIn, op: In, left: Nat, right: Set, not: true},
	tSub:       {prec: precIn, op: Subset, left: Set, right: Set},
	tEq:        {prec: precCompare, op: Eq},
	tNotEq:     {prec: precCompare, op: Eq, not: true},
	tLess:      {prec: precCompare, op: Less, left: Nat, right: Nat},
	tLessEq:    {prec: precCompare, op: LessEq, left: Nat, right: Nat},
	tGreater:   {prec: precCompare, op: Less, left: Nat, right: Nat, swap: true},
	tGreaterEq: {prec: precCompare, op: LessEq, left: Nat, right: Nat, swap: true},
	tUnion:     {prec: precUnion, op: Union, left: Set, right: Set, result: Set},
	tInter:     {prec: precInter, op: Inter, left: Set, right: Set, result: Set},
	tDiff:      {prec: precDiff, op: Diff, left: Set, right: Set, result: Set},
	tPlus:      {prec: precSum},
	tMinus:     {prec: precSum},
	tTimes:     {prec: precProduct},
	tDivide:    {prec: precProduct},
	tModulo:    {prec: precProduct},
}

// An operand is an expression with the place where it starts, which the shared
// node of a variable does not know.
type operand struct {
	*Node
	start Pos
}

// A user is a construct that needs an operand of some sort.
type user struct {
	name string
	pos  Pos // where MONA reports a mismatch
}

// formula reads a whole formula for u.
func (p *parser) formula(u user) *Node { return p.sorted(precIff, Bool, u) }

func (p *parser) sorted(least precedence, sort Sort, u user) *Node {
	return p.check(p.wanting(sort, least), sort, u)
}

// wanting is expr where the given sort is due. It leaves the check to the caller.
func (p *parser) wanting(sort Sort, least precedence) operand {
	p.wanted, p.wantedAt = sort, p.pos
	return p.expr(least)
}

func (p *parser) check(e operand, sort Sort, u user) *Node {
	if e.Sort != sort {
		p.misspelt() // the next word may have been meant for an operator
		p.mismatch(u, e.start, "%s needs %s, but %s", u.name, p.noun(sort), p.describe(e.Node))
	}
	return e.Node
}

// mismatch reports at pos that an operand does not suit u.
func (p *parser) mismatch(u user, pos Pos, format string, values ...any) {
	p.sources.failIn(p.b, p.sources.frameAt(p.b, Checking, u.pos), pos, format, values...)
}

// noun names a sort for a message.
func (p *parser) noun(sort Sort) string {
	if sort == Nat && p.trees {
		return "a node"
	}
	return sort.String()
}

// describe says what sort n has.
func (p *parser) describe(n *Node) string {
	if n.Op != Var {
		return "this is " + p.noun(n.Sort)
	}
	return Quote(n.Symbol.Name) + " is " + [...]string{"a Boolean (var0)", p.noun(Nat) + " (var1)", "a set (var2)"}[n.Sort]
}

// nest counts a level of the input's nesting. If it reports false, the caller
// must go on on a new stack; otherwise it must call unnest.
func (p *parser) nest() bool {
	if p.nesting > MaxNesting {
		p.fail(p.pos, "expressions are nested beyond the limit of %d levels", MaxNesting)
	}
	if !p.b.Enter() {
		return false
	}
	p.nesting++
	return true
}

func (p *parser) unnest() {
	p.nesting--
	p.b.Leave()
}

// expr reads an expression whose operators bind at least as tightly as least.
func (p *parser) expr(least precedence) operand {
	if !p.nest() {
		return budget.OnNewStack(p.b, func() operand { return p.expr(least) })
	}
	e := operand{start: p.pos}
	e.Node = p.primary()
	for p.tok == tDot || p.tok == tUp {
		e.Node = p.postfix(e)
	}
	for binaries[p.tok].prec >= least && !(p.inLet && p.tok == tIn && e.Sort == Bool) {
		switch p.tok {
		case tAnd, tOr:
			e.Node = p.chain(e)
		case tPlus, tMinus:
			e.Node = p.sum(e)
		case tTimes, tDivide, tModulo:
			e.Node = p.product(e)
		default:
			e.Node = p.binary(e)
		}
	}
	p.unnest()
	return e
}

// chain reads all of a & b & c, or of a | b | c, into one node.
func (p *parser) chain(first operand) *Node {
	tok, op := p.tok, binaries[p.tok]
	u := user{`"&"`, monaPos(tok, p.pos)}
	if tok == tOr {
		u.name = `"|"`
	}
	mark := len(p.pending)
	p.push(p.check(first, Bool, u))
	for p.tok == tok {
		u.pos = monaPos(tok, p.pos)
		p.next()
		p.push(p.sorted(op.prec+1, Bool, u))
	}
	return p.list(op.op, Bool, first.start, mark)
}

func (p *parser) binary(left operand) *Node {
	op, pos := binaries[p.tok], p.pos
	u := user{p.text, monaPos(p.tok, pos)}
	p.next()
	least := op.prec + 1
	if op.prec <= precImplies {
		least = op.prec // these group to the right
	}
	if op.op == Eq {
		op.left, op.right = left.Sort, left.Sort
	}
	right := p.wanting(op.right, least)
	if op.op == Eq && left.Sort == Bool {
		p.mismatch(u, pos, `%s compares numbers or sets, but %s: for formulas there is "<=>"`, Quote(u.name), p.describe(left.Node))
	}
	if left.Sort != op.left || right.Sort != op.right {
		p.check(left, op.left, user{"the left side of " + Quote(u.name), u.pos})
		p.check(right, op.right, user{"the right side of " + Quote(u.name), u.pos})
	}
	if op.swap {
		left, right = right, left
	}
	n := p.node(op.op, op.result, pos, left.Node, right.Node)
	if op.not {
		return p.node(Not, Bool, pos, n)
	}
	return n
}

func (p *parser) node(op Op, sort Sort, pos Pos, args ...*Node) *Node {
	n := &p.nodes.take(p.b, 1)[0]
	n.Op, n.Sort, n.Pos, n.Args = op, sort, pos, p.args.take(p.b, len(args))
	p.b.Step(copy(n.Args, args))
	return n
}

func (p *parser) push(n *Node) { p.pending = budget.Append(p.b, p.pending, n) }

// list makes a node of the operands that were pushed since mark.
func (p *parser) list(op Op, sort Sort, pos Pos, mark int) *Node {
	n := p.node(op, sort, pos, p.pending[mark:]...)
	p.pending = p.pending[:mark]
	return n
}

package syntax

import (
	"strconv"

	"github.com/selkie-solver/selkie/internal/budget"
)

// sum reads the rest of t + k, t - k, t + k % u or t - k % u.
func (p *parser) sum(left operand) *Node {
	p.needWords()
	tok, pos := p.tok, p.pos
	if left.Sort == Bool {
		p.mismatch(user{pos: monaPos(tok, pos)}, left.start, "%s needs a number or a set, but %s", Quote(p.text), p.describe(left.Node))
	}
	p.next()
	if p.tok == tName {
		sym := p.names[p.text]
		if sym != nil && sym.Routine == nil && sym.use.Op == Var {
			p.notConstant(left, tok, sym)
		}
	}
	k := p.arithmetic(precProduct)
	if tok == tMinus {
		k = -k
	}
	var n *Node
	switch {
	case p.tok == tModulo:
		u := user{`"%"`, p.pos}
		p.next()
		n = p.node(Modulo, Nat, pos, p.check(left, Nat, u), p.sorted(precPrimary, Nat, u))
	case left.Op == Const:
		return p.number(left.start, p.fold(pos, left.K, tPlus, k))
	case k == 0:
		return left.Node
	default:
		n = p.node(Offset, left.Sort, pos, left.Node)
	}
	n.K = k
	return n
}

// notConstant reports a variable on the right of + or -.
func (p *parser) notConstant(left operand, tok token, v *Symbol) {
	name := Quote(v.Name)
	switch {
	case left.Sort == Set && v.Sort == Set && tok == tPlus:
		p.fail(p.pos, `only a constant can be added to a set, and %s is a variable: to join sets, write "union"`, name)
	case left.Sort == Set && v.Sort == Set:
		p.fail(p.pos, `only a constant can be taken from a set, and %s is a variable: for the difference of sets, write "\"`, name)
	case left.Op == Const && tok == tPlus:
		p.fail(p.pos, "the constant must come after the variable: write %s", Quote(v.Name+" + "+strconv.FormatInt(left.K, 10)))
	}
	p.fail(p.pos, "WS1S cannot add or subtract two variables, and %s is not a constant: "+
		"use a constant offset, or encode numbers in binary as sets (var2) and define addition with a set of carries", name)
}

// product reads the rest of a product or quotient of constants.
func (p *parser) product(left operand) *Node {
	p.needWords()
	tok, pos := p.tok, p.pos
	if tok == tModulo {
		p.failSyntax(pos, `"%%" can only follow an offset, as in "t + 1 %% u" or "t - 1 %% u"`)
	}
	if left.Op != Const {
		p.mismatch(user{pos: monaPos(tok, pos)}, left.start, "WS1S can multiply and divide only constants, and this is not one")
	}
	p.next()
	return p.number(left.start, p.fold(pos, left.K, tok, p.arithmetic(precPrimary)))
}

// arithmetic reads a constant expression, which may be negative.
func (p *parser) arithmetic(least precedence) int64 {
	if !p.nest() {
		return budget.OnNewStack(p.b, func() int64 { return p.arithmetic(least) })
	}
	k := p.factor()
	for binaries[p.tok].prec >= least && p.tok != tModulo {
		tok, pos := p.tok, p.pos
		p.next()
		k = p.fold(pos, k, tok, p.arithmetic(binaries[tok].prec+1))
	}
	p.unnest()
	return k
}

func (p *parser) factor() int64 {
	pos := p.pos
	switch p.tok {
	case tNumber:
		return p.literal()
	case tMinus:
		p.next()
		return -p.arithmetic(precProduct)
	case tOpen:
		p.next()
		k := p.arithmetic(precSum)
		p.close(pos)
		return k
	case tName:
		sym := p.lookup()
		if sym.use.Op != Const {
			p.fail(pos, "a constant is needed here, and %s is not one", Quote(sym.Name))
		}
		return sym.use.K
	}
	p.unexpected("a constant")
	return 0
}

func (p *parser) literal() int64 {
	k, err := strconv.ParseInt(p.text, 10, 64)
	if err != nil || k > largestConstant {
		p.fail(p.pos, "this number is beyond the limit of %d", largestConstant)
	}
	p.warnIfWrapped(p.pos, k)
	p.next()
	return k
}

// fold applies the operator tok at pos. Its operands are within ±2^62, so a sum or a
// difference can overflow only to the least int64, which is out of range too.
func (p *parser) fold(pos Pos, left int64, tok token, right int64) int64 {
	var k int64
	fits := true
	switch tok {
	case tPlus:
		k = left + right
	case tMinus:
		k = left - right
	case tTimes:
		k = left * right
		fits = left == 0 || abs(right) <= largestConstant/abs(left)
	default:
		if right == 0 {
			p.fail(pos, "division by zero")
		}
		k = left / right
	}
	if !fits || k < -largestConstant || k > largestConstant {
		p.fail(pos, "the result is beyond the limit of %d", largestConstant)
	}
	p.warnIfWrapped(pos, k)
	return k
}

func (p *parser) warnIfWrapped(pos Pos, k int64) {
	if abs(k) > MaxConstant {
		p.prog.Warn(p.b, pos, Wrapping)
	}
}

func abs(k int64) int64 { return max(k, -k) }

func (p *parser) number(pos Pos, k int64) *Node {
	if p.trees {
		p.fail(pos, `a number is not a node: write a path from the root, such as "root.01"`)
	}
	n := p.node(Const, Nat, pos)
	n.K = k
	return n
}

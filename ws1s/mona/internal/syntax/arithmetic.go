package syntax

import (
	"strconv"

	"github.com/selkie-solver/selkie/internal/budget"
)

// sum reads the rest of t + k, t - k, t + k % u or t - k % u.
func (p *parser) sum(left operand) *Node {
	tok, pos := p.tok, p.pos
	if left.Sort == Bool {
		p.fail(left.start, "%s needs a number or a set, but %s", Quote(p.text), describe(left.Node))
	}
	p.next()
	if sym := p.names[p.text]; p.tok == tName && sym != nil && sym.Routine == nil && sym.use.Op == Var {
		p.notConstant(left, tok, sym)
	}
	k := p.arithmetic(precProduct)
	if tok == tMinus {
		k = -k
	}
	var n *Node
	switch {
	case p.accept(tModulo):
		n = p.node(Modulo, Nat, pos, p.check(left, Nat, `"%"`), p.sorted(precPrimary, Nat, `"%"`))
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
		p.fail(p.pos, "the constant must come after the variable: write %s", Quote(v.Name+" + "+strconv.Itoa(int(left.K))))
	}
	p.fail(p.pos, "WS1S cannot add or subtract two variables, and %s is not a constant: "+
		"use a constant offset, or encode numbers in binary as sets (var2) and define addition with a set of carries", name)
}

// product reads the rest of a product or quotient of constants.
func (p *parser) product(left operand) *Node {
	tok, pos := p.tok, p.pos
	if tok == tModulo {
		p.fail(pos, `"%%" can only follow an offset, as in "t + 1 %% u" or "t - 1 %% u"`)
	}
	if left.Op != Const {
		p.fail(left.start, "WS1S can multiply and divide only constants, and this is not one")
	}
	p.next()
	return p.number(left.start, p.fold(pos, left.K, tok, p.arithmetic(precPrimary)))
}

// arithmetic reads a constant expression, which may be negative.
func (p *parser) arithmetic(least precedence) int32 {
	if !p.nest() {
		return budget.OnNewStack(p.b, func() int32 { return p.arithmetic(least) })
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

func (p *parser) factor() int32 {
	switch pos := p.pos; {
	case p.tok == tNumber:
		return p.literal()
	case p.accept(tMinus):
		return -p.arithmetic(precProduct)
	case p.accept(tOpen):
		k := p.arithmetic(precSum)
		p.close(pos)
		return k
	case p.tok == tName:
		sym := p.lookup()
		if sym.use.Op != Const {
			p.fail(pos, "a constant is needed here, and %s is not one", Quote(sym.Name))
		}
		return sym.use.K
	}
	p.unexpected("a constant")
	return 0
}

func (p *parser) literal() int32 {
	k, err := strconv.ParseInt(p.text, 10, 32)
	if err != nil {
		p.fail(p.pos, "this number is beyond the limit of %d", MaxConstant)
	}
	p.next()
	return int32(k)
}

func (p *parser) fold(pos Pos, left int32, tok token, right int32) int32 {
	k := int64(left)
	switch tok {
	case tPlus:
		k += int64(right)
	case tMinus:
		k -= int64(right)
	case tTimes:
		k *= int64(right)
	default:
		if right == 0 {
			p.fail(pos, "division by zero")
		}
		k /= int64(right)
	}
	if max(k, -k) > MaxConstant {
		p.fail(pos, "the result, %d, is beyond the limit of %d", k, MaxConstant)
	}
	return int32(k)
}

func (p *parser) number(pos Pos, k int32) *Node {
	n := p.node(Const, Nat, pos)
	n.K = k
	return n
}

package syntax

import (
	"strconv"
	"strings"

	"github.com/selkie-solver/selkie/internal/budget"
)

// primary reads an expression up to its first infix operator. A prefix operator
// takes all that binds more tightly than itself.
func (p *parser) primary() *Node {
	pos := p.pos
	if p.trees {
		if n := p.treePrimary(); n != nil {
			return n
		}
	}
	switch p.tok {
	case tName:
		return p.named()
	case tNumber:
		return p.number(pos, p.literal())
	case tOpen:
		p.next()
		e := p.expr(precIff)
		p.close(pos)
		return e.Node
	case tNot:
		p.next()
		return p.node(Not, Bool, pos, p.sorted(precIn, Bool, user{`"~"`, pos}))
	case tEx:
		return p.quantifier(Exists)
	case tAll:
		return p.quantifier(ForAll)
	case tLet:
		return p.let()
	case tTrue:
		p.next()
		return p.node(True, Bool, pos)
	case tFalse:
		p.next()
		return p.node(False, Bool, pos)
	case tMin:
		p.next()
		return p.node(Min, Nat, pos, p.sorted(precUnion, Set, user{`"min"`, pos}))
	case tMax:
		p.next()
		return p.node(Max, Nat, pos, p.sorted(precUnion, Set, user{`"max"`, pos}))
	case tEmpty:
		empty := p.node(Elements, Set, pos)
		p.next()
		if p.tok != tOpen {
			p.needElement(pos)
			return empty
		}
		return p.node(Eq, Bool, pos, p.argument(Set, user{`"empty"`, pos}), empty)
	case tRestrict:
		p.next()
		return p.node(Restrict, Bool, pos, p.argument(Bool, user{`"restrict"`, pos}))
	case tPrefix:
		p.next()
		p.prog.Uses.Words = true
		return p.node(Prefix, Bool, pos, p.argument(Bool, user{`"prefix"`, pos}))
	case tOpenBrace:
		return p.elements()
	case tPconst:
		return p.pconst()
	case tImport:
		return p.importing()
	case tExport:
		return p.exporting()
	case tMinus:
		p.failSyntax(pos, "a number cannot start with a minus sign: WS1S has only the natural numbers")
	}
	p.unexpected("a formula or a term")
	return nil
}

func (p *parser) openParen() Pos {
	pos := p.pos
	p.expect(tOpen, `"("`)
	return pos
}

// close reads the ")" for the "(" at open.
func (p *parser) close(open Pos) {
	if !p.accept(tClose) {
		p.unexpected(`")" for the "(" ` + p.sources.place(p.b, open))
	}
}

func (p *parser) argument(sort Sort, u user) *Node {
	open := p.openParen()
	n := p.sorted(precIff, sort, u)
	p.close(open)
	return n
}

func (p *parser) named() *Node {
	pos := p.pos
	sym := p.lookup()
	switch {
	case sym.Routine != nil:
		return p.call(pos, sym)
	case p.tok == tOpen && p.pos == p.prevEnd:
		p.fail(pos, "%s is not a predicate or macro, and takes no arguments", Quote(sym.Name))
	case sym.isRegion():
		p.fail(pos, `%s is a universe, and not a term: its root is "root(%s)"`, Quote(sym.Name), sym.Name)
	case sym.use.Op == Const:
		return p.number(pos, sym.use.K)
	}
	return &sym.use
}

func (p *parser) call(pos Pos, sym *Symbol) *Node {
	params, mark := sym.Routine.Params, len(p.pending)
	var mismatch func()
	var universes []*Symbol
	open := p.pos
	if p.accept(tOpen) && !p.accept(tClose) {
		for more := true; more; more = p.accept(tComma) {
			i, dropping := len(p.pending)-mark, p.dropping
			if all := sym.Routine.Signature; i+len(universes) < len(all) && all[i+len(universes)].isRegion() {
				universes = append(universes, p.universe())
				continue
			}
			if sym.Routine.Macro && i < len(params) && !params[i].Counts {
				p.dropping++
			}
			wanted := Bool
			if i < len(params) {
				wanted = params[i].Sort
			}
			arg := p.wanting(wanted, precIff)
			p.dropping = dropping
			if i < len(params) && arg.Sort != wanted && mismatch == nil {
				u := user{"argument " + strconv.Itoa(i+1) + " of " + Quote(sym.Name), pos}
				mismatch = func() { p.check(arg, params[i].Sort, u) }
			}
			p.push(arg.Node)
			if uses := &p.prog.Uses; arg.Op != Var {
				uses.TermArgument[arg.Sort] = true
			} else if arg.Symbol.restricted && arg.Sort != Bool {
				uses.RestrictedArgument[arg.Sort] = true
			}
		}
		p.close(open)
	}
	n := p.list(Call, Bool, pos, mark)
	if takes, given := max(len(params), len(sym.Routine.Signature)), len(n.Args)+len(universes); given != takes {
		p.fail(pos, "%s takes %s, but is given %d", Quote(sym.Name), count(takes, "argument"), given)
	}
	if universes != nil {
		n.Detail = &Detail{Regions: universes}
	}
	if mismatch != nil { // only now, since a missing argument shifts the others
		mismatch()
	}
	n.Symbol = sym
	return n
}

func count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return strconv.Itoa(n) + " " + noun
}

func (p *parser) quantifier(op Op) *Node {
	pos, sort, d := p.pos, p.order(), new(Detail)
	p.next()
	place := p.confinement(sort)
	for more := true; more; more = p.accept(tComma) {
		v := p.local(sort)
		v.Place = place
		p.declare(v, pos+1)
		p.where(v)
		if v.restricted && sort == Bool && p.slots != &p.prog.Slots && len(p.prog.Globals) > 0 {
			p.prog.Warn(p.b, v.Pos, BoolWhere)
		}
		d.Bound = budget.Append(p.b, d.Bound, v)
	}
	p.expect(tColon, `":" after the quantified variables`)
	n := p.node(op, Bool, pos, p.formula(user{"a quantifier", pos}))
	p.forget(d.Bound)
	n.Detail = d
	return n
}

// let reads the values before it declares any of the names.
func (p *parser) let() *Node {
	pos, sort, d := p.pos, p.order(), new(Detail)
	mark, inLet, least := len(p.pending), p.inLet, precCompare
	if sort == Bool {
		p.inLet, least = true, precIff
		p.prog.Warn(p.b, pos, Let0)
	}
	for more := true; more; more = p.tok == tComma {
		p.next()
		d.Bound = budget.Append(p.b, d.Bound, p.local(sort))
		u := user{[...]string{"let0", "let1", "let2"}[sort], p.pos}
		p.expect(tEq, `"="`)
		p.push(p.sorted(least, sort, u))
	}
	p.inLet = inLet
	p.expect(tIn, `"," or "in"`)
	for _, v := range d.Bound {
		p.b.Step(1)
		p.declare(v, pos+1)
	}
	p.push(p.formula(user{`the body of a "let"`, pos}))
	p.forget(d.Bound)
	n := p.list(Let, Bool, pos, mark)
	n.Detail = d
	return n
}

func (p *parser) elements() *Node {
	element := func() *Node { return p.sorted(precIff, Nat, user{"an element of a set", p.pos}) }
	pos, mark := p.pos, len(p.pending)
	p.next()
	if p.tok == tCloseBrace {
		p.needElement(pos)
	}
	for more := p.tok != tCloseBrace; more; more = p.accept(tComma) {
		if p.tok != tDots {
			p.push(element())
			continue
		}
		dots, last := p.pos, len(p.pending)-1
		p.next()
		if last < mark || p.pending[last].Op == Range || !p.accept(tComma) {
			p.fail(dots, `"..." must stand between two numbers of its own, as in {1, ..., 5}`)
		}
		hi := element()
		p.pending[last] = p.node(Range, Set, dots, p.pending[last], hi)
	}
	p.expect(tCloseBrace, `"," or "}"`)
	return p.list(Elements, Set, pos, mark)
}

// pconst reads the set of the positions of the 1s in a binary number.
func (p *parser) pconst() *Node {
	pos, mark := p.pos, len(p.pending)
	p.next()
	open := p.openParen()
	k := p.arithmetic(precSum)
	if k < 0 {
		p.fail(pos, "the argument of pconst is negative: %d", k)
	}
	p.close(open)
	for bit := int64(0); k>>bit != 0; bit++ {
		if k>>bit&1 == 1 {
			p.push(p.number(pos, bit))
		}
	}
	return p.list(Elements, Set, pos, mark)
}

func (p *parser) importing() *Node {
	pos, mark := p.pos, len(p.pending)
	p.next()
	open := p.openParen()
	d := &Detail{File: p.string()}
	for p.accept(tComma) {
		d.Tracks = budget.Append(p.b, d.Tracks, strings.Clone(p.text))
		p.expect(tName, "the name of a variable of the automaton")
		p.expect(tArrow, `"->"`)
		p.push(p.variable())
	}
	p.close(open)
	n := p.list(Import, Bool, pos, mark)
	n.Detail, p.prog.Uses.Words = d, true
	return n
}

func (p *parser) exporting() *Node {
	pos := p.pos
	p.next()
	open := p.openParen()
	d := &Detail{File: p.string()}
	p.prog.Uses.SideGoals = true
	if p.trees {
		p.prog.Warn(p.b, pos, TreeExport)
	}
	p.expect(tComma, `","`)
	n := p.node(Export, Bool, pos, p.formula(user{`"export"`, pos}))
	p.close(open)
	n.Detail = d
	return n
}

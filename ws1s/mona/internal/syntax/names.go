package syntax

import (
	"slices"
	"strings"
)

// smallText is the bytes of a source that is not worth letting go after it is read.
const smallText = 4 << 10

// newName reads a name that is being declared.
func (p *parser) newName(sort Sort) *Symbol {
	if p.tok != tName {
		if p.tok != tEnd && IsKeyword(p.text) {
			p.failSyntax(p.pos, "%s is a keyword, and cannot be a name", Quote(p.text))
		}
		p.unexpected("a name")
	}
	sym := &p.symbols.take(p.b, 1)[0]
	sym.Name, sym.Pos, sym.Sort = p.text, p.pos, sort
	if len(p.src.text) > smallText {
		sym.Name = strings.Clone(sym.Name) // or it would keep the whole text alive
	}
	sym.Serial = p.symbolCount
	p.symbolCount++
	sym.use = Node{Op: Var, Sort: sort, Pos: p.pos, Symbol: sym}
	p.next()
	if p.tok == tMinus && p.pos == p.prevEnd {
		p.failSyntax(p.pos, `a name cannot hold "-": write "_" in its place`)
	}
	return sym
}

// local reads the name of a bound variable or a parameter.
func (p *parser) local(sort Sort) *Symbol {
	v := p.newName(sort)
	v.Slot = *p.slots
	*p.slots++
	return v
}

// declare brings sym into scope. It may hide a name from before the list that
// it is in, which starts at listStart. That is 0 at the top level.
func (p *parser) declare(sym *Symbol, listStart Pos) {
	old := p.names[sym.Name]
	if old != nil && (listStart == 0 || listStart <= old.Pos && old.Pos < sym.Pos) {
		p.fail(sym.Pos, "%s is already declared %s", Quote(sym.Name), p.sources.place(p.b, old.Pos))
	}
	sym.shadowed, p.names[sym.Name] = old, sym
}

// forget ends the scope of a list of names.
func (p *parser) forget(list []*Symbol) {
	for _, sym := range slices.Backward(list) {
		p.b.Step(1)
		if sym.shadowed != nil {
			p.names[sym.Name] = sym.shadowed
		} else {
			delete(p.names, sym.Name)
		}
	}
}

// lookup reads a name that is in scope.
func (p *parser) lookup() *Symbol {
	if p.tok != tName {
		p.unexpected("a name")
	}
	sym := p.names[p.text]
	if sym == nil {
		p.undeclared()
	}
	p.next()
	sym.Counts = sym.Counts || p.dropping == 0
	return sym
}

// variable reads the name of a variable.
func (p *parser) variable() *Node {
	pos := p.pos
	sym := p.lookup()
	if sym.Routine != nil || sym.use.Op != Var || sym.isRegion() {
		p.fail(pos, "%s is not a variable", Quote(sym.Name))
	}
	return &sym.use
}

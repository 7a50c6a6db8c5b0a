package syntax

// This file has the terms and the atoms of the tree logics.

import (
	"strings"

	"github.com/selkie-solver/selkie/internal/budget"
)

// needWords refuses the current token in a program about trees.
func (p *parser) needWords() {
	if p.trees {
		p.fail(p.pos, "%s belongs to the logics of words, and this program is about trees", Quote(p.text))
	}
}

// needElement refuses the empty set as a term in a program about trees, as MONA does.
func (p *parser) needElement(pos Pos) {
	if p.trees {
		p.fail(pos, `the tree logics have no term for the empty set: write the formula "empty(S)"`)
	}
}

// postfix reads the rest of t.w or t^.
func (p *parser) postfix(left operand) *Node {
	pos, tok := p.pos, p.tok
	if left.Sort == Bool {
		p.mismatch(user{pos: pos}, left.start, "%s needs a node or a set, but %s", Quote(p.text), p.describe(left.Node))
	}
	p.next()
	if tok == tUp {
		if left.Sort == Set {
			p.prog.Warn(p.b, pos, SetParents)
		}
		return p.node(Parent, left.Sort, pos, left.Node)
	}
	if p.tok != tNumber || strings.Trim(p.text, "01") != "" {
		p.unexpected(`the digits 0 and 1 after "."`)
	}
	n := p.detailed(Follow, left.Sort, pos, left.Node)
	n.Paths = []string{strings.Clone(p.text)}
	p.next()
	return n
}

func (p *parser) detailed(op Op, sort Sort, pos Pos, args ...*Node) *Node {
	const detailBytes = 192
	p.b.Alloc(detailBytes)
	n := p.node(op, sort, pos, args...)
	n.Detail = new(Detail)
	return n
}

// confinement reads the list that variables of a sort are declared with, if one comes next.
func (p *parser) confinement(sort Sort) *Place {
	if sort == Bool || p.tok != tOpenBracket {
		return nil
	}
	return &Place{Regions: p.regions()}
}

func (p *parser) regions() (regions []*Symbol) {
	p.expect(tOpenBracket, `"["`)
	for more := true; more; more = p.accept(tComma) {
		regions = budget.Append(p.b, regions, p.region())
	}
	p.expect(tCloseBracket, `"," or "]"`)
	return regions
}

// region reads the name of a universe, of a label, or of a variable that stands for its list.
func (p *parser) region() *Symbol {
	if label := p.forest.labels[p.text]; label != nil && p.names[p.text] == nil {
		p.next()
		return label
	}
	pos := p.pos
	sym := p.lookup()
	if !sym.isRegion() && (sym.use.Op != Var || sym.Sort == Bool) {
		p.fail(pos, "%s is neither a universe nor a variable that lies in one", Quote(sym.Name))
	}
	return sym
}

func (p *parser) universe() *Symbol {
	pos := p.pos
	sym := p.lookup()
	if !sym.isRegion() {
		p.fail(pos, "a universe is needed here, and %s is not one", Quote(sym.Name))
	}
	return sym
}

// treePrimary reads what primary does, if it is special in a program about trees.
func (p *parser) treePrimary() *Node {
	switch p.tok {
	case tMin, tMax, tPconst, tPrefix:
		p.needWords()
	case tImport:
		p.fail(p.pos, `importing automata for trees is not supported`)
	}
	if p.tok != tTree || p.text == "guide" {
		return nil
	}
	u := user{Quote(p.text), p.pos}
	keyword := p.text
	if keyword != "root" && keyword != "in_state_space" {
		p.needTypes()
	}
	p.next()
	if keyword == "root" && p.tok != tOpen {
		return p.detailed(Root, Nat, u.pos)
	}
	open := p.openParen()
	n := p.treeOperands(keyword, u)
	p.close(open)
	return n
}

// treeOperands reads what stands in the parentheses after a keyword.
func (p *parser) treeOperands(keyword string, u user) *Node {
	switch keyword {
	case "root":
		return p.rootOperands(u)
	case "tree":
		return p.node(IsTree, Bool, u.pos, p.sorted(precIff, Set, u))
	case "tree_root":
		p.prog.Uses.Choices = true
		return p.node(TreeRoot, Nat, u.pos, p.sorted(precIff, Set, u))
	case "in_state_space":
		n := p.detailed(Labelled, Bool, u.pos, p.nodeOrSet(u))
		for more := true; more; more = p.tok == tComma {
			name := p.furtherName()
			p.later(func() { n.Labels = append(n.Labels, p.labelNamed(name)) })
		}
		return n
	case "sometype":
		n := p.detailed(Labelled, Bool, u.pos, p.nodeOrSet(u))
		p.later(func() {
			n.Labels = budget.Make[int32](p.b, len(p.forest.typeList))
			for i, t := range p.forest.typeList {
				n.Labels[i] = t.label
			}
		})
		return n
	}
	return p.typedOperands(keyword, u)
}

// typedOperands is treeOperands for the keywords that take a node and a type.
func (p *parser) typedOperands(keyword string, u user) *Node {
	n := p.detailed(Labelled, Bool, u.pos, p.sorted(precIff, Nat, u))
	if keyword == "variant" {
		p.expect(tComma, `","`)
		n.Args = append(n.Args, p.sorted(precIff, Set, u))
	}
	typeName := p.furtherName()
	paths := func(*recursiveType) []string { return nil }
	switch keyword {
	case "variant":
		n.Op = Variant
		name := p.furtherName()
		paths = func(t *recursiveType) []string {
			_, path := p.variantNamed(t, name)
			return []string{path}
		}
	case "succ":
		n.Op, n.Sort = Follow, Nat
		variantName, name := p.furtherName(), p.furtherName()
		paths = func(t *recursiveType) []string {
			v, path := p.variantNamed(t, variantName)
			i := p.componentIndex(v, name)
			if i < 0 {
				p.fail(name.Pos, "the variant %s has no component %s", Quote(v.name.Name), Quote(name.Name))
			}
			return []string{path + v.pathTo(i)}
		}
	case "const_tree":
		n.Op, n.Sort, p.prog.Uses.Choices = ConstTree, Set, true
		p.expect(tColon, `":" and a value of the type`)
		value := p.constantTree()
		paths = func(t *recursiveType) []string { return p.variantPaths(t, value) }
	}
	p.later(func() {
		t := p.typeNamed(typeName)
		n.Labels, n.Paths = []int32{t.label}, paths(t)
	})
	return n
}

// rootOperands reads those of the term root(U) or root(x), or of the formula root(t, [U, V]).
func (p *parser) rootOperands(u user) *Node {
	ahead := p.scanner
	ahead.next()
	if p.tok == tName && ahead.tok == tClose {
		n := p.detailed(Root, Nat, u.pos)
		n.Regions = []*Symbol{p.region()}
		return n
	}
	n := p.detailed(IsRoot, Bool, u.pos, p.sorted(precIff, Nat, u))
	p.expect(tComma, `"," and a list of universes`)
	n.Regions = p.regions()
	return n
}

func (p *parser) nodeOrSet(u user) *Node {
	e := p.expr(precIff)
	if e.Sort == Bool {
		p.mismatch(u, e.start, "%s needs a node or a set, but %s", u.name, p.describe(e.Node))
	}
	return e.Node
}

// furtherName reads a comma, and a name that is looked up later.
func (p *parser) furtherName() *Symbol {
	p.expect(tComma, `","`)
	return p.newName(Set)
}

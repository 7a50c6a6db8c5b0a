package syntax

import (
	"slices"

	"github.com/selkie-solver/selkie/internal/budget"
)

type recursiveType struct {
	name     *Symbol
	variants []variant
	label    int32
}

type variant struct {
	name       *Symbol
	components []component
}

type component struct{ name, typeName *Symbol }

func (p *parser) recursiveType() {
	f := p.forest
	p.next()
	t := &recursiveType{name: p.newName(Set)}
	if old := f.types[t.name.Name]; old != nil {
		p.fail(t.name.Pos, "%s is already declared %s", Quote(t.name.Name), p.sources.place(p.b, old.name.Pos))
	}
	f.types[t.name.Name], f.typeList, f.Typed = t, budget.Append(p.b, f.typeList, t), true
	p.expect(tEq, `"="`)
	for more := true; more; more = p.accept(tComma) {
		v := variant{name: p.newName(Set)}
		if p.variantIndex(t, v.name) >= 0 {
			p.fail(v.name.Pos, "the type %s has two variants %s", Quote(t.name.Name), Quote(v.name.Name))
		}
		p.optionalList(func() {
			name := p.newName(Set)
			if p.componentIndex(v, name) >= 0 {
				p.fail(name.Pos, "the variant %s has two components %s", Quote(v.name.Name), Quote(name.Name))
			}
			p.expect(tColon, `":" and the type of the component`)
			v.components = budget.Append(p.b, v.components, component{name, p.newName(Set)})
		})
		t.variants = budget.Append(p.b, t.variants, v)
	}
}

// optionalList reads items in parentheses, if there are any.
func (p *parser) optionalList(item func()) {
	if open := p.pos; p.accept(tOpen) && !p.accept(tClose) {
		for more := true; more; more = p.accept(tComma) {
			item()
		}
		p.close(open)
	}
}

// needTypes refuses the current keyword in a program without types.
func (p *parser) needTypes() {
	pos, keyword := p.pos, p.text
	p.later(func() {
		if !p.forest.Typed {
			p.fail(pos, `%s needs recursive types, and the program declares none`, Quote(keyword))
		}
	})
}

func (p *parser) typeNamed(name *Symbol) *recursiveType {
	t := p.forest.types[name.Name]
	if t == nil {
		p.fail(name.Pos, "%s is not a type", Quote(name.Name))
	}
	return t
}

func (p *parser) variantIndex(t *recursiveType, name *Symbol) int {
	p.b.Scan(len(t.variants))
	return slices.IndexFunc(t.variants, func(v variant) bool { return v.name.Name == name.Name })
}

func (p *parser) componentIndex(v variant, name *Symbol) int {
	p.b.Scan(len(v.components))
	return slices.IndexFunc(v.components, func(c component) bool { return c.name.Name == name.Name })
}

// variantNamed returns a variant of t, and the path to it from a node of t.
func (p *parser) variantNamed(t *recursiveType, name *Symbol) (variant, string) {
	i := p.variantIndex(t, name)
	if i < 0 {
		p.fail(name.Pos, "the type %s has no variant %s", Quote(t.name.Name), Quote(name.Name))
	}
	return t.variants[i], halving(i, len(t.variants))
}

// pathTo returns the path from the node of v to component i. A sole one is on the left.
func (v variant) pathTo(i int) string { return halving(i, max(len(v.components), 2)) }

// layOutTypes makes the guide that the types stand for, and places the universes.
func (p *parser) layOutTypes() {
	f := p.forest
	if len(f.Universes) == 0 {
		p.fail(f.typeList[0].name.Pos, `a program with types needs a universe of one, as in "universe U:%s;"`, f.typeList[0].name.Name)
	}
	l := typeLayout{p}
	l.add(Label{})
	for _, t := range f.typeList {
		t.label = l.add(Label{})
	}
	for _, t := range f.typeList {
		label := l.variants(t.variants)
		label.IsType = true
		f.Guide[t.label] = label
	}
	for i, position := range f.positions {
		if position.Place != nil {
			p.fail(position.Pos, `with types, a universe needs one, as in "universe %s:%s"`, position.Name, f.typeList[0].name.Name)
		}
		f.Universes[i].Root, f.Universes[i].Label = halving(i, len(f.Universes)), p.typeNamed(position).label
	}
	f.Top = l.above(f.Universes)

	reached := budget.Make[bool](p.b, len(f.Guide))
	f.reach(p.b, f.Top, func(label int32) (isNew bool) {
		isNew, reached[label] = !reached[label], true
		return isNew
	})
	for _, t := range f.typeList {
		if !reached[t.label] {
			p.fail(t.name.Pos, "the type %s cannot be reached from any universe", Quote(t.name.Name))
		}
	}
}

// A typeLayout makes labels. Label 0 is for the nodes below the leaves of values, so a
// child has that unless it is given another.
type typeLayout struct{ *parser }

func (l typeLayout) add(label Label) int32 {
	l.forest.Guide = budget.Append(l.b, l.forest.Guide, label)
	return int32(len(l.forest.Guide) - 1)
}

// halves splits a list as halving does.
func halves[T any](list []T) [2][]T { return [2][]T{list[:(len(list)+1)/2], list[(len(list)+1)/2:]} }

// variants returns the label of a node from which some variants are reached.
func (l typeLayout) variants(variants []variant) Label {
	if len(variants) == 1 {
		label := l.components(variants[0].components)
		label.Variant = variants[0].name.Name
		return label
	}
	label := Label{Needs: OneChild}
	for side, half := range halves(variants) {
		label.Children[side] = l.add(l.variants(half))
	}
	return label
}

// components returns the label of a node from which some components are reached.
func (l typeLayout) components(components []component) Label {
	label := Label{Needs: [...]Need{NoChild, LeftChild, BothChildren}[min(len(components), 2)]}
	for side, half := range halves(components) {
		switch {
		case len(half) == 1:
			label.Children[side], label.Components[side] = l.typeNamed(half[0].typeName).label, half[0].name.Name
		case len(half) > 1:
			label.Children[side] = l.add(l.components(half))
		}
	}
	return label
}

// above returns the label of the node from which some universes are reached.
func (l typeLayout) above(universes []Universe) int32 {
	if len(universes) == 1 {
		return universes[0].Label
	}
	sides := halves(universes)
	return l.add(Label{Children: [2]int32{l.above(sides[0]), l.above(sides[1])}})
}

// A constant is a value of a recursive type, as const_tree has it.
type constant struct {
	variant    *Symbol
	components []constant
}

func (p *parser) constantTree() constant {
	if !p.nest() {
		return budget.OnNewStack(p.b, p.constantTree)
	}
	c := constant{variant: p.newName(Set)}
	p.optionalList(func() { c.components = budget.Append(p.b, c.components, p.constantTree()) })
	p.unnest()
	return c
}

// variantPaths returns the paths to the variants of a constant of the type t.
func (p *parser) variantPaths(t *recursiveType, c constant) (paths []string) {
	type part struct {
		constant
		of   *recursiveType
		path string
	}
	for stack := []part{{c, t, ""}}; len(stack) > 0; {
		top := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		v, path := p.variantNamed(top.of, top.variant)
		if len(top.components) != len(v.components) {
			p.fail(top.variant.Pos, "the variant %s has %s, but is given %d", Quote(v.name.Name), count(len(v.components), "component"), len(top.components))
		}
		path = top.path + path
		p.b.Alloc(2 * int64(len(path)))
		paths = budget.Append(p.b, paths, path)
		for i, inner := range top.components {
			stack = append(stack, part{inner, p.typeNamed(v.components[i].typeName), path + v.pathTo(i)})
		}
	}
	return paths
}

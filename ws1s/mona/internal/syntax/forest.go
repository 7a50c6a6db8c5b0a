package syntax

// A program about trees may have several, its universes. They are laid out here as disjoint
// subtrees of one. A guide labels the nodes of that tree from the top, and recursive types are
// shorthand for a guide. With
//
//	type L = nil, cons(head: E, tail: L);
//
// a node of the type L has the variant nil on its left and cons on its right, and that has a
// node of the type E on its left and one of the type L on its right.

import (
	"slices"
	"strings"

	"github.com/selkie-solver/selkie/internal/budget"
)

// A Forest is the layout of a program about trees.
type Forest struct {
	// Universes are those that are declared. If none is, the whole tree is the only one.
	Universes []Universe
	// Guide has the labels. It is nil without a guide or types.
	Guide []Label
	Top   int32 // the label of the root
	Typed bool
}

// A Universe is a subtree.
type Universe struct {
	Name  string
	Root  string // its path
	Label int32  // of its root, if there is a guide
}

// A Label is a state space of the guide.
type Label struct {
	Children [2]int32
	Universe int32 // that it serves, in a declared guide; negative above the universes
	// These say what a node is in a program with types.
	IsType     bool
	Needs      Need
	Variant    string    // the name of the variant that it is, or ""
	Components [2]string // by side: the name of the component that the child is, or ""
}

// A Need says which children of a node a value must hold, if it holds the node.
type Need uint8

// The needs.
const (
	NotInValue Need = iota // no value holds the node
	NoChild
	LeftChild
	OneChild
	BothChildren
)

// A Place ties a symbol to a part of the forest.
type Place struct {
	Kind    PlaceKind
	Index   int32     // of a universe or a label
	Regions []*Symbol // of a variable: the list that it was declared with
}

// A PlaceKind says what kind of symbol has a Place.
type PlaceKind uint8

// The kinds.
const (
	ConfinedVariable PlaceKind = iota
	UniverseName
	UniverseParam
	LabelName
)

func (s *Symbol) isRegion() bool { return s.Place != nil && s.Kind != ConfinedVariable }

// A forester holds the declarations that make the forest. They count for the whole program,
// so what depends on them waits until it has been read.
type forester struct {
	*Forest
	labels    map[string]*Symbol
	guidePos  Pos
	types     map[string]*recursiveType
	typeList  []*recursiveType
	positions []*Symbol // by universe: what follows its name, or else the name again
	waiting   []func()
}

func (p *parser) startForest() {
	p.prog.Trees, p.trees = new(Forest), true
	p.forest = &forester{Forest: p.prog.Trees, labels: map[string]*Symbol{}, types: map[string]*recursiveType{}}
}

// later has f called once the forest is laid out.
func (p *parser) later(f func()) {
	const closureBytes = 64
	p.b.Alloc(closureBytes)
	p.forest.waiting = budget.Append(p.b, p.forest.waiting, f)
}

// treeDeclaration reads a declaration that only the tree logics have, if one comes next.
func (p *parser) treeDeclaration() bool {
	if p.tok != tTree || !p.trees {
		return false
	}
	ahead := p.scanner
	ahead.next()
	switch {
	case p.text == "guide":
		p.guide()
	case p.text == "type" && ahead.tok != tOpen:
		p.recursiveType()
	case p.text == "tree" && ahead.tok != tOpen:
		p.needTypes()
		for _, v := range p.globals(Set) {
			isTree := p.node(IsTree, Bool, v.Pos, &v.use)
			if v.restricted {
				isTree = p.node(And, Bool, v.Pos, isTree, v.Where)
			}
			v.Where, v.restricted, v.IsValue = isTree, true, true
		}
	default:
		return false
	}
	return true
}

func (p *parser) universes() {
	if !p.trees {
		p.prog.Warn(p.b, p.pos, WordUniverse)
	}
	for more := true; more; more = p.tok == tComma {
		p.next()
		u := p.newName(Set)
		position := u
		if p.accept(tColon) {
			position = &Symbol{Name: strings.Clone(p.text), Pos: p.pos}
			if !p.accept(tNumber) {
				p.expect(tName, "a path or the name of a type")
			}
		}
		if f := p.forest; f != nil {
			u.Place = &Place{Kind: UniverseName, Index: int32(len(f.Universes))}
			p.declare(u, 0)
			f.Universes = budget.Append(p.b, f.Universes, Universe{Name: u.Name})
			f.positions = budget.Append(p.b, f.positions, position)
		}
	}
}

func (p *parser) guide() {
	f := p.forest
	if f.Guide != nil {
		p.fail(p.pos, "a program can have only one guide")
	}
	f.guidePos = p.pos
	var children []*Symbol
	for more := true; more; more = p.tok == tComma {
		p.next()
		label := p.newName(Set)
		if old := f.labels[label.Name]; old != nil {
			p.fail(label.Pos, "%s is already declared %s", Quote(label.Name), p.sources.place(p.b, old.Pos))
		}
		label.Place = &Place{Kind: LabelName, Index: int32(len(f.labels))}
		f.labels[label.Name] = label
		p.expect(tArrow, `"->"`)
		open := p.openParen()
		children = budget.Append(p.b, children, p.newName(Set))
		p.expect(tComma, `","`)
		children = budget.Append(p.b, children, p.newName(Set))
		p.close(open)
	}
	f.Guide = budget.Make[Label](p.b, len(f.labels))
	for i, child := range children {
		f.Guide[i/2].Children[i%2] = p.labelNamed(child)
	}
}

func (p *parser) labelNamed(name *Symbol) int32 {
	label := p.forest.labels[name.Name]
	if label == nil {
		p.fail(name.Pos, "%s is not a state space of the guide", Quote(name.Name))
	}
	return label.Index
}

func (p *parser) finishForest() {
	f := p.forest
	switch {
	case f.Typed && f.Guide != nil:
		p.fail(f.guidePos, "a program with types cannot have a guide")
	case f.Typed:
		p.layOutTypes()
	case f.Guide != nil:
		p.checkGuide()
	default:
		for i, position := range f.positions {
			if position.Place == nil {
				p.fail(position.Pos, "a universe has a position only with a guide, and a type only if types are declared")
			}
			f.Universes[i].Root = halving(i, len(f.Universes))
		}
	}
	for _, resolve := range f.waiting {
		p.b.Step(1)
		resolve()
	}
}

// halving returns the path to item i of n, where the first half, rounded up, lies on the left.
func halving(i, n int) (path string) {
	for n > 1 {
		if half := (n + 1) / 2; i < half {
			path, n = path+"0", half
		} else {
			path, i, n = path+"1", i-half, n-half
		}
	}
	return path
}

// checkGuide places the universes, and checks that they share out the tree and the labels.
func (p *parser) checkGuide() {
	f := p.forest
	for i, position := range f.positions {
		if position.Place != nil || strings.Trim(position.Name, "01") != "" {
			p.fail(position.Pos, `with a guide, a universe needs a position of the digits 0 and 1, as in "universe %s:01"`, f.Universes[i].Name)
		}
		f.Universes[i].Root = position.Name
	}
	order := budget.Make[int](p.b, len(f.Universes))
	for i := range order {
		order[i] = i
	}
	budget.SortStable(p.b, order, func(i, j int) int { return strings.Compare(f.Universes[i].Root, f.Universes[j].Root) })

	// From left to right, each universe must start where the one before has ended.
	const above = -1
	owners := budget.Make[int32](p.b, len(f.Guide)) // by label: 1 + its universe, or above
	claim := func(label int32, owner int32) (isNew bool) {
		if owners[label] != 0 && owners[label] != owner {
			p.fail(f.guidePos, "a state space serves two universes, or one and the nodes above it")
		}
		isNew, owners[label] = owners[label] == 0, owner
		f.Guide[label].Universe = owner - 1
		return isNew
	}
	next, complete := "", false
	for _, i := range order {
		u := &f.Universes[i]
		if rest, ok := strings.CutPrefix(u.Root, next); complete || !ok || strings.Contains(rest, "1") {
			p.fail(f.positions[i].Pos, "the universes must not overlap, and every infinite path must enter one")
		}
		p.b.Scan(len(u.Root))
		for _, digit := range []byte(u.Root) {
			claim(u.Label, above)
			u.Label = f.Guide[u.Label].Children[digit-'0']
		}
		f.reach(p.b, u.Label, func(label int32) bool { return claim(label, 1+int32(i)) })
		next, complete = strings.CutSuffix(strings.TrimRight(u.Root, "1"), "0")
		next, complete = next+"1", !complete
	}
	switch {
	case !complete:
		p.fail(f.guidePos, "every infinite path of the guide must enter a universe")
	case slices.Contains(owners, 0):
		p.fail(f.guidePos, "every state space of the guide must be reachable")
	}
}

// reach calls visit for a label and, if that returns true, for those of its children.
func (f *Forest) reach(b *budget.Budget, label int32, visit func(label int32) bool) {
	for stack := []int32{label}; len(stack) > 0; {
		b.Step(1)
		top := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		if visit(top) {
			stack = append(stack, f.Guide[top].Children[:]...)
		}
	}
}

package mona

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/selkie-solver/selkie/ws1s"
	"github.com/selkie-solver/selkie/ws1s/mona/internal/syntax"
	"github.com/selkie-solver/selkie/ws2s"
)

// Analysis returns the text that "mona -q" prints for the program of t, given the report of
// [Program.Decide]. The examples are those of the report, which need not be MONA's own.
func (t *Tree) Analysis(r Report) string {
	if t == nil {
		t = new(Tree)
	}
	w := treeWriter{Tree: t}
	var names []string
	for _, v := range t.Vars {
		if v != nil && v != ws2s.Var(t.positions) {
			w.shown, names = append(w.shown, v), append(names, v.Name())
		}
	}
	var parts []string
	if r.Verdict == ws1s.Valid || r.Verdict == ws1s.Unsatisfiable {
		parts = append(parts, "Formula is "+r.Verdict.String()+"\n")
	}
	var examples []string
	if r.TreeCounterexample != nil {
		examples = append(examples, "A counter-example is:\n"+w.example(r.TreeCounterexample))
	}
	if r.TreeExample != nil {
		examples = append(examples, "A satisfying example is:\n"+w.example(r.TreeExample))
	}
	switch {
	case t.forest.Typed || examples == nil:
		return strings.Join(parts, "") + strings.Join(examples, "\n")
	default:
		parts = append(parts, "Free variables are: "+strings.Join(names, ", ")+"\n")
		return strings.Join(append(parts, examples...), "\n")
	}
}

type treeWriter struct {
	*Tree
	shown ws2s.Vars
}

func (w treeWriter) example(m *ws2s.Model) string {
	if w.forest.Typed {
		return w.typedExample(m)
	}
	booleans, blank := make([]byte, len(w.shown)), make([]byte, len(w.shown))
	for i, v := range w.shown {
		booleans[i], blank[i] = 'X', '0'
		if v, ok := v.(*ws2s.BoolVar); ok {
			booleans[i], blank[i] = '0', 'X'
			if m.Bool(v) {
				booleans[i] = '1'
			}
		}
	}
	tops := map[string]*vertex{}
	mark := func(node ws2s.Path) *vertex {
		universe, path := w.Locate(node)
		if tops[universe] == nil {
			tops[universe] = new(vertex)
		}
		return tops[universe].at(path)
	}
	for _, node := range m.Set(w.positions) {
		mark(node)
	}
	for i, v := range w.shown {
		for _, node := range nodesOf(m, v) {
			at := mark(node)
			at.ones = append(at.ones, i)
		}
	}
	var text strings.Builder
	text.WriteString("Booleans:\n" + string(booleans) + "\n")
	universes := w.forest.Universes
	if len(universes) == 0 {
		universes = []syntax.Universe{{}}
	}
	for _, u := range universes {
		text.WriteString("Universe " + cmp.Or(u.Name, "<univ>") + ":\n")
		tops[u.Name].write(&text, blank)
		text.WriteString("\n")
	}
	if len(universes) == 1 {
		text.WriteString("Universe <dummy>:\n()\n")
	}
	return text.String()
}

// nodesOf returns the nodes that v holds.
func nodesOf(m *ws2s.Model, v ws2s.Var) []ws2s.Path {
	switch v := v.(type) {
	case *ws2s.NodeVar:
		return []ws2s.Path{m.Node(v)}
	case *ws2s.SetVar:
		return m.Set(v)
	}
	return nil
}

// A vertex is a node of a finite tree that is to be written.
type vertex struct {
	children [2]*vertex
	ones     []int // the variables that hold it
}

// at returns the vertex that a path leads to, and makes those that are missing.
func (v *vertex) at(path ws2s.Path) *vertex {
	for _, digit := range []byte(path) {
		child := &v.children[digit&1]
		if *child == nil {
			*child = new(vertex)
		}
		v = *child
	}
	return v
}

// A piece is some text that is still to be written, followed by a subtree if it has one.
type piece struct {
	text      string
	isSubtree bool
	*vertex
	label int32
}

// unfold writes pieces, with those that expand gives in place of each subtree. It does not
// recur, since a tree may be deep.
func unfold(text *strings.Builder, first piece, expand func(piece) []piece) {
	for stack := []piece{first}; len(stack) > 0; {
		top := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		text.WriteString(top.text)
		if top.isSubtree {
			pieces := expand(top)
			slices.Reverse(pieces)
			stack = append(stack, pieces...)
		}
	}
}

// write writes the tree of v as "(letter,left,right)", or as "()" if v is nil.
func (v *vertex) write(text *strings.Builder, blank []byte) {
	unfold(text, piece{isSubtree: true, vertex: v}, func(p piece) []piece {
		if p.vertex == nil {
			return []piece{{text: "()"}}
		}
		letter := slices.Clone(blank)
		for _, i := range p.ones {
			letter[i] = '1'
		}
		return []piece{
			{text: "(" + string(letter) + ",", isSubtree: true, vertex: p.children[0]},
			{text: ",", isSubtree: true, vertex: p.children[1]},
			{text: ")"},
		}
	})
}

// typedExample writes a line for each variable, in terms of variants and components.
func (w treeWriter) typedExample(m *ws2s.Model) string {
	var text strings.Builder
	for _, v := range w.shown {
		text.WriteString(" " + v.Name() + " = ")
		nodes := nodesOf(m, v)
		switch v := v.(type) {
		case *ws2s.BoolVar:
			text.WriteString(strconv.FormatBool(m.Bool(v)))
		case *ws2s.NodeVar:
			text.WriteString(w.typedNode(nodes[0]))
		default:
			if w.values[v] && len(nodes) > 0 {
				w.writeValue(&text, nodes)
				break
			}
			elements := make([]string, len(nodes))
			for i, node := range nodes {
				elements[i] = w.typedNode(node)
			}
			text.WriteString("{" + strings.Join(elements, ",") + "}")
		}
		text.WriteString("\n")
	}
	return text.String()
}

// typedNode returns a node as in "U:cons.tail". Past the last node of a type, it has digits.
func (w treeWriter) typedNode(node ws2s.Path) string {
	universe, path := w.Locate(node)
	start := len(node) - len(path)
	var steps []string
	label, variant, named := w.forest.Top, "", start
	for i, digit := range []byte(node) {
		l := w.forest.Guide[label]
		variant, label = cmp.Or(l.Variant, variant), l.Children[digit&1]
		if component := l.Components[digit&1]; component != "" {
			steps, named = append(steps, variant, component), i+1
		}
	}
	if named < len(node) {
		steps = append(steps, string(node[named:]))
	}
	return universe + ":" + strings.Join(steps, ".")
}

// writeValue writes a set that is one value, as in "U:cons(a,nil)", after the way to its start.
func (w treeWriter) writeValue(text *strings.Builder, nodes []ws2s.Path) {
	start, top, label := nodes[0], new(vertex), w.forest.Top
	for _, node := range nodes {
		top.at(node[min(len(start), len(node)):])
	}
	for _, digit := range []byte(start) {
		label = w.forest.Guide[label].Children[digit&1]
	}
	way := w.typedNode(start)
	if !strings.HasSuffix(way, ":") {
		way += "."
	}
	unfold(text, piece{way, true, top, label}, func(p piece) (pieces []piece) {
		l := w.forest.Guide[p.label]
		for side, child := range p.children {
			if child != nil {
				pieces = append(pieces, piece{strings.Repeat(",", len(pieces)), true, child, l.Children[side]})
			}
		}
		switch {
		case l.Variant == "":
			return pieces
		case pieces == nil:
			return []piece{{text: l.Variant}}
		}
		pieces[0].text = l.Variant + "("
		return append(pieces, piece{text: ")"})
	})
}

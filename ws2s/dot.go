package ws2s

import (
	"context"
	"io"
	"strings"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/dot"
	"github.com/selkie-solver/selkie/internal/treeexpr"
)

// WriteDOT draws m in Graphviz's language, as the least tree that has all its nodes. Each
// node lists the variables that hold it, and the true Booleans are the caption.
func (m *Model) WriteDOT(ctx context.Context, w io.Writer) error {
	return dot.Draw(ctx, "WriteDOT", w, nil, func(b *budget.Budget, d *dot.Drawing) {
		type vertex struct {
			children [2]int // 0 for none
			holders  []string
		}
		var names treeexpr.Names
		var caption []string
		vertices := make([]vertex, 1)
		m := m.Clone()
		for _, x := range m.order {
			for _, path := range m.checked(x) {
				b.Scan(len(path))
				at := 0
				for _, digit := range []byte(path) {
					if vertices[at].children[digit-'0'] == 0 {
						vertices[at].children[digit-'0'] = len(vertices)
						vertices = budget.Append(b, vertices, vertex{})
					}
					at = vertices[at].children[digit-'0']
				}
				list := &vertices[at].holders
				if x.Sort == treeexpr.Bool {
					list = &caption
				}
				*list = budget.Append(b, *list, names.Of(x))
			}
		}
		d.Printf("\tgraph [ordering=out, label=%s]", dot.Label(strings.Join(caption, ", ")))
		for at, v := range vertices {
			d.Printf("\t%d [label=%s]", at, dot.Label(strings.Join(v.holders, ", ")))
			for side, child := range v.children {
				if child != 0 {
					d.Edge(at, child, []byte{'0' + byte(side)})
				}
			}
		}
	})
}

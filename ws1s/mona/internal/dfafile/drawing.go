package dfafile

import (
	"bytes"
	"cmp"
	"io"

	"github.com/selkie-solver/selkie/internal/budget"
)

const drawingHeader = `digraph MONA_DFA {
 rankdir = LR;
 center = true;
 size = "7.5,10.5";
 edge [fontname = Courier];
 node [height = .5, width = .5];
`

// A path is a transition of the state that is being drawn.
type path struct {
	to    int32
	guard int32 // where its cells start
}

// WriteDrawing writes a in Graphviz's language, as MONA draws it.
func (a *Automaton) WriteDrawing(b *budget.Budget, w io.Writer) {
	out := output{b: b, w: w}
	out.print(drawingHeader)
	states := func(shape string, status Status) {
		out.print(" node [shape = " + shape + "];")
		for q, s := range a.status {
			if s == status {
				out.field("", q)
				out.print(";")
			}
		}
		out.print("\n")
	}
	states("doublecircle", Accept)
	states("circle", Reject)
	states("box", DontCare)
	out.print(" init [shape = plaintext, label = \"\"];\n init -> 0;\n")

	var paths []path
	var cells []byte
	guard := bytes.Repeat([]byte{'X'}, len(a.Vars))
	for q, root := range a.roots {
		paths, cells = paths[:0], cells[:0]
		a.paths(root, guard, func(to int32) {
			b.Step(1 + len(guard)/8)
			paths = budget.Append(b, paths, path{to, int32(len(cells))})
			cells = append(budget.Grow(b, cells, len(guard)), guard...)
		})
		budget.SortStable(b, paths, func(x, y path) int { return cmp.Compare(x.to, y.to) })
		for start, end := 0, 0; start < len(paths); start = end {
			for end < len(paths) && paths[end].to == paths[start].to {
				end++
			}
			a.drawEdge(&out, q, paths[start:end], cells)
		}
	}
	out.print("}\n")
	out.flush()
}

// drawEdge writes the paths from q to one state, with a row for each variable and a
// column for each path.
func (a *Automaton) drawEdge(out *output, q int, paths []path, cells []byte) {
	out.field("", q)
	out.field(" ->", int(paths[0].to))
	out.print(` [label="`)
	for row := range a.Vars {
		if row > 0 {
			out.print(`\n`)
		}
		separator := " "
		if row == len(a.Vars)-1 {
			separator = ","
		}
		for column, p := range paths {
			if column > 0 {
				out.print(separator)
			}
			out.buffer = append(out.buffer, cells[int(p.guard)+row])
		}
	}
	out.print("\"];\n")
}

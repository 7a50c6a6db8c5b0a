package dfafile

import (
	"strconv"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/dd"
)

// Bytes returns the file of a. The names of its variables must differ, and have no spaces.
func (a *Automaton) Bytes(b *budget.Budget) []byte {
	w := writer{b: b}
	// The file has a leaf for each state, and then the nodes.
	index := func(r dd.Ref) int {
		if r.IsLeaf() {
			return int(r.Value())
		}
		return len(a.roots) + int(r)
	}
	w.write("MONA DFA\nnumber of variables:", len(a.Vars))
	w.write("\nvariables:")
	for _, v := range a.Vars {
		w.write(" " + v.Name)
	}
	w.write("\norders:")
	for _, v := range a.Vars {
		w.write("", v.Order)
	}
	w.write("\nstates:", len(a.roots))
	w.write("\ninitial:", 0)
	w.write("\nbdd nodes:", len(a.roots)+len(a.nodes))
	w.write("\nfinal:")
	for _, s := range a.status {
		w.write("", int(s))
	}
	w.write("\nbehaviour:")
	for _, root := range a.roots {
		w.write("", index(root))
	}
	w.write("\nbdd:")
	for q := range a.roots {
		w.write("\n", -1, q, 0)
	}
	for _, n := range a.nodes {
		w.write("\n", int(n.Level), index(n.Lo), index(n.Hi))
	}
	w.write("\nend\n")
	return w.text
}

type writer struct {
	b    *budget.Budget
	text []byte
}

// write appends text, and each number after a space.
func (w *writer) write(text string, numbers ...int) {
	w.b.Step(1 + len(numbers))
	w.text = append(budget.Grow(w.b, w.text, len(text)+12*len(numbers)), text...)
	for _, n := range numbers {
		w.text = strconv.AppendInt(append(w.text, ' '), int64(n), 10)
	}
}

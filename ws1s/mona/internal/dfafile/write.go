package dfafile

import (
	"io"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/dd"
)

// WriteFile writes the file of a. The names of its variables must differ, and have no spaces.
func (a *Automaton) WriteFile(b *budget.Budget, w io.Writer) {
	listed, number := a.numberNodes(b)
	out := output{b: b, w: w}
	out.field("MONA DFA\nnumber of variables:", len(a.Vars))
	out.print("\nvariables:")
	for _, v := range a.Vars {
		out.print(" " + v.Name)
	}
	out.print("\norders:")
	for _, v := range a.Vars {
		out.field("", v.Order)
	}
	out.field("\nstates:", len(a.roots))
	out.field("\ninitial:", 0)
	out.field("\nbdd nodes:", len(listed))
	out.print("\nfinal:")
	for _, s := range a.status {
		out.field("", int(s))
	}
	out.print("\nbehaviour:")
	for _, root := range a.roots {
		out.field("", number(root))
	}
	out.print("\nbdd:")
	for _, r := range listed {
		if r.IsLeaf() {
			out.field("\n", -1, int(r.Value()), 0)
		} else {
			n := a.nodes[r]
			out.field("\n", int(n.Level), number(n.Lo), number(n.Hi))
		}
	}
	out.print("\nend\n")
	out.flush()
}

// numberNodes lists the nodes and leaves in MONA's order: state by state, a node
// before its children, and the 1 branch first. number finds one in the list.
func (a *Automaton) numberNodes(b *budget.Budget) (listed []dd.Ref, number func(dd.Ref) int) {
	places := budget.Make[int32](b, len(a.roots)+len(a.nodes)) // 1 + the index in listed, or 0
	place := func(r dd.Ref) *int32 { return &places[int(r)+len(a.roots)] }
	listed = budget.Make[dd.Ref](b, len(places))[:0]
	var visit func(r dd.Ref)
	visit = func(r dd.Ref) {
		b.Step(1)
		if *place(r) != 0 {
			return
		}
		listed = append(listed, r)
		*place(r) = int32(len(listed))
		if !r.IsLeaf() {
			visit(a.nodes[r].Hi)
			visit(a.nodes[r].Lo)
		}
	}
	for _, root := range a.roots {
		visit(root)
	}
	return listed, func(r dd.Ref) int { return int(*place(r)) - 1 }
}

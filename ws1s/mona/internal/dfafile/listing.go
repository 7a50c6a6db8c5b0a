package dfafile

import (
	"bytes"
	"io"
	"slices"
	"strconv"

	"github.com/selkie-solver/selkie/internal/budget"
)

// Summary returns the line that gives the size of a, without its end.
func (a *Automaton) Summary() string {
	return "Automaton has " + count(a.States(), "state") + " and " + count(a.Nodes(), "BDD-node")
}

func count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return strconv.Itoa(n) + " " + noun
}

// WriteListing writes the states of a by status, and then a line for each path of
// each state's diagram.
func (a *Automaton) WriteListing(b *budget.Budget, w io.Writer) {
	out := output{b: b, w: w}
	out.print("DFA for formula with free variables: ")
	for _, v := range a.Vars {
		out.print(v.Name + " ")
	}
	out.print("\nInitial state: 0")
	states := func(heading string, status Status) {
		out.print(heading)
		for q, s := range a.status {
			if s == status {
				out.number(q)
				out.print(" ")
			}
		}
	}
	states("\nAccepting states: ", Accept)
	states("\nRejecting states: ", Reject)
	if slices.Contains(a.status, DontCare) {
		states("\nDon't-care states: ", DontCare)
	}
	out.print("\n\n" + a.Summary() + "\nTransitions:\n")

	// The lines of a state differ only in the guard, which is changed in place, and the target.
	var line []byte
	untested := bytes.Repeat([]byte{'X'}, len(a.Vars))
	for q, root := range a.roots {
		line = strconv.AppendInt(append(line[:0], "State "...), int64(q), 10)
		line = append(line, ": "...)
		guard := len(line)
		line = append(append(line, untested...), " -> state "...)
		a.paths(root, line[guard:], func(to int32) {
			out.buffer = append(out.buffer, line...)
			out.buffer = append(strconv.AppendInt(out.buffer, int64(to), 10), '\n')
			out.wrote()
		})
	}
	out.flush()
}

package dfafile

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/dd"
)

// MaxVars is the most variables that a file may have. It is MONA's limit too.
const MaxVars = 1<<16 - 1

// A damage is a fault in a file.
type damage struct {
	line  int
	cause string
}

func (d *damage) Error() string { return fmt.Sprintf("line %d: %s", d.line, d.cause) }

type reader struct {
	b    *budget.Budget
	rest string
	line int
}

// Read parses a file. The error is for damage; the budget may also stop it.
func Read(b *budget.Budget, text string) (a *Automaton, err error) {
	r := reader{b, strings.TrimPrefix(text, "\uFEFF"), 1}
	err = budget.Run(func() { a = r.automaton() })
	if _, damaged := err.(*damage); err != nil && !damaged {
		budget.Stop(err)
	}
	return a, err
}

func (r *reader) fail(format string, values ...any) {
	budget.Stop(&damage{r.line, fmt.Sprintf(format, values...)})
}

func (r *reader) automaton() *Automaton {
	r.expect("MONA DFA")
	r.expect("number of variables:")
	a := &Automaton{Vars: r.variables()}
	r.expect("states:")
	states := r.count("the number of states")
	r.expect("initial:")
	initial := r.number("the initial state", 0, states-1)
	r.expect("bdd nodes:")
	nodes := r.count("the number of nodes")

	// State q of the file is q+1 here, after a copy of the initial state.
	r.expect("final:")
	a.status = budget.Make[Status](r.b, states+1)
	for q := range states {
		a.status[q+1] = Status(r.number("the status of a state", -1, 1))
	}
	r.expect("behaviour:")
	a.roots = budget.Make[dd.Ref](r.b, states+1)
	for q := range states {
		a.roots[q+1] = dd.Ref(r.number("the node of a state", 0, nodes-1))
	}
	a.roots[0] = a.roots[initial+1]

	r.expect("bdd:")
	var refs []dd.Ref
	a.nodes, refs = r.diagrams(len(a.Vars), states, nodes)
	for q, root := range a.roots {
		r.b.Step(1)
		a.roots[q] = refs[root]
	}
	r.expect("end")
	return a
}

func (r *reader) variables() []Var {
	vars := budget.Make[Var](r.b, r.number("the number of variables", 0, MaxVars))
	r.expect("variables:")
	for i := range vars {
		name := strings.Clone(r.word())
		if name == "" || name == "orders:" {
			r.fail("there are %d names for %d variables", i, len(vars))
		}
		vars[i].Name = name
	}
	r.expect("orders:")
	for i := range vars {
		vars[i].Order = r.number("the order of a variable", OrderBool, OrderSet)
	}
	return vars
}

// diagrams reads the nodes, which come in any order. It returns them with the
// children first, and the diagram that each number of the file stands for.
func (r *reader) diagrams(vars, states, count int) ([]dd.Node, []dd.Ref) {
	listed, refs := budget.Make[dd.Node](r.b, count), budget.Make[dd.Ref](r.b, count)
	next, first := budget.Make[int32](r.b, count), budget.Make[int32](r.b, vars) // lists by level, of 1 + index
	line := r.line
	for i := range listed {
		n := &listed[i]
		n.Level = int32(r.number("the variable of a node", -1, vars-1))
		if n.Level < 0 {
			n.Level, refs[i] = dd.LeafLevel, dd.Leaf(int32(r.number("the state of a leaf", 0, states-1))+1)
			r.number("the end of a leaf", 0, count+states)
			continue
		}
		n.Lo, n.Hi = dd.Ref(r.number("a node", 0, count-1)), dd.Ref(r.number("a node", 0, count-1))
		next[i], first[n.Level] = first[n.Level], int32(i+1)
	}
	var table dd.Table
	for level := vars - 1; level >= 0; level-- {
		for i := first[level] - 1; i >= 0; i = next[i] - 1 {
			r.b.Step(1)
			n := listed[i]
			if min(listed[n.Lo].Level, listed[n.Hi].Level) <= n.Level {
				r.line = line + int(i) + 1
				r.fail("node %d leads to a node whose variable is not a later one", i)
			}
			refs[i] = table.Make(r.b, n.Level, refs[n.Lo], refs[n.Hi])
		}
	}
	return table.Nodes, refs
}

// word returns the next run of bytes without a space, which is empty at the end.
func (r *reader) word() string {
	for ; len(r.rest) > 0 && r.rest[0] <= ' '; r.rest = r.rest[1:] {
		r.b.Step(1)
		if r.rest[0] == '\n' || r.rest[0] == '\r' && !strings.HasPrefix(r.rest, "\r\n") {
			r.line++
		}
	}
	const longest = 1 << 16
	n := 0
	for ; n < len(r.rest) && r.rest[n] > ' '; n++ {
		if n == longest {
			r.fail("a word is longer than %d bytes", longest)
		}
	}
	r.b.Step(1 + n/8)
	word := r.rest[:n]
	r.rest = r.rest[n:]
	return word
}

func (r *reader) unexpected(want string, found string) {
	if len(found) == 0 {
		r.fail("expected %s, found the end of the file", want)
	}
	r.fail("expected %s, found %.40q", want, found)
}

func (r *reader) expect(words string) {
	for want := range strings.FieldsSeq(words) {
		found := r.word()
		if found != want {
			r.unexpected(strconv.Quote(words), found)
		}
	}
}

func (r *reader) number(what string, least, most int) int {
	word := r.word()
	n, err := strconv.Atoi(word)
	if err != nil || n < least || n > most {
		r.unexpected(fmt.Sprintf("%s, from %d to %d", what, least, most), word)
	}
	return n
}

// count reads how many of something follow. Each takes two bytes at least, so
// that a damaged count cannot make the reader allocate more than the file's size.
func (r *reader) count(what string) int {
	n := r.number(what, 1, math.MaxInt32)
	if n > len(r.rest)/2 {
		r.fail("the file ends too early: %s is %d", what, n)
	}
	return n
}

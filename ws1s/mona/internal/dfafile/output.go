package dfafile

import (
	"io"
	"strconv"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/dd"
)

// bufferSize is the bytes that are written at once: what a pipe holds on Linux.
const bufferSize = 1 << 16

// An output is a buffered writer whose errors stop the budget.
type output struct {
	b      *budget.Budget
	w      io.Writer
	buffer []byte
}

func (o *output) print(text string) {
	o.buffer = append(o.buffer, text...)
	o.wrote()
}

func (o *output) number(n int) {
	o.buffer = strconv.AppendInt(o.buffer, int64(n), 10)
	o.wrote()
}

// field prints text, and each number after a space.
func (o *output) field(text string, numbers ...int) {
	o.print(text)
	for _, n := range numbers {
		o.buffer = append(o.buffer, ' ')
		o.number(n)
	}
}

// wrote must follow each addition to the buffer.
func (o *output) wrote() {
	if len(o.buffer) >= bufferSize {
		o.flush()
	}
}

func (o *output) flush() {
	const bytesPerStep = 8
	o.b.Step(len(o.buffer) / bytesPerStep)
	if _, err := o.w.Write(o.buffer); err != nil {
		budget.Stop(err)
	}
	o.buffer = o.buffer[:0]
}

// paths calls visit for each path of the diagram r, 0 branch first, with the state
// that it leads to. Meanwhile guard holds '0' or '1' for each variable that the path
// tests. Its other cells must be 'X'.
func (a *Automaton) paths(r dd.Ref, guard []byte, visit func(to int32)) {
	if r.IsLeaf() {
		visit(r.Value())
		return
	}
	n := a.nodes[r]
	guard[n.Level] = '0'
	a.paths(n.Lo, guard, visit)
	guard[n.Level] = '1'
	a.paths(n.Hi, guard, visit)
	guard[n.Level] = 'X'
}

package ws1s

import (
	"bytes"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"io"

	"github.com/selkie-solver/selkie/automata"
	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/dd"
	"github.com/selkie-solver/selkie/internal/dfa"
)

// ErrFormat reports that what [Load] read is damaged, is of a later version, or
// is no automaton at all.
var ErrFormat = errors.New("invalid automaton file")

// Load reads r to its end, and returns the automaton that [Automaton.Save] wrote
// there. Its states have the numbers that they had. Its variables are new, and
// have the names and sorts that the old ones had.
//
// It trusts nothing in the file, and keeps to the limits of ctx and opts, except
// that it cannot interrupt a Read. Its error wraps [ErrFormat], that of a limit,
// or that of r.
func Load(ctx context.Context, r io.Reader, opts ...Option) (*Automaton, error) {
	var a *Automaton
	_, err := NewSolver(opts...).run(ctx, func(s *session) {
		if r == nil {
			budget.Stop(errors.New("the reader is nil"))
		}
		d := decoder{b: s.b, data: readFile(s.b, r)}
		d.checkEnvelope()
		vars := d.variables()
		k := d.automaton(len(vars))
		if d.at < len(d.data) {
			d.refuse("there are bytes after the last state")
		}
		a = &Automaton{DFA: (*automata.DFA)(k), Vars: vars}
	})
	if err != nil {
		return nil, fmt.Errorf("loading an automaton: %w", err)
	}
	return a, nil
}

// readSize bounds one Read, so that the budget is polled between them.
const readSize = 32 << 10

// readFile reads to the end, or until it sees that the file is of another kind.
func readFile(b *budget.Budget, r io.Reader) (data []byte) {
	for len(data) < len(fileMagic) || bytes.HasPrefix(data, []byte(fileMagic)) {
		data = budget.Grow(b, data, bytes.MinRead)
		room := data[len(data):cap(data)]
		n, err := r.Read(room[:min(len(room), readSize)])
		data = data[:len(data)+n]
		b.Step(1)
		b.Poll()
		if err == io.EOF {
			break
		}
		if err != nil {
			budget.Stop(err)
		}
	}
	return data
}

type decoder struct {
	b    *budget.Budget
	data []byte
	at   int
}

func (d *decoder) refuse(format string, values ...any) {
	budget.Stop(fmt.Errorf("%w: at byte %d: %s", ErrFormat, d.at, fmt.Sprintf(format, values...)))
}

// checkEnvelope reads the magic bytes and the version, and cuts off the checksum.
func (d *decoder) checkEnvelope() {
	if !bytes.HasPrefix(d.data, []byte(fileMagic)) {
		d.refuse("it does not start with %q", fileMagic)
	}
	d.at = len(fileMagic)
	if version := d.number(); version != fileVersion {
		d.refuse("it has version %d, and this release reads version %d", version, fileVersion)
	}
	end := len(d.data) - crc32.Size
	if end < d.at || crc32.ChecksumIEEE(d.data[:end]) != binary.BigEndian.Uint32(d.data[end:]) {
		budget.Stop(fmt.Errorf("%w: its checksum is wrong, so it is damaged or cut short", ErrFormat))
	}
	d.data = d.data[:end]
}

func (d *decoder) number() uint64 {
	d.b.Step(1)
	n, size := binary.Uvarint(d.data[d.at:])
	if size <= 0 {
		d.refuse("a number is cut short or too large")
	}
	d.at += size
	return n
}

// count reads the number of some things, each of which takes at least a byte.
func (d *decoder) count(things string) int {
	n := d.number()
	if n > uint64(len(d.data)-d.at) {
		d.refuse("there is no room for %d %s", n, things)
	}
	return int(n)
}

// variableBytes is about what a variable takes, apart from its name.
const variableBytes = 128

func (d *decoder) variables() Vars {
	n := d.count("variables")
	if n > automata.MaxTracks {
		d.refuse("it has %d variables, and the limit is %d", n, automata.MaxTracks)
	}
	vars := budget.Make[Var](d.b, n)
	for i := range vars {
		sort := d.number()
		length := d.count("bytes of a name")
		d.b.Alloc(variableBytes + int64(length))
		name := string(d.data[d.at:][:length])
		d.at += length
		switch sort {
		case fileBool:
			vars[i] = NewBool(name)
		case fileNat:
			vars[i] = NewNat(name)
		case fileSet:
			vars[i] = NewSet(name)
		default:
			d.refuse("variable %d has the unknown sort %d", i, sort)
		}
	}
	return vars
}

func (d *decoder) automaton(width int) *dfa.DFA {
	states := d.count("states")
	if states == 0 {
		d.refuse("there are no states")
	}
	roots, accept := budget.Make[dd.Ref](d.b, states), budget.Make[bool](d.b, states)
	nodes := budget.Make[dd.Node](d.b, d.count("nodes"))
	for i := range nodes {
		track := d.number()
		if track >= uint64(width) {
			d.refuse("node %d reads track %d, and there are %d variables", i, track, width)
		}
		lo := d.resolve(d.number(), i, states)
		hi := d.resolve(d.number(), i, states)
		if int32(track) >= min(dd.Top(nodes, lo).Level, dd.Top(nodes, hi).Level) {
			d.refuse("node %d does not read an earlier track than its children", i)
		}
		nodes[i] = dd.Node{Level: int32(track), Lo: lo, Hi: hi}
	}
	for q := range roots {
		state := d.number()
		roots[q], accept[q] = d.resolve(state/2, len(nodes), states), state%2 == 1
	}
	return dfa.New(numberLevels(d.b, nodes, width), nodes, roots, accept)
}

// resolve is the inverse of reference.
func (d *decoder) resolve(spelt uint64, before, states int) dd.Ref {
	index, isLeaf := spelt/2, spelt%2 == 0
	switch {
	case isLeaf && index >= uint64(states):
		d.refuse("state %d is outside 0 to %d", index, states-1)
	case isLeaf:
		return dd.Leaf(int32(index))
	case index >= uint64(before):
		d.refuse("a reference goes back %d nodes, and there are %d", index+1, before)
	}
	return dd.Ref(before - 1 - int(index))
}

// numberLevels returns the tracks that nodes read, and turns their levels from
// tracks into places in that list.
func numberLevels(b *budget.Budget, nodes []dd.Node, width int) (tracks []int) {
	read, levels := budget.Make[bool](b, width), budget.Make[int32](b, width)
	for _, n := range nodes {
		read[n.Level] = true
	}
	for track := range width {
		if read[track] {
			levels[track], tracks = int32(len(tracks)), budget.Append(b, tracks, track)
		}
	}
	for i, n := range nodes {
		b.Step(1)
		nodes[i].Level = levels[n.Level]
	}
	return tracks
}

package ws1s

import (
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

// The file of an automaton is described in docs/automata.md. Every later release
// must read the versions that an earlier one wrote.
const (
	fileMagic   = "\x89selkie\n" // no text starts like it, and a change of line ends breaks it
	fileVersion = 1
)

// The sorts of variables in a file.
const (
	fileBool = iota
	fileNat
	fileSet
)

// Save writes a to w, with the names and sorts of its variables, for [Load] to
// read. The format is binary, has a version and a checksum, and is the same on
// every platform. There must be a different variable for each track that a reads,
// and at most [automata.MaxTracks] of them.
func (a *Automaton) Save(ctx context.Context, w io.Writer) error {
	err := budget.Run(func() {
		b := budget.Of(ctx)
		b.Poll()
		vars := a.checkedVars()
		if w == nil {
			budget.Stop(errors.New("the writer is nil"))
		}
		e := encoder{b: b, data: []byte(fileMagic)}
		e.number(fileVersion)
		e.variables(vars)
		e.automaton((*dfa.DFA)(a.DFA))
		file := binary.BigEndian.AppendUint32(budget.Grow(b, e.data, crc32.Size), crc32.ChecksumIEEE(e.data))
		if _, err := w.Write(file); err != nil {
			budget.Stop(err)
		}
	})
	if err != nil {
		return fmt.Errorf("saving an automaton: %w", err)
	}
	return nil
}

// checkedVars returns the variables of a, or stops if a file cannot hold a.
func (a *Automaton) checkedVars() (vars Vars) {
	atom := a.Formula().expr()
	if known, ok := atom.Err.(*fault); ok {
		budget.Stop(&fault{cause: known.cause})
	}
	if len(atom.Args) > automata.MaxTracks {
		budget.Stop(fmt.Errorf("it has %d variables, and the limit is %d", len(atom.Args), automata.MaxTracks))
	}
	seen := map[Expr]bool{}
	for i, arg := range atom.Args {
		v, ok := exprOf(arg).(Var)
		if !ok || seen[v] {
			budget.Stop(fmt.Errorf("track %d has no variable of its own", i))
		}
		vars, seen[v] = append(vars, v), true
	}
	return vars
}

type encoder struct {
	b    *budget.Budget
	data []byte
}

func (e *encoder) number(n uint64) {
	e.b.Step(1)
	e.data = binary.AppendUvarint(budget.Grow(e.b, e.data, binary.MaxVarintLen64), n)
}

func (e *encoder) variables(vars Vars) {
	e.number(uint64(len(vars)))
	for _, v := range vars {
		switch v.(type) {
		case *BoolVar:
			e.number(fileBool)
		case *NatVar:
			e.number(fileNat)
		default:
			e.number(fileSet)
		}
		e.number(uint64(len(v.Name())))
		e.data = append(budget.Grow(e.b, e.data, len(v.Name())), v.Name()...)
	}
}

func (e *encoder) automaton(a *dfa.DFA) {
	e.number(uint64(a.States()))
	e.number(uint64(len(a.Nodes())))
	for i, n := range a.Nodes() {
		e.number(uint64(a.Tracks()[n.Level]))
		e.number(reference(n.Lo, i))
		e.number(reference(n.Hi, i))
	}
	for q := range int32(a.States()) {
		state := 2 * reference(a.Root(q), len(a.Nodes()))
		if a.Accepting(q) {
			state++
		}
		e.number(state)
	}
}

// reference spells r for a place after the given number of nodes. It counts nodes
// backwards, since a child tends to be near its parent.
func reference(r dd.Ref, before int) uint64 {
	if r.IsLeaf() {
		return 2 * uint64(r.Value())
	}
	return 2*uint64(before-1-int(r)) + 1
}

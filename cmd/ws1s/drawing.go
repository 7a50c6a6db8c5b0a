package main

import (
	"context"
	"slices"

	"github.com/selkie-solver/selkie/ws1s"
	"github.com/selkie-solver/selkie/ws1s/mona"
)

// A drawing is text in Graphviz's language that waits for its turn to be printed, so
// that one that fails prints nothing. It is kept in pieces, which are never copied.
type drawing struct {
	pieces [][]byte
	room   int64 // the bytes that may still be added
}

func (d *drawing) Write(piece []byte) (int, error) {
	d.room -= int64(len(piece))
	if d.room < 0 {
		return 0, ws1s.ErrMemoryLimit
	}
	d.pieces = append(d.pieces, slices.Clone(piece))
	return len(piece), nil
}

// draw returns the minimal automaton of the examples of p, as pieces of text.
func (c *command) draw(ctx context.Context, p *mona.Program, opts []ws1s.Option) ([][]byte, error) {
	a, tracks, err := p.Compile(ctx, opts...)
	if err != nil {
		return nil, err
	}
	names := make([]string, len(tracks))
	for track, v := range tracks {
		names[track] = v.Name()
	}
	d := drawing{room: c.memory}
	if err := a.WriteDOT(ctx, &d, names); err != nil {
		return nil, err
	}
	return d.pieces, nil
}

package tree

import (
	"math/bits"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/dd"
)

// A sink does not know its pebbles. So an operation that needs them keeps count itself
// while it descends a diagram: it starts with the pebbles of the two children, and visits
// the level of each other pebble, whether the diagram tests it or not.

// A place is a point of such a descent.
type place struct {
	position
	next [2]*place               // by the bit at this level, once they are needed
	memo dd.Memo[dd.Ref, dd.Ref] // of the operation
}

type position struct {
	seen  mask
	level int32 // of the next pebble that is not in seen, or the number of pebbles
}

type places struct {
	scratch *budget.Scratch
	pebbles int32
	known   map[position]*place
}

func newPlaces(s *budget.Scratch, pebbles int32) places {
	return places{s, pebbles, map[position]*place{}}
}

// at returns the place of the first pebble from level on that is not in seen.
func (ps *places) at(seen mask, level int32) *place {
	level += int32(bits.TrailingZeros64(^uint64(seen >> level)))
	key := position{seen, min(level, ps.pebbles)}
	p := ps.known[key]
	if p == nil {
		const placeBytes = 160
		ps.scratch.Budget().Alloc(placeBytes)
		ps.scratch.Budget().Step(budget.RecordSteps)
		p = &place{position: key}
		p.memo.Scratch = ps.scratch
		ps.known[key] = p
	}
	return p
}

// isLast reports whether all pebbles are behind p.
func (ps *places) isLast(p *place) bool { return p.level == ps.pebbles }

// after returns the place that follows p if its pebble has the given bit.
func (ps *places) after(p *place, bit int) *place {
	if p.next[bit] == nil {
		p.next[bit] = ps.at(p.seen|mask(bit)<<p.level, p.level+1)
	}
	return p.next[bit]
}

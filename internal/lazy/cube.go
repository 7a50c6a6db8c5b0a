package lazy

import (
	"math"
	"slices"

	"github.com/selkie-solver/selkie/internal/budget"
)

// A block is a set of tracks: its number in Store.blocks.
type block int32

const allTracks block = -1

func (s *Store) block(lists ...[]int) block {
	var tracks []track
	for _, list := range lists {
		tracks = budget.Grow(s.b, tracks, len(list))
		for _, t := range list {
			tracks = append(tracks, track(t))
		}
	}
	id, _ := s.blocks.Add(s.b, sortedSet(s.b, tracks))
	s.b.Free(budget.SizeOf(tracks))
	if id > math.MaxInt32>>operatorBits {
		budget.Overflow("blocks of tracks")
	}
	return block(id)
}

func (s *Store) tracks(b block) []int {
	tracks := make([]int, len(s.blocks.At(int32(b))))
	for i, t := range s.blocks.At(int32(b)) {
		tracks[i] = int(t)
	}
	return tracks
}

func (s *Store) inBlock(b block, t track) bool {
	if b == allTracks {
		return true
	}
	_, ok := slices.BinarySearch(s.blocks.At(int32(b)), t)
	return ok
}

// A Cube is a set of letters. A free track may be anything. Of the others,
// those among the ones are 1, and the rest are 0.
type Cube struct{ ones, free block }

// Cube returns the cube with the given ones and free tracks.
func (s *Store) Cube(ones, free []int) Cube { return Cube{s.block(ones), s.block(free)} }

// Alphabet returns the cube of all letters. It is for [Store.Witness] only.
func (s *Store) Alphabet() Cube { return Cube{s.block(), allTracks} }

// allows reports whether a letter of c can have a 0 on track t, and a 1. A stage
// that is no track has just the 0.
func (s *Store) allows(c Cube, t track) (zero, one bool) {
	if t < 0 || t == boundTrack {
		return true, false
	}
	if s.inBlock(c.free, t) {
		return true, true
	}
	one = s.inBlock(c.ones, t)
	return !one, one
}

package public

import (
	"fmt"
	"slices"

	"github.com/selkie-solver/selkie/internal/budget"
)

// MaxTracks bounds the tracks that the public packages take. An operation on
// diagrams recurses once for each track, so this keeps its stack to megabytes.
const MaxTracks = 1 << 16

// CheckTracks refuses a track that is out of range.
func CheckTracks(tracks ...int) {
	if err := TrackError(tracks); err != nil {
		budget.Stop(err)
	}
}

// TrackError returns the error for the first of tracks that is out of range, if any.
func TrackError(tracks []int) error {
	for _, t := range tracks {
		if t < 0 || t >= MaxTracks {
			return fmt.Errorf("track %d is outside 0 to %d", t, MaxTracks-1)
		}
	}
	return nil
}

// Renaming checks the map to, and returns it as a function that leaves other tracks alone.
func Renaming(to map[int]int) func(track int) int {
	worst, bad := 0, false // the least faulty key, so that the error is the same on every run
	for from, t := range to {
		if TrackError([]int{from, t}) != nil && (!bad || from < worst) {
			worst, bad = from, true
		}
	}
	if bad {
		Refuse("renaming %d to %d: %w", worst, to[worst], TrackError([]int{worst, to[worst]}))
	}
	return func(track int) int {
		if t, ok := to[track]; ok {
			return t
		}
		return track
	}
}

// A TrackSet lists tracks in ascending order, each once.
type TrackSet []int

// NewTrackSet checks tracks, which may come in any order, and returns their set.
func NewTrackSet(b *budget.Budget, tracks []int) TrackSet {
	var set []int
	for piece := range slices.Chunk(tracks, MaxTracks) { // sorting a longer list would go unwatched
		CheckTracks(piece...)
		set = append(budget.Grow(b, set, len(piece)), piece...)
		b.Step(len(set))
		slices.Sort(set)
		set = slices.Compact(set)
	}
	return set
}

// Has reports whether track is in s.
func (s TrackSet) Has(track int) bool {
	_, ok := slices.BinarySearch(s, track)
	return ok
}

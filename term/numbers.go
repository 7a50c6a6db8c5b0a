package term

import (
	"fmt"
	"slices"

	"github.com/selkie-solver/selkie/automata"
	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/dfa"
	"github.com/selkie-solver/selkie/internal/public"
)

// NewStore returns an empty store in which the given tracks are numbers, and the
// others are sets. If a track is out of range, every term of the store has the error.
func NewStore(numbers ...int) *Store {
	if err := public.TrackError(numbers); err != nil {
		return &Store{err: fmt.Errorf("NewStore: %w", err)}
	}
	var kinds []dfa.Kind
	for _, track := range numbers {
		for len(kinds) <= track {
			kinds = append(kinds, dfa.Set)
		}
		kinds[track] = dfa.Number
	}
	return &Store{kinds: &kinds}
}

// trackKinds returns the kind of each track up to the last number.
func (s *Store) trackKinds() []dfa.Kind {
	if s.kinds == nil {
		return nil
	}
	return *s.kinds
}

func (s *Store) isNumber(track int) bool {
	kinds := s.trackKinds()
	return track < len(kinds) && kinds[track] == dfa.Number
}

// freeNumbers interns the numbers that are free in the result of a call.
func (s *Store) freeNumbers(b *budget.Budget, c call) int32 {
	var free []int32
	for _, track := range c.reads {
		if s.isNumber(track) {
			free = append(free, int32(track))
		}
	}
	for _, t := range c.operands {
		free = append(free, s.numberSets.At(t.numbers)...)
	}
	slices.Sort(free)
	bound := public.NewTrackSet(b, c.binds)
	defer b.Free(budget.SizeOf(bound))
	free = slices.DeleteFunc(slices.Compact(free), func(track int32) bool { return bound.Has(int(track)) })
	id, _ := s.numberSets.Add(b, free)
	return id
}

// freeNumbers returns the numbers that are free in t, in ascending order.
func (t Term) freeNumbers() (tracks []int) {
	for _, track := range t.store.numberSets.At(t.numbers) {
		tracks = append(tracks, int(track))
	}
	return tracks
}

// checkSets refuses tracks that are out of range, or are numbers. A quotient by a
// number's 1 would leave a term that speaks of words without the number.
func (s *Store) checkSets(tracks []int) {
	public.CheckTracks(tracks...)
	if i := slices.IndexFunc(tracks, s.isNumber); i >= 0 {
		public.Refuse("the letters have track %d, which is a number", tracks[i])
	}
}

// checkWord refuses a word that t does not speak of.
func (t Term) checkWord(w automata.Word) {
	ones := map[int]int{} // by number
	for _, letter := range w {
		public.CheckTracks(letter...)
		for _, track := range slices.Compact(slices.Sorted(slices.Values(letter))) {
			if t.store.isNumber(track) {
				ones[track]++
			}
		}
	}
	for _, track := range t.freeNumbers() {
		if ones[track] != 1 {
			public.Refuse("track %d is a number, and the word has %d ones on it", track, ones[track])
		}
	}
}

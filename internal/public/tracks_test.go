package public_test

import (
	"slices"
	"testing"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/public"
)

func TestTrackSetOfLongList(t *testing.T) {
	t.Parallel()
	b := budget.Of(t.Context())
	list := append(slices.Repeat([]int{7, 3}, public.MaxTracks), 5)
	if got := public.NewTrackSet(b, list); !slices.Equal(got, public.TrackSet{3, 5, 7}) || !got.Has(5) || got.Has(4) {
		t.Errorf("got %v", got)
	}
}

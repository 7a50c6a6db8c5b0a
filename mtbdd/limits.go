package mtbdd

import (
	"context"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/public"
)

// MaxTracks is the number of tracks: they run from 0 to 65,535.
const MaxTracks = public.MaxTracks

// ErrMemoryLimit reports that a call could not finish within its memory limit.
// It is the same error in every package of this module.
var ErrMemoryLimit = budget.ErrMemory

// WithMemoryLimit returns a context under which a call keeps its forest and its
// working memory within the given bytes. The default is 4 GiB, and a 32-bit
// platform allows at most 1 GiB.
//
// The limit holds in every package of this module. Where ctx, or an option of
// the call, gives another, the smaller holds.
func WithMemoryLimit(ctx context.Context, bytes int64) context.Context {
	return budget.WithMemory(ctx, bytes)
}

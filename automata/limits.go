package automata

import (
	"context"

	"github.com/selkie-solver/selkie/mtbdd"
)

// MaxTracks is the number of tracks: they run from 0 to 65,535.
const MaxTracks = mtbdd.MaxTracks

// ErrMemoryLimit reports that a call could not finish within its memory limit.
// It is the same error in every package of this module.
var ErrMemoryLimit = mtbdd.ErrMemoryLimit

// WithMemoryLimit returns a context under which a call keeps its working memory
// and its result within the given bytes. The default is 4 GiB, and a 32-bit
// platform allows at most 1 GiB.
//
// The limit holds in every package of this module. Where ctx, or an option of
// the call, gives another, the smaller holds.
func WithMemoryLimit(ctx context.Context, bytes int64) context.Context {
	return mtbdd.WithMemoryLimit(ctx, bytes)
}

package plan

import (
	"github.com/selkie-solver/selkie/internal/core"
	"github.com/selkie-solver/selkie/internal/search"
	"github.com/selkie-solver/selkie/internal/search/skeleton"
	"github.com/selkie-solver/selkie/internal/tuning"
)

// Skeleton returns f as the first round of the Lazy engine sees it. Its free
// tracks are just those of f.Args. The caller releases its memory.
func (s *Session) Skeleton(f core.Formula) skeleton.Skeleton {
	// For a shortest word, no quantifier is opened.
	p := search.Problem{Formula: f.Local(), Shortest: true}
	k, _ := s.options.lazyRound(tuning.FirstLazyRound).Skeleton(s.worker, p) // it has no limit of its own
	return k
}

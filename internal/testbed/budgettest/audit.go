package budgettest

import (
	"errors"
	"strings"
	"testing"

	"github.com/selkie-solver/selkie/internal/audit"
	"github.com/selkie-solver/selkie/internal/budget"
)

// Breaks checks that each function is stopped for breaking an invariant, of whose text
// its key is a part.
func Breaks(t *testing.T, breakers map[string]func()) {
	t.Helper()
	for invariant, f := range breakers {
		if err := budget.Run(f); !errors.Is(err, audit.ErrInternal) || !strings.Contains(err.Error(), invariant) {
			t.Errorf("got %v, want a failure of %q", err, invariant)
		}
	}
}

// Package audit lets the solver check itself. The cheap checks always run. The
// costly ones stand under
//
//	if audit.On { … }
//
// and are compiled only with the build tag selkie_audit. No check may count steps or
// memory, so that a call takes the same course with the tag as without it.
package audit

import (
	"errors"
	"fmt"

	"github.com/selkie-solver/selkie/internal/budget"
)

// ErrInternal reports that a check has failed.
var ErrInternal = errors.New("internal error")

// Fail stops the computation with [ErrInternal].
func Fail(what string) { budget.Stop(fmt.Errorf("%w: %s", ErrInternal, what)) }

// Assert is [Fail], unless an invariant holds.
func Assert(holds bool, invariant string) {
	if !holds {
		Fail("an invariant is broken: " + invariant)
	}
}

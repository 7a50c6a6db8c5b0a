package ws1s

import (
	"errors"

	"github.com/selkie-solver/selkie/internal/audit"
	"github.com/selkie-solver/selkie/internal/budget"
)

var (
	// ErrMemoryLimit reports that a call could not finish within its memory
	// limit: see [WithMemoryLimit].
	ErrMemoryLimit = budget.ErrMemory

	// ErrStepLimit reports that a call could not finish within its step limit:
	// see [WithStepLimit].
	ErrStepLimit = budget.ErrSteps

	// ErrMalformed reports an expression that has no meaning, such as one with a
	// nil operand or a negative constant, or one that is beyond [MaxDepth].
	ErrMalformed = errors.New("malformed expression")

	// ErrInternal reports that an answer failed the library's own check, and was
	// withheld. That is a fault in the library, or a machine that breaks its contract.
	ErrInternal = audit.ErrInternal
)

package dfa

import (
	"math"

	"github.com/selkie-solver/selkie/internal/dd"
)

// noRef is equal to no diagram.
const noRef dd.Ref = math.MaxInt32

// A maybe is a diagram or none. Its zero value is none, so a new table of them
// needs no filling.
type maybe int32

const none maybe = 0

func some(r dd.Ref) maybe { return maybe(r ^ noRef) }

func (m maybe) ref() dd.Ref { return dd.Ref(m) ^ noRef }

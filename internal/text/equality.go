package text

import (
	"slices"

	"github.com/selkie-solver/selkie/internal/pattern"
)

// An Equality is the machine of the atom "two strings are equal". Their operands
// alternate, so that it need only remember one bit.
type Equality struct{ Alphabet pattern.Alphabet }

// The states of an Equality before its answer.
const (
	agreed   = ""
	afterOne = "1" // on the first string's track
)

// Tracks implements automata.Machine.
func (e Equality) Tracks() int { return 2 * (1 + e.Alphabet.Bits()) }

// Start implements automata.Machine.
func (Equality) Start() string { return agreed }

// Accepting implements automata.Machine.
func (Equality) Accepting(state string) bool { return state == accepted }

// String implements automata.Machine.
func (Equality) String() string { return "equal strings" }

// Notation is the format by which a formula prints the atom.
func (Equality) Notation() string { return "%n = %[2]n" }

// Next implements automata.Machine.
func (Equality) Next(state string, track int, one bool) string {
	switch {
	case state == accepted || state == rejected:
		return state
	case track%2 == 0 && one:
		return afterOne
	case track%2 == 0:
		return agreed
	case one != (state == afterOne):
		return rejected
	case track == 1 && one: // both lengths end here
		return accepted
	}
	return agreed
}

// Alternate returns the operands of an [Equality] from those of its two strings.
func Alternate[T any](first, second []T) []T {
	operands := make([]T, 0, 2*len(first))
	for i := range first {
		operands = append(operands, first[i], second[i])
	}
	return operands
}

// Separate undoes [Alternate].
func Separate[T any](operands []T) (first, second []T) {
	for pair := range slices.Chunk(operands, 2) {
		first = append(first, pair[0])
		second = append(second, pair[1])
	}
	return first, second
}

package dfa

// A Kind says how a track encodes the value of a variable.
type Kind uint8

// The kinds of track.
const (
	Bit    Kind = iota // a truth value: the bit at position 0
	Number             // a number: the position of the first 1
	Set                // a finite set: the positions of all the 1s
)

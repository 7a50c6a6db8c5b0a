package array

import (
	"slices"
	"unicode/utf8"
)

// A decoder reads UTF-8 one bit at a time, as package utf8 does by bytes: where no
// valid sequence starts, one byte is U+FFFD.
//
// It keeps the range of the runes that the bits so far allow, and halves it with
// each bit. Once the range lies within one class of runes that a pattern cannot
// tell apart, it shrinks to the first of that class. So there are a few states
// for each class, and not one for each of a million runes. For the pattern [a-z]:
//
//	bits    0        01       011      0110     01101
//	range   00-7f    40-7f    60-7f    60-6f    68-6f, which becomes 61
//
// The zero decoder is between two runes.
type decoder struct {
	size        uint8 // the bytes of the sequence, or 0 while its first bits are all 1
	read        uint8 // how many of them are complete
	first, last rune
}

// classes lists, in ascending order and from 0, the first rune of each class.
type classes []rune

// encodingClasses start where the length or the validity of an encoding changes.
var encodingClasses = [...]rune{0, 0x80, 0x800, 0xd800, 0xe000, 0x10000, utf8.MaxRune + 1}

// of returns the first rune of the class of r.
func (c classes) of(r rune) rune {
	i, found := slices.BinarySearch(c, r)
	if !found {
		i--
	}
	return c[i]
}

// next reads the bit at the given place of a byte, counted from the highest, and
// emits the runes that this completes.
func (d *decoder) next(place int, one bool, c classes, emit func(rune)) {
	switch {
	case d.read > 0 && place < 2:
		if one == (place == 0) { // a sequence continues with the bits 10
			return
		}
		d.abandon(emit)
		d.next(place, one, c, emit) // any bit before this one was a 1, and left no trace
		return
	case d.size == 0:
		d.begin(place, one)
	case one:
		d.first += (d.last - d.first + 1) / 2
	default:
		d.last = d.first + (d.last-d.first)/2
	}
	if class := c.of(d.first); class == c.of(d.last) {
		d.first, d.last = class, class
	}
	if place == byteBits-1 {
		d.endByte(emit)
	}
}

// begin reads a bit that follows only 1s in the first byte of a sequence.
func (d *decoder) begin(ones int, one bool) {
	switch {
	case one && ones < utf8.UTFMax:
	case one || ones == 1:
		*d = decoder{size: 1, first: utf8.RuneError, last: utf8.RuneError}
	case ones == 0:
		*d = decoder{size: 1, last: utf8.RuneSelf - 1}
	default:
		payload := 7 - ones + 6*(ones-1) // the rest of this byte, and 6 bits of each other
		*d = decoder{size: uint8(ones), last: 1<<payload - 1}
	}
}

func (d *decoder) endByte(emit func(rune)) {
	d.read++
	switch {
	case d.read < d.size:
	case d.size == 1 || utf8.RuneLen(d.first) == int(d.size):
		emit(d.first)
		*d = decoder{}
	default: // too long a form, a surrogate, or beyond Unicode
		d.abandon(emit)
	}
}

// abandon gives up a sequence. None starts at any of its bytes, since all but the
// first begin with the bits 10.
func (d *decoder) abandon(emit func(rune)) {
	for range d.read {
		emit(utf8.RuneError)
	}
	*d = decoder{}
}

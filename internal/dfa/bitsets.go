package dfa

import (
	"slices"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/dd"
)

const wordBits = 64

// bitSets numbers sets of states from 0 up, equal sets alike. It takes and gives up to
// 64 at a time, sliced: bit i of the word for a state says whether set i holds it.
type bitSets struct {
	s      *budget.Scratch
	words  int        // in a row
	rows   [][]uint64 // by set
	unused []uint64   // room for more rows
	byHash dd.Memo[int32, int32]
	staged []uint64 // the rows that are being added
}

func newBitSets(s *budget.Scratch, states int) *bitSets {
	t := &bitSets{s: s, words: (states + wordBits - 1) / wordBits}
	t.byHash.Scratch = s
	t.staged = budget.Make[uint64](s, wordBits*t.words)
	return t
}

// size returns about the bytes that t holds.
func (t *bitSets) size() int64 {
	return int64(len(t.rows))*int64(t.words)*wordBits/8 + budget.SizeOf(t.rows) + t.byHash.Size()
}

// addOne adds the set of the states q for which in[q] holds.
func (t *bitSets) addOne(in []bool) {
	row := t.staged[:t.words]
	clear(row)
	for q, member := range in {
		row[q/wordBits] |= uint64(oneIf(member)) << (q % wordBits)
	}
	t.add(row)
}

// addSliced adds n sets, in which the word for state q is words[at[q]], and appends
// their numbers to ids.
func (t *bitSets) addSliced(ids []int32, n int, words []uint64, at []int32) []int32 {
	for w := range t.words {
		t.s.Budget().Step(budget.SquareSteps)
		var square [wordBits]uint64
		for i, from := range at[w*wordBits : min((w+1)*wordBits, len(at))] {
			square[i] = words[from]
		}
		transpose(&square)
		for i, word := range square[:n] {
			t.staged[i*t.words+w] = word
		}
	}
	for i := range n {
		ids = budget.Append(t.s, ids, t.add(t.staged[i*t.words:][:t.words]))
	}
	return ids
}

// slice writes the word of each state for up to 64 rows. Its other bits mean nothing.
func (t *bitSets) slice(words []uint64, rows [][]uint64) {
	for w := range t.words {
		t.s.Budget().Step(budget.SquareSteps)
		square := (*[wordBits]uint64)(words[w*wordBits:])
		for i, row := range rows {
			square[i] = row[w]
		}
		transpose(square)
	}
}

// add returns the number of row, which it copies.
func (t *bitSets) add(row []uint64) int32 {
	b := t.s.Budget()
	b.Step(1 + len(row)/budget.WordsPerStep)
	var hash fingerprint
	for i, word := range row {
		hash += mix(fingerprint(word), fingerprint(i))
	}
	for ; ; hash++ { // past any other row with this hash
		high, low := int32(hash>>33), int32(hash)
		id, known := t.byHash.Get(high, low)
		if !known {
			id = t.store(row)
			t.byHash.Put(b, high, low, id)
		}
		if !known || slices.Equal(t.rows[id], row) {
			return id
		}
	}
}

// store copies row into a chunk, since one slice of all rows would be costly to grow.
func (t *bitSets) store(row []uint64) int32 {
	if len(t.unused) == 0 {
		const fewestRows, mostRows = 16, 1024
		t.unused = budget.Make[uint64](t.s, t.words*min(max(len(t.rows), fewestRows), mostRows))
	}
	copy(t.unused, row)
	t.rows = budget.Append(t.s, t.rows, t.unused[:t.words])
	t.unused = t.unused[t.words:]
	return int32(len(t.rows) - 1)
}

// transpose mirrors a square of bits in its diagonal. It swaps two opposite quarters
// of the square, then two of each quarter, and so on, three sizes at a time.
func transpose(m *[wordBits]uint64) {
	for i := range 8 {
		a, b, c, d, e, f, g, h := m[i], m[i+8], m[i+16], m[i+24], m[i+32], m[i+40], m[i+48], m[i+56]
		const halves, quarters, eighths = 0x00000000ffffffff, 0x0000ffff0000ffff, 0x00ff00ff00ff00ff
		a, e = swapBits(a, e, 32, halves)
		b, f = swapBits(b, f, 32, halves)
		c, g = swapBits(c, g, 32, halves)
		d, h = swapBits(d, h, 32, halves)
		a, c = swapBits(a, c, 16, quarters)
		b, d = swapBits(b, d, 16, quarters)
		e, g = swapBits(e, g, 16, quarters)
		f, h = swapBits(f, h, 16, quarters)
		m[i], m[i+8] = swapBits(a, b, 8, eighths)
		m[i+16], m[i+24] = swapBits(c, d, 8, eighths)
		m[i+32], m[i+40] = swapBits(e, f, 8, eighths)
		m[i+48], m[i+56] = swapBits(g, h, 8, eighths)
	}
	for i := 0; i < wordBits; i += 8 {
		r := (*[8]uint64)(m[i:])
		const nibbles, pairs, singles = 0x0f0f0f0f0f0f0f0f, 0x3333333333333333, 0x5555555555555555
		a, e := swapBits(r[0], r[4], 4, nibbles)
		b, f := swapBits(r[1], r[5], 4, nibbles)
		c, g := swapBits(r[2], r[6], 4, nibbles)
		d, h := swapBits(r[3], r[7], 4, nibbles)
		a, c = swapBits(a, c, 2, pairs)
		b, d = swapBits(b, d, 2, pairs)
		e, g = swapBits(e, g, 2, pairs)
		f, h = swapBits(f, h, 2, pairs)
		r[0], r[1] = swapBits(a, b, 1, singles)
		r[2], r[3] = swapBits(c, d, 1, singles)
		r[4], r[5] = swapBits(e, f, 1, singles)
		r[6], r[7] = swapBits(g, h, 1, singles)
	}
}

// swapBits exchanges the bits of y under mask with those of x that lie shift higher.
func swapBits(x, y uint64, shift int, mask uint64) (uint64, uint64) {
	differ := (x>>shift ^ y) & mask
	return x ^ differ<<shift, y ^ differ
}

package dd

import "github.com/selkie-solver/selkie/internal/budget"

// A Memo maps pairs of indices to an index. It forgets nothing. The zero value
// is empty and ready. The first index of a pair must not be math.MinInt32.
type Memo[K, V ~int32] struct {
	// Scratch, if set, is where the memory comes from.
	Scratch *budget.Scratch

	slots   []entry[K, V]
	count   int
	fetched K // keeps the compiler from dropping the loads of Prefetch
}

// An entry stores x with its top bit flipped, so that zeroed memory is empty.
type entry[K, V ~int32] struct {
	x, y K
	v    V
}

const flip = -1 << 31

// Get returns the value stored for x and y.
func (m *Memo[K, V]) Get(x, y K) (V, bool) {
	if m.count == 0 {
		return 0, false
	}
	x ^= flip
	mask := uint32(len(m.slots) - 1)
	for i := mix(pack(int32(x), int32(y))) & mask; ; i = (i + 1) & mask {
		e := &m.slots[i]
		if e.x == x && e.y == y {
			return e.v, true
		}
		if e.x == 0 {
			return 0, false
		}
	}
}

// Put stores v for x and y, which must not have a value yet. It costs a step.
func (m *Memo[K, V]) Put(b *budget.Budget, x, y K, v V) {
	b.Step(1)
	m.makeRoom(b, 1)
	m.insert(entry[K, V]{x ^ flip, y, v})
	m.count++
}

func (m *Memo[K, V]) makeRoom(b *budget.Budget, n int) {
	if m.count+n > len(m.slots)/8*5 { // beyond 5/8, the runs of full slots grow long
		m.Reserve(b, max(minEntries, len(m.slots), m.count+n))
	}
}

// Prefetch readies m for a call of Claim on each of keys. The processor overlaps these
// loads, so on a large table they take a tenth of the time of look-ups in turn.
func (m *Memo[K, V]) Prefetch(b *budget.Budget, keys [][2]K) {
	m.makeRoom(b, len(keys))
	if len(m.slots) <= cachedSlots {
		return
	}
	mask, fetched := uint32(len(m.slots)-1), K(0)
	for _, key := range keys {
		i := mix(pack(int32(key[0]^flip), int32(key[1])))
		fetched += m.slots[i&mask].x + m.slots[(i+2)&mask].y
	}
	m.fetched = fetched
}

// Claim returns the place of the value for a key of the last Prefetch, and whether
// that is new. The place is good until m next grows.
func (m *Memo[K, V]) Claim(x, y K) (v *V, added bool) {
	x ^= flip
	mask := uint32(len(m.slots) - 1)
	for i := mix(pack(int32(x), int32(y))) & mask; ; i = (i + 1) & mask {
		e := &m.slots[i]
		if e.x == x && e.y == y {
			return &e.v, false
		}
		if e.x == 0 {
			e.x, e.y = x, y
			m.count++
			return &e.v, true
		}
	}
}

func (m *Memo[K, V]) insert(e entry[K, V]) {
	mask := uint32(len(m.slots) - 1)
	i := mix(pack(int32(e.x), int32(e.y))) & mask
	for m.slots[i].x != 0 {
		i = (i + 1) & mask
	}
	m.slots[i] = e
}

// Reserve makes room for n entries in all.
func (m *Memo[K, V]) Reserve(b *budget.Budget, n int) {
	size := SlotsFor(n)
	if size <= len(m.slots) {
		return
	}
	grown := Memo[K, V]{slots: budget.Make[entry[K, V]](m.Scratch.Or(b), size)}
	for i, e := range m.slots {
		b.StepEvery(budget.ReadsPerStep, i)
		if e.x != 0 {
			grown.insert(e)
		}
	}
	b.Free(m.Size())
	m.slots = grown.slots
}

// Reset empties m. It keeps its room, unless clearing that would cost far more than
// it cost to fill.
func (m *Memo[K, V]) Reset(b *budget.Budget) {
	if len(m.slots) > maxSlack*(m.count+minEntries) {
		b.Free(m.Size())
		m.slots = nil
	}
	clear(m.slots)
	m.count = 0
}

// maxSlack is the number of slots that are cleared in the time of a few steps.
const maxSlack = 64

// Size returns the bytes that m holds.
func (m *Memo[K, V]) Size() int64 { return budget.SizeOf(m.slots) }

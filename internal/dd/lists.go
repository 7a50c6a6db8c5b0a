package dd

import (
	"slices"

	"github.com/selkie-solver/selkie/internal/budget"
)

// Lists numbers lists of indices from 0 up, equal lists alike. It turns a set of
// states, or a term, into a value that fits a leaf. The zero value is empty and ready.
type Lists[T ~int32 | ~uint64] struct {
	// Scratch, if set, is where the memory comes from.
	Scratch *budget.Scratch

	items  []T
	ends   []int32
	slots  []listSlot
	hashed int // the lists in slots
}

type listSlot struct {
	hash uint32
	id   int32 // 1 + the list's number, or 0
}

// Len returns the number of lists.
func (l *Lists[T]) Len() int { return len(l.ends) }

// Size returns the bytes that l holds.
func (l *Lists[T]) Size() int64 {
	return budget.SizeOf(l.items) + budget.SizeOf(l.ends) + budget.SizeOf(l.slots)
}

// At returns list number id. It stays valid, and must not be changed.
func (l *Lists[T]) At(id int32) []T {
	var start int32
	if id > 0 {
		start = l.ends[id-1]
	}
	return l.items[start:l.ends[id]:l.ends[id]]
}

// Add returns the number of list, which it copies, and whether that is new.
func (l *Lists[T]) Add(b *budget.Budget, list []T) (id int32, added bool) {
	b.Scan(len(list))
	if 2*l.hashed >= len(l.slots) {
		l.grow(b)
	}
	var k uint64
	for _, v := range list {
		k = (k ^ k>>32 + uint64(v) + 1) * goldenRatio
	}
	hash, mask := mix(k), uint32(len(l.slots)-1)
	i := hash & mask
	for ; l.slots[i].id != 0; i = (i + 1) & mask {
		if s := l.slots[i]; s.hash == hash && slices.Equal(l.At(s.id-1), list) {
			return s.id - 1, false
		}
	}
	id = l.Append(b, list)
	l.slots[i] = listSlot{hash, id + 1}
	l.hashed++
	return id, true
}

// Append copies a list that Add will never be asked for, and returns its number.
func (l *Lists[T]) Append(b *budget.Budget, list []T) int32 {
	l.ends = budget.Grow(l.Scratch.Or(b), l.ends, 1)
	l.items = append(budget.Grow(l.Scratch.Or(b), l.items, len(list)), list...)
	l.ends = append(l.ends, int32(len(l.items)))
	return int32(len(l.ends) - 1)
}

// Reserve makes room to append n lists of one item.
func (l *Lists[T]) Reserve(b *budget.Budget, n int) {
	l.ends = budget.Grow(l.Scratch.Or(b), l.ends, n)
	l.items = budget.Grow(l.Scratch.Or(b), l.items, n)
}

func (l *Lists[T]) grow(b *budget.Budget) {
	slots := budget.Make[listSlot](l.Scratch.Or(b), SlotsFor(max(minEntries, len(l.slots))))
	mask := uint32(len(slots) - 1)
	for j, s := range l.slots {
		b.StepEvery(budget.ReadsPerStep, j)
		if s.id != 0 {
			i := s.hash & mask
			for slots[i].id != 0 {
				i = (i + 1) & mask
			}
			slots[i] = s
		}
	}
	b.Free(budget.SizeOf(l.slots))
	l.slots = slots
}

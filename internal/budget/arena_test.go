package budget_test

import (
	"slices"
	"testing"

	"github.com/selkie-solver/selkie/internal/budget"
)

// scribble overwrites all that a new scratch can reach, and returns the start of that.
func scribble(b *budget.Budget) *int32 {
	s := b.Scratch()
	defer s.Close()
	var first *int32
	for i := range 100 {
		table := budget.Make[int32](s, 10)
		if slices.Max(table) != 0 {
			panic("scratch memory is not zeroed")
		}
		copy(table, slices.Repeat([]int32{9}, len(table)))
		if i == 0 {
			first = &table[0]
		}
	}
	return first
}

func TestScratchIsReused(t *testing.T) {
	t.Parallel()
	b := newBudget()
	if first, second := scribble(b), scribble(b); first != second || b.Held() != 0 {
		t.Errorf("got %p and then %p, and %d bytes are held", first, second, b.Held())
	}
}

func TestOnlyTheInnermostScratchLends(t *testing.T) {
	t.Parallel()
	b := newBudget()
	outer := b.Scratch()
	defer outer.Close()
	before := budget.Append(outer, nil, int32(1))
	inner := b.Scratch()
	heap, grown := budget.Append(b, nil, int32(1)), budget.Append(outer, nil, int32(1))
	inner.Close()
	late := budget.Append(inner, nil, int32(1))
	scribble(b)
	if got := slices.Concat(before, heap, grown, late); !slices.Equal(got, []int32{1, 1, 1, 1}) {
		t.Errorf("the slices hold %v", got)
	}
}

func TestScratchHidesNoPointers(t *testing.T) {
	t.Parallel()
	b := newBudget()
	s := b.Scratch()
	defer s.Close()
	budget.Make[*int](s, 10)
	budget.Make[struct{ list []int }](s, 10)
	if b.Arena.Size() != 0 {
		t.Errorf("the arena has grown to %d bytes", b.Arena.Size())
	}
}
